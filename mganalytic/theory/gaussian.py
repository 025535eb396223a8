"""The starting cells ⌊X⌋ of the scaling regime, where X is Gaussian with variance πρ/2."""

from collections.abc import Iterator
from math import pi, sqrt

import numpy as np
from numpy.typing import NDArray

from mganalytic.game.basins import Walks, batches, settle_all
from mganalytic.game.parameters import Sampling


def spread(diversity: float) -> float:
    """The standard deviation of a starting position, in steps."""
    return sqrt(pi * diversity / 2)


def gaussian_walks(
    m: int, width: float, sampling: Sampling
) -> Iterator[tuple[NDArray[np.float64], Walks]]:
    """Standard Gaussian points, and the walks that start at `width` times those points."""
    D, rng = 2**m, np.random.default_rng(sampling.seed)
    for batch in batches(sampling.samples, D):
        points = rng.standard_normal((len(batch), D))
        cells = np.floor(width * points).astype(np.int64)
        yield points, settle_all(cells, rng.integers(D, size=len(batch)))
