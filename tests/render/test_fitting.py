"""Formulas are measured as LaTeX sets them, lose nothing when broken, and come bare or labelled."""

import re

import pytest

import mganalytic as mg
from mganalytic.render.tex.breaks import broken
from mganalytic.render.tex.widths import width


@pytest.fixture(scope="module")
def formulas():
    return [each.latex for each in mg.equation()]


def test_widths_are_those_that_latex_finds(formulas, tmp_path, compile_latex):
    boxes = "\n".join(
        rf"\setbox0\hbox{{$\displaystyle {x}$}}\typeout{{width \the\wd0}}" for x in formulas
    )
    path = tmp_path / "widths.tex"
    path.write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{boxes}\end{{document}}"
    )
    compile_latex(path)
    found = re.findall(r"width ([\d.]+)pt", path.with_suffix(".log").read_text())
    ratios = [width(x) / float(real) for x, real in zip(formulas, found, strict=True)]
    assert min(ratios) > 0.98 and max(ratios) < 1.12


@pytest.mark.parametrize("room", [176, 222, 345])
def test_breaking_changes_only_the_layout(formulas, room):
    def content(latex):
        layout = r"\\(begin|end)\{aligned\}|\\\\|\\(quad|times|left|right|bigg?[lr]|[, ])|[&\s]"
        return re.sub(layout, "", latex)

    for formula in formulas:
        assert content(broken(formula, room)) == content(formula)
        assert (broken(formula, room) == formula) == (width(formula) <= room)


def test_a_sum_is_broken_before_a_sign_and_a_product_gains_one():
    assert re.findall(r"&\\quad (\S+)", mg.equation(61).render("latex", width="column")) == ["+"]
    assert r"&\quad \times \prod" in mg.equation(20).render("latex")


def test_bare_gives_only_what_was_asked_for(run):
    bare = "--format latex --bare"
    assert run(f"equation 69 {bare}").out == mg.equation(69).latex + "\n"
    assert run(f"variance --m 2 --regime kinetic {bare}").out == mg.equation(56).latex + "\n"
    assert run(f"variance --m 2 --N 1023 --rho 1 {bare}").out.endswith("\\approx 0.0653818\n")
    assert "N" not in run(f"fickle --m 1 --regime kinetic --N 99 {bare}").out
    for arguments in ("table V", "variance --m 1 --N 99 --R 1:99:3", "attractors --m 2"):
        lines = run(f"{arguments} {bare}").out.splitlines()
        assert lines[0].startswith(r"\begin{tabular}") and lines[-1] == r"\end{tabular}"
    assert "nearest odd" in run(f"fickle --m 1 --regime multinomial --N 99 --rho 0.1 {bare}").err
    assert "corrected" in run(f"equation 47 {bare}").err


def test_a_label_goes_on_the_leading_display_alone(run):
    out = run("variance --m 1 --regime kinetic --N 999 --delta 4 --format latex --label eq:two").out
    assert out.count(r"\begin{equation}\label{eq:two}") == 1 == out.count(r"\[")
    assert out.index(r"\approx") < out.index(r"\end{equation}")
    law = run("distribution gap --m 1 --delta 4 --format latex --label tab:law").out
    assert re.search(r"\\caption\{Distribution of the gap.*\}\\label\{tab:law\}", law)
    assert r"\label" not in run("equation 47 --format latex").out


@pytest.mark.parametrize(
    "arguments",
    [
        "equation 56 --bare",
        "table I --width column --format csv",
        "equation 56 --format latex --width 20",
        "equation 56 --format latex --width nan",
        "equation 56 --format latex --label a}b",
        "equation 56 --format latex --label a --bare",
        "equation 56 --format latex --bare --explain",
        "variance --m 1 --regime kinetic --format latex --label a --explain",
        "variance --m 1 --format latex --bare",
    ],
)
def test_options_that_cannot_be_met_are_refused_in_a_line(arguments, run):
    done = run(arguments)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
