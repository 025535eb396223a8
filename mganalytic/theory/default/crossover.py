"""One curve for all diversities, matched from the regimes without a fitted constant.

Each regime's formula tends to its neighbour's limit, so multiplying one regime by the others,
each divided by the limit that it shares, reproduces every regime in its own range.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp

from mganalytic.theory import fickle, multinomial, scaling
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic import kinetic_sampling, waiting
from mganalytic.theory.other_games import exogenous_history


@dataclass(frozen=True)
class Factor:
    """A regime's result, and its `ratio` to the limit that it shares with the regime before."""

    regime: Derivation[Any]
    ratio: sp.Expr


@dataclass(frozen=True)
class Matched:
    """`scaling` is None for a quantity whose scaling form has no factor of its own."""

    multinomial: Derivation[Any]
    scaling: Factor | None
    kinetic: Factor


def matched(
    low: Derivation[Any], middle: Derivation[Any] | None, high: Derivation[Any]
) -> Derivation[Matched]:
    """Join the results at low, middle and high diversity."""
    working = Matched(
        low,
        None if middle is None else Factor(middle, middle.expr / middle.limits["rho -> 0"]),
        Factor(high, high.expr / kinetic_sampling.leading_term(high.expr)),
    )
    ratios = (factor.ratio for factor in (working.kinetic, working.scaling) if factor)
    return Derivation(sp.Mul(low.expr, *ratios), working)


@cache
def variance(m: int, exogenous: bool = False) -> Derivation[Matched]:
    low = exogenous_history.variance(m) if exogenous else multinomial.variance(m)
    return matched(low, scaling.variance(m), kinetic_sampling.variance(m))


def fickle_fraction(m: int) -> Derivation[Matched]:
    return matched(fickle.multinomial(m), None, kinetic_sampling.fickle(m))


@cache
def variance_at_m1(exogenous: bool = False) -> Derivation[waiting.Corrected]:
    counted = kinetic_sampling.variance(1, "counted")
    return waiting.corrected(variance(1, exogenous), counted, waiting.variance_limit())


def fickle_at_m1() -> Derivation[waiting.Corrected]:
    counted = kinetic_sampling.fickle(1, "counted")
    return waiting.corrected(fickle_fraction(1), counted, waiting.fickle_limit())
