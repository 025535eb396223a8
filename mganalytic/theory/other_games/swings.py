"""The linear payoff's states swing by amounts that are found here, for N → ∞ at fixed D and Δ.

With x = k/√R, a state rests at 0 or swings between ±a, where a = c·A(a), c = Δ√(π/8) and A = E[d
erf(√2 a·d)]. The mean is over the agents' directions d, which for n swinging states are 3^n in all.

Few of them need to be summed. As Δ → ∞ the j-th swing is c/2^j, so write a_j = c/2^j − b_j, with a
deficit b_j. Then a·d = K·c/2^n − b·d, where the whole number K has the binary digits d. The sign of
K alone gives A_j = 2^−j, and only the directions with a small K correct that.
"""

import math
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mganalytic.errors import ConvergenceError
from mganalytic.symbolic.arithmetic import FLOATS, Context, Real, arithmetic, fraction
from mganalytic.symbolic.roots import Root, find_root

_GUARD_BITS = 4
_MOST_STEPS = 500


@cache
def _digits(K: int, n: int) -> tuple[tuple[int, ...], ...]:
    """Return every way of writing K with n binary digits −1, 0 and 1."""
    if abs(K) >= 2**n:
        return ()
    if n == 0:
        return ((),)
    lasts = (-1, 1) if K % 2 else (0,)
    return tuple((*first, last) for last in lasts for first in _digits((K - last) // 2, n - 1))


@lru_cache(maxsize=256)
def _directions(n: int, largest: int) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Return the directions d with K from 1 to `largest`, their K, and the chances of ±d."""
    found = [(K, d) for K in range(1, largest + 1) for d in _digits(K, n)]
    d = np.array([d for _, d in found], int).reshape(len(found), n)
    return d, np.array([K for K, _ in found]), 2.0 ** (1 - n - np.abs(d).sum(axis=1))


class _Position(NamedTuple):
    """A position holds the `deficits` b of the swinging states, at one Δ."""

    delta: Real
    deficits: NDArray[Any]
    ctx: Context

    @property
    def c(self) -> Real:
        return self.delta * self.ctx.sqrt(self.ctx.pi / 8)

    @property
    def swings(self) -> list[Real]:
        return [self.c / 2**j - b for j, b in enumerate(self.deficits, 1)]

    def heights(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """Return the directions whose erf is not 1 at this precision, their chances, and a·d."""
        n, unit = len(self.deficits), self.c / 2 ** len(self.deficits)
        reach = math.sqrt(0.35 * self.ctx.prec + 2) + float(np.abs(self.deficits).sum())
        d, K, chances = _directions(n, min(2**n, math.ceil(reach / float(unit))))
        return d, chances, K * unit - d @ self.deficits

    def excess(self) -> Real:
        """Return Δ·E[exp(−2(a·d)²)]/2 − 1. If it is positive, one more state swings."""
        _, chances, heights = self.heights()
        near = sum(
            w * self.ctx.exp(-2 * y * y) for w, y in zip(chances.tolist(), heights, strict=True)
        )
        return self.delta * (near + 2.0 ** -len(self.deficits)) / 2 - 1

    def newton_step(self) -> NDArray[np.float64]:
        """Return Newton's correction to the deficits, for the equations a = c·A(a)."""
        ctx, (d, chances, heights) = self.ctx, self.heights()
        root = ctx.sqrt(2)
        tails = chances * np.array([ctx.erfc(root * y) for y in heights])
        slopes = chances * np.array([ctx.exp(-2 * y * y) for y in heights]) * self.delta
        matrix = (d.T * slopes.astype(float)) @ d - np.eye(len(d.T))
        # Just past its onset the last state is marginal, and its row needs the full precision.
        last = (d[:, -1] * slopes) @ d
        last[-1] -= 1
        matrix[-1] = matrix[:, -1] = last.astype(float)
        return np.linalg.solve(matrix, (self.deficits - (tails @ d) * self.c).astype(float))

    def settled(self, bits: int) -> "_Position":
        """Return the stable solution, by Newton's method from swings that are too large."""
        here = self
        for _ in range(_MOST_STEPS if len(self.deficits) else 0):
            step, least = here.newton_step(), min(1.0, float(here.swings[-1]))
            here = here._replace(deficits=here.deficits + step)
            size = float(np.abs(step).max()) / least
            if size * max(size, 1e-12) <= 2.0**-bits:
                return here
        if len(self.deficits):
            raise ConvergenceError("the cascade's equations did not converge here; use simulate")
        return here

    def with_more(self, states: int = 1) -> "_Position":
        """Return the position with more states swinging, each with no deficit."""
        zeros = np.array([self.ctx.convert(0)] * states)
        return self._replace(deficits=np.concatenate([self.deficits, zeros]))


def _start(delta: Real, states: int, ctx: Context) -> _Position:
    return _Position(delta, np.zeros(0), ctx).with_more(states)


@lru_cache(maxsize=64)
def solve(delta: Fraction, D: int, bits: int = 40) -> tuple[Fraction, ...]:
    """Return the size of A in each state that swings, the largest first.

    The sum of their squares is right to so many `bits`.

    >>> round(float(sum(A * A for A in solve(Fraction(10), D=4)) / 16), 9)
    0.020073361
    """
    if delta <= 2:
        return ()
    # The n-th onset lies below 2^n, and the deficits change the sum by a share of about 1/Δ².
    octave = int(delta).bit_length() - 1
    needed = bits - 2 * max(0, octave - 3)
    if needed < -_GUARD_BITS:
        return tuple(Fraction(1, 2**j) for j in range(1, min(D, octave) + 1))
    needed = max(needed, 24)
    enough = working = max(needed + _GUARD_BITS, FLOATS.prec)
    while True:
        with arithmetic(working) as ctx:
            here = _start(ctx.convert(delta), min(D, octave) - 1, ctx).settled(needed)
            margin = delta / 2 - 1 if octave == 1 else None
            while len(here.deficits) < D and (excess := margin or here.excess()) > 0:
                if margin is None and excess < 2.0**-needed:
                    break
                # Next to an onset the last swing is the root of a small difference.
                near = int(1 / excess).bit_length()
                enough = needed + _GUARD_BITS + 3 * near // 2 - (0 if margin else min(near, 12))
                if enough > working:
                    break
                here, margin = here.with_more().settled(needed), None
            if enough <= working:
                return tuple(fraction(a / here.c) for a in here.swings)
        working = enough


@cache
def onset(states: int) -> float:
    """Return the Δ from which so many states swing.

    >>> onset(1), round(onset(2), 8)
    (2.0, 3.72376236)
    """
    if states == 1:
        return 2.0
    start = 2 * onset(states - 1)

    def excess(log_ratio: float) -> float:
        return _start(start * math.exp(log_ratio), states - 1, FLOATS).settled(40).excess()

    return start * math.exp(find_root(excess, Root(0.0, 1.0), 1e-13).x)
