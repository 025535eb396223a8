"""These entries give the predictability on short cycles, in the mean field, and by default."""

from dataclasses import replace
from typing import TYPE_CHECKING

from mganalytic.catalogue import variance
from mganalytic.catalogue.entry import PARTLY_PUBLISHED, PUBLISHED, Bound, Derived, Entry, Failure
from mganalytic.catalogue.variance import FEW_AGENTS, NEAR_TRANSITION, SELF_AVERAGING, SMOOTH
from mganalytic.explain import labels
from mganalytic.game.rules import PAPERS
from mganalytic.theory.default.borders import cyclic

if TYPE_CHECKING:
    from mganalytic.catalogue.question import Question

PREDICTABILITY = replace(
    variance.VARIANCE,
    name="predictability",
    title="Predictability",
    label=labels.PREDICTABILITY,
    entries=lambda: [SCALING, CROSSOVER, FIELD, LINEAR_FIELD],
    summary="The predictability H.",
    example="--alpha 1 --explain",
    side_by_side=("scaling", "mean-field"),
    vanishes_below_transition=True,
    possible=lambda N: (0, N / 4),
)


def _scaling(question: "Question") -> Derived:
    from mganalytic.explain import predictability as words
    from mganalytic.theory import predictability as theory

    return theory.in_scaling(question.memory).told_by(words.in_scaling)


def _joined(question: "Question") -> Derived:
    from mganalytic.explain import predictability as words
    from mganalytic.theory import predictability as theory

    return theory.joined(question.memory, question.point).told_by(words.joined)


def _mean_field(question: "Question") -> Derived:
    from mganalytic.explain.mean_field import both_phases as words
    from mganalytic.theory.mean_field import both_phases as theory

    found = theory.predictability(question.m, question.point, question.rules.payoff)
    return found.told_by(words.predictability, words.remarks)


_CYCLES = Failure(
    lambda at: at["alpha"] < 0.27 and (at["m"] < 6 or at["Delta"] > cyclic(int(at["m"])).start),
    "Here the game can end on a short cycle, whose $H$ is not 0: the crossover regime includes it.",
)
_SOME_CYCLES = Failure(
    lambda at: (
        at["alpha"] < 1
        and at["Delta"] < max(SELF_AVERAGING.limit, cyclic(int(at["m"])).end)
        and (at["m"] < 6 or at["Delta"] > cyclic(int(at["m"])).start)
    ),
    "Here the steps fluctuate, or only some games end on a short cycle, so this $H$ is a rough "
    "interpolation: use simulate.",
)
SCALING: Entry = replace(
    variance.SCALING,
    quantity=PREDICTABILITY,
    derive=_scaling,
    assumes=(*variance.SCALING.assumes, "Assumes that the game ends on a cycle of period $2D$."),
    holds=lambda m: [SMOOTH, SELF_AVERAGING, Bound("Delta", "≥", cyclic(m).end)],
    source=None,
    cautions=variance.FIELD.cautions,
)
CROSSOVER: Entry = replace(
    variance.CROSSOVER,
    quantity=PREDICTABILITY,
    derive=_joined,
    reach=variance.FIELD.reach,
    credit=lambda m: PARTLY_PUBLISHED,
    assumes=("The mean field's $H$, plus the predictable share of the variance of short cycles.",),
    cautions=variance.FIELD.cautions,
    failures=(*variance.CROSSOVER.failures, _SOME_CYCLES),
)
FIELD: Entry = replace(
    variance.FIELD,
    quantity=PREDICTABILITY,
    derive=_mean_field,
    assumes=("Assumes large $N$ and $D$ at a fixed $α = D/N$.",),
    credit=lambda m: PUBLISHED,
    games=(PAPERS,),
    failures=(FEW_AGENTS, NEAR_TRANSITION, _CYCLES),
)
LINEAR_FIELD: Entry = replace(
    FIELD, games=variance.LINEAR_FIELD.games, failures=(FEW_AGENTS, NEAR_TRANSITION)
)
