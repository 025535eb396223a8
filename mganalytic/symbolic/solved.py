"""Some functions have no closed form, and get their values by solving equations."""

from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

import sympy as sp

from mganalytic.errors import InputError
from mganalytic.inputs.limits import MAX_DIGITS, MAX_SOLVED_DIGITS
from mganalytic.symbolic.arithmetic import Context, Real, fraction
from mganalytic.symbolic.unfolding import GUARD_BITS, Unfolding

QUICK_BITS = 44  # floats give this many, unless the equations are ill-conditioned
SPARE_BITS = 9  # a solver works with these beyond the bits that it is asked for


class Solved(Unfolding):
    """A solved function is defined by its method `solve`."""

    most_digits: ClassVar[int] = MAX_DIGITS
    quick: ClassVar[bool] = False  # whether to try `QUICK_BITS` first

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        """Return the value at arguments that are fractions, right to so many `bits`."""
        raise NotImplementedError

    @classmethod
    def is_steep(cls, *arguments: Any) -> bool:
        """Return whether the function rises so fast here that an argument's last digits matter."""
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
        return ctx.convert(cls.solve(ctx.prec - GUARD_BITS // 2, *map(fraction, arguments)))


@lru_cache(maxsize=256)
def solved_functions(expr: sp.Expr) -> frozenset[type[Solved]]:
    """Return the solved functions that a formula calls."""
    return frozenset(type(call) for call in expr.atoms(Solved))


class Integrated(Solved):
    """This solved function needs an integral, so every digit past a float's is slow to find."""

    most_digits, quick = MAX_SOLVED_DIGITS, True

    @classmethod
    def in_floats(cls, *arguments: float) -> float:
        return float(cls.solve(QUICK_BITS, *map(Fraction, arguments)))
