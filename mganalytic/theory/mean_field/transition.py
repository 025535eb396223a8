"""Above the transition at α_c, the agents cannot cancel their bias in every state.

The paper leaves this open in Sec. IX. The solution is that of Challet, Marsili and Zecchina, Phys.
Rev. Lett. 84, 1824 (2000), whose σ²/N and H are four times ours. An agent's mean choice u is a
Gaussian of width 1/z, clipped to ±1.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from mganalytic.symbolic.arithmetic import FLOATS, Context, Real, arithmetic, fraction, noise
from mganalytic.symbolic.roots import Root, find_root


class Clipped(NamedTuple):
    """A clipped Gaussian of width 1/z describes the agents' mean choices u."""

    z: Real
    fickle: Real  # E, the share of agents with |u| < 1
    Q: Real  # E[u²]

    @property
    def alpha(self) -> Real:
        """Return the complexity α = z²(1 + Q) at which this is the solution."""
        return self.z**2 * (1 + self.Q)

    @property
    def predictability(self) -> Real:
        """Return H = (1 + Q)(1 − E/α)²/8."""
        return (1 + self.Q) * (1 - self.fickle / self.alpha) ** 2 / 8

    @property
    def variance(self) -> Real:
        """Return σ²/N = H + (1 − Q)/8."""
        return self.predictability + (1 - self.Q) / 8


def clipped(z: Real, ctx: Context) -> Clipped:
    """Return z, E = erf(z/√2), and Q = 1 − E + E/z² − √(2/π) exp(−z²/2)/z."""
    inside, outside = ctx.erf(z / ctx.sqrt(2)), ctx.erfc(z / ctx.sqrt(2))
    edge = ctx.sqrt(2 / ctx.pi) * ctx.exp(-(z**2) / 2)
    return Clipped(z, inside, outside + inside / z**2 - edge / z)


def _where(ratio: Callable[[Clipped], Real], guess: Real, ctx: Context) -> Clipped:
    """Return the solution at which a `ratio` that rises with z is 1, given a guess at z."""

    def excess(log_z: Real) -> Real:
        return ctx.log(ratio(clipped(guess * ctx.exp(log_z), ctx)))

    root = find_root(excess, Root(ctx.convert(0), 2), noise(ctx) / 2)
    return clipped(guess * ctx.exp(root.x), ctx)


def at_alpha(alpha: Real, ctx: Context) -> Clipped:
    """Return the solution of α = z²(1 + Q)."""
    return _where(lambda at: at.alpha / alpha, ctx.sqrt(alpha), ctx)


def at_fickle(share: Real, ctx: Context) -> Clipped:
    """Return the solution in which the fickle agents have this share E."""
    return _where(lambda at: at.fickle / share, share * ctx.sqrt(ctx.pi / 2), ctx)


@lru_cache(maxsize=16)
def critical(bits: int) -> Clipped:
    """Return the solution at α_c, as fractions right to all but the last few of `bits`.

    There E = α: the fickle agents are just enough to cancel the bias in all D states.

    >>> round(float(critical(53).alpha), 12)
    0.337400188587
    """
    with arithmetic(bits) as ctx:
        return Clipped(*map(fraction, _where(lambda at: at.alpha / at.fickle, 0.5, ctx)))


def _beyond_critical(alpha: Fraction) -> Fraction:
    """Return α/α_c − 1, with the right sign and size however close the two are."""
    bits = FLOATS.prec
    while abs(excess := alpha / critical(bits).fickle - 1) * 2 ** (bits - 12) < 1:
        bits *= 2
    return excess


def is_above(alpha: Fraction) -> bool:
    """Return whether α > α_c."""
    return _beyond_critical(alpha) > 0


def bits_shared_with_critical(alpha: Fraction) -> int:
    """Return how many bits are lost in the difference α − α_c."""
    return int(1 / abs(_beyond_critical(alpha))).bit_length()
