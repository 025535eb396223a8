"""The solutions on both sides of the transition, as functions that SymPy can evaluate."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy as sp

from mganalytic.symbolic.arithmetic import arithmetic, exactly
from mganalytic.symbolic.solved import SPARE_BITS, Integrated, Solved
from mganalytic.theory.mean_field import below_transition, transition


@lru_cache(maxsize=16)
def _clipped(bits: int, alpha: Fraction) -> transition.Clipped:
    # At small z the terms of Q are of order 1/α, and cancel.
    with arithmetic(bits + SPARE_BITS + int(1 / alpha).bit_length()) as numbers:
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


def _variance(bits: int, alpha: Fraction, rho: Fraction, step: bool) -> Fraction:
    if not transition.is_above(alpha):
        return below_transition.solve(alpha, rho, step, bits).variance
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
