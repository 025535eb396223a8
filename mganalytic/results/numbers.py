"""Exact values as strings, and as decimals."""

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.render.base import Digits
from mganalytic.theory.functions import c, p, unfold
from mganalytic.theory.symbols import substitute

DEFAULT_DIGITS = 6
FLOAT_DIGITS = 17

_LONGEST_EXACT = 4000  # characters; Python will not read an integer of over 4300 digits
_SPARE_DIGITS = 2000  # that evalf may add to survive cancellation


def exact_text(value: sp.Expr) -> str | None:
    """An exact number in SymPy syntax, or None if it is too long to print."""
    unevaluated = any(x.args[0].is_Integer for x in value.atoms(c, p))
    bits = max((max(abs(x.p), x.q).bit_length() for x in value.atoms(sp.Rational)), default=0)
    if unevaluated or bits > 3 * _LONGEST_EXACT:
        return None
    text = str(unfold(value))
    return text if len(text) <= _LONGEST_EXACT else None


def decimal(value: sp.Expr, digits: int) -> Digits:
    """The value to so many significant digits, in a form that JSON accepts.

    >>> [str(decimal(sp.Rational(2, 3) * 10**n, 3)) for n in (-7, 3, 9)]
    ['6.67e-8', '667', '6.67e+8']
    """
    number = value.evalf(digits + 3, maxn=digits + _SPARE_DIGITS).evalf(digits)
    mantissa, _, exponent = sp.sstr(number, min=-5, max=digits + 1).partition("e")
    mantissa = mantissa.removesuffix(".")
    return Digits(f"{mantissa}e{exponent}" if exponent else mantissa)


def float_at(expr: sp.Expr, point: Point) -> float:
    """A formula's value at a point that fixes all its symbols."""
    return float(substitute(expr, point).evalf(FLOAT_DIGITS))


def decimal_at(expr: sp.Expr, point: Point, digits: int) -> Digits:
    return decimal(substitute(expr, point), digits)
