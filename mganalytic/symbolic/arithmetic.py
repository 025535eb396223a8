"""The package's numbers are floats, or mpmath's in a context apart from the user's own."""

import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from fractions import Fraction
from functools import cache
from threading import RLock
from types import SimpleNamespace
from typing import Any, NamedTuple

from mpmath import fp
from mpmath.ctx_mp import MPContext
from mpmath.libmp.libmpf import to_rational

from mganalytic.errors import ConvergenceError

_MOST_STEPS = 200

Context = Any  # an mpmath context, or `FLOATS`
Real = Any  # one of its numbers

# A context for each thread would not do: mpmath's caches of constants are shared, and unguarded.
_LOCK = RLock()
_context = cache(MPContext)


@contextmanager
def working(bits: int) -> Iterator[Context]:
    """Provide the package's mpmath context at a precision of `bits`, to this thread alone."""
    with _LOCK:
        ctx = _context()
        before, ctx.prec = ctx.prec, bits
        try:
            yield ctx
        finally:
            ctx.prec = before


def _floats(bits: int) -> Context:
    """Return a context of floats, of which only so many bits need to be right.

    Its functions are those of `math`, since mpmath's own for floats are written in Python.
    """
    return SimpleNamespace(
        **vars(math), prec=bits, eps=2.0 ** (1 - bits), convert=float, quad=fp.quad
    )


FLOATS = _floats(53)


def arithmetic(bits: int) -> AbstractContextManager[Context]:
    """Provide floats if they hold so many bits, and otherwise mpmath's numbers.

    A result must leave the block through `fraction`, since the precision ends with the block.
    """
    return nullcontext(_floats(bits)) if bits <= FLOATS.prec else working(bits)


def noise(ctx: Context) -> Real:
    """Return the relative error of a sum of a few hundred terms that were rounded in `ctx`."""
    return 8 * ctx.eps


def fraction(x: Real) -> Fraction:
    """Return the exact value of a float, an mpmath number or a SymPy `Float`."""
    return Fraction(x) if isinstance(x, float | int) else Fraction(*map(int, to_rational(x._mpf_)))


class Root(NamedTuple):
    """A root `x` is kept with the function's `slope` there, to start the next search well."""

    x: Real
    slope: Real


def find_root(rising: Callable[[Real], Real], guess: Root, tolerance: Real) -> Root:
    """Return a point at which the function `rising` is within `tolerance` of zero.

    The root is the last point that was tried. The steps are secant steps, which grow at most
    geometrically until the root is bracketed, and give way to bisection if they then leave the
    bracket or stall. mpmath's `findroot` would need a bracket to be as safe, and cannot start from
    the slope of an earlier search.

    >>> round(find_root(lambda x: x**3 - 8, Root(1.0, 1.0), 1e-14).x, 12)
    2.0
    """
    x, slope = guess
    low, high, stride = -math.inf, math.inf, 2
    y, moves = rising(x), [math.inf, math.inf]
    for _ in range(_MOST_STEPS):
        if abs(y) <= tolerance:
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
        if abs(y - before) > 4 * tolerance or abs(y) > 4 * tolerance:
            slope = (y - before) / move
    raise ConvergenceError("the mean-field equations did not converge here; use simulate")
