"""Arithmetic at any precision, apart from mpmath's global context and from other threads."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from threading import RLock
from typing import Any

from mpmath.ctx_mp import MPContext
from mpmath.libmp.libmpf import to_rational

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
