"""Functions that equations define, and that have no closed form."""

from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

import sympy as sp

from mganalytic.errors import InputError
from mganalytic.limits import MAX_DIGITS, MAX_SOLVED_DIGITS
from mganalytic.theory import bath_equations, parity, transition
from mganalytic.theory.precision import Context, Real
from mganalytic.theory.printing import printed
from mganalytic.theory.roots import arithmetic, exactly
from mganalytic.theory.unfolding import GUARD_BITS, Unfolding

_QUICK_BITS = 44  # floats give this many, unless the equations are ill-conditioned
_SPARE_BITS = 9


class Solved(Unfolding):
    """A subclass gives `solve`: fractions in, and a fraction out that is right to `bits` bits."""

    most_digits: ClassVar[int] = MAX_DIGITS
    letter: ClassVar[str]  # as formulas show it

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        raise NotImplementedError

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

    def _readable(self, printer: Any) -> str:
        return f"{self.letter}({', '.join(map(printer.doprint, self.args))})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        arguments = ", ".join(printed(printer, x) for x in self.args)
        return rf"{self.letter}\left({arguments}\right)" + (f"^{{{exp}}}" if exp else "")


@lru_cache(maxsize=256)
def solved_functions(expr: sp.Expr) -> frozenset[type[Solved]]:
    return frozenset(type(call) for call in expr.atoms(Solved))


@lru_cache(maxsize=16)
def _clipped(bits: int, alpha: Fraction) -> transition.Clipped:
    # At small z the terms of Q are of order 1/α, and cancel.
    with arithmetic(bits + _SPARE_BITS + int(1 / alpha).bit_length()) as numbers:
        found = transition.at_alpha(numbers.number(alpha), numbers)
        return transition.Clipped(*map(exactly, found))


class z(Solved):
    """The root of α = z²(1 + Q) above the transition.

    >>> z(1).evalf(12)
    0.789435571457
    """

    letter = "z"

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        return _clipped(bits, *arguments).z


class fickle_share(Solved):
    """E, the share of fickle agents above the transition."""

    letter = "E"

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        return _clipped(bits, *arguments).fickle

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr:
        return sp.erf(z(*arguments) / sp.sqrt(2))


class Integrated(Solved):
    """Quadrature makes many digits dear, so a value is first found in floats."""

    most_digits = MAX_SOLVED_DIGITS
    quick_error = 2.0**-_QUICK_BITS

    @classmethod
    def quick(cls, *arguments: float) -> float:
        return float(cls.solve(_QUICK_BITS, *map(Fraction, arguments)))


def _variance(bits: int, alpha: Fraction, rho: Fraction, step: bool) -> Fraction:
    if not transition.is_above(alpha):
        return bath_equations.solve(alpha, rho, step, bits).variance
    return _clipped(bits, alpha).variance


class mean_field(Integrated):
    """σ²/N at α and ρ, for the step payoff, on either side of the transition.

    >>> mean_field("1/16", 16).evalf(8)
    0.020222018
    """

    letter = "M"

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        alpha, rho = arguments
        return _variance(bits, alpha, rho, step=True)


class mean_field_linear(Integrated):
    """σ²/N at α and ρ/N, for the linear payoff, on either side of the transition."""

    letter = "L"

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        alpha, rho_over_N = arguments
        return _variance(bits, alpha, rho_over_N, step=False)


class parity_factor(Integrated):
    """At α, ρ and D, the factor by which the lockstep of the visits raises the variance."""

    letter = "J"

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        with arithmetic(bits + _SPARE_BITS) as numbers:
            alpha, rho, D = map(numbers.number, arguments)
            return exactly(parity.factor(alpha, rho, D, numbers))
