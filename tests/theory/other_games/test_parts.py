"""The functions that the other games are built from, each against a second route."""

from fractions import Fraction
from math import comb, pi, sqrt

import mpmath
import pytest
import sympy as sp

from mganalytic.game.biases import uniform_count
from mganalytic.game.parameters import Point
from mganalytic.game.rules import Rules
from mganalytic.symbolic.binomials import c
from mganalytic.symbolic.symbols import Delta, N, R, rho
from mganalytic.theory import scaling
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.other_games import cascade, effective_R, exogenous_history, swings
from mganalytic.theory.other_games.exogenous_history import mean_c
from mganalytic.theory.other_games.other_biases import gaussian_p, uniform_p

QUARTERS = tuple((omega, Fraction(1, 4)) for omega in (-3, -1, 1, 3))


def summed_mean(bias, D, power):
    """The mean of c(R + 1 + 2j)ⁿ over D − 1 fair coins, in fractions."""
    centrals = (Fraction(comb(n, n // 2), 2**n) for n in range(bias + 1, bias + 2 * D, 2))
    return sum(comb(D - 1, j) * x**power for j, x in enumerate(centrals)) / 2 ** (D - 1)


@pytest.mark.parametrize("power", [1, 2])
def test_the_mean_of_c_is_exact_at_odd_R_and_is_spelled_as_its_sum(power):
    for bias, D in [(1, 4), (3, 16), (9, 4)]:
        assert mean_c(bias, D, power) == summed_mean(bias, D, power)
    assert sp.simplify(mean_c.spelled(3, 8, power).doit()) == summed_mean(3, 8, power)
    assert mean_c(2, 4, power).func == mean_c(R, 4, power).func == mean_c(10**9 + 1, 4, 1).func
    assert mean_c(R, 4, power).func == mean_c


def test_the_mean_of_c_tends_to_a_power_of_the_step():
    x = sp.Symbol("x", positive=True)
    assert mean_c.asymptote(x, True, 1, 4, 2) == 2 / (sp.pi * x)
    with pytest.raises(NotImplementedError):
        mean_c.asymptote(x, True, 2, 4, 2)
    assert mean_c(R, 4, 2).is_positive


@pytest.mark.parametrize("m", [2, 4])
def test_the_exogenous_variance_meets_the_scaling_regime(m):
    found, D = exogenous_history.variance(m), 2**m
    assert found.limits["R -> oo"] == scaling.variance(m).limits["rho -> 0"]
    expected = summed_mean(3, D, 2) / 8 - summed_mean(3, D, 1) ** 2 / (16 * D)
    assert found.expr.subs({N: 1, R: 3}) == expected


def test_a_chance_and_a_mean_show_only_their_last_argument():
    assert sp.latex(gaussian_p(R, 3)) == "p_{3}"
    assert sp.latex(mean_c(R, 16, 2)) == r"\psi_{2}"


@pytest.mark.parametrize(("bias", "omega"), [(1, 21), (10**30, 1), (9, 3)])
def test_a_gaussian_chance_keeps_its_digits_in_the_centre_and_in_the_tail(bias, omega):
    with mpmath.workdps(200):
        low, high = (mpmath.ncdf(omega + side, sigma=mpmath.sqrt(bias)) for side in (-1, 1))
        expected = float(high - low)
    assert float(gaussian_p(bias, omega)) == pytest.approx(expected, rel=1e-13, abs=0)
    assert gaussian_p(R, omega).is_nonnegative


def test_the_uniform_chance_is_one_over_the_number_of_biases():
    for bias in (*range(1, 18), Fraction(5, 2), Fraction(8, 3)):
        count = uniform_count(bias)
        assert uniform_p(sp.Rational(bias), 1) == Fraction(1, count)


def test_the_greatest_gaussian_is_right_to_many_digits():
    greatest = effective_R.greatest_gaussian
    assert greatest(2) == 1 / sp.sqrt(sp.pi)
    of_four = 6 * sp.atan(sp.sqrt(2)) / sp.pi ** sp.Rational(3, 2)
    assert abs(greatest(4).evalf(40) - of_four.evalf(50)) < 1e-39


@pytest.mark.parametrize("name", ["R", "rho", "Delta"])
def test_the_effective_point_has_the_step_of_three_strategies(name):
    point = Point(101, name, Fraction(7))
    moved = effective_R.effective_point(Rules(s=3), point).approximate()
    # The step is e·√(s/R), with e = 3/(2√π).
    step = 3 / (2 * sqrt(pi)) * sqrt(3 / point.approximate()["R"])
    assert moved["Delta"] == pytest.approx(101 * step)


@pytest.mark.parametrize("bias", ["uniform", QUARTERS])
def test_other_biases_act_through_the_chance_of_one(bias):
    rules, wider = Rules(bias=bias), 32 / sp.pi  # at R = 5, where p(1) = 1/4
    moved = effective_R.effective_point(rules, Point(101, "R", Fraction(5)))
    assert moved.approximate()["Delta"] == pytest.approx(101 / 4)
    assert effective_R.effective_point(rules, Point(101, "rho", Fraction(5))) == Point(101)
    for paper, expected in [(Delta, N / 4), (rho, wider / N), (R, wider), (c(R + 1) + 1, 1.25)]:
        found = effective_R.rescaled(Derivation(paper, None, {"R -> oo": paper}), rules)
        assert (found.expr.subs(R, 5) - expected, found.limits) == (0, {})


@pytest.mark.parametrize(("digits", "has_steps"), [(90, True), (200, False)])
def test_a_chance_of_one_too_small_for_floats_gives_no_effective_point(digits, has_steps):
    tiny = Fraction(1, 10**digits)
    rules = Rules(bias=((1, tiny), (3, 1 - tiny)))
    moved = effective_R.effective_point(rules, Point(101, "R", Fraction(9)))
    assert (moved.name == "R") == has_steps


def test_no_more_states_swing_than_there_are():
    assert [len(cascade.Swinging(m, 1e4).swings()) for m in (1, 3)] == [2, 8]
    assert cascade.swing_squares(2, 4) == cascade.swing_squares(sp.Rational(3, 2), 4) == 0


@pytest.mark.parametrize("delta", ["2.5", "3.7237624", "15", "100", "3000", "2e6", "4e7"])
def test_the_swings_are_right_to_the_bits_that_are_asked_for(delta):
    rough, fine = (sum(A * A for A in swings.solve(Fraction(delta), 16, bits)) for bits in (40, 80))
    assert abs(rough / fine - 1) < 2.0**-40
