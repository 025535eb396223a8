"""How the default is put together from its theories, worked out again in plain floats."""

import math
from fractions import Fraction

import pytest
import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.arithmetic import FLOATS
from mganalytic.symbolic.symbols import alpha, rho, substitute
from mganalytic.theory import fickle, multinomial, predictability, scaling
from mganalytic.theory.default import any_memory, borders, crossover, lockstep
from mganalytic.theory.derivation import Derivation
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


def ramp(x, start, end):
    return min(1, max(0, (x - start) / (end - start)))


def corrected_field(m, point):
    D, diversity = 2**m, point.approximate()["rho"]
    ratio = D / point.N
    if ratio > 0.34:
        field = transition.at_alpha(ratio, FLOATS).variance
    else:
        field = float(below_transition.solve(Fraction(ratio), Fraction(diversity), True).variance)
    field *= lockstep.factor(ratio, diversity, D, FLOATS) if m > 3 else 1
    shift = float(any_memory.calibrated_shifts()[m]) if m < 5 else (48 * D) ** -0.5
    return (math.sqrt(point.N * field) + ramp(ratio, 1, 0.5) * shift) ** 2 / point.N


@pytest.mark.parametrize(
    ("m", "agents", "delta"),
    [(2, 61, 2), (2, 201, 1), (3, 1001, 2), (4, 1001, 300), (4, 21, 3), (5, 21, 3), (8, 2001, 60)],
)
def test_the_default_is_the_weighted_mean_of_its_two_theories(m, agents, delta):
    point, edge = at(agents, delta), max(3, 0.75 * 2**m)
    weight = ramp(delta, edge / 2, edge) * ramp(agents, 10 * 2**m, 20 * 2**m) * (m <= 3)
    expected = (1 - weight) * corrected_field(m, point)
    if weight:
        expected += weight * value(crossover.variance(m).expr, point)
    found = any_memory.variance(m, point)
    assert value(found.expr, point) == pytest.approx(expected, rel=1e-9)
    assert found.calibrated == (m <= 4)


@pytest.mark.parametrize(("m", "delta", "weight"), [(3, 6, 1), (3, 3, 0), (4, 100, 0)])
def test_the_matched_regimes_serve_up_to_m3(m, delta, weight, monkeypatch):
    monkeypatch.setattr(any_memory, "_matched", lambda m, _: Derivation(sp.Symbol("matched"), m))
    assert any_memory.variance(m, at(1001, delta)).working.weight == weight


@pytest.mark.parametrize(
    ("m", "point", "shown"),
    [
        (3, Point(1001, "rho", Fraction(1, 10**4)), False),
        (4, Point(64, "rho", Fraction(1, 8)), True),
        (4, Point(64, "rho", Fraction(1, 4)), False),
        (4, Point(None, "rho", Fraction(1)), False),
        (4, Point(31), False),
    ],
)
def test_the_formula_has_no_parity_factor_that_is_known_to_be_one(m, point, shown):
    assert (any_memory._corrected(m, point, False).working.parity != 1) == shown


def test_a_weight_that_the_parameters_settle_is_a_number():
    weights = [any_memory.weight_of(4, {"alpha": x}, borders.CORNERS).expr for x in (0.1, 2)]
    assert weights == [1, 0]


def test_past_alpha_one_the_mean_field_stands_alone():
    point = Point(3, "rho", Fraction(1))
    variance, H = any_memory.variance(2, point), predictability.joined(2, point)
    assert (variance.expr, variance.calibrated) == (both_phases.variance(2, point).expr, False)
    assert (H.expr, H.working.variance) == (both_phases.predictability(2, point).expr, None)


def test_the_parity_factor_is_left_out_only_where_it_is_one():
    for share in (0.1, 0.3, 0.45, 0.5, 0.7):
        point = Point(2**43 + 1, "rho", Fraction(share) - Fraction(1, 16))
        is_left_out = any_memory.variance(39, point).working.corrected.parity == 1
        assert lockstep.factor(1 / 16, share - 1 / 16, 2**39, FLOATS) == 1 or not is_left_out
    assert any_memory.variance(6, Point()).working.corrected.parity != 1


@pytest.mark.parametrize("point", [Point(), Point(81), at(None, 3), at(81, 3)])
def test_within_their_range_the_matched_regimes_stand_alone(point):
    found = any_memory.variance(2, point)
    assert (found.expr, found.calibrated) == (crossover.variance(2).expr, False)
    assert any_memory.variance(1, at(3, 0.1)).expr == crossover.variance_at_m1().expr


def test_the_matched_regimes_count_from_half_of_their_range():
    assert [borders.waiting_edge(m) for m in (1, 2, 3, 4)] == [3, 3, 6, 12]
    for delta, agents, weights in [(3, 80, [0, 0]), (4.5, 100, [0.5, 0.25]), (7, 200, [1, 1])]:
        assert [x.at({"Delta": delta, "N": agents}) for x in borders.matched(3)] == weights


@pytest.mark.parametrize(("m", "delta"), [(4, 2), (5, 8), (5, 40), (5, 200)])
def test_H_on_short_cycles_is_the_scaling_share_of_the_variance(m, delta):
    point, D = at(1001, delta), 2**m
    # A state's two values are u and u − 1 steps, so H is the mean of (u − ½)².
    midpoint = below_transition.hop_square(math.pi * point.approximate()["rho"] / 2, FLOATS) - 1 / 4
    share = midpoint / (1 / 4 + (1 - 1 / D) * midpoint)
    weight = 1 if m <= 4 else ramp(delta, D / 2, 4 * D)
    found = value(predictability.joined(m, point).expr, point)
    assert found == pytest.approx(weight * share * corrected_field(m, point), rel=1e-9)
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


@pytest.mark.parametrize("agents", [21, 45, 1001])
def test_a_formula_without_N_holds_on_every_part_of_its_ramp(agents):
    general = any_memory.variance(5, at(None, 3)).expr
    point = at(agents, 3)
    assert value(general, point) == pytest.approx(corrected_field(5, point), rel=1e-9)


def test_a_formula_leaves_out_what_its_point_does_not_need():
    plain = any_memory.variance(6, Point(1023, "rho", Fraction(1))).working.corrected
    assert (plain.parity, plain.corners) == (1, 1)
    assert any_memory.variance(6, Point(61)).expr == both_phases.variance(6, Point(61)).expr
    assert any_memory.variance(3, at(10**6 + 1, 1)).working.corrected.parity == 1
    assert any_memory.variance(3, Point()).expr == crossover.variance(3).expr
    assert predictability.joined(7, at(4095, 3)).working.variance is None
