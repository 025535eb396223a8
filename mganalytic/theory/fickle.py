"""This module counts the fickle agents in the multinomial and scaling regimes (Sec. VI).

An agent is fickle when her preference ω + Ω_a − Ω_b changes sign on the attractor. By Eq. (16) that
preference is ω + 2 k·d, with the direction d = (ξ_a − ξ_b)/2. The kinetic sampling regime is in
`kinetic.kinetic_sampling`.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from random import Random
from typing import NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.game.basins import MOST_PLAIN_M, Integers, basin_weights, batches
from mganalytic.game.parameters import Sampling
from mganalytic.game.sequences import States, attractor_sequences, payoff_path, random_sequence
from mganalytic.game.strategies import Vector, direction, dot
from mganalytic.game.walk import Attractor
from mganalytic.progress import track
from mganalytic.symbolic.binomials import p
from mganalytic.symbolic.symbols import STEP, R
from mganalytic.theory import fast_walks
from mganalytic.theory.derivation import KEPT, Derivation, Sequences, from_draws
from mganalytic.theory.multinomial import Followed, follow

PAIRS_PER_WALK = 32  # random pairs of strategies, in a sampled result


class FickleType(NamedTuple):
    """The agents of one type hold the strategies a < b, with a bias omega in favour of a."""

    a: int
    b: int
    omega: int


@dataclass(frozen=True)
class TypesByBias:
    """This working has the mean number of types with each |ω|, and one pair's `share` of agents."""

    followed: Followed
    counts: dict[int, sp.Rational]
    share: sp.Rational


@dataclass(frozen=True)
class TypesBySequence:
    """This working has the number of types on each sequence, unless the sequences were sampled."""

    m: int
    sequences: Sequences
    totals: tuple[int, ...] = ()


def fickle_biases(heights: list[int]) -> range:
    """Return the odd biases ω for which ω + 2 k·d changes sign, given the values of k·d."""
    return range(1 - 2 * max(heights), -2 * min(heights), 2)


def _types_along(path: Sequence[Vector]) -> Iterator[FickleType]:
    """Yield the types whose preference changes sign as k runs through the `path`."""
    D = len(path[0])
    for a, b in combinations(range(2**D), 2):
        d = direction(a, b, D)
        yield from (FickleType(a, b, w) for w in fickle_biases([dot(k, d) for k in path]))


def types(attractor: Attractor) -> list[FickleType]:
    """Return every type of agent who switches strategy on the attractor, Eq. (57)."""
    return list(_types_along(attractor.payoffs()))


def type_counts(path: Sequence[Vector]) -> dict[int, int]:
    """Return how many fickle types have each bias, given k(t): a column of Table V or VI.

    >>> type_counts(Attractor((0, 1, 1, 0), cells=(0, 0)).payoffs())  # attractor (a)
    {-3: 1, -1: 5, 1: 1}
    """
    if len(path[0]) > 2**MOST_PLAIN_M:
        return fast_walks.type_counts(path)
    return dict(Counter(sorted(x.omega for x in _types_along(path))))


@cache
def mean_type_counts(m: int) -> dict[int, sp.Rational]:
    """Return the number of fickle types with each |ω|, averaged over the initial conditions.

    >>> mean_type_counts(1)
    {1: 25/4, 3: 3/4}
    """
    basins = basin_weights(m)
    totals: Counter[int] = Counter()
    for attractor, weight in track(basins.items(), len(basins), "Counting fickle types"):
        for omega, count in type_counts(attractor.payoffs()).items():
            totals[abs(omega)] += weight * count
    return {omega: sp.Rational(totals[omega], basins.total()) for omega in sorted(totals)}


@cache
def multinomial(m: int) -> Derivation[TypesByBias]:
    """Return the fraction of fickle agents at R ~ 1: Eq. (60) at m = 1, and Eq. (61) at m = 2.

    By Eq. (3), a type holds the share 2/4^D of the agents, times the chance p(R, ω) of its bias.

    >>> multinomial(1).expr
    (25*p(R, 1) + 3*p(R, 3))/32
    """
    counts = mean_type_counts(m)
    share = sp.Rational(2, 4 ** (2**m))
    expr = sp.factor_terms(sum(share * count * p(R, omega) for omega, count in counts.items()))
    limit = share * sum(counts.values()) * STEP
    return Derivation(expr, TypesByBias(follow(m)[1], counts, share), {"R -> oo": limit})


@cache
def scaling(m: int) -> Derivation[TypesBySequence]:
    """Return the fraction of fickle agents at ρ ~ 1: Eq. (62) at m = 1, and Eq. (63) at m = 2.

    Every bias that matters has the chance √(2/πR), so only the number of types counts. From m = 3
    that number depends on the attractor sequence, and the sequences are given equal weights.

    >>> scaling(2).expr / STEP
    97/64
    """
    totals = tuple(sum(type_counts(payoff_path(x)).values()) for x in attractor_sequences(m))
    expr = sp.Rational(2 * sum(totals), 4 ** (2**m) * len(totals)) * STEP
    return Derivation(expr, TypesBySequence(m, Sequences.listed(m, len(totals)), totals))


def sampled_multinomial(m: int, bias: int, sampling: Sampling) -> Derivation[Followed]:
    """Return `multinomial` at R = `bias`, estimated from random walks and pairs of strategies."""
    D, rng = 2**m, np.random.default_rng([sampling.seed, 1])
    walks, followed = follow(m, sampling)
    chances = [float(p(bias, 2 * level + 1)) for level in range(D)]
    below = np.cumsum([0, *chances[::-1], *chances])

    def draws(states: Integers, start: Integers) -> NDArray[np.float64]:
        """Return each walk's mean chance of a bias that makes a random pair fickle."""
        ranges = fast_walks.height_ranges(states, start, PAIRS_PER_WALK, rng)
        return np.mean([below[high + D] - below[low + D] for low, high in ranges], axis=0)

    sample = (draws(batch.states, batch.first_payoffs()) for batch in walks)
    return from_draws(sample, followed, sampled_at="R")


def sampled_scaling(m: int, sampling: Sampling) -> Derivation[TypesBySequence]:
    """Return `scaling`, estimated from random attractor sequences and pairs of strategies."""
    D, rng, chooser = 2**m, np.random.default_rng(sampling.seed), Random(sampling.seed)
    shown: list[States] = []
    draws = []
    for batch in batches(sampling.samples, D):
        sequences = [random_sequence(m, chooser) for _ in batch]
        shown = shown or sequences[:KEPT]
        start = np.zeros((len(batch), D), np.int64)
        ranges = fast_walks.height_ranges(np.array(sequences), start, PAIRS_PER_WALK, rng)
        draws.append(np.mean([high - low for low, high in ranges], axis=0))
    working = TypesBySequence(m, Sequences(tuple(shown), sampling.samples))
    return from_draws(draws, working, factor=STEP)
