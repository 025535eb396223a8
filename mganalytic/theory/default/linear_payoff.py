"""The default variance of the linear payoff: the cascade for many agents, else the mean field."""

from functools import cache
from typing import NamedTuple

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.symbols import Delta
from mganalytic.theory.default import borders
from mganalytic.theory.default.any_memory import weight_of
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.mean_field import both_phases
from mganalytic.theory.mean_field.both_phases import Setting
from mganalytic.theory.other_games import cascade
from mganalytic.theory.other_games.cascade import Swinging


class Closer(NamedTuple):
    """The `cascade` has this `weight`, and the mean `field` the rest; `share` is its value."""

    weight: sp.Expr
    share: float
    field: Derivation[Setting]
    cascade: Derivation[Swinging]


def _cascade_is_larger(field: Setting, swinging: Swinging) -> bool:
    bath, squares = field.bath(), sum(A * A for A in swinging.swings())
    assert bath is not None and field.alpha is not None
    return squares / (4 * field.alpha) > bath.variance


@cache
def _mixed(weight: sp.Expr, swings: sp.Expr, field: sp.Expr) -> sp.Expr:
    return weight * swings + (1 - weight) * field


def variance(m: int, point: Point) -> Derivation[Closer]:
    """With small swings the cascade counts only where it exceeds the mean field, so no jump."""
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
    return Derivation(_mixed(weight, swings.expr, field.expr), working, requires=requires)
