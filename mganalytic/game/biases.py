"""The laws of an agent's bias ω. The paper's is binomial; each named one has a variance near R."""

from fractions import Fraction
from math import isqrt

KINDS = ("binomial", "gaussian", "uniform", "bimodal")

Chances = tuple[tuple[int, Fraction], ...]  # the user's own law: each odd ω, with its chance
Bias = str | Chances


def uniform_count(R: int) -> int:
    """The even number of equally likely biases ±1, ±3, ... that is nearest to √(3R + 1).

    >>> uniform_count(1), uniform_count(5)
    (2, 4)
    """
    return 2 * ((isqrt(3 * R + 1) + 1) // 2)


def bimodal_size(R: int) -> int:
    """The odd number nearest to √R."""
    return isqrt(R) | 1


def mean_square(chances: Chances) -> Fraction:
    """What stands for R in the user's own law."""
    return sum((omega**2 * chance for omega, chance in chances), Fraction(0))
