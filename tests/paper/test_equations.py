"""Each equation by its number: derived, arranged as the paper has it, and equal to the paper's."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import sympy as sp
from sympy.parsing.sympy_parser import implicit_multiplication, standard_transformations

import mganalytic as mg
from mganalytic.explain import arrangements
from mganalytic.paper import published
from mganalytic.render.tex import nodes
from mganalytic.render.tex.plain import one_line
from mganalytic.render.text import ascii_only
from mganalytic.symbolic.binomials import p
from mganalytic.theory.kinetic import kinetic_sampling

NAMES = {"N": mg.N, "R": mg.R, "rho": mg.rho, "Delta": mg.Delta, "c": mg.c}
PRINTED = {name: x for section in published.RESULTS.values() for name, x in section.items()}
# Counted in the paper, apart from the package's own list.
RESULTS = {
    7: "sequence-m1", 8: "sequence-m2-first", 9: "sequence-m2-second",
    26: "multinomial-variance-m1", 27: "multinomial-variance-m2", 28: "scaling-steps",
    41: "poisson-weight-m1", 42: "poisson-numerator-m1", 43: "attdelta", 45: "attvar",
    46: "m1kinetic", 47: "m2var", 55: "poisson-weight-m2", 56: "m2kinetic", 60: "m1fickle",
    61: "m2fickle", 62: "m1scale", 63: "m2scale", 64: "m1ficklek", 67: "m2ficklek",
    69: "scaling-time", 70: "scaling-wealth",
}  # fmt: skip


@pytest.fixture(scope="module")
def listed():
    return {each["number"]: each for each in json.loads(mg.equation().render("json"))}


def expected(number):
    name = RESULTS[number]
    if name == "scaling-steps":
        return PRINTED[name][0] * sp.sign(published.A)
    return published.ERRATA[name].corrected if name in published.ERRATA else PRINTED[name]


def same(one, other):
    """Both are rational in their symbols, but for binomials and roots, so exact points decide."""
    if isinstance(other, tuple):
        return one == other
    symbols = sorted((one - other).free_symbols, key=str)
    points = ({x: 2 * (i + j) + 7 for i, x in enumerate(symbols)} for j in range(0, 16, 2))
    return all(sp.expand((one - other).subs(point).doit()) == 0 for point in points)


def read_back(latex):
    """The last right-hand side of a typeset equation, as an expression."""
    text = one_line(nodes.read(latex)).rpartition(" = ")[2]
    for old, new in [
        (r"⟨\(N ΔA⁺\)²⟩_att", "(N G0)²"), (r"⟨\(N ΔA⁻\)²⟩_att", "(N G1)²"),
        (r"⟨ΔA\((\d)\)²⟩_att", lambda x: {"0": "G0²", "2": "G3²"}[x[1]]),
        (r"⟨\(ΔA\(1\) \+ ΔA\(5\)\)²/4⟩_att", "G1²"), (r"⟨\(ΔA\(4\) \+ ΔA\(6\)\)²/4⟩_att", "G2²"),
        (r"sgn A\^μ\(t\)", "sign(A)"), (r"√(\w)", r"√(\1)"), ("√", "sqrt"), (r"\^", "**"),
        ("[²³⁴⁵]", lambda x: f"**{'²³⁴⁵'.index(x[0]) + 2}"), ("Δ", "Delta"), ("π", "pi"),
        ("ρ", "rho"), (r"C\(", "binomial("), (r"[\[{]", "("), (r"[\]}]", ")"),
    ]:  # fmt: skip
        text = re.sub(old, new, text)
    rules = (*standard_transformations, implicit_multiplication)
    return sp.parse_expr(text, dict(NAMES), rules)


def test_there_are_seventy_in_the_papers_sections(listed):
    assert list(listed) == list(range(1, 71)) and len(mg.equation()) == 70
    firsts = {each["section"]: number for number, each in reversed(listed.items())}
    assert firsts == {"II": 1, "III": 25, "IV": 28, "V": 35, "VI": 57, "VII": 68, "VIII": 70}
    assert {n for n, each in listed.items() if each["kind"] == "result"} == set(RESULTS)
    assert {n for n, each in listed.items() if each["expression"]} == set(RESULTS)
    assert {n for n, each in listed.items() if each["status"] == "erratum"} == {47, 53, 57}
    assert {each["status"] for each in listed.values()} == {"agrees", "erratum", None}
    assert len({each["title"] for each in listed.values()}) == 70
    assert not [n for n, each in listed.items() if "@" in each["latex"]]


@pytest.mark.parametrize("number", RESULTS)
def test_each_right_hand_side_is_the_printed_one_or_its_correction(number, listed):
    assert same(sp.parse_expr(listed[number]["expression"], NAMES | {"p": p}), expected(number))
    assert same(read_back(listed[number]["latex"]), expected(number))


def test_a_wrong_coefficient_would_be_noticed(listed):
    assert not same(read_back(listed[56]["latex"].replace("7583", "7584")), expected(56))


def test_a_misprint_shows_both_forms(listed):
    assert same(read_back(listed[47]["printed"]), PRINTED["m2var"])
    assert r"\xi_{a}^{2} - \xi_{a}^{2}" in listed[53]["printed"]
    assert r"\xi_{a}^{2} - \xi_{a}^{2}" not in listed[53]["latex"]
    assert r"\mp 2" in listed[57]["printed"] and r"\pm 2" in listed[57]["latex"]
    for form in ("text", "latex", "markdown"):
        ours, theirs = mg.equation(57).render(form).split("The paper prints:")
        assert not re.search(r"∓|\\mp|-/\+", ours) and re.search(r"∓|\\mp|-/\+", theirs)


def test_the_main_job_and_its_equation_have_the_papers_form(run):
    top = "160 Δ⁵ + 1680 Δ⁴ + 4772 Δ³ + (272061/64) Δ² + (7583/8) Δ + 17"
    for arguments in ("equation 56", "variance --m 2 --regime kinetic"):
        lines = [line.strip() for line in run(arguments).out.splitlines()]
        assert (lines[2], lines[4]) == (top, "64 N (32 Δ³ + 84 Δ² + (169/4) Δ + 2)")


def test_the_arrangement_shows_what_is_derived_and_not_what_is_printed(monkeypatch):
    right = kinetic_sampling.variance(2)
    wrong = type(right)(2 * right.expr, right.working)
    monkeypatch.setattr(kinetic_sampling, "variance", lambda m: wrong)
    found = mg.equation(56)
    assert found.status == "differs" and "320 Δ⁵" in found.render()
    assert "The paper prints:" in found.render() and "160 Δ⁵" in found.render()
    assert arrangements.attempted(arrangements.in_steps, mg.N) == ""


def test_each_points_to_a_command_that_runs_or_a_lesson_that_exists(listed, run):
    lessons = {int(x.name[:2]) for x in (Path(__file__).parents[2] / "derivations").glob("[0-9]*")}
    for see in {each["see"] for each in listed.values()}:
        program, *arguments = shlex.split(see)
        assert int(arguments[0]) in lessons if program == "lesson" else run(arguments).status == 0


def test_a_definition_has_no_working():
    assert "no derivation" in mg.equation(1, explain=True).render()
    with pytest.raises(mg.InputError, match="lesson 1"):
        mg.equation(1).explain()


def test_each_fits_a_terminal_with_or_without_greek():
    equations = list(mg.equation())
    for narrow in (False, True):
        previous = ascii_only.set(narrow)
        try:
            text = "\n".join(each.render() for each in equations)
        finally:
            ascii_only.reset(previous)
        assert max(map(len, text.splitlines())) <= 80 and "\\" not in text
        assert text.isascii() == narrow


@pytest.mark.parametrize("typed", [["56"], ["(56)"], ["Eq. 56"], ["Eq.", "(56)"], [" eq56 "]])
def test_ways_to_type_a_number(typed, run):
    assert run(["equation", *typed]).out.startswith("Eq. (56)")


@pytest.mark.parametrize("typed", ["0", "71", "5 6", "5.5", "(56", "x", "9" * 5000, "--explain"])
def test_what_is_not_an_equation_is_refused_in_a_line(typed, run):
    done = run(f"equation {typed}")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)


def test_the_list_loads_no_sympy_and_one_equation_derives_only_itself():
    script = """
import sys
import mganalytic as mg
assert len(mg.equation().render().splitlines()) > 70 and "sympy" not in sys.modules
mg.equation(56).render()
from mganalytic.theory.kinetic import kinetic_sampling
assert kinetic_sampling.variance.cache_info().currsize == 1
assert not {"numpy", "mganalytic.theory.multinomial"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
