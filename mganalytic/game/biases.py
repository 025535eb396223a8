"""An agent's bias ω is drawn from one of these laws. The paper's law is binomial, Eq. (3).

Each of the other named laws has a variance near R.
"""

from fractions import Fraction
from math import isqrt

KINDS = ("binomial", "gaussian", "uniform", "bimodal")

Chances = tuple[tuple[int, Fraction], ...]  # the user's own law: each odd ω, with its chance
Bias = str | Chances


def uniform_count(R: float) -> int:
    """Return the number of equally likely biases ±1, ±3, ...: the even one nearest √(3R + 1).

    >>> uniform_count(1), uniform_count(5)
    (2, 4)
    """
    return 2 * ((isqrt(int(3 * R + 1)) + 1) // 2)


def bimodal_size(R: int) -> int:
    """Return the |ω| of the bimodal law, which is the odd number nearest to √R."""
    return 2 * (isqrt(R) // 2) + 1


def mean_square(chances: Chances) -> Fraction:
    """Return the mean of ω², which stands for R in the user's own law."""
    return sum((omega**2 * chance for omega, chance in chances), Fraction(0))


def reaches_one(bias: Bias) -> bool:
    """Return whether the law puts agents at ω = ±1, at every R."""
    return bias != "bimodal" if isinstance(bias, str) else any(abs(x) == 1 for x, _ in bias)
