"""The predictability H is N/4 times the mean over the states of ⟨A | μ⟩².

The paper does not have it. Below α_c the mean field has H = 0. But on a cycle of period 2D each
state's A takes only two values, which need not average to zero.
"""

from functools import cache
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.theory import scaling
from mganalytic.theory.default import any_memory, borders
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.mean_field import both_phases
from mganalytic.theory.mean_field.both_phases import FieldPoint
from mganalytic.theory.scaling import Hops


class Cycles(NamedTuple):
    """The default H is the mean `field`'s, plus `weight` × `share` × the default `variance`."""

    field: Derivation[FieldPoint]
    weight: sp.Expr
    share: sp.Expr
    variance: Derivation[Any] | None


def _share(m: int, mean_square: sp.Expr) -> sp.Expr:
    """Return H over σ²/N on a short cycle, from the `mean_square` f of Eq. (33).

    H is proportional to ε = E[(frac X − ½)²], and f = 1/4 + (1 − 1/D) ε, so the share is ε/f.
    """
    return (1 - 1 / (4 * mean_square)) * sp.Rational(2**m, 2**m - 1)


@cache
def in_scaling(m: int) -> Derivation[Hops]:
    """Derive H = ε/2πρ in the scaling regime, where ε = (f − 1/4)/(1 − 1/D) by Eq. (33)."""
    whole, D = scaling.variance(m), 2**m
    hops = whole.working
    scale = whole.expr / hops.mean_square * sp.Rational(D, D - 1)
    small, large = (scale * (f - sp.Rational(1, 4)) for f in scaling.f_limits(D))
    limits = {"rho -> 0": small, "rho -> oo": large}
    return Derivation(sp.Mul(scale, hops.mean_square - sp.Rational(1, 4)), hops, limits)


def joined(m: int, point: Point) -> Derivation[Cycles]:
    """Derive the default H: the mean field's, plus the predictable share of short cycles."""
    field = both_phases.predictability(m, point)
    known = field.working.known()
    cycles = [borders.cyclic(m)] if m > borders.ALWAYS_CYCLIC else []
    weight, requires = any_memory.weight_of(m, known, borders.CORNERS, *cycles)
    requires += field.requires
    if weight == 0:
        return Derivation(field.expr, Cycles(field, weight, sp.S.Zero, None), requires=requires)
    whole = any_memory.variance(m, point)
    share = _share(m, scaling.variance(m).working.mean_square)
    expr = field.expr + weight * share * whole.expr
    working, requires = Cycles(field, weight, share, whole), requires + whole.requires
    return Derivation(expr, working, calibrated=whole.calibrated, requires=requires)
