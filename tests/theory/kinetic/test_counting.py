"""Counts made by shortcuts, against the same counts made by listing."""

from collections import Counter
from itertools import combinations_with_replacement, product
from random import Random

import naive
import numpy as np
import pytest
import sympy as sp

from mganalytic.game.sequences import random_sequence
from mganalytic.symbolic.symbols import Delta
from mganalytic.theory import fast_walks
from mganalytic.theory.kinetic import classes, kinetic_sampling, large_delta_series


@pytest.mark.parametrize("seed", [1])
def test_cumulants_at_m3_equal_the_sums_over_classes(seed):
    sequence = random_sequence(3, Random(seed))
    merged = classes.merged_classes(sequence, "midpoint", classes.gap_names(8))
    gaps = np.array([list(c.adds.values()) for c in merged])
    weights = np.array([int(c.mean.LC * 4**8) for c in merged])
    triples = np.array(list(combinations_with_replacement(range(16), 3))).T
    two, three = large_delta_series._cumulants(sequence, triples)
    assert np.array_equal(two, np.einsum("c,ci,cj->ij", weights, gaps, gaps))
    assert np.array_equal(three, np.einsum("c,ci,cj,ck->ijk", weights, gaps, gaps, gaps))


@pytest.mark.parametrize("m", [1, 2, 3])
def test_the_series_are_the_leading_terms_of_the_exact_averages(m, monkeypatch):
    sequence = random_sequence(m, Random(1))
    for module in (large_delta_series, kinetic_sampling):
        monkeypatch.setattr(module, "conjugacy_classes", lambda _: Counter([sequence]))
    series = large_delta_series.variance.__wrapped__(m).working
    exact = kinetic_sampling.variance.__wrapped__(m).working
    assert series.gap_squares == sp.quo(exact.numerator, exact.weight)
    assert sp.Poly(series.weight, Delta).terms() == sp.Poly(exact.weight, Delta).terms()[:3]


@pytest.mark.parametrize("D", [2, 4, 10])
def test_types_are_counted_alike_in_one_block_and_in_several(D):
    path = np.random.default_rng(D).integers(-1, 2, (3, D))
    ds = np.array(list(product((-1, 0, 1), repeat=D)))[: 3**D // 2]
    heights, pairs = ds @ path.T, 2 ** (ds == 0).sum(axis=1)
    listed = {}
    for omega in range(1 - 2 * D, 2 * D, 2):
        plays_a = omega + 2 * heights > 0
        if count := pairs[plays_a.any(axis=1) & ~plays_a.all(axis=1)].sum():
            listed[omega] = count
    assert fast_walks.type_counts(path.tolist()) == listed


def test_the_sharing_weight_counts_the_directions_that_tie_three_steps():
    columns, rng = large_delta_series._COLUMNS, Random(1)
    kinds = [columns[:1], [(0, 2)], *(rng.sample(columns, 3) for _ in range(12))]
    for own, kind, size in product(columns, kinds, (1, 5, 15)):
        others = rng.choices(kind, k=size)
        ways = Counter({own: 2})
        for x, y in others:
            moved = Counter()
            for ((u, v), n), d in product(ways.items(), (-1, 0, 0, 1)):
                moved[u + d * x, v + d * y] += n
            ways = moved
        numbers = tuple(map(columns.index, [own, *others]))
        assert large_delta_series._sharing_weight(numbers[0], numbers) == ways[0, 0]


def test_the_variance_of_eight_equal_gaps_is_that_of_their_listed_positions():
    attractors = product([(1, -3), (3, -1)], repeat=8)
    expected = naive.mean(naive.variance(sum(pairs, ())) / 4 for pairs in attractors)
    assert kinetic_sampling.variance_from_gaps(8, sp.Integer(8 * 4**2)) == expected
