"""Exact values are written as text here, or rounded once to a float or a decimal."""

from collections import Counter
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

import sympy as sp
from sympy.printing.str import StrPrinter

from mganalytic.errors import LimitError
from mganalytic.game.parameters import Point
from mganalytic.render.base import Digits
from mganalytic.symbolic.binomials import c, p, standalone, unfold
from mganalytic.symbolic.intervals import TooWideError, compiled, context
from mganalytic.symbolic.solved import QUICK_BITS, Solved, solved_functions
from mganalytic.symbolic.symbols import rational, substitute
from mganalytic.symbolic.unfolding import Unfolding

Rounded = TypeVar("Rounded", float, Decimal)

DEFAULT_DIGITS = 6
FLOAT_DIGITS = 17

_LONGEST_EXACT = 4000  # characters; Python will not read an integer of over 4300 digits
_SPARE_DIGITS = (6, 30, 100, 300, 1000, 3000)  # tried in turn, to outlast cancellation
_QUICK_DIGITS = 12  # the most that are worth trying in floats


@lru_cache(maxsize=16)
def exact_length(value: sp.Expr) -> int | None:
    """Return about how many characters an exact value takes, or None if it is too long."""
    unevaluated = any(x.args[0].is_Integer for x in value.atoms(c, p))
    bits = max((max(abs(x.p), x.q).bit_length() for x in value.atoms(sp.Rational)), default=0)
    if unevaluated or bits > 3 * _LONGEST_EXACT:
        return None
    # Functions that are repeated often can show that it is too long, and spare the whole printing.
    calls = Counter(x for x in sp.preorder_traversal(value) if isinstance(x, Unfolding))
    if sum(n * len(str(unfold(x))) for x, n in calls.items() if n > 1) > _LONGEST_EXACT:
        return None
    unfolded = unfold(value)
    if any(x.is_number and not isinstance(x, c | p | Solved) for x in unfolded.atoms(Unfolding)):
        return None
    length = len(sp.sstr(unfolded, order="none"))  # sorting the terms would evaluate them
    return length if length <= _LONGEST_EXACT else None


def exact_text(value: sp.Expr) -> str | None:
    """Return an exact number in SymPy syntax, or None if it is too long to print."""
    return str(unfold(value)) if exact_length(value) else None


class _ForSympify(StrPrinter):
    """This printer protects a symbol such as N, which `sympify` would take for a function."""

    def _print_Symbol(self, expr: Any) -> str:
        return f"Symbol({expr.name!r})" if hasattr(sp, expr.name) else expr.name


@lru_cache(maxsize=64)
def sympify_text(expr: sp.Expr, odd_R: bool = True) -> str | None:
    """Return text that `sympify` reads as the formula, or None if SymPy lacks a function."""
    spelled = standalone(expr, odd_R)
    return None if spelled is None else _ForSympify().doprint(spelled)


@lru_cache(maxsize=64)
def formula_text(expr: sp.Expr, odd_R: bool = True) -> str:
    """Return a formula in SymPy syntax, written in the parameters and the function c."""
    return str(unfold(expr, odd_R))


def float_at(expr: sp.Expr, point: Point) -> float:
    """Return the float nearest to a formula's value, at a point that fixes all its symbols."""
    return _rounded(expr, point, FLOAT_DIGITS, float) + 0.0


def decimal_at(expr: sp.Expr, point: Point, digits: int) -> Digits:
    """Return a formula's value to so many significant digits, in a form that JSON accepts.

    A tie is rounded to the even digit.

    >>> [str(decimal_at(sp.Rational(2, 3) * 10**n, Point(), 3)) for n in (-7, 3, 9)]
    ['6.67e-8', '667', '6.67e+8']
    """
    nearest = context(digits, ROUND_HALF_EVEN)

    def round_once(x: Decimal | Fraction) -> Decimal:
        return nearest.plus(x) if isinstance(x, Decimal) else nearest.divide(*x.as_integer_ratio())

    return Digits(_written(_rounded(expr, point, digits, round_once), digits))


def _written(number: Decimal, digits: int) -> str:
    if not number:
        return "0"
    if -5 < (exponent := number.adjusted()) <= digits:
        return f"{number:.{max(0, digits - 1 - exponent)}f}"
    return f"{number:.{digits - 1}e}"


def _rounded(
    expr: sp.Expr, point: Point, digits: int, nearest: Callable[[Any], Rounded]
) -> Rounded:
    """Narrow an enclosure of the value until both its ends round alike, or algebra decides."""
    precisions = [(digits + spare) * 10 // 3 for spare in _SPARE_DIGITS]
    if digits <= _QUICK_DIGITS and any(function.quick for function in solved_functions(expr)):
        precisions[:0] = QUICK_BITS, QUICK_BITS + 4  # each further bit of an integral is slow
    for bits in precisions:
        try:
            low, high = map(nearest, compiled(expr, point.name, bits)(point))
        except TooWideError:
            continue
        if low == high:
            return low
        if bits <= QUICK_BITS + 4:  # more digits settle this far sooner than algebra does
            continue
        exact = substitute(expr, point)
        if isinstance(exact, sp.Rational):
            return nearest(Fraction(exact.p, exact.q))
        tie = (Fraction(low) + Fraction(high)) / 2
        if nearest(tie) in (low, high) and (above := _exceeds(exact, tie)) is not None:
            return high if above else low
    raise LimitError(f"the value cannot be rounded to {digits} digits here")


def _exceeds(value: sp.Expr, tie: Fraction) -> bool | None:
    """Return whether a value lies above a tie, or None if algebra cannot tell.

    Algebra can tell if the value would equal the tie with each function at its `infimum`.
    """
    bounds = {x: bound for x in value.atoms(Unfolding) if (bound := x.infimum()) is not None}
    if not bounds or value.xreplace(bounds) != rational(tie):
        return None
    raised = value.xreplace({x: bound + sp.Dummy(positive=True) for x, bound in bounds.items()})
    return sp.expand(raised - rational(tie)).is_positive
