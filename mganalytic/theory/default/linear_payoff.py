"""The linear payoff's default is the cascade for many agents, and otherwise the mean field."""

from typing import NamedTuple

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.symbols import Delta
from mganalytic.theory.default import borders
from mganalytic.theory.default.any_memory import weight_of
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.mean_field import both_phases
from mganalytic.theory.mean_field.both_phases import FieldPoint
from mganalytic.theory.other_games import cascade
from mganalytic.theory.other_games.cascade import Swinging


class Closer(NamedTuple):
    """The default gives the `cascade` this `weight`, and the mean `field` the rest.

    `share` is the value of the weight at the point, or 0 if N is not given.
    """

    weight: sp.Expr
    share: float
    field: Derivation[FieldPoint]
    cascade: Derivation[Swinging]


def _cascade_is_larger(field: FieldPoint, swinging: Swinging) -> bool:
    """Return whether the cascade's variance exceeds the mean field's at this point."""
    bath, squares = field.bath(), sum(A * A for A in swinging.swings())
    assert bath is not None and field.alpha is not None
    return squares / (4 * field.alpha) > bath.variance


def variance(m: int, point: Point) -> Derivation[Closer]:
    """Derive the default σ²/N of the linear payoff, which the paper does not solve.

    The cascade is 0 up to Δ = 2. While its swings are small it counts only where it exceeds the
    mean field, so that the curve has no jump.
    """
    field, swings = both_phases.variance(m, point, "linear"), cascade.variance(m, point)
    known, ramp = field.working.known(), borders.cascade(m)
    (weight, requires), edge = weight_of(m, known, ramp), sp.Integer(borders.SMALL_SWINGS)
    if weight != 0:
        if (delta := known.get("Delta", edge)) >= edge:
            requires += ((Delta, edge),)
        elif delta <= 2:
            weight, requires = sp.S.Zero, ((sp.Integer(2), Delta),)
        elif _cascade_is_larger(field.working, swings.working):
            requires += ((swings.expr, field.expr),)
        else:
            weight, requires = sp.S.Zero, ((field.expr, swings.expr), (edge, Delta))
    working = Closer(weight, 0 if weight == 0 else ramp.at(known) or 0, field, swings)
    if weight in (0, 1):
        whole = swings if weight else field
        return Derivation(whole.expr, working, whole.limits, requires=requires + whole.requires)
    return Derivation(weight * swings.expr + (1 - weight) * field.expr, working, requires=requires)
