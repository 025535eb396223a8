"""These entries give the variance in each regime, and the borders between the regimes."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from mganalytic.catalogue import entry
from mganalytic.catalogue.entry import (
    Biases,
    Bound,
    Derived,
    Entry,
    Failure,
    Quantity,
    Reach,
    Source,
    whole_point,
)
from mganalytic.errors import LimitError
from mganalytic.explain import labels
from mganalytic.game.rules import EXOGENOUS, LINEAR, PAPERS
from mganalytic.inputs.limits import MAX_DIGITS, MAX_M
from mganalytic.theory.default.borders import AGENTS_PER_STATE, waiting_edge

if TYPE_CHECKING:
    from mganalytic.catalogue.question import Question

VARIANCE = Quantity(
    "variance",
    "Variance of decisions",
    labels.VARIANCE,
    lambda: [MULTINOMIAL, SCALING, KINETIC, CROSSOVER, WAITING, FIELD, LINEAR_FIELD],
    summary="The variance of decisions, sigma^2/N.",
    example="--m 2 --regime kinetic --explain",
    default="crossover",
    widest="crossover",
    side_by_side=("multinomial", "scaling", "kinetic"),
    most_digits=MAX_DIGITS,
    possible=lambda N: (1 / (4 * N), N / 4),
)

_KNOWN_TERMS = 3  # of the kinetic variance at large Δ, past the exact formulas

SMOOTH = Bound("R", "≥", 50)  # the bias distribution is nearly flat across an attractor
SELF_AVERAGING = Bound("Delta", "≥", 30)  # the steps hardly fluctuate
NARROW_START = Bound("rho", "≤", 0.01)  # the game starts next to the origin
WIDE_START = Bound("rho", "≥", 0.1)  # it starts all over a cell


def no_waiting(m: int) -> Bound:
    """Return the least Δ at which waiting effects can be left out."""
    return Bound("Delta", "≥", waiting_edge(m))


def dominant_regime(m: int, known: Mapping[str, float]) -> str:
    """Return the regime that dominates at these values of R and Delta; either may be missing."""
    if "Delta" in known and not SELF_AVERAGING.holds(known["Delta"]):
        return "kinetic" if no_waiting(m).holds(known["Delta"]) else "waiting"
    return "multinomial" if "R" in known and not SMOOTH.holds(known["R"]) else "scaling"


def _multinomial(question: "Question") -> Derived:
    from mganalytic.explain import multinomial as words
    from mganalytic.theory import multinomial as theory

    if question.sampled:
        R = int(question.point.value)
        found = theory.sampled_variance(question.memory, R, question.sampling)
        return found.told_by(words.sampled_variance)
    return theory.variance(question.memory).told_by(words.variance)


MULTINOMIAL: Entry = Entry(
    VARIANCE,
    "multinomial",
    _multinomial,
    Reach(4, 10, entry.SAMPLED),
    assumes=("Assumes $R ≪ N$, and that a component of $A$ with mean zero keeps its first sign.",),
    reads=lambda question: question.sampled and question.point.value,
    sample_needs_R=True,
    biases=Biases.ODD,
    holds=lambda m: [NARROW_START, SELF_AVERAGING],
    source=Source("III", 2, cites=("Eq. (26)", "Eq. (27)")),
)


def _scaling(question: "Question") -> Derived:
    from mganalytic.explain import scaling as words
    from mganalytic.theory import scaling as theory

    return theory.variance(question.memory).told_by(words.variance)


SCALING: Entry = Entry(
    VARIANCE,
    "scaling",
    _scaling,
    Reach(MAX_M, MAX_M),
    assumes=("Assumes large $R$ and $Δ ≫ 1$, so that all steps have one length.",),
    holds=lambda m: [SMOOTH, SELF_AVERAGING],
    source=Source("IV", MAX_M, cites=("Eqs. (32) to (34)",)),
)


def _kinetic(question: "Question") -> Derived:
    from mganalytic.explain.kinetic import kinetic_sampling as words
    from mganalytic.theory.kinetic import kinetic_sampling

    if question.memory > KINETIC.reach.exact:
        return expanded(_three_terms(question), question)
    found = kinetic_sampling.variance(question.memory, question.method)
    return expanded(found.told_by(words.variance, words.variance_remarks), question)


KINETIC: Entry = Entry(
    VARIANCE,
    "kinetic",
    _kinetic,
    Reach(3, 4, entry.SERIES),
    assumes=("Assumes $ρ ~ N$, Poisson steps, and all positions of an attractor equally likely.",),
    has_methods=True,
    holds=lambda m: [WIDE_START, SMOOTH, no_waiting(m)],
    source=Source("V", 2, cites=("Eq. (46)", "Eq. (56)")),
    cautions=lambda m: list(_kinetic_cautions(m)),
)


def _kinetic_cautions(m: int) -> Iterator[str]:
    if m > KINETIC.reach.exact:
        yield "Only the first three terms at large $Δ$ are known; the rest is of order $1/(NΔ)$."
    yield f"Too low below $Δ ≈ {waiting_edge(m):g}$, where waiting effects set in."


def _three_terms(question: "Question") -> Derived:
    from mganalytic.explain.kinetic import large_delta_series as words
    from mganalytic.theory.kinetic import large_delta_series as theory

    if (question.series or 0) > _KNOWN_TERMS:
        raise LimitError(f"--series is limited to {_KNOWN_TERMS} terms at m = {question.m}")
    return theory.variance(question.memory).told_by(words.variance)


def expanded(found: Derived, question: "Question") -> Derived:
    """Return a kinetic result's first terms at large Δ, if the question asks for a series."""
    if question.series is None:
        return found
    from mganalytic.explain.kinetic import expansion as words
    from mganalytic.theory.kinetic import expansion as theory

    narrate = partial(words.first_terms, label=question.entry.quantity.label)
    return theory.first_terms(found, question.series).told_by(narrate, words.remarks)


def _waiting(question: "Question") -> Derived:
    from mganalytic.explain.kinetic import waiting as words
    from mganalytic.theory.kinetic import waiting as theory

    finite = bool(question.point.name)
    if not question.sampled:
        return theory.variance(finite).told_by(words.variance, words.remarks)
    from mganalytic.catalogue import waiting_from_games

    found = waiting_from_games.variance(question.memory, finite, question.sampling)
    return found.told_by(words.variance, words.remarks)


WAITING: Entry = Entry(
    VARIANCE,
    "waiting",
    _waiting,
    Reach(1, 2, entry.SAMPLED),
    assumes=("Assumes $ρ ≫ N ≫ 1$.",),
    reads=lambda question: bool(question.point.name),
    samples=4000,
    holds=lambda m: [Bound("Delta", "≤", waiting_edge(m))],
    if_neglected="waiting effects make this value too low",
)

NEAR_TRANSITION = Failure(
    lambda at: 0.27 < at["alpha"] < 0.45,
    "Near the transition at $α_c ≈ 0.337$, games settle slowly and differ widely, and this value "
    "can be less than half of theirs: use simulate.",
)
FEW_AGENTS = Failure(
    lambda at: at["N"] < min(63, AGENTS_PER_STATE * 2 ** at["m"]),
    "The mean field is for many agents, and needs $N ≥ 63$: use simulate.",
)
_FEW_STATES = Failure(
    lambda at: at["m"] < 5,
    "The mean field is for many states, and needs $m ≥ 5$: leave out --regime, and give $m$, $N$ "
    "and a diversity, for a closer value.",
)
_CLASSIC_GAME = Failure(
    lambda at: (
        not at["exogenous"]
        and at["alpha"] < 0.3
        and at["rho"] <= min(0.05, max(0.01, 2 * at["alpha"]))
    ),
    "With so little diversity, as in the classic game, all states are visited nearly equally "
    "often, and the mean field can be far too low: the crossover regime corrects for that, "
    "from $R = 1$.",
)
_LINEAR_ONSET = Failure(
    lambda at: (
        1 <= at["Delta"] <= 6 and (AGENTS_PER_STATE * at["alpha"] < 1 or 3 * at["N"] > 4 ** at["m"])
    ),
    "The linear payoff starts to oscillate at $Δ = 2$. With so many agents for so few states, the "
    "oscillation gathers in one or two of them, and this value can be far too low: leave out "
    "--regime for the closer of this and the cascade.",
)


def _mean_field(question: "Question") -> Derived:
    from mganalytic.explain.mean_field import both_phases as words
    from mganalytic.theory.mean_field import both_phases as theory

    found = theory.variance(question.m, question.point, question.rules.payoff)
    return found.told_by(words.variance, words.remarks)


FIELD: Entry = Entry(
    VARIANCE,
    "mean-field",
    _mean_field,
    Reach(0, MAX_M, entry.MEAN_FIELD),
    assumes=(
        "Assumes large $N$ and $D$ at a fixed $α = D/N$, and below $α_c$ that the game wanders as "
        "if at a temperature. No constant is fitted.",
    ),
    reads=whole_point,
    games=(PAPERS, EXOGENOUS),
    takes_zero=True,
    takes_alpha=True,
    failures=(FEW_AGENTS, NEAR_TRANSITION, _FEW_STATES, _CLASSIC_GAME),
    credit=lambda m: entry.PARTLY_PUBLISHED,
    cautions=lambda m: [labels.FOUR_TIMES],
)
LINEAR_FIELD: Entry = replace(
    FIELD,
    games=(LINEAR, LINEAR | EXOGENOUS),
    failures=(FEW_AGENTS, NEAR_TRANSITION, _FEW_STATES, _LINEAR_ONSET),
)


def _any_memory(question: "Question") -> Derived:
    from mganalytic.explain.default import any_memory as words
    from mganalytic.theory.default import any_memory as theory

    found = theory.variance(question.memory, question.point, question.rules.traits >= EXOGENOUS)
    return found.told_by(words.variance, words.remarks)


CROSSOVER: Entry = Entry(
    VARIANCE,
    "crossover",
    _any_memory,
    Reach(3, MAX_M, entry.MEAN_FIELD),
    assumes=("An approximation, made to cover every diversity.",),
    reads=whole_point,
    biases=Biases.AT_LEAST_ONE,
    failures=(FEW_AGENTS, NEAR_TRANSITION),
    dense_up_to=1,
    credit=lambda m: entry.NEW if m <= CROSSOVER.reach.exact else entry.PARTLY_PUBLISHED,
    spans_regimes=True,
)
