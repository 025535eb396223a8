"""The predictability: on short cycles, in the mean field, and the two joined."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from mganalytic.catalogue import variance
from mganalytic.catalogue.entry import Bound, Failure, Recipe
from mganalytic.catalogue.variance import FEW_AGENTS, NEAR_TRANSITION, SELF_AVERAGING, SMOOTH
from mganalytic.explain import labels
from mganalytic.game.rules import EXOGENOUS, LINEAR, PAPERS
from mganalytic.theory.default.borders import cyclic

if TYPE_CHECKING:
    from mganalytic.catalogue.request import Request

PREDICTABILITY = replace(
    variance.VARIANCE,
    name="predictability",
    title="Predictability",
    label=labels.PREDICTABILITY,
    summary="The predictability H.",
    example="--alpha 1 --explain",
    side_by_side=("scaling", "mean-field"),
    vanishes_below_transition=True,
    possible=lambda N: (0, N / 4),
)


def _scaling(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain import predictability as words
    from mganalytic.theory import predictability as theory

    return Recipe(partial(theory.in_scaling, ask.memory), words.in_scaling)


def _joined(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain import predictability as words
    from mganalytic.theory import predictability as theory

    return Recipe(partial(theory.joined, ask.memory, ask.point), words.joined)


def _mean_field(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.mean_field import both_phases as words
    from mganalytic.theory.mean_field import both_phases as theory

    derive = partial(theory.predictability, ask.m, ask.point, ask.payoff)
    return Recipe(derive, words.predictability, words.remarks)


_CYCLES = Failure(
    lambda at: at["alpha"] < 0.27 and (at["m"] < 6 or at["Delta"] > cyclic(int(at["m"])).start),
    "Here the game can end on a short cycle, whose H is not 0: the crossover regime includes it.",
)
_SOME_CYCLES = Failure(
    lambda at: (
        at["alpha"] < 1
        and at["Delta"] < max(SELF_AVERAGING.limit, cyclic(int(at["m"])).end)
        and (at["m"] < 6 or at["Delta"] > cyclic(int(at["m"])).start)
    ),
    "Here the steps fluctuate, or only some games end on a short cycle, so this H is a rough "
    "interpolation: use simulate.",
)
ENTRIES = [
    replace(
        variance.SCALING,
        quantity=PREDICTABILITY,
        recipe=_scaling,
        assumes=(*variance.SCALING.assumes, "Assumes that the game ends on a cycle of period 2D."),
        holds=lambda m: [SMOOTH, SELF_AVERAGING, Bound("Delta", "≥", cyclic(m).end)],
        source=None,
        cautions=variance.FIELD.cautions,
    ),
    replace(
        variance.CROSSOVER,
        quantity=PREDICTABILITY,
        recipe=_joined,
        routes=variance.FIELD.routes,
        assumes=(
            "The mean field's H, plus the predictable share of the variance of short cycles.",
        ),
        cautions=variance.FIELD.cautions,
        failures=(*variance.CROSSOVER.failures, _SOME_CYCLES),
    ),
    replace(
        variance.FIELD,
        quantity=PREDICTABILITY,
        recipe=_mean_field,
        games=(PAPERS, LINEAR, LINEAR | EXOGENOUS),
        failures=(FEW_AGENTS, NEAR_TRANSITION, _CYCLES),
    ),
]
