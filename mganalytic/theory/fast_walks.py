"""This module is an optimisation: it takes the sums of `multinomial` and `fickle` over arrays.

They serve m ≥ 3, where there are too many walks or strategy pairs to take one at a time. No result
of the paper comes through here, and the tests hold each sum equal to the plain one.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product

import numpy as np
import sympy as sp

from mganalytic.game.basins import Integers, Walks
from mganalytic.game.strategies import Vector
from mganalytic.symbolic.binomials import c
from mganalytic.symbolic.symbols import R

_BLOCK = 64  # half-directions that are taken at once, which bounds the memory


def historical_payoffs(walks: Walks) -> tuple[Integers, Integers]:
    """Return the historical state's k at each step, and the number of nonzero components of k."""
    own = -walks.bits - np.take_along_axis(walks.cells, walks.states, axis=1)
    change = 1 - 2 * np.abs(own)
    start = np.abs(walks.first_payoffs()).sum(axis=1, keepdims=True)
    return own, start + change.cumsum(axis=1) - change


def mean_period_variance(batches: Iterable[Walks], D: int) -> sp.Expr:
    """Return the mean of `multinomial.period_variance` over these walks.

    It is a quadratic form in the c(R + 2j − 1) of Eq. (25), whose matrix is summed in integers.
    """
    form, count = np.zeros((D + 1, D + 1), np.int64), 0
    for walks in batches:
        own, sizes = historical_payoffs(walks)
        slots = sizes + (D + 1) * np.arange(len(own))[:, None]
        ups, downs = (
            np.bincount(slots[own == sign], minlength=len(own) * (D + 1)).reshape(-1, D + 1)
            for sign in (1, -1)
        )
        sums = ups - downs
        form += 2 * D * np.diag((ups + downs).sum(axis=0)) - sums.T @ sums
        count += len(own)
    terms = (int(n) * c(R + 2 * i - 1) * c(R + 2 * j - 1) for (i, j), n in np.ndenumerate(form))
    return sp.Add(*terms) / (count * (2 * D) ** 2)


@lru_cache(maxsize=4)
def _half_directions(size: int) -> tuple[Integers, Integers]:
    """Return every direction over `size` states, in lexicographic order, and its pair count."""
    ds = np.array(list(product((-1, 0, 1), repeat=size)))
    return ds, 2 ** (ds == 0).sum(axis=1)


def type_counts(path: Sequence[Vector]) -> dict[int, int]:
    """Return what `fickle.type_counts` does, from the directions and without listing the pairs."""
    k, D = np.array(path), len(path[0])
    ds, pairs = _half_directions(D // 2)
    left, right = ((half @ ds.T).astype(np.int8) for half in np.hsplit(k, 2))
    # a < b holds for the directions that come before d = 0.
    middle, edges = len(ds) // 2, np.zeros(2 * D + 1)
    for start in range(0, middle + 1, _BLOCK):
        rows = slice(start, min(start + _BLOCK, middle + 1))
        heights = left[:, rows, None] + right[:, None, :]
        weights = pairs[rows, None] * pairs
        if rows.stop > middle:
            weights[-1, middle:] = 0
        for sign, bound in ((1, heights.min(axis=0)), (-1, heights.max(axis=0))):
            # These float sums are whole numbers below 2^32, so they are exact.
            edges += sign * np.bincount(bound.ravel() + D, weights.ravel(), minlength=2 * D + 1)
    counts = {2 * (D - i) - 1: int(n) for i, n in enumerate(edges.cumsum()) if n}
    return dict(sorted(counts.items()))


def height_ranges(
    states: Integers, start: Integers, pairs: int, rng: np.random.Generator
) -> Iterator[tuple[Integers, Integers]]:
    """Yield the least and greatest k(t)·d on each walk, for so many random pairs of strategies.

    A walk is a row of `states`, and its k at t = 0 is a row of `start`.
    """
    signs = (2 * (np.roll(states, -1, axis=1) & 1) - 1).astype(np.int8)
    slots = states + start.shape[1] * np.arange(len(states))[:, None]
    for _ in range(pairs):
        a, b = rng.integers(2, size=(2, *start.shape), dtype=np.int8)
        heights = (signs * (a - b).ravel()[slots]).cumsum(axis=1, dtype=np.int16)
        base = (start * (a - b)).sum(axis=1)
        yield base + heights.min(axis=1), base + heights.max(axis=1)
