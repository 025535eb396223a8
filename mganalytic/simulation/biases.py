"""This module draws biases that are not binomial, and says how far k goes to cancel any law."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from math import pi, sqrt
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from mganalytic.game.biases import Bias, bimodal_size, uniform_count

Omegas = NDArray[np.int64]
Sampler = Callable[[Generator, int], Omegas]

# An excess of z√N in each of D states takes a share of about z√(2D/N) of the agents to cancel it.
_LARGEST_EXCESS, _LARGEST_SHARE = 4, 0.9


class Distances(NamedTuple):
    """These are the distances that k goes. In a lumpy law it must reach a whole crowd of agents.

    `spread` is its usual scale on the attractor, and `farthest` the most that it could be.
    `free` is the longest stretch of biases on the way that nobody has.
    """

    spread: float
    farthest: float
    free: int = 0


def distances(bias: Bias, D: int, N: int, R: int) -> Distances:
    """Return how far k goes. In a smooth law the spread is the |ω| below which √N agents lie."""
    if isinstance(bias, str) and bias != "bimodal":
        spread = sqrt(3 * R / N) if bias == "uniform" else sqrt(pi * R / (2 * N))
        return Distances(spread, spread)
    chances = [(bimodal_size(R), 1)] if isinstance(bias, str) else bias
    sizes, shares = zip(*sorted((abs(omega), float(p)) for omega, p in chances), strict=True)
    needed = min(_LARGEST_EXCESS * sqrt(2 * D / N), _LARGEST_SHARE)
    reached = sizes[: 1 + int(np.searchsorted(np.cumsum(shares), needed))]
    # Reaching a crowd at ω takes about as long as a spread of ω/4 does in a smooth law.
    return Distances(reached[-1] / 4, sizes[-1] / 4, max(b - a for a, b in pairwise((0, *reached))))


def sampler(bias: Bias, R: int) -> Sampler:
    """Return a function that draws odd biases ω. It can be pickled, and so sent to a worker."""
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
