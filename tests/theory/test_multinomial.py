from collections import Counter
from functools import cache

import naive
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.game.basins import all_walks, basin_weights
from mganalytic.game.parameters import Sampling
from mganalytic.game.walk import Attractor, initial_conditions, settle
from mganalytic.theory import fast_walks, fickle, multinomial
from mganalytic.theory.transient import convergence, wealth

walks = cache(naive.all_walks)


@pytest.mark.parametrize("m", [1, 2, 3])
def test_variance_equals_the_average_over_literal_walks(m):
    position = cache(lambda k: mg.steps(k, R=3).position)
    total = 0
    for _, cycle in walks(m):
        # The mean position is symmetric in the other states, and even in their components.
        values = [
            position((k[mu], *sorted(map(abs, k[:mu] + k[mu + 1 :]))))[0] for k, mu, _ in cycle
        ]
        total += naive.variance(values) / 4
    assert mg.variance(m, "multinomial").evaluate(N=1, R=3) == total / len(walks(m))


@pytest.mark.parametrize("m", [1, 2, 3])
def test_transients_equal_those_of_literal_walks(m):
    times = Counter(time for time, _ in walks(m))
    result = mg.convergence(m, "multinomial")
    assert result.distribution == {t: sp.Rational(n, times.total()) for t, n in times.items()}
    assert result.exact == naive.mean(times.elements())
    assert mg.wealth(m, "multinomial").exact == naive.mean(naive.wealth(x) for _, x in walks(m))


@pytest.mark.parametrize(("m", "total"), [(1, 7), (2, 194)])
def test_listed_types_are_the_agents_who_switch(m, total):
    for attractor in list(basin_weights(m))[::3]:
        path = attractor.payoffs()
        switchers = {
            agent
            for agent, _ in naive.all_agents(2**m, 9)
            if agent[0] < agent[1] and len({tuple(naive.choice(agent, k)) for k in path}) > 1
        }
        assert set(fickle.types(attractor)) == switchers
        assert len(switchers) == total


@pytest.mark.parametrize("m", [1, 2])
def test_the_sums_over_arrays_equal_the_plain_ones(m):
    (batch,) = all_walks(m)
    attractors = [settle(*start).attractor for start in initial_conditions(m)]
    rows = (map(tuple, x.tolist()) for x in (batch.states, batch.cells))
    assert list(map(Attractor, *rows)) == attractors
    plain = sum(map(multinomial.period_variance, attractors)) / len(attractors)
    assert fast_walks.mean_period_variance([batch], 2**m) == plain
    for path in (x.payoffs() for x in set(attractors)):
        assert fast_walks.type_counts(path) == fickle.type_counts(path)


def test_counted_types_equal_the_listed_ones_at_m3():
    *counts, _ = mg.table("fickle-types", 3, attractor=77, sequence=5).rows
    listed = Counter(omega for _, _, omega in mg.fickle_types(3, attractor=77, sequence=5))
    assert {omega: n for omega, n, _ in counts} == listed


@pytest.mark.parametrize("m", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_sampling_agrees_with_the_exact_results(m):
    sampling = Sampling(20000, 1)
    pairs = [
        (multinomial.sampled_variance(m, 3, sampling), multinomial.variance(m)),
        (convergence.sampled_multinomial(m, sampling), convergence.multinomial(m)),
        (wealth.sampled_multinomial(m, sampling), wealth.multinomial(m)),
    ]
    if m == 3:
        pairs.append((fickle.sampled_multinomial(m, 3, sampling), fickle.multinomial(m)))
        pairs.append((fickle.sampled_scaling(m, sampling), fickle.scaling(m)))
    at = {mg.N: 1, mg.R: 3}
    for sampled, exact in pairs:
        error = sampled.error.subs(at)
        assert abs(sampled.expr - exact.expr).subs(at) < 4 * error < exact.expr.subs(at) / 20


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_large_R_limit_is_the_scaling_limit_at_small_rho(m):
    assert (
        mg.variance(m, "multinomial").limits["R -> oo"]
        == mg.variance(m, "scaling").limits["rho -> 0"]
    )


@pytest.mark.parametrize("quantity", ["variance", "fickle", "convergence", "wealth"])
def test_m10_is_sampled_with_a_seed_and_an_error(quantity):
    def sample(seed):
        return getattr(mg, quantity)(10, "multinomial", N=1023, R=3, samples=16, seed=seed)

    result = sample(1)
    assert (result.exact, result.expr, result.parameters["seed"]) == (None, None, 1)
    assert result.value == sample(1).value != sample(2).value
    assert 0 < result.stderr < result.value
