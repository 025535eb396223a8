"""Drawing the agents' biases, when they are not the paper's binomial ones."""

from collections.abc import Callable
from functools import partial
from math import sqrt

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from mganalytic.game.biases import Bias, bimodal_size, uniform_count

Omegas = NDArray[np.int64]
Sampler = Callable[[Generator, int], Omegas]


def sampler(bias: Bias, R: int) -> Sampler:
    """What draws so many odd biases ω. It can be pickled, and so sent to a worker."""
    if isinstance(bias, str):
        return partial({"gaussian": _gaussian, "uniform": _uniform, "bimodal": _bimodal}[bias], R)
    omegas = np.array([omega for omega, _ in bias], np.int64)
    return partial(_listed, omegas, np.cumsum([float(chance) for _, chance in bias[:-1]]))


def _gaussian(R: int, rng: Generator, size: int) -> Omegas:
    return np.floor(rng.normal(0, sqrt(R), size)).astype(np.int64) | 1


def _uniform(R: int, rng: Generator, size: int) -> Omegas:
    count = uniform_count(R)
    return 2 * rng.integers(count, size=size) + 1 - count


def _bimodal(R: int, rng: Generator, size: int) -> Omegas:
    return (2 * rng.integers(2, size=size) - 1) * bimodal_size(R)


def _listed(omegas: Omegas, edges: NDArray[np.float64], rng: Generator, size: int) -> Omegas:
    return omegas[np.searchsorted(edges, rng.random(size), side="right")]
