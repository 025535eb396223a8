"""Formulas with decimal coefficients, and series, say the same as the exact formulas."""

import re
from decimal import Decimal

import pytest
import sympy as sp
from hypothesis import given, strategies as st

import mganalytic as mg
from mganalytic.render.coefficients import as_series, in_decimals
from mganalytic.render.formula import Equation
from mganalytic.render.signs import FLATTEN
from mganalytic.render.text import Math

x = sp.Symbol("x", positive=True)
polynomials = st.lists(st.integers(1, 10**25), min_size=1, max_size=4).map(
    lambda numbers: sum(number * x**power for power, number in enumerate(numbers))
)


@given(polynomials, polynomials, polynomials, st.integers(2, 25))
def test_the_printed_decimals_give_the_formula_back(top, other, bottom, digits):
    exact = top * other / (7 * sp.pi * bottom**2)
    cell = in_decimals(Equation(Math("y"), exact), digits).cell()
    typed = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: "**" + found[0].translate(FLATTEN), cell)
    typed = re.sub(r"(?<=[\dx)]) (?=[\dx(])", "*", typed)
    for number in re.findall(r"(?<![*\d])\d[\d.]*(?:e[+-]\d+)?", typed):
        assert len(Decimal(number).as_tuple().digits) <= digits
    read = sp.sympify(typed, {"x": x}, rational=True)
    assert abs((read / exact).subs(x, 3).evalf(40) - 1) < 25 * 10.0**-digits


@pytest.mark.parametrize("form", ["text", "latex", "markdown"])
def test_digits_shorten_a_formula_for_reading_and_leave_its_expression_exact(form):
    rounded, exact = (mg.variance(2, "kinetic", digits=digits) for digits in (4, None))
    shown = rounded.render(form)
    # 160/(64·32) = 0.078125 is a tie, which goes to the even digit. 7583/(8·64·32) = 0.46283.
    assert "0.07812 " in shown and "0.4628 " in shown and "7583" not in shown
    assert "0.04974" in shown  # the limit, 5/(32π)
    assert rounded.to_dict()["expression"] == exact.to_dict()["expression"]


def test_a_formula_with_only_short_whole_numbers_stays_exact():
    equation = Equation(Math("y"), 3 * x**2 + 2 * sp.sqrt(x))
    assert in_decimals(equation, 3) == equation


def test_a_series_shows_its_remainder_unless_it_is_whole():
    terms = Equation(Math("y"), (x**2 / 3 - x + 2 / x) / mg.N)
    assert (
        as_series(terms, x, 1 / (mg.N * x**2), None).text()
        == "y = (1/N) [(1/3) x² - x + 2 x⁻¹ + O(x⁻²)]"
    )
    assert as_series(terms, x, 5 / mg.N, 3).latex().endswith(r"+ O(1)\right]")
    assert "O(" not in as_series(terms, x, None, None).latex()


@pytest.mark.parametrize(
    ("ask", "shown"),
    [
        # Eq. (46) is (14Δ³ + 105Δ² + ...)/(96N(2Δ + 1)) = (7Δ² + 49Δ + ...)/(96N).
        (lambda: mg.variance(1, "kinetic", series=2), "= (1/N) [(7/96) Δ² + (49/96) Δ + O(1)]"),
        (lambda: mg.variance(1, "kinetic", series=1, digits=2), "≈ (1/N) [0.073 Δ² + O(Δ)]"),
        (lambda: mg.variance(1, "kinetic", series=1, N=7), "= (1/96) Δ² + O(Δ)"),
        (lambda: mg.variance(1, "kinetic", series=1, delta=96), "≈ 672/N"),
    ],
)
def test_a_result_that_is_a_series_says_what_it_leaves_out(ask, shown):
    assert f"σ²/N {shown}\n" in ask().render()


def test_long_formulas_in_latex_take_no_names_that_could_clash():
    for result in (mg.variance(2, "crossover"), mg.variance(2, "multinomial")):
        assert "I_" not in result.render("latex", width="column")
    bottom = sum((10**20 + n) * x**n for n in range(6))
    latex = Equation(Math("y"), (bottom + x**9) / (2 * bottom)).latex()
    assert "I_" not in latex and latex.count("[") == 2 and "]^{-1}" in latex
