"""The default is each theory in its own range, and passes between them without a jump."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.arithmetic import FLOATS
from mganalytic.symbolic.symbols import alpha, rho, substitute
from mganalytic.theory import fickle, multinomial, predictability, scaling
from mganalytic.theory.default import any_memory, crossover, lockstep
from mganalytic.theory.kinetic import kinetic_sampling, waiting
from mganalytic.theory.mean_field import below_transition, both_phases, transition


def at(agents, delta):
    return Point(agents, "Delta", Fraction(delta))


def value(expr, point):
    """In floats, which spares the solver its many digits."""
    known = point.approximate() | {"N": point.N, "alpha": point.alpha}
    symbols = list(expr.free_symbols)
    function = sp.lambdify(symbols, expr, "math", docstring_limit=0)
    return function(*(float(known[x.name]) for x in symbols))


def default(m, point):
    return value(any_memory.variance(m, point).expr, point)


@pytest.mark.parametrize(("m", "edge"), [(2, 3), (3, 6)])
def test_the_default_passes_from_the_mean_field_to_the_papers_regimes(m, edge):
    """It rises with Δ, more slowly than Δ², and is calibrated only outside their range."""
    points = [at(1001, edge * k / 40) for k in range(18, 43)]
    for before, after in pairwise(points):
        assert 1 < default(m, after) / default(m, before) < (after.value / before.value) ** 2
    labels = [any_memory.variance(m, x).calibrated for x in points]
    assert labels == [x.value < edge for x in points]
    assert default(m, points[-1]) == value(crossover.variance(m).expr, points[-1])


@pytest.mark.parametrize("m", [5, 8])
def test_with_tiny_steps_the_default_gains_a_twelfth_on_the_mean_field(m):
    point = at(10**9 + 1, 1e-6)
    gain = default(m, point) - value(both_phases.variance(m, point).expr, point)
    assert gain * point.N == pytest.approx(1 / 12, rel=0.01)


def test_only_an_endogenous_history_with_little_diversity_goes_in_lockstep():
    def excess(m, R):
        point = Point(4095, "R", Fraction(R))
        return default(m, point) / value(any_memory.variance(m, point, True).expr, point)

    assert excess(8, 1) > excess(8, 255) > excess(8, 4095) == 1
    assert excess(8, 1) > excess(6, 1) > excess(4, 1) > 1


@pytest.mark.parametrize(("m", "agents", "diversity"), [(4, 21, 1), (6, 1001, 0.01), (6, 1001, 1)])
def test_the_short_formula_of_a_point_has_the_value_of_the_general_one(m, agents, diversity):
    point, general = Point(agents, "rho", Fraction(diversity)), any_memory.variance(m, Point()).expr
    assert default(m, point) == pytest.approx(value(general, point), rel=1e-11)
    short = any_memory.variance(m, point).expr
    assert short.has(lockstep.parity_factor) == (diversity < 1) and general.has(
        lockstep.parity_factor
    )


def test_past_alpha_one_the_mean_field_stands_alone():
    point = Point(3, "rho", Fraction(1))
    variance, H = any_memory.variance(2, point), predictability.joined(2, point)
    assert (variance.expr, variance.calibrated) == (both_phases.variance(2, point).expr, False)
    assert (H.expr, H.working.variance) == (both_phases.predictability(2, point).expr, None)


@pytest.mark.parametrize("point", [Point(), Point(81), at(None, 3), at(81, 3)])
def test_within_their_range_the_matched_regimes_stand_alone(point):
    found = any_memory.variance(2, point)
    assert (found.expr, found.calibrated) == (crossover.variance(2).expr, False)
    assert any_memory.variance(1, at(3, 0.1)).expr == crossover.variance_at_m1().expr


def test_H_grows_from_zero_as_short_cycles_become_likely():
    points = [at(1001, delta) for delta in (15, 17, 40, 127, 129)]
    shares = [value(predictability.joined(5, x).expr, x) / default(5, x) for x in points]
    assert shares[0] == 0 < shares[1] < 0.01 < shares[2] < shares[3] < shares[4] < 1.03 * shares[3]


@pytest.mark.parametrize(("m", "delta"), [(4, 2), (5, 200)])
def test_H_on_short_cycles_is_the_scaling_share_of_the_variance(m, delta):
    point, D = at(1001, delta), 2**m
    # A state's two values are u and u − 1 steps, so H is the mean of (u − ½)².
    midpoint = below_transition.hop_square(math.pi * point.approximate()["rho"] / 2, FLOATS) - 1 / 4
    share = midpoint / (1 / 4 + (1 - 1 / D) * midpoint)
    found = value(predictability.joined(m, point).expr, point)
    assert found == pytest.approx(share * default(m, point), rel=1e-9)
    exact = predictability.in_scaling(m)
    assert value(exact.expr / scaling.variance(m).expr, point) == pytest.approx(share, rel=1e-9)
    assert exact.limits == {"rho -> 0": 1 / (8 * sp.pi * rho), "rho -> oo": 1 / (24 * sp.pi * rho)}


def test_above_the_transition_the_formulas_are_those_of_the_clipped_choice():
    point, clipped = Point(3, alpha=Fraction(4, 3)), transition.at_alpha(4 / 3, FLOATS)
    for m, asked in [(2, Point(3)), (None, point), (None, Point())]:
        variance, H = both_phases.variance(m, asked), both_phases.predictability(m, asked)
        full = Point(3, "rho", Fraction(1), alpha=point.alpha)
        assert value(variance.expr, full) == pytest.approx(clipped.variance)
        assert value(H.expr, full) == pytest.approx(clipped.predictability)
        assert (variance.limits["alpha -> oo"] * 4, H.limits["alpha -> oo"] * 8) == (1, 1)
    above = both_phases.variance(None, point)
    assert set(above.limits) == {"alpha -> oo"}
    assert (above.working.clipped(), above.working.bath()) == (pytest.approx(clipped), None)
    assert both_phases.predictability(None, Point()).expr.subs(alpha, 0.2) == 0
    assert value(predictability.joined(2, at(3, 1)).expr, at(3, 1)) == pytest.approx(
        clipped.predictability
    )


@pytest.mark.parametrize("payoff", ["step", "linear"])
@pytest.mark.parametrize("point", [at(101, 3), Point(101, "R", Fraction(0))])
def test_the_solution_shown_is_that_of_the_value(point, payoff):
    found = both_phases.variance(3, point, payoff)
    assert float(found.working.bath().variance) == pytest.approx(value(found.expr, point))
    assert found.working.clipped() is None
    assert ("alpha -> 0" in found.limits) == (payoff == "step")
    assert both_phases.variance(3, Point(101), payoff).working.bath() is None
    assert both_phases.variance(None, point, payoff).working.bath() is None
    below = both_phases.predictability(3, point, payoff)
    assert (below.expr, below.limits, below.working) == (0, {}, found.working)


@pytest.mark.parametrize(
    ("joined", "low", "high"),
    [
        (crossover.variance, multinomial.variance, kinetic_sampling.variance),
        (crossover.fickle_fraction, fickle.multinomial, kinetic_sampling.fickle),
    ],
)
def test_the_crossover_is_each_regime_in_its_own_range(joined, low, high):
    for regime, point in [(low, Point(10**14 + 1, "R", Fraction(3))), (high, at(10**14 + 1, 2))]:
        ratio = joined(1).expr / regime(1).expr
        assert float(substitute(ratio, point)) == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize(
    ("curve", "limit", "high"),
    [
        (crossover.variance_at_m1, waiting.variance_limit, kinetic_sampling.variance),
        (crossover.fickle_at_m1, waiting.fickle_limit, kinetic_sampling.fickle),
    ],
)
def test_on_the_plane_the_crossover_ends_at_the_waiting_limit(curve, limit, high):
    for other, delta in [(limit(), 1e-7), (high(1), 1e6)]:
        ratio = curve().expr / other.expr
        assert float(substitute(ratio, at(10**14 + 1, delta))) == pytest.approx(1, rel=1e-5)
