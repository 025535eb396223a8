"""The three measures of diversity say the same thing."""

from fractions import Fraction
from itertools import product
from math import inf, pi, sqrt

import pytest
import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic import symbols

MEASURES = {"R": 45, "rho": 45 / 9, "Delta": 9 * sqrt(2 / (pi * 45))}


@pytest.mark.parametrize("name", MEASURES)
def test_any_measure_with_N_fixes_the_others(name):
    point = Point(9, name, Fraction(MEASURES[name]))
    assert point.complete
    assert point.approximate() == pytest.approx(MEASURES)
    assert float(point.bias()) == pytest.approx(45)
    assert point.with_odd_R() == Point(9, "R", Fraction(45))
    for other, value in MEASURES.items():
        assert float(symbols.substitute(getattr(symbols, other), point)) == pytest.approx(value)


def test_a_measure_without_N_fixes_only_itself():
    for point in (Point(None, "rho", Fraction(2)), Point(9)):
        assert (point.complete, point.bias(), point.with_odd_R()) == (False, None, point)
    assert Point(None, "rho", Fraction(2)).approximate() == {"rho": 2}
    assert Point(9).approximate() == {}
    assert Point(9, "R").approximate() == {"R": 0, "rho": 0, "Delta": inf}


@pytest.mark.parametrize(("R", "odd"), [("1/9", 1), (2, 3), ("39/10", 3), (5, 5), ("61/10", 7)])
def test_R_moves_to_the_nearest_odd_number(R, odd):
    assert Point(1, "rho", Fraction(R)).with_odd_R().value == odd


def test_the_largest_R_is_right_to_its_last_digit():
    N, Delta = 10**15 + 1, Fraction(1, 10**18)
    R = (2 * N**2 * 10**36 / sp.pi).evalf(90)
    assert Point(N, "Delta", Delta).with_odd_R().value == 2 * int(R / 2) + 1


def test_what_was_given_is_kept_exactly_for_json():
    assert Point(9, "R", Fraction(3)).given() == {"N": 9, "R": 3}
    third = Fraction(1, 3)
    assert Point(None, "rho", third, alpha=third).given() == {"alpha": "1/3", "rho": "1/3"}
    assert Point(9, swept=True) == Point(9)
    assert not Point(9).swept


def test_the_missing_symbols_are_those_that_substitution_leaves():
    N, R, rho, alpha = symbols.N, symbols.R, symbols.rho, symbols.alpha
    for expr, agents, name, ratio in product(
        [R, rho + alpha, N], [None, 9], [None, *MEASURES], [None, Fraction(1, 2)]
    ):
        point = Point(agents, name, Fraction(3), alpha=ratio)
        assert symbols.missing(expr, point) == symbols.substitute(expr, point).free_symbols
