"""The mean-field equations, against a literal reading of them and against their limits."""

import math
import random
from fractions import Fraction
from itertools import pairwise, product
from statistics import NormalDist

import mpmath
import numpy as np
import pytest
import sympy as sp

from mganalytic.errors import ConvergenceError
from mganalytic.symbolic.arithmetic import FLOATS, arithmetic, fraction
from mganalytic.symbolic.roots import Root, find_root
from mganalytic.symbolic.solved import QUICK_BITS
from mganalytic.theory.default import lockstep
from mganalytic.theory.default.any_memory import volume_shift
from mganalytic.theory.default.lockstep import parity_factor
from mganalytic.theory.mean_field import below_transition, transition
from mganalytic.theory.mean_field.below_transition import Bath, hop_square, solve
from mganalytic.theory.mean_field.functions import mean_field, mean_field_linear, z

CRITICAL = transition.critical(200).fickle


def solved(alpha, rho, step=True):
    return Bath(*map(float, solve(Fraction(alpha), Fraction(rho), step)))


def literal_averages(beta, t):
    """P, Q and E[u′] on a plain grid, from Z± as first written."""
    x = np.linspace(-1, 1, 4001) * min(10 * t, beta + 12)
    cdf = np.vectorize(lambda y: math.erfc(-y / math.sqrt(2)) / 2)
    plus, minus = (np.exp(beta**2 / 2 - s * beta * x) * cdf(s * x - beta) for s in (1, -1))
    u = (plus - minus) / (plus + minus)
    p = np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi) / (plus + minus)
    weight = np.exp(-((x / t) ** 2) / 2) / (t * math.sqrt(2 * math.pi)) * (x[1] - x[0])
    return weight @ p, 1 - weight @ (1 - u**2), weight @ (2 * p - beta * (1 - u**2))


@pytest.mark.parametrize("step", [True, False])
@pytest.mark.parametrize(
    ("alpha", "rho"), [(1 / 16, 1), (1 / 16, 0.004), (0.25, 0.1), (0.3, 0), (0.01, 0.17), (0.2, 9)]
)
def test_the_solution_satisfies_the_four_equations(alpha, rho, step):
    beta, t, S, v, *_ = bath = solved(alpha, rho, step)
    P, Q, response = literal_averages(beta, t)
    assert beta * response == pytest.approx(alpha, rel=1e-9)
    assert beta**2 * (1 + Q) / alpha == pytest.approx(S, rel=1e-9)
    assert S + rho / v == pytest.approx(t**2, rel=1e-9)
    assert P / (4 * beta) == pytest.approx(bath.variance, rel=1e-9)
    w, r, n = v * S / (2 * alpha), (1 - Q) * beta / (2 * P), np.arange(1, 200)
    f = 1 / 3 + (np.exp(-2 * np.pi**2 * n**2 * w) / (np.pi * n) ** 2).sum()
    kappa = math.pi / 2 * r + 4 * f * (1 - r)
    assert v == pytest.approx(kappa * beta * P if step else P**2, rel=1e-9)


@pytest.mark.parametrize("w", [1e-3, 0.0999, 0.1001, 2])
def test_the_hop_is_the_mean_square_over_a_gaussian_offset(w):
    X = np.linspace(-10, 10, 400_001) * math.sqrt(w)
    weight = np.exp(-(X**2) / (2 * w))
    direct = np.average(((X % 1) ** 2 + (X % 1 - 1) ** 2) / 2, weights=weight)
    assert hop_square(w, FLOATS) == pytest.approx(direct, rel=1e-7)


def test_the_limits():
    assert solved(1e-12, 5).variance == pytest.approx(1 / (6 * math.pi * 5), rel=1e-5)
    assert solved(1e-12, 0).variance == pytest.approx(1 / (4 * math.pi * 1e-12), rel=1e-9)
    for step in (True, False):
        assert solved(1e-6, 1e18, step).variance == pytest.approx(1e-6 / 12, rel=1e-4)


def test_the_linear_payoff_stops_oscillating_at_two_pi_rho_equal_to_N():
    for share in (0.5, 0.99):
        found = solved(1e-9, share / (2 * math.pi), step=False).variance
        assert found == pytest.approx((1 - share) / (4 * math.pi * 1e-9), rel=1e-4)
    # Past it σ² is of order D, and not N²/D.
    larger, smaller = (solved(x, 1.01 / (2 * math.pi), False).variance for x in (1e-9, 1e-11))
    assert larger / smaller == pytest.approx(100, rel=1e-3)


@pytest.mark.parametrize(("rho", "step"), [(0, True), (10**6, False)])
def test_the_two_phases_meet(rho, step):
    meeting = float(transition.critical(53).variance)
    assert solved(CRITICAL - Fraction(1, 10**8), rho, step).variance == pytest.approx(meeting, 1e-3)
    assert [transition.is_above(CRITICAL + Fraction(x, 10**40)) for x in (-1, 1)] == [False, True]


def test_above_the_transition_the_choice_is_a_clipped_gaussian():
    at = transition.at_alpha(1.0, FLOATS)
    u = np.array([NormalDist().inv_cdf((i + 0.5) / 20000) for i in range(20000)]) / at.z
    assert np.mean(np.clip(u, -1, 1) ** 2) == pytest.approx(at.Q, rel=1e-6)
    assert np.mean(abs(u) < 1) == pytest.approx(at.fickle, rel=1e-3)
    assert at.z**2 * (1 + at.Q) == pytest.approx(1, rel=1e-14)


def test_the_critical_point_agrees_with_another_form_of_its_equation():
    # With y = z/√2, erf y + exp(−y²)/(y√π) = 2.
    ctx = mpmath.MPContext()
    ctx.dps = 70
    y = ctx.findroot(lambda y: ctx.erf(y) + ctx.exp(-(y**2)) / (y * ctx.sqrt(ctx.pi)) - 2, 0.3)
    assert abs(fraction(ctx.erf(y)) - CRITICAL) < Fraction(1, 10**57)


def test_floats_have_the_digits_that_they_claim_over_the_whole_range():
    draw = random.Random(11).uniform
    for index in range(12):
        alpha = 10 ** draw(-15, -0.5) if index % 2 else draw(0.01, 0.33)
        rho = 10 ** draw(-18, 18) if index % 3 else 10 ** draw(-2, 1)
        function = mean_field if index % 4 < 2 else mean_field_linear
        precise = function.solve(64, Fraction(alpha), Fraction(rho))
        assert abs(function.in_floats(alpha, rho) / precise - 1) < 2**-QUICK_BITS


def test_the_variance_falls_with_diversity_over_the_whole_range():
    for alpha, step in product((1e-12, 1e-5, 0.1, 0.32), (True, False)):
        values = [solved(alpha, rho, step).variance for rho in (0, *10.0 ** np.arange(-18, 19, 4))]
        assert all(0 < after <= before * (1 + 1e-11) for before, after in pairwise(values))


@pytest.mark.parametrize(
    "call", [mean_field("1/8", 3), parity_factor("1/16", "1/1000", 64), z(10**12), z("1e-9")]
)
def test_more_digits_extend_fewer_and_leave_the_global_precision_alone(call):
    with mpmath.workdps(4):
        fewer = call.evalf(20)
        assert mpmath.mp.dps == 4
    assert abs(fewer / call.evalf(32) - 1) < 1e-19


def test_a_search_without_a_root_is_an_error(monkeypatch):
    with pytest.raises(ConvergenceError, match="did not converge"):
        find_root(lambda x: 2 + math.atan(x), Root(0.0, 1.0), 1e-12)
    monkeypatch.setattr(below_transition, "_MOST_BITS", 60)
    with pytest.raises(ConvergenceError, match="so many digits"):
        solve(Fraction(1, 7), Fraction(1, 3), True, 59)


@pytest.mark.parametrize(("alpha", "rho", "D"), [(1e-4, 0, 64), (0.1, 0.02, 256), (1e-3, 0, 1e6)])
def test_the_parity_factor_is_the_mean_over_the_fixed_point(alpha, rho, D):
    tau, e = (np.arange(20000) + 0.5) / 20000, math.erfc(1 / math.sqrt(math.pi * (alpha + rho)))
    x = np.zeros_like(tau)
    for _ in range(200):
        x = np.minimum(1, np.sqrt(tau**2 + 8 / D + 8 * e * (1 - x + x**2 / 2)))
    direct = np.mean((rho + alpha) / (rho + 2 * alpha * (x - x**2 / 2)))
    with arithmetic(53) as ctx:
        assert lockstep.factor(alpha, rho, D, ctx) == pytest.approx(direct, rel=1e-6)


def test_there_is_no_lockstep_with_few_states_or_much_noise():
    assert lockstep.factor(1e-3, 0, 8, FLOATS) == lockstep.factor(0.25, 0.25, 2**40, FLOATS) == 1


@pytest.mark.parametrize("D", [2, 3])
def test_weighting_corners_by_volume_adds_a_twelfth(D):
    entries = np.array(list(product((-1, 0, 1), repeat=D * D)))
    weight = 2.0 ** (entries == 0).sum(axis=1) * np.linalg.det(entries.reshape(-1, D, D)) ** 2
    # Each agent's mean choice is uniform, so she adds (2/3) d²/4 in each of the D states.
    variance = np.average((entries**2).sum(axis=1), weights=weight) / (6 * D)
    assert variance == pytest.approx((D + 1) / 12)
    large = sp.Symbol("D", positive=True)
    gain = (sp.sqrt(large / 12) + volume_shift(large)) ** 2 - large / 12
    assert sp.limit(gain, large, sp.oo) == sp.Rational(1, 12)
