"""Sampled results: their mean, their standard error, and the starts that they are drawn from."""

import statistics
from math import erf, pi, sqrt

import naive
import numpy as np
import pytest
import sympy as sp

from mganalytic.game.basins import all_walks
from mganalytic.game.parameters import Sampling
from mganalytic.symbolic import symbols
from mganalytic.symbolic.symbols import R
from mganalytic.theory import fickle, multinomial
from mganalytic.theory.derivation import from_draws
from mganalytic.theory.transient import convergence, sampled_starts, wealth
from mganalytic.theory.transient.fast_times import arrival_times


def test_an_estimate_has_the_textbook_mean_and_standard_error():
    values, x = [1.0, 4.0, 2.0, 8.0, 3.5], sp.Symbol("x")
    batches = [np.array(values[:2]), np.array(values[2:])]
    mean, error = statistics.mean(values), statistics.stdev(values) / sqrt(5)
    plain, scaled = from_draws(batches, None), from_draws(batches, None, factor=x, exact=7)
    assert plain.draws == pytest.approx((5, mean, error))
    assert (float(plain.expr), float(plain.error)) == pytest.approx((mean, error))
    assert float(scaled.expr.subs(x, 3)) == pytest.approx(7 + 3 * mean)
    assert float(scaled.error.subs(x, 3)) == pytest.approx(3 * error)


def test_starting_cells_have_the_gaussian_chances():
    rho = 0.8
    ((cells, states),) = sampled_starts.starting_cells(
        3, sampled_starts.spread(rho), Sampling(4000, 1)
    )
    assert cells.shape == (4000, 8)
    assert set(states.tolist()) == set(range(8))
    for x in range(-3, 3):
        chance = (erf((x + 1) / sqrt(pi * rho)) - erf(x / sqrt(pi * rho))) / 2
        assert abs((cells == x).mean() - chance) < 4 * sqrt(chance / cells.size)


@pytest.mark.parametrize("m", [1, 3])
def test_a_sample_of_every_walk_gives_the_exact_result(m, monkeypatch):
    monkeypatch.setattr(multinomial, "random_walks", lambda m, *_: all_walks(m))
    sampling = Sampling(2, 1)
    for sampled, exact in [
        (multinomial.sampled_variance(m, 3, sampling), multinomial.variance(m)),
        (convergence.sampled_multinomial(m, sampling), convergence.multinomial(m)),
        (wealth.sampled_multinomial(m, sampling), wealth.multinomial(m)),
    ]:
        assert float((sampled.expr / exact.expr).subs(R, 3)) == pytest.approx(1, rel=1e-12)


@pytest.mark.parametrize("width", [3, 10, 200])
def test_carrying_the_walks_in_changes_the_time_by_less_than_its_error(width):
    sampling = Sampling(4000, 1)
    (start,) = sampled_starts.starting_cells(2, width, sampling)
    found = convergence.sampled_scaling(2, 2 * width**2 / pi, sampling).draws
    assert abs(found.mean - arrival_times(*start).mean()) < found.stderr / 4


@pytest.mark.parametrize("m", [1, 3])
def test_the_sampled_wealth_is_that_of_the_literal_walks(m):
    rho, sampling = 1.5, Sampling(30, 1)
    ((cells, states),) = sampled_starts.starting_cells(m, sampled_starts.spread(rho), sampling)
    cycles = (naive.walk(*start)[1] for start in zip(cells.tolist(), states.tolist(), strict=True))
    rest = float(naive.mean(map(naive.wealth, cycles))) - ((cells + 0.5) ** 2).sum(axis=1).mean()
    found = wealth.sampled_scaling(m, rho, sampling)
    assert float(found.expr - 2**m * wealth.V(symbols.rho)) == pytest.approx(rest)
    law = wealth.sampled_scaling(m, None, sampling).expr
    assert law == found.limits["rho -> oo"] == 2**m * sp.pi * symbols.rho / 2


@pytest.mark.parametrize(("m", "bias"), [(1, 1), (2, 3), (2, 9)])
def test_the_sampled_fickle_fraction_is_the_exact_one(m, bias):
    sampling = Sampling(3000, 1)
    for sampled, exact in [
        (fickle.sampled_multinomial(m, bias, sampling), fickle.multinomial(m)),
        (fickle.sampled_scaling(m, sampling), fickle.scaling(m)),
    ]:
        mean, error, right = (x.subs(R, bias) for x in (sampled.expr, sampled.error, exact.expr))
        assert abs(mean - right) < 4 * error < right / 25
        assert not exact.calibrated


def test_the_fickle_fractions_at_m3_agree_with_a_small_sample():
    sampled, exact = fickle.sampled_scaling(3, Sampling(500, 1)), fickle.scaling(3).expr
    assert abs(sampled.expr - exact).subs(R, 1) < 4 * sampled.error.subs(R, 1) < 0.2
    assert float(fickle.multinomial(3).limits["R -> oo"] / exact) == pytest.approx(1, abs=0.003)
