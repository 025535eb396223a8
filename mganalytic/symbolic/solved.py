"""Functions that equations define, and that have no closed form."""

from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

import sympy as sp

from mganalytic.errors import InputError
from mganalytic.inputs.limits import MAX_DIGITS, MAX_SOLVED_DIGITS
from mganalytic.symbolic.arithmetic import Context, Real, exactly
from mganalytic.symbolic.unfolding import GUARD_BITS, Unfolding

_QUICK_BITS = 44  # floats give this many, unless the equations are ill-conditioned
SPARE_BITS = 9


class Solved(Unfolding):
    """A subclass gives `solve`: fractions in, and a fraction out that is right to `bits` bits."""

    most_digits: ClassVar[int] = MAX_DIGITS

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        raise NotImplementedError

    @classmethod
    def is_steep(cls, *arguments: float) -> bool:
        """Whether it rises so fast here that the last digits of its arguments matter."""
        return False

    @classmethod
    def eval(cls, *arguments: Any) -> sp.Expr | None:
        if sp.oo in arguments:
            raise InputError(f"{cls} takes finite numbers; a result's `limits` has the ends")
        return super().eval(*arguments)

    @classmethod
    def numeric(cls, ctx: Context, *arguments: Any) -> Real:
        if min(arguments) < 0 or not arguments[0]:
            raise InputError(f"{cls} takes a positive α, and no negative number")
        return ctx.convert(cls.solve(ctx.prec - GUARD_BITS // 2, *map(exactly, arguments)))


@lru_cache(maxsize=256)
def solved_functions(expr: sp.Expr) -> frozenset[type[Solved]]:
    return frozenset(type(call) for call in expr.atoms(Solved))


class Integrated(Solved):
    """Quadrature makes many digits dear, so a value is first found in floats."""

    most_digits = MAX_SOLVED_DIGITS
    quick_error = 2.0**-_QUICK_BITS

    @classmethod
    def quick(cls, *arguments: float) -> float:
        return float(cls.solve(_QUICK_BITS, *map(Fraction, arguments)))
