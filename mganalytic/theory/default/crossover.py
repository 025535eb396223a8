"""The paper's regimes are matched into one curve for all diversities, with no fitted constant.

Each regime's formula tends to its neighbour's limit. So one regime times the others, each divided
by the limit that it shares, reproduces every regime in its own range. The paper keeps the regimes
apart.
"""

from functools import cache
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.theory import fickle, multinomial, scaling
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic import kinetic_sampling, waiting
from mganalytic.theory.other_games import exogenous_history


class Matched(NamedTuple):
    """The matched curve is the `multinomial` result times a factor for each later regime.

    `scaling` is None for a quantity whose scaling form needs no factor of its own.
    """

    multinomial: Derivation[Any]
    scaling: Derivation[Any] | None
    kinetic: Derivation[Any]

    @property
    def scaling_factor(self) -> sp.Expr:
        """Return the scaling result over its limit at small ρ, which is f(ρ)/f(0)."""
        return self.scaling.expr / self.scaling.limits["rho -> 0"] if self.scaling else sp.S.One

    @property
    def kinetic_factor(self) -> sp.Expr:
        """Return the kinetic result over its limit at large Δ."""
        return self.kinetic.expr / kinetic_sampling.leading_term(self.kinetic.expr)

    def product(self) -> Derivation["Matched"]:
        """Derive the curve from its three parts."""
        expr = sp.Mul(self.multinomial.expr, self.kinetic_factor, self.scaling_factor)
        return Derivation(expr, self)


@cache
def variance(m: int, exogenous: bool = False) -> Derivation[Matched]:
    """Derive σ²/N by matching the regimes: Eqs. (27), (32) and (56) at m = 2."""
    low = exogenous_history.variance(m) if exogenous else multinomial.variance(m)
    return Matched(low, scaling.variance(m), kinetic_sampling.variance(m)).product()


def fickle_fraction(m: int) -> Derivation[Matched]:
    """Derive the fickle fraction by matching the regimes: Eqs. (61) and (67) at m = 2."""
    return Matched(fickle.multinomial(m), None, kinetic_sampling.fickle(m)).product()


@cache
def variance_at_m1(exogenous: bool = False) -> Derivation[waiting.Corrected]:
    """Derive the matched σ²/N at m = 1, corrected to end at the waiting limit as Δ → 0."""
    counted = kinetic_sampling.variance(1, "counted")
    return waiting.corrected(variance(1, exogenous), counted, waiting.variance_limit())


def fickle_at_m1() -> Derivation[waiting.Corrected]:
    """Derive the matched fickle fraction at m = 1, corrected to end at the waiting limit."""
    counted = kinetic_sampling.fickle(1, "counted")
    return waiting.corrected(fickle_fraction(1), counted, waiting.fickle_limit())
