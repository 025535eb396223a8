"""The variance in the scaling regime, ρ ~ 1 (Sec. IV).

Steps have the one length √(2/πR) and run along the axes. Measured in steps, each starting
position X is Gaussian with variance πρ/2, and only its fractional part survives.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import mpmath
import sympy as sp

from mganalytic.theory.derivation import Derivation
from mganalytic.theory.functions import Unfolding, series
from mganalytic.theory.symbols import STEP, N, in_terms_of, rho

n = sp.Symbol("n", integer=True, positive=True)

# The Fourier series converges fast above this ρ, and the sum over cells below it.
FOURIER_FROM = 0.1


def fourier_sum(diversity: sp.Expr, extra: sp.Expr = sp.S.Zero) -> sp.Expr:
    weight = extra + 1 / (sp.pi**2 * n**2)
    return sp.Sum(weight * sp.exp(-(sp.pi**3) * n**2 * diversity), (n, 1, sp.oo))


def fourier_value(diversity: Any, extra: Any = 0) -> Any:
    pi = mpmath.pi
    return series(lambda k: (extra + 1 / (pi * k) ** 2) * mpmath.exp(-(pi**3) * k**2 * diversity))


def _from_offset(D: Any, offset_square: Any) -> Any:
    """f from the mean of (frac X − ½)²: the hop adds ¼, and the period's mean takes 1/D away."""
    return (1 + 4 * offset_square * (D - 1) / D) / 4


class f(Unfolding):
    """The paper's f(ρ) for D states."""

    @staticmethod
    def _unfolded(diversity: sp.Expr, D: sp.Expr) -> sp.Expr:
        return _from_offset(D, sp.Rational(1, 12) + fourier_sum(diversity))

    @staticmethod
    def _value(diversity: Any, D: Any) -> Any:
        if diversity > FOURIER_FROM:
            return _from_offset(D, mpmath.mpf(1) / 12 + fourier_value(diversity))
        width, mean_size = mpmath.sqrt(mpmath.pi * diversity), mpmath.sqrt(diversity)
        # (frac X − ½)² = X² − |X| + ¼ − 2 Σ max(|X| − k, 0)
        tails = series(
            lambda k: mean_size * mpmath.exp(-((k / width) ** 2)) - k * mpmath.erfc(k / width)
        )
        return _from_offset(D, width**2 / 2 - mean_size + 0.25 - 2 * tails)

    def _readable(self, printer: Any) -> str:
        return f"f({printer.doprint(self.args[0])})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return rf"f\left({printer._print(self.args[0])}\right)" + (f"^{{{exp}}}" if exp else "")


def f_limits(D: int | sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """f at small ρ, where frac X is 0 or 1, and at large ρ, where it is uniform."""
    u = sp.Symbol("u")
    offset = sp.Poly((u - sp.S.Half) ** 2, u)
    uniform = offset.integrate().eval(1)
    return _from_offset(sp.S.One * D, offset.eval(0)), _from_offset(sp.S.One * D, uniform)


@dataclass(frozen=True)
class Hops:
    """`mean_square` is f: the variance of the historical A, in squared steps."""

    m: int
    mean_square: sp.Expr


@cache
def variance(m: int) -> Derivation[Hops]:
    D, scale = 2**m, in_terms_of(N * STEP**2 / 4, rho)
    small, large = f_limits(D)
    limits = {"rho -> 0": scale * small, "rho -> oo": scale * large}
    return Derivation(scale * f(rho, D), Hops(m, f(rho, D)), limits)
