"""The transition at α_c, and the phase above it, where the agents cannot cancel their bias.

The solution is that of Challet, Marsili and Zecchina, Phys. Rev. Lett. 84, 1824 (2000), whose σ²/N
and H are four times ours. An agent's mean choice u is a Gaussian of width 1/z clipped to ±1.
"""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from mganalytic.symbolic.arithmetic import (
    FLOATS,
    Arithmetic,
    Real,
    Root,
    arithmetic,
    exactly,
    find_root,
)


class Clipped(NamedTuple):
    z: Real
    fickle: Real  # E, the share of agents with |u| < 1
    Q: Real  # E[u²]

    @property
    def alpha(self) -> Real:
        return self.z**2 * (1 + self.Q)

    @property
    def predictability(self) -> Real:
        return (1 + self.Q) * (1 - self.fickle / self.alpha) ** 2 / 8

    @property
    def variance(self) -> Real:
        return self.predictability + (1 - self.Q) / 8


def clipped(z: Real, numbers: Arithmetic) -> Clipped:
    of = numbers.of
    inside, outside = of.erf(z / of.sqrt(2)), of.erfc(z / of.sqrt(2))
    edge = of.sqrt(2 / of.pi) * of.exp(-(z**2) / 2)
    return Clipped(z, inside, outside + inside / z**2 - edge / z)


def at_alpha(alpha: Real, numbers: Arithmetic) -> Clipped:
    """Solve α = z²(1 + Q)."""
    of, start = numbers.of, numbers.of.sqrt(alpha)

    def excess(log_z: Real) -> Real:
        return of.log(clipped(start * of.exp(log_z), numbers).alpha / alpha)

    root = find_root(excess, Root(numbers.number(0), 2), numbers.noise)
    return clipped(start * of.exp(root.x), numbers)


def at_fickle(share: Real, numbers: Arithmetic) -> Clipped:
    """Solve E = `share`."""
    of = numbers.of
    guess = Root(share * of.sqrt(of.pi / 2), 1 / share)
    root = find_root(lambda z: of.erf(z / of.sqrt(2)) / share - 1, guess, numbers.noise / 4)
    return clipped(root.x, numbers)


@lru_cache(maxsize=16)
def critical(bits: int) -> Clipped:
    """Solve E = α: there are just enough fickle agents to cancel the bias in all D states.

    The fields are fractions, right to all but the last few of so many bits.

    >>> round(float(critical(53).alpha), 12)
    0.337400188587
    """
    with arithmetic(bits) as numbers:

        def excess(z: Real) -> Real:
            at = clipped(z, numbers)
            return at.alpha / at.fickle - 1

        root = find_root(excess, Root(numbers.number(1) / 2, 2), numbers.noise)
        return Clipped(*map(exactly, clipped(root.x, numbers)))


def _beyond_critical(alpha: Fraction) -> Fraction:
    """α/α_c − 1, with the right sign and size however close they are."""
    bits = FLOATS.bits
    while abs(excess := alpha / critical(bits).fickle - 1) * 2 ** (bits - 12) < 1:
        bits *= 2
    return excess


def is_above(alpha: Fraction) -> bool:
    return _beyond_critical(alpha) > 0


def bits_shared_with_critical(alpha: Fraction) -> int:
    """How many bits are lost in α − α_c."""
    return int(1 / abs(_beyond_critical(alpha))).bit_length()
