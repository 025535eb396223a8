"""The package's numbers are floats, or mpmath's in a context apart from the user's own."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from fractions import Fraction
from functools import cache
from threading import RLock
from types import SimpleNamespace
from typing import Any

from mpmath import fp
from mpmath.ctx_mp import MPContext
from mpmath.libmp.libmpf import to_rational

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
    eps = 2.0 ** (1 - bits)
    return SimpleNamespace(**vars(math), prec=bits, eps=eps, convert=float, quad=fp.quad)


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
