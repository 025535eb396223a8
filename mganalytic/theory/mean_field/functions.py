"""The solutions on both sides of the transition are functions that SymPy can evaluate."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy as sp

from mganalytic.symbolic.arithmetic import arithmetic, fraction
from mganalytic.symbolic.solved import SPARE_BITS, Integrated, Solved
from mganalytic.theory.mean_field import below_transition, transition


@lru_cache(maxsize=16)
def _clipped(bits: int, alpha: Fraction) -> transition.Clipped:
    # At small z the terms of Q are of order 1/α, and cancel.
    with arithmetic(bits + SPARE_BITS + int(1 / alpha).bit_length()) as ctx:
        found = transition.at_alpha(ctx.convert(alpha), ctx)
        return transition.Clipped(*map(fraction, found))


class z(Solved):
    """z(α) is the root of α = z²(1 + Q), above the transition.

    >>> z(1).evalf(12)
    0.789435571457
    """

    letter = "z"

    @classmethod
    def solve(cls, bits: int, alpha: Fraction) -> Fraction:
        return _clipped(bits, alpha).z


class fickle_share(Solved):
    """E(α) = erf(z/√2) is the share of fickle agents above the transition."""

    letter = "E"

    @classmethod
    def solve(cls, bits: int, alpha: Fraction) -> Fraction:
        return _clipped(bits, alpha).fickle

    @classmethod
    def spelled(cls, alpha: Any) -> sp.Expr:
        return sp.erf(z(alpha) / sp.sqrt(2))


def _variance(bits: int, alpha: Fraction, rho: Fraction, step: bool) -> Fraction:
    if not transition.is_above(alpha):
        return below_transition.solve(alpha, rho, step, bits).variance
    return _clipped(bits, alpha).variance


class mean_field(Integrated):
    """M(α, ρ) is σ²/N for the step payoff, on either side of the transition.

    >>> mean_field("1/16", 16).evalf(8)
    0.020222018
    """

    letter = "M"

    @classmethod
    def solve(cls, bits: int, alpha: Fraction, rho: Fraction) -> Fraction:
        return _variance(bits, alpha, rho, step=True)


class mean_field_linear(Integrated):
    """L(α, ρ/N) is σ²/N for the linear payoff, on either side of the transition."""

    letter = "L"

    @classmethod
    def solve(cls, bits: int, alpha: Fraction, rho_over_N: Fraction) -> Fraction:
        return _variance(bits, alpha, rho_over_N, step=False)
