"""Every format and every notebook front end shows what qualifies a result."""

import re
import warnings

import pytest

import mganalytic as mg
from mganalytic.render.table import Table
from mganalytic.render.text import Math, ascii_only

DOUBTFUL = {
    "number": lambda: mg.variance(1, "kinetic", N=1023, delta=1),
    "regimes": lambda: mg.variance(1, delta=1),
    "sweep": lambda: mg.variance(1, "kinetic", N=1023, delta=[1, 2]),
    "average": lambda: mg.average("S0^2", 1, N=1023, delta=1),
    "distribution": lambda: mg.distribution("gap", 1, delta=1),
}


@pytest.fixture(params=DOUBTFUL)
def doubtful(request):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return DOUBTFUL[request.param]()


def test_whichever_output_a_notebook_prefers_has_the_warning_and_the_notes(doubtful):
    offered = [getattr(doubtful, f"_repr_{x}_", dict)() for x in ("latex", "markdown", "html")]
    for output in filter(None, [*offered, repr(doubtful)]):
        assert "Warning:" in output and "Poisson steps" in " ".join(output.split())


def test_latex_for_pasting_has_its_notes_and_warnings_only_as_comments(doubtful):
    latex = doubtful.render("latex")
    typeset = re.sub(r"(?m)^%.*", "", latex)
    assert "% Warning:" in latex and "% Assumes" in latex
    assert not re.search("Warning|Outside|Assumes|Phys", typeset)


def test_a_whole_document_typesets_its_notes_and_warnings():
    with pytest.warns(mg.ValidityWarning):
        latex = mg.variance(1, "kinetic", N=1023, delta=1, explain=True).render("latex")
    assert re.search(r"(?m)^Warning: Outside", latex) and re.search(r"(?m)^Assumes", latex)


@pytest.mark.parametrize(
    "command",
    [
        "convergence --m 2,3 --regime scaling --samples 20",
        "relaxation --m 1,2 --samples 20",
        "variance --m 1,2 --R 5",
        "variance --alpha 0.1,0.2",
        "fickle --m 1,2 --regime kinetic --series 2",
        "wealth --m 1,2",
        "predictability --m 1,2",
    ],
)
def test_several_formulas_are_shown_as_people_write_them(command, run):
    for form in ("text", "latex", "markdown"):
        done = run(f"{command} --format {form}")
        shown = re.sub(r"(?m)^%.*", "", done.out)
        assert done.status == 0
        assert not re.search(r"\w\*|sqrt\(|Piecewise|Sum\(|mean_field|\b(nan|oo)\b", shown)
        assert form == "markdown" or re.search("Here .* is the number of agents", done.out)
    assert "Piecewise" not in run(f"{command} --format csv").out


def test_words_stand_flush_left_and_numbers_flush_right():
    table = Table(["name", "n", "mean"], [["a word", 1, "censored"], ["x", 22, "6.2(5)e-4"]])
    assert table.render().splitlines()[2:] == ["a word   1   censored", "x       22  6.2(5)e-4"]
    assert "{tabular}{lrr}" in table.render("latex")


def test_an_infinite_cell_is_typeset_as_the_sign_and_stays_a_float_in_data():
    table = Table(["value"], [[float("inf")]])
    assert r"$\infty$" in table.render("latex") and table.render("csv").endswith("inf")


def test_a_cell_may_read_differently_from_its_data():
    table = Table(["steps"], [[Math("b012", "b_{012}", shown="b₀₁₂")]])
    assert table.render().endswith("b₀₁₂") and table.render("csv").endswith("b012")
    narrow = ascii_only.set(True)
    try:
        assert table.render().endswith("b_012")
    finally:
        ascii_only.reset(narrow)


@pytest.mark.parametrize("form", ["text", "latex"])
def test_a_long_table_says_how_to_shorten_it(form, run):
    command = f"variance --m 1 --regime kinetic --N 99999 --format {form} --delta 10:100:"
    long, short = run(f"{command}300"), run(f"{command}30")
    assert "To shorten it" in " ".join((long.err if form == "latex" else long.out).split())
    assert "shorten" not in short.out + short.err
