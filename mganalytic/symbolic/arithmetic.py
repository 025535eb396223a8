"""Arithmetic in floats or at any precision, apart from mpmath's own context, and roots in it."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from threading import RLock
from typing import Any, NamedTuple

from mpmath.ctx_mp import MPContext
from mpmath.libmp.libmpf import to_rational

from mganalytic.errors import ConvergenceError

_MOST_STEPS = 200

Context = Any  # an mpmath context
Real = Any  # one of its numbers

# A context for each thread would not do: mpmath's caches of constants are shared, and unguarded.
_LOCK = RLock()


@cache
def _context() -> Context:
    return MPContext()


@contextmanager
def working(bits: int) -> Iterator[Context]:
    """The package's own context, at this precision, for this thread alone."""
    with _LOCK:
        ctx = _context()
        before, ctx.prec = ctx.prec, bits
        try:
            yield ctx
        finally:
            ctx.prec = before


def fraction(x: Real) -> Fraction:
    """An mpmath number or a SymPy `Float`, exactly."""
    return Fraction(*map(int, to_rational(x._mpf_)))


@dataclass(frozen=True)
class Arithmetic:
    """`of` has the elementary functions, and `number` rounds an exact number to `bits` bits."""

    of: Any
    number: Callable[[Any], Real]
    bits: int

    @classmethod
    def within(cls, ctx: Context) -> "Arithmetic":
        return cls(ctx, ctx.convert, ctx.prec)

    @property
    def noise(self) -> Real:
        """The relative error of a sum of a few hundred rounded terms."""
        return self.number(2) ** (4 - self.bits)


FLOATS = Arithmetic(math, float, 53)


@contextmanager
def arithmetic(bits: int) -> Iterator[Arithmetic]:
    """Floats if they hold so many bits. Other numbers must leave the block through `exactly`."""
    if bits <= FLOATS.bits:
        yield Arithmetic(math, float, bits)
    else:
        with working(bits) as ctx:
            yield Arithmetic.within(ctx)


def exactly(x: Real) -> Fraction:
    return Fraction(x) if isinstance(x, float | int) else fraction(x)


class Root(NamedTuple):
    x: Real
    slope: Real


def find_root(rising: Callable[[Real], Real], guess: Root, noise: Real) -> Root:
    """The last x tried, at which `rising` is within `noise` of zero, and the slope near it.

    Secant steps, which grow at most geometrically until the root is bracketed, and give way to
    bisection if they then leave the bracket or stall.

    >>> round(find_root(lambda x: x**3 - 8, Root(1.0, 1.0), 1e-14).x, 12)
    2.0
    """
    x, slope = guess
    low, high, stride = -math.inf, math.inf, 2
    y, moves = rising(x), [math.inf, math.inf]
    for _ in range(_MOST_STEPS):
        if abs(y) <= noise:
            return Root(x, slope)
        low, high = (x, high) if y < 0 else (low, x)
        move = -y / slope if slope > 0 else math.copysign(stride, -y)
        if high - low == math.inf:
            if abs(move) >= stride:
                move, stride = math.copysign(stride, move), 2 * stride
        elif not low < x + move < high or abs(move) > moves[-2] / 2:
            move = (low + high) / 2 - x
        if not low < x + move < high:  # no number is left between them
            return Root(x, slope)
        moves.append(abs(move))
        before, x = y, x + move
        y = rising(x)
        if abs(y - before) > 4 * noise or abs(y) > 4 * noise:
            slope = (y - before) / move
    raise ConvergenceError("the mean-field equations did not converge here; use simulate")
