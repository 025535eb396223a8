"""These entries give the fickle fraction, with the variance's range and assumptions."""

from dataclasses import replace
from typing import TYPE_CHECKING

from mganalytic.catalogue import variance
from mganalytic.catalogue.entry import PUBLISHED, SAMPLED, Biases, Derived, Entry, Reach, Source
from mganalytic.explain import labels
from mganalytic.game.rules import PAPERS

if TYPE_CHECKING:
    from mganalytic.catalogue.question import Question

FICKLE = replace(
    variance.VARIANCE,
    name="fickle",
    title="Fraction of fickle agents",
    label=labels.FICKLE,
    entries=lambda: [MULTINOMIAL, SCALING, KINETIC, CROSSOVER, WAITING, FIELD, LINEAR_FIELD],
    summary="The fraction of fickle agents.",
    example="--m 2 --regime multinomial --R 3",
    possible=lambda N: (1 / N, 1),
    fallbacks=("mean-field", "multinomial", "scaling"),
)


def _cites(at_m1: int, at_m2: int) -> Source:
    return Source("VI", 2, cites=(f"Eq. ({at_m1})", f"Eq. ({at_m2})"))


def _multinomial(question: "Question") -> Derived:
    from mganalytic.explain import fickle as words
    from mganalytic.theory import fickle as theory

    if question.sampled:
        R = int(question.point.value)
        found = theory.sampled_multinomial(question.memory, R, question.sampling)
        return found.told_by(words.sampled_multinomial)
    return theory.multinomial(question.memory).told_by(words.multinomial)


MULTINOMIAL: Entry = replace(
    variance.MULTINOMIAL,
    quantity=FICKLE,
    derive=_multinomial,
    reach=Reach(3, 10, SAMPLED),
    source=_cites(60, 61),
)


def _scaling(question: "Question") -> Derived:
    from mganalytic.explain import fickle as words
    from mganalytic.theory import fickle as theory

    if question.sampled:
        found = theory.sampled_scaling(question.memory, question.sampling)
        return found.told_by(words.sampled_scaling, words.scaling_remarks)
    return theory.scaling(question.memory).told_by(words.scaling, words.scaling_remarks)


SCALING: Entry = replace(
    variance.SCALING,
    quantity=FICKLE,
    derive=_scaling,
    reach=Reach(3, 10, SAMPLED),
    source=_cites(62, 63),
)


def _kinetic(question: "Question") -> Derived:
    from mganalytic.explain.kinetic import kinetic_sampling as words
    from mganalytic.theory.kinetic import kinetic_sampling

    found = kinetic_sampling.fickle(question.memory, question.method)
    return variance.expanded(found.told_by(words.fickle, words.fickle_remarks), question)


KINETIC: Entry = replace(
    variance.KINETIC, quantity=FICKLE, derive=_kinetic, reach=Reach(3, 3), source=_cites(64, 67)
)


def _crossover(question: "Question") -> Derived:
    from mganalytic.explain.default import crossover as words
    from mganalytic.theory.default import crossover as theory

    if question.memory == 1:
        return theory.fickle_at_m1().told_by(words.fickle_at_m1)
    return theory.fickle_fraction(question.memory).told_by(words.fickle_fraction)


CROSSOVER: Entry = Entry(
    FICKLE,
    "crossover",
    _crossover,
    Reach(3, 3),
    assumes=("An approximation that joins the regimes at the limits that they share.",),
    biases=Biases.AT_LEAST_ONE,
    holds=lambda m: [] if m == 1 else [variance.no_waiting(m)],
    spans_regimes=True,
)


def _waiting(question: "Question") -> Derived:
    from mganalytic.explain.kinetic import waiting as words
    from mganalytic.theory.kinetic import waiting as theory

    finite = bool(question.point.name)
    if not question.sampled:
        return theory.fickle(finite).told_by(words.fickle, words.remarks)
    from mganalytic.catalogue import waiting_from_games

    found = waiting_from_games.fickle(question.memory, finite, question.sampling)
    return found.told_by(words.fickle, words.remarks)


WAITING: Entry = replace(variance.WAITING, quantity=FICKLE, derive=_waiting)


def _mean_field(question: "Question") -> Derived:
    from mganalytic.explain.mean_field import both_phases as words
    from mganalytic.theory.mean_field import both_phases as theory

    found = theory.fickle(question.m, question.point, question.rules.payoff)
    return found.told_by(words.fickle, words.remarks)


FIELD: Entry = replace(
    variance.FIELD,
    quantity=FICKLE,
    derive=_mean_field,
    assumes=("Assumes large $N$ and $D$, at a fixed $α = D/N$ above $α_c$.",),
    credit=lambda m: PUBLISHED,
    games=(PAPERS,),
    above_transition=True,
    failures=(variance.FEW_AGENTS, variance.NEAR_TRANSITION),
    cautions=lambda m: (),
)
LINEAR_FIELD: Entry = replace(FIELD, games=variance.LINEAR_FIELD.games)
