"""This module derives the variance in the scaling regime, ρ ~ 1 (Sec. IV).

Steps have the one length √(2/πR) and run along the axes. Measured in steps, each starting
position X is Gaussian with variance πρ/2, and only its fractional part survives.
"""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from mganalytic.symbolic.gaussian_sums import Series, Summed
from mganalytic.symbolic.symbols import STEP, N, in_terms_of, rho
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.starting_position import FRACTION, over_cells, over_waves

_D = sp.Symbol("D", positive=True)


def _hop_variance() -> sp.Expr:
    """Return what Eq. (32) averages: the variance of the historical A, in squared steps.

    Each state hops between frac X and frac X − 1, Eq. (31). The period's own mean is that of D
    independent midpoints, each of mean zero, so its square has the mean of midpoint²/D.
    """
    above, below = FRACTION, FRACTION - 1
    return (above**2 + below**2) / 2 - ((above + below) / 2) ** 2 / _D


class f(Summed):
    """This SymPy function is the paper's f(ρ) for D states, Eqs. (32) to (34)."""

    variables, letter, shown = (rho, _D), "f", slice(1)

    @classmethod
    @cache
    def series_at(cls, large: bool) -> Series:
        """Return the series for f that converges quickly at large ρ, or the one for small ρ."""
        head, term, _ = (over_waves if large else over_cells)(_hop_variance())
        factor = sp.expand(_hop_variance()).coeff(FRACTION, 2)
        return Series(head, sp.factor_terms(sp.expand(sp.factor(term) / sp.factor(factor))), factor)

    def infimum(self) -> sp.Expr:
        """Return the least value of f, which it approaches at large ρ."""
        return f(sp.oo, self.args[1])


def f_limits(D: int | sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """Return f at small ρ, where frac X is 0 or 1, and at large ρ, where frac X is uniform.

    >>> f_limits(2)
    (3/8, 7/24)
    """
    small, large = (f.asymptote(rho, end, 1, sp.sympify(D)).subs(rho, 0) for end in (False, True))
    return small, large


@dataclass(frozen=True)
class Hops:
    """This working of the scaling variance holds f(ρ), as its `mean_square`."""

    m: int
    mean_square: sp.Expr


@cache
def variance(m: int) -> Derivation[Hops]:
    """Return σ²/N = f(ρ)/2πρ in the scaling regime, with the f of Eqs. (32) to (34).

    This assumes large R and N, so that every step has the mean length, Eq. (29).

    >>> variance(1).limits["rho -> oo"]
    7/(48*pi*rho)
    """
    D, scale = 2**m, in_terms_of(N * STEP**2 / 4, rho)
    small, large = f_limits(D)
    limits = {"rho -> 0": scale * small, "rho -> oo": scale * large}
    return Derivation(scale * f(rho, D), Hops(m, f(rho, D)), limits)
