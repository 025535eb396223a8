from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod

import naive
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, strategies as st
from sympy.utilities.iterables import multiset_partitions

import mganalytic as mg
from mganalytic.game import sequences
from mganalytic.game.strategies import pair_count
from mganalytic.game.walk import Attractor
from mganalytic.paper.published import RESULTS
from mganalytic.theory import fickle
from mganalytic.theory.kinetic import (
    classes,
    kinetic_sampling,
    large_delta_series,
    poisson,
    smallest_attractors,
)


def as_agent(member):
    return (*smallest_attractors.strategy_pair(member.direction), member.bias)


def traps_by_brute_force(sequence, agents):
    """Try every N·A that the frozen agents could add; return the variance of each that traps."""
    path = sequences.payoff_path(sequence)
    own = {k: np.sum([naive.choice(agent, k) for agent in agents], axis=0).tolist() for k in path}
    reach = len(agents) + 1
    odd_totals = [[x for x in range(-reach, reach + 1) if (x + n) % 2] for n in own[path[0]]]
    frozen = np.array(list(product(*odd_totals)))
    values = frozen[:, sequence] + [own[k][mu] for k, mu in zip(path, sequence, strict=True)]
    trapping = ((values < 0) == sequences.winning_bits(sequence)).all(axis=1)
    return [naive.variance(row) / 4 for row in values[trapping].tolist()]


@pytest.mark.parametrize("sequence", [(0, 1, 1, 0), *sequences.attractor_sequences(2)])
@given(data=st.data())
def test_counted_positions_equal_brute_force_on_explicit_populations(sequence, data):
    pool = classes.fickle_classes(sequence)
    team = data.draw(st.lists(st.sampled_from(pool), min_size=2, max_size=7))
    gaps = smallest_attractors.counted_gaps(team, sequence)
    variances = traps_by_brute_force(sequence, [as_agent(member) for member in team])
    assert len(variances) == prod(gap // 2 for gap in gaps)
    if variances:
        squares = sp.Integer(sum(gap**2 for gap in gaps))
        assert naive.mean(variances) == kinetic_sampling.variance_from_gaps(len(gaps), squares)


def test_counted_gaps_are_never_negative_to_m2_but_can_be_at_m3():
    def least(m):
        for x in sequences.attractor_sequences(m):
            merged = classes.merged_classes(x, "counted", classes.gap_names(2**m))
            yield min(min(c.adds.values()) for c in merged)

    assert {*least(1), *least(2)} == {0} and any(gap < 0 for gap in least(3))


def test_counted_equals_midpoint_at_m1_and_mends_the_limits_at_m2():
    assert mg.variance(1, "kinetic", method="counted").expr == mg.variance(1, "kinetic").expr
    assert mg.fickle(2, "kinetic", method="counted").limits["Delta -> 0"] == 2 / mg.N
    smallest = list(smallest_attractors.attractors_of(2, 2))
    # Two agents of one class can arrive in one order only, and others in two.
    weights = [
        prod(pair_count(x.direction) for x in a.agents) * len(set(a.agents)) for a in smallest
    ]
    mean = sum(w * a.variance for w, a in zip(weights, smallest, strict=True)) / sum(weights)
    assert mg.variance(2, "kinetic", method="counted").limits["Delta -> 0"] * mg.N == mean > 0.25


@pytest.mark.parametrize(
    ("delta", "midpoint", "counted"), [(16, 30.4, 30.8), (4, 4.26, 4.40), (1, 1.15, 1.24)]
)
def test_values_equal_those_of_an_independent_prototype(delta, midpoint, counted):
    for method, expected in (("midpoint", midpoint), ("counted", counted)):
        found = mg.variance(2, "kinetic", method=method, N=1, delta=delta).value
        assert f"{found:.3g}" == f"{expected:.3g}"


def test_m3_weight_equals_the_sum_over_set_partitions():
    sequence = list(sequences.attractor_sequences(3))[5]
    names = classes.gap_names(8)
    merged = classes.merged_classes(sequence, "midpoint", names)
    gaps = {tuple(c.adds.values()): int(c.mean.LC * 4**8) for c in merged}
    cumulants = {}
    total = 0
    for blocks in multiset_partitions(8):
        for block in map(tuple, blocks):
            if block not in cumulants:
                cumulants[block] = sum(n * prod(row[i] for i in block) for row, n in gaps.items())
        total += prod(Fraction(3 * cumulants[tuple(block)], 4**8) for block in blocks)
    (weight,) = poisson.poisson_means({sequence: 1}, "midpoint", [()], names)
    assert weight.as_expr().subs(mg.Delta, 3) == total


def test_m3_equals_a_monte_carlo_over_explicit_agents():
    rng, delta, draws = np.random.default_rng(3), 5, 6000
    xi = np.array([naive.strategy(label, 8) for label in range(256)])
    weight, squares, agents = [], [], []
    for sequence in sequences.attractor_sequences(3):
        payoffs = (xi @ np.array(sequences.payoff_path(sequence)).T).astype(np.int8)
        # Agents whose bias is within ±17 include all the fickle ones: 18 odd values, Δ each.
        owner = np.repeat(np.arange(draws), rng.poisson(18 * delta, draws))
        a, b = rng.integers(256, size=(2, owner.size))
        omega = 2 * rng.integers(-9, 9, owner.size) + 1
        plays_a = omega.astype(np.int8)[:, None] + payoffs[a] - payoffs[b] > 0
        switches = plays_a != np.roll(plays_a, -1, axis=1)
        gaps = np.zeros((8, draws))
        for t, state in enumerate(sequence):
            gaps[state] += np.bincount(owner[switches[:, t]], minlength=draws)
        weight.append(gaps.prod(axis=0))
        squares.append((gaps**2).sum(axis=0))
        agents.append(np.bincount(owner[switches.any(axis=1)], minlength=draws))
    weight = np.ravel(weight) / np.sum(weight)
    variances = ((1 / 24 - 1 / 768) * np.ravel(squares) - (1 / 3 - 1 / 24)) / 4
    for quantity, values in ((mg.variance, variances), (mg.fickle, np.ravel(agents))):
        mean = weight @ values
        error = np.sqrt(np.sum((weight * (values - mean)) ** 2))
        assert abs(quantity(3, "kinetic", N=1, delta=delta).value - mean) < 4 * error < 0.06 * mean


@pytest.mark.parametrize("m", [1, 2, 3])
def test_expansion_is_the_polynomial_part_of_the_exact_result(m):
    quotient, _ = sp.div(*sp.fraction(sp.cancel(mg.N * kinetic_sampling.variance(m).expr)))
    assert sp.expand(mg.N * large_delta_series.variance(m).expr - quotient) == 0


@pytest.mark.parametrize("m", [1, 2, 3])
def test_large_delta_limits_are_the_scaling_results(m):
    assert (
        mg.variance(m, "kinetic").limits["Delta -> oo"]
        == mg.variance(m, "scaling").limits["rho -> oo"]
    )
    assert mg.fickle(m, "kinetic").limits["Delta -> oo"] == mg.fickle(m, "scaling").expr


def test_classes_hold_exactly_the_fickle_types():
    sequence = next(sequences.attractor_sequences(2))
    by_class = Counter()
    for member in classes.fickle_classes(sequence):
        by_class[member.bias] += member.mean.LC * 128
    assert by_class == Counter(x.omega for x in fickle.types(Attractor(sequence, (-1,) * 4)))


@pytest.mark.parametrize(("m", "fewest"), [(1, 1), (2, 2), (3, 2)])
def test_the_smallest_team_really_carries_an_attractor(m, fewest):
    sequence, team = smallest_attractors.fewest_agents(m)
    assert len(team) == fewest
    assert traps_by_brute_force(sequence, [as_agent(member) for member in team])
    assert m == 3 or bool(list(smallest_attractors.attractors_of(m, 1))) == (fewest == 1)


def test_smallest_attractors_have_the_variances_that_brute_force_finds():
    found = {}
    for attractor in smallest_attractors.attractors_of(2, 2):
        found.setdefault((attractor.sequence, attractor.agents), []).append(attractor.variance)
    for (sequence, team), variances in list(found.items())[::5]:
        assert sorted(variances) == sorted(
            traps_by_brute_force(sequence, list(map(as_agent, team)))
        )


def test_the_fewest_agents_share_is_the_lowest_term_of_the_papers_weight():
    weight = sp.expand(RESULTS["V"]["poisson-weight-m1"])
    share = weight.coeff(mg.Delta) * mg.Delta / weight
    assert sp.cancel(kinetic_sampling.fewest_agents_share(1) - share) == 0


@pytest.mark.parametrize("derive", [kinetic_sampling.variance, kinetic_sampling.fickle])
def test_kinetic_formulas_are_in_lowest_terms(derive):
    top, bottom = sp.fraction(derive(2).expr * mg.N)
    assert sp.degree(sp.gcd(top, bottom), mg.Delta) == 0


@pytest.mark.parametrize("gap", [2, 4, 10])
def test_the_scatter_is_that_of_the_listed_positions(gap):
    midpoints = [high - gap // 2 for high in range(1, gap, 2)]
    assert kinetic_sampling.scatter(sp.Integer(gap**2)) == naive.mean(y * y for y in midpoints)


def test_notes_warn_of_waiting_and_of_invalid_limits():
    assert "too low" in mg.variance(2, "kinetic", delta=1).notes[0]
    for quantity in (mg.variance, mg.fickle):
        assert any("invalid, as the paper says" in note for note in quantity(2, "kinetic").notes)
        assert not any("invalid" in note for note in quantity(1, "kinetic").notes)
        assert not any("invalid" in note for note in quantity(2, method="counted").notes)
