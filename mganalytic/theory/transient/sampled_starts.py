"""Random starting cells ⌊X⌋ of the scaling regime, where X is Gaussian with variance πρ/2."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import sqrt

import numpy as np
from numpy.typing import NDArray

from mganalytic.game.basins import Integers, batches
from mganalytic.game.parameters import Sampling
from mganalytic.symbolic.symbols import rho
from mganalytic.theory.starting_position import START_VARIANCE

Starts = tuple[NDArray[np.float64], Integers]

_MOST_KEPT = 2**20  # coordinates that stay in memory for the next point of a sweep


def spread(diversity: float) -> float:
    """Return √(πρ/2), the standard deviation of a starting position in steps, as in Eq. (68)."""
    return sqrt(float(START_VARIANCE / rho) * diversity)


def _drawn(D: int, sampling: Sampling) -> Iterator[Starts]:
    rng = np.random.default_rng(sampling.seed)
    for batch in batches(sampling.samples, D):
        yield rng.standard_normal((len(batch), D)), rng.integers(D, size=len(batch))


@lru_cache(maxsize=1)
def _kept(D: int, sampling: Sampling) -> list[Starts]:
    return list(_drawn(D, sampling))


def gaussian_starts(m: int, sampling: Sampling) -> Iterable[Starts]:
    """Return batches of standard Gaussian points, each point with a first state.

    Every diversity uses the same points, so a sweep gives a smooth curve.
    """
    return (_kept if sampling.samples << m <= _MOST_KEPT else _drawn)(2**m, sampling)


def starting_cells(m: int, width: float, sampling: Sampling) -> Iterator[tuple[Integers, Integers]]:
    """Yield batches of Gaussian cells of standard deviation `width`, with their first states."""
    for points, states in gaussian_starts(m, sampling):
        yield np.floor(width * points).astype(np.int64), states
