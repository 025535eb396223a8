"""The variance in each regime, and the borders of the regimes. The other quantities follow it."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from mganalytic.catalogue import entry
from mganalytic.catalogue.entry import Biases, Bound, Entry, Failure, Recipe, Route, Source
from mganalytic.explain import labels
from mganalytic.game.rules import EXOGENOUS, LINEAR, PAPERS
from mganalytic.inputs.limits import MAX_DIGITS, MAX_M
from mganalytic.theory.default.borders import AGENTS_PER_STATE, waiting_edge

if TYPE_CHECKING:
    from mganalytic.catalogue.request import Request

VARIANCE = entry.Quantity(
    "variance",
    "Variance of decisions",
    labels.VARIANCE,
    summary="The variance of decisions, sigma^2/N.",
    example="--m 2 --regime kinetic --explain",
    default="crossover",
    widest="crossover",
    side_by_side=("multinomial", "scaling", "kinetic"),
    most_digits=MAX_DIGITS,
    possible=lambda N: (1 / (4 * N), N / 4),
)

SMOOTH = Bound("R", "≥", 50)  # the bias distribution is nearly flat across an attractor
SELF_AVERAGING = Bound("Delta", "≥", 30)  # the steps hardly fluctuate
NARROW_START = Bound("rho", "≤", 0.01)  # the game starts next to the origin
WIDE_START = Bound("rho", "≥", 0.1)  # it starts all over a cell


def no_waiting(m: int) -> Bound:
    return Bound("Delta", "≥", waiting_edge(m))


def dominant_regime(m: int, known: Mapping[str, float]) -> str:
    """The zone in which these values of R and Delta lie; either may be missing."""
    if "Delta" in known and not SELF_AVERAGING.holds(known["Delta"]):
        return "kinetic" if no_waiting(m).holds(known["Delta"]) else "waiting"
    return "multinomial" if "R" in known and not SMOOTH.holds(known["R"]) else "scaling"


def _multinomial(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain import multinomial as words
    from mganalytic.theory import multinomial as theory

    if ask.sampled:
        sample = partial(theory.sampled_variance, ask.memory, int(ask.point.value), ask.sampling)
        return Recipe(sample, words.sampled_variance)
    return Recipe(partial(theory.variance, ask.memory), words.variance)


def _scaling(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain import scaling as words
    from mganalytic.theory import scaling as theory

    return Recipe(partial(theory.variance, ask.memory), words.variance)


def _series(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.kinetic import large_delta_series as words
    from mganalytic.theory.kinetic import large_delta_series as theory

    return Recipe(partial(theory.variance, ask.memory), words.variance)


def _kinetic(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.kinetic import kinetic_sampling as words
    from mganalytic.theory.kinetic import kinetic_sampling as theory

    if ask.route.how == entry.SERIES:
        return _series(ask)
    derive = partial(theory.variance, ask.memory, ask.method)
    return Recipe(derive, words.variance, words.variance_remarks)


def _any_memory(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.default import any_memory as words
    from mganalytic.theory.default import any_memory as theory

    derive = partial(theory.variance, ask.memory, ask.point, ask.rules.traits >= EXOGENOUS)
    return Recipe(derive, words.variance, words.remarks)


def _waiting(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.kinetic import waiting as words
    from mganalytic.theory.kinetic import waiting as theory

    if not ask.sampled:
        return Recipe(partial(theory.variance, bool(ask.point.name)), words.variance, words.remarks)
    from mganalytic.catalogue import waiting_from_games as games

    derive = partial(games.variance, ask.memory, bool(ask.point.name), ask.sampling)
    return Recipe(derive, words.variance, words.remarks)


def _mean_field(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.mean_field import both_phases as words
    from mganalytic.theory.mean_field import both_phases as theory

    derive = partial(theory.variance, ask.m, ask.point, ask.payoff)
    return Recipe(derive, words.variance, words.remarks)


MULTINOMIAL = Entry(
    VARIANCE,
    "multinomial",
    _multinomial,
    (Route(4), Route(10, entry.SAMPLED, needs_R=True)),
    assumes=("Assumes R ≪ N, and that a component of A with mean zero keeps its first sign.",),
    holds=lambda m: [NARROW_START, SELF_AVERAGING],
    source=Source("III", 2, cites=("Eq. (26)", "Eq. (27)")),
    biases=Biases.ODD,
)
SCALING = Entry(
    VARIANCE,
    "scaling",
    _scaling,
    (Route(MAX_M),),
    assumes=("Assumes large R and Δ ≫ 1, so that all steps have one length.",),
    holds=lambda m: [SMOOTH, SELF_AVERAGING],
    source=Source("IV", MAX_M, cites=("Eqs. (32) to (34)",)),
)
_THREE_TERMS = ("These are the first three terms at large Δ; the rest is of order 1/(NΔ).",)
KINETIC = Entry(
    VARIANCE,
    "kinetic",
    _kinetic,
    (Route(3), Route(4, entry.SERIES, notes=_THREE_TERMS)),
    assumes=("Assumes ρ ~ N, Poisson steps, and all positions of an attractor equally likely.",),
    holds=lambda m: [WIDE_START, SMOOTH, no_waiting(m)],
    source=Source("V", 2, cites=("Eq. (46)", "Eq. (56)")),
    has_methods=True,
    cautions=lambda m: [f"Too low below Δ ≈ {waiting_edge(m):g}, where waiting effects set in."],
)

NEAR_TRANSITION = Failure(
    lambda at: 0.27 < at["alpha"] < 0.45,
    "Near the transition at α_c ≈ 0.337, games settle slowly and differ widely, and this value can "
    "be less than half of theirs: use simulate.",
    payoffs=("step", "linear"),
)
FEW_AGENTS = Failure(
    lambda at: at["N"] < min(63, AGENTS_PER_STATE * 2 ** at["m"]),
    "The mean field is for many agents, and needs N ≥ 63: use simulate.",
    payoffs=("step", "linear"),
)
_FEW_STATES = Failure(
    lambda at: at["m"] < 5,
    "The mean field is for many states, and needs m ≥ 5: leave out --regime, and give m, N "
    "and a diversity, for a closer value.",
    payoffs=("step", "linear"),
)
_CLASSIC_GAME = Failure(
    lambda at: (
        not at["exogenous"]
        and at["alpha"] < 0.3
        and at["rho"] <= min(0.05, max(0.01, 2 * at["alpha"]))
    ),
    "With so little diversity, as in the classic game, all states are visited nearly equally "
    "often, and the mean field can be far too low: the crossover regime corrects for that, "
    "from R = 1.",
)
_LINEAR_ONSET = Failure(
    lambda at: (
        1 <= at["Delta"] <= 6 and (AGENTS_PER_STATE * at["alpha"] < 1 or 3 * at["N"] > 4 ** at["m"])
    ),
    "The linear payoff starts to oscillate at Δ = 2. With so many agents for so few states, the "
    "oscillation gathers in one or two of them, and this value can be far too low: leave out "
    "--regime for the closer of this and the cascade.",
    payoffs=("linear",),
)
FIELD = Entry(
    VARIANCE,
    "mean-field",
    _mean_field,
    (Route(MAX_M, entry.MEAN_FIELD),),
    assumes=(
        "Assumes large N and D at a fixed α = D/N, and below α_c that the game wanders as if at a "
        "temperature. No constant is fitted.",
    ),
    cautions=lambda m: [labels.FOUR_TIMES],
    games=(PAPERS, EXOGENOUS, LINEAR, LINEAR | EXOGENOUS),
    takes_alpha=True,
    takes_zero=True,
    failures=(FEW_AGENTS, NEAR_TRANSITION, _FEW_STATES, _CLASSIC_GAME, _LINEAR_ONSET),
)
CROSSOVER = Entry(
    VARIANCE,
    "crossover",
    _any_memory,
    (Route(3), Route(MAX_M, entry.MEAN_FIELD)),
    assumes=("An approximation that joins the regimes at the limits that they share.",),
    biases=Biases.AT_LEAST_ONE,
    spans_regimes=True,
    dense_up_to=1,
    failures=(FEW_AGENTS, NEAR_TRANSITION),
)

WAITING = Entry(
    VARIANCE,
    "waiting",
    _waiting,
    (Route(1), Route(2, entry.SAMPLED, samples=4000)),
    assumes=("Assumes ρ ≫ N ≫ 1.",),
    holds=lambda m: [Bound("Delta", "≤", waiting_edge(m))],
    if_neglected="waiting effects make this value too low",
)


ENTRIES = [MULTINOMIAL, SCALING, KINETIC, CROSSOVER, WAITING, FIELD]
