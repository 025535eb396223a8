"""Fickle agents in the multinomial and scaling regimes (Sec. VI).

An agent with direction d is fickle when her threshold lies between the least and the greatest
k(t)·d on the attractor.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations, product
from random import Random
from typing import NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.game.basins import Integers, basin_weights, batches
from mganalytic.game.parameters import Sampling
from mganalytic.game.sequences import States, attractor_sequences, payoff_path, random_sequence
from mganalytic.game.strategies import direction, dot
from mganalytic.game.walk import Attractor
from mganalytic.progress import track
from mganalytic.symbolic.binomials import p
from mganalytic.symbolic.symbols import STEP, R
from mganalytic.theory.derivation import KEPT, Derivation, Sequences, from_draws
from mganalytic.theory.multinomial import Followed, follow

PAIRS_PER_WALK = 32


class FickleType(NamedTuple):
    """The agents who hold strategies a < b, with a bias omega in favour of a."""

    a: int
    b: int
    omega: int


@dataclass(frozen=True)
class TypesByBias:
    """The mean number of types with each |ω|, and the `share` of agents who hold one pair."""

    followed: Followed
    counts: dict[int, sp.Rational]
    share: sp.Rational


@dataclass(frozen=True)
class TypesBySequence:
    """The number of types on each sequence; a sample has no `totals`."""

    m: int
    sequences: Sequences
    totals: tuple[int, ...] = ()


def fickle_biases(heights: list[int]) -> range:
    """The biases whose thresholds lie among these values of k·d."""
    return range(1 - 2 * max(heights), -2 * min(heights), 2)


def types(attractor: Attractor) -> list[FickleType]:
    """Every type that switches strategy on the attractor."""
    path, D = attractor.payoffs(), len(attractor.cells)
    found = []
    for a, b in combinations(range(2**D), 2):
        d = direction(a, b, D)
        found += [FickleType(a, b, w) for w in fickle_biases([dot(k, d) for k in path])]
    return found


@lru_cache(maxsize=4)
def _half_directions(size: int) -> tuple[Integers, Integers]:
    """Every direction over `size` states, in lexicographic order, and its number of pairs."""
    ds = np.array(list(product((-1, 0, 1), repeat=size)))
    return ds, 2 ** (ds == 0).sum(axis=1)


def type_counts(path: list[tuple[int, ...]]) -> dict[int, int]:
    """How many types have each bias, without listing the pairs."""
    k, D = np.array(path), len(path[0])
    ds, pairs = _half_directions(D // 2)
    left, right = ((half @ ds.T).astype(np.int8) for half in np.hsplit(k, 2))
    # a < b holds for the directions that come before d = 0.
    middle, edges = len(ds) // 2, np.zeros(2 * D + 1)
    for start in range(0, middle + 1, 64):
        rows = slice(start, min(start + 64, middle + 1))
        heights = left[:, rows, None] + right[:, None, :]
        weights = pairs[rows, None] * pairs
        if rows.stop > middle:
            weights[-1, middle:] = 0
        for sign, bound in ((1, heights.min(axis=0)), (-1, heights.max(axis=0))):
            # These float sums are whole numbers below 2^32, so they are exact.
            edges += sign * np.bincount(bound.ravel() + D, weights.ravel(), minlength=2 * D + 1)
    counts = {2 * (D - i) - 1: int(n) for i, n in enumerate(edges.cumsum()) if n}
    return dict(sorted(counts.items()))


@cache
def mean_type_counts(m: int) -> dict[int, sp.Rational]:
    """The number of types with each |ω|, averaged over the initial conditions."""
    basins = basin_weights(m)
    totals: Counter[int] = Counter()
    for attractor, weight in track(basins.items(), len(basins), "Counting fickle types"):
        for omega, count in type_counts(attractor.payoffs()).items():
            totals[abs(omega)] += weight * count
    return {omega: sp.Rational(totals[omega], basins.total()) for omega in sorted(totals)}


@cache
def multinomial(m: int) -> Derivation[TypesByBias]:
    counts = mean_type_counts(m)
    share = sp.Rational(2, 4 ** (2**m))
    expr = sp.factor_terms(sum(share * count * p(R, omega) for omega, count in counts.items()))
    limit = share * sum(counts.values()) * STEP
    return Derivation(expr, TypesByBias(follow(m)[1], counts, share), {"R -> oo": limit})


@cache
def scaling(m: int) -> Derivation[TypesBySequence]:
    totals = tuple(sum(type_counts(payoff_path(x)).values()) for x in attractor_sequences(m))
    expr = sp.Rational(2 * sum(totals), 4 ** (2**m) * len(totals)) * STEP
    return Derivation(expr, TypesBySequence(m, Sequences.listed(m, len(totals)), totals))


def _height_ranges(
    states: Integers, start: Integers, rng: np.random.Generator
) -> Iterator[tuple[Integers, Integers]]:
    """The least and greatest k(t)·d on each walk, for a series of random directions."""
    signs = (2 * (np.roll(states, -1, axis=1) & 1) - 1).astype(np.int8)
    slots = states + start.shape[1] * np.arange(len(states))[:, None]
    for _ in range(PAIRS_PER_WALK):
        a, b = rng.integers(2, size=(2, *start.shape), dtype=np.int8)
        heights = (signs * (a - b).ravel()[slots]).cumsum(axis=1, dtype=np.int16)
        base = (start * (a - b)).sum(axis=1)
        yield base + heights.min(axis=1), base + heights.max(axis=1)


def sampled_multinomial(m: int, bias: int, sampling: Sampling) -> Derivation[Followed]:
    D, rng = 2**m, np.random.default_rng([sampling.seed, 1])
    walks, followed = follow(m, sampling)
    chances = [float(p(bias, 2 * level + 1)) for level in range(D)]
    below = np.cumsum([0, *chances[::-1], *chances])

    def draws(states: Integers, start: Integers) -> NDArray[np.float64]:
        ranges = _height_ranges(states, start, rng)
        return np.mean([below[high + D] - below[low + D] for low, high in ranges], axis=0)

    sample = (draws(batch.states, batch.first_payoffs()) for batch in walks)
    return from_draws(sample, followed, sampled_at="R")


def sampled_scaling(m: int, sampling: Sampling) -> Derivation[TypesBySequence]:
    D, rng, chooser = 2**m, np.random.default_rng(sampling.seed), Random(sampling.seed)
    shown: list[States] = []
    draws = []
    for batch in batches(sampling.samples, D):
        sequences = [random_sequence(m, chooser) for _ in batch]
        shown = shown or sequences[:KEPT]
        ranges = _height_ranges(np.array(sequences), np.zeros((len(batch), D), np.int64), rng)
        draws.append(np.mean([high - low for low, high in ranges], axis=0))
    working = TypesBySequence(m, Sequences(tuple(shown), sampling.samples))
    return from_draws(draws, working, factor=STEP)
