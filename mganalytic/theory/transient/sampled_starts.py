"""The scaling regime starts in random cells ⌊X⌋, where X is Gaussian with variance πρ/2."""

from collections.abc import Iterator
from math import sqrt

import numpy as np
from numpy.typing import NDArray

from mganalytic.game.basins import Integers, batches
from mganalytic.game.parameters import Sampling
from mganalytic.symbolic.symbols import rho
from mganalytic.theory.starting_position import START_VARIANCE


def spread(diversity: float) -> float:
    """Return √(πρ/2), the standard deviation of a starting position in steps, as in Eq. (68)."""
    return sqrt(float(START_VARIANCE / rho) * diversity)


def gaussian_starts(m: int, sampling: Sampling) -> Iterator[tuple[NDArray[np.float64], Integers]]:
    """Yield batches of standard Gaussian points, each point with a first state.

    Every diversity uses the same points, so a sweep gives a smooth curve.
    """
    rng, D = np.random.default_rng(sampling.seed), 2**m
    for batch in batches(sampling.samples, D):
        yield rng.standard_normal((len(batch), D)), rng.integers(D, size=len(batch))


def starting_cells(m: int, width: float, sampling: Sampling) -> Iterator[tuple[Integers, Integers]]:
    """Yield batches of Gaussian cells of standard deviation `width`, with their first states."""
    for points, states in gaussian_starts(m, sampling):
        yield np.floor(width * points).astype(np.int64), states
