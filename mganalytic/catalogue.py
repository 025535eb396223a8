"""Every result that mganalytic offers: one entry for each quantity and regime.

The functions, the command line and its help, the choice of regime, the refusals, `check` and the
manual all read this. Derivations and narrators are named and not imported, so `--help` stays quick.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mganalytic.entry import (
    EXACT,
    MEAN_FIELD,
    SAMPLED,
    SERIES,
    Biases,
    Bound,
    Entry,
    Failure,
    Method,
    Quantity,
    Route,
    Source,
)
from mganalytic.explain import labels
from mganalytic.limits import MAX_CONVERGENCE_DIGITS, MAX_DIGITS, MAX_M
from mganalytic.theory.borders import AGENTS_PER_STATE as AGENTS_PER_STATE
from mganalytic.theory.borders import cyclic
from mganalytic.theory.borders import waiting_edge as waiting_edge

# The quantities

PAPER_REGIMES = ("multinomial", "scaling", "kinetic")

VARIANCE = Quantity(
    "variance",
    "Variance of decisions",
    labels.VARIANCE,
    summary="The variance of decisions, sigma^2/N.",
    example="--m 2 --regime kinetic --explain",
    default="crossover",
    widest="crossover",
    side_by_side=PAPER_REGIMES,
    most_digits=MAX_DIGITS,
)
FICKLE = replace(
    VARIANCE,
    name="fickle",
    title="Fraction of fickle agents",
    label=labels.FICKLE,
    summary="The fraction of fickle agents.",
    example="--m 2 --regime multinomial --R 3",
)
CONVERGENCE = replace(
    VARIANCE,
    name="convergence",
    title="Convergence time",
    label=labels.CONVERGENCE,
    summary="The mean convergence time.",
    example="--m 1 --cell=-4,7",
    widest="scaling",
    most_digits=MAX_CONVERGENCE_DIGITS,
)
WEALTH = replace(
    VARIANCE,
    name="wealth",
    title="Wealth spread",
    label=labels.WEALTH,
    summary="The wealth spread W.",
    example="--m 2 --regime scaling",
    widest="scaling",
)
PREDICTABILITY = replace(
    VARIANCE,
    name="predictability",
    title="Predictability",
    label=labels.PREDICTABILITY,
    summary="The predictability H.",
    example="--alpha 1 --explain",
    side_by_side=("scaling", "mean-field"),
    vanishes_below_transition=True,
)

# The borders between the regimes

_SMOOTH = Bound("R", "≥", 50)  # the bias distribution is nearly flat across an attractor
_SELF_AVERAGING = Bound("Delta", "≥", 30)  # the steps hardly fluctuate
_NARROW_START = Bound("rho", "≤", 0.01)  # the game starts next to the origin
_WIDE_START = Bound("rho", "≥", 0.1)  # it starts all over a cell


def _no_waiting(m: int) -> Bound:
    return Bound("Delta", "≥", waiting_edge(m))


def dominant_regime(m: int, known: Mapping[str, float]) -> str:
    """The zone in which these values of R and Delta lie; either may be missing."""
    if "Delta" in known and not _SELF_AVERAGING.holds(known["Delta"]):
        return "kinetic" if _no_waiting(m).holds(known["Delta"]) else "waiting"
    return "multinomial" if "R" in known and not _SMOOTH.holds(known["R"]) else "scaling"


def _route(most: int, name: str, how: str = EXACT, remarks: str = "", **rest: Any) -> Route:
    """The usual case: the narrator has the derivation's name, and any remarks are beside it."""
    said = f"explain.{name.partition('.')[0]}.{remarks}" if remarks else None
    return Route(most, f"theory.{name}", f"explain.{name}", how, remarks=said, **rest)


# The steady state

_MULTINOMIAL = Entry(
    VARIANCE,
    "multinomial",
    (
        _route(4, "multinomial.variance"),
        _route(10, "multinomial.sampled_variance", SAMPLED, needs_R=True),
    ),
    assumes=("Assumes R ≪ N, and that a component of A with mean zero keeps its first sign.",),
    holds=lambda m: [_NARROW_START, _SELF_AVERAGING],
    source=Source("III", 2, cites=("Eq. (26)", "Eq. (27)")),
    biases=Biases.ODD,
)
_SCALING = Entry(
    VARIANCE,
    "scaling",
    (_route(MAX_M, "scaling.variance"),),
    assumes=("Assumes large R and Δ ≫ 1, so that all steps have one length.",),
    holds=lambda m: [_SMOOTH, _SELF_AVERAGING],
    source=Source("IV", MAX_M, cites=("Eqs. (32) to (34)",)),
)
_THREE_TERMS = ("These are the first three terms at large Δ; the rest is of order 1/(NΔ).",)
_KINETIC = Entry(
    VARIANCE,
    "kinetic",
    (
        _route(3, "kinetic.variance", remarks="variance_remarks"),
        _route(4, "expansion.variance", SERIES, notes=_THREE_TERMS),
    ),
    assumes=("Assumes ρ ~ N, Poisson steps, and all positions of an attractor equally likely.",),
    holds=lambda m: [_WIDE_START, _SMOOTH, _no_waiting(m)],
    source=Source("V", 2, cites=("Eq. (46)", "Eq. (56)")),
    has_methods=True,
    cautions=lambda m: [f"Too low below Δ ≈ {waiting_edge(m):g}, where waiting effects set in."],
)
_MATCHED = Entry(
    FICKLE,
    "crossover",
    (_route(1, "crossover.fickle_on_plane"), _route(3, "crossover.fickle_fraction")),
    assumes=("A matched approximation across the regimes, with no fitted constant.",),
    holds=lambda m: [] if m == 1 else [_no_waiting(m)],
    biases=Biases.AT_LEAST_ONE,
    spans_regimes=True,
)

# Any memory

_NEAR_TRANSITION = Failure(
    lambda at: 0.27 < at["alpha"] < 0.45,
    "Near the transition at α_c ≈ 0.337, games settle slowly and differ widely, and this value can "
    "be less than half of theirs: use simulate.",
    payoffs=("step", "linear"),
)
_FEW_AGENTS = Failure(
    lambda at: at["N"] < min(63, AGENTS_PER_STATE * 2 ** at["m"]),
    "The mean field is for many agents, and needs N ≥ 63: use simulate.",
    payoffs=("step", "linear"),
)
_FEW_STATES = Failure(
    lambda at: at["m"] < 5,
    "The mean field is for many states, and needs m ≥ 5: for the step payoff the crossover regime "
    "fits here.",
    payoffs=("step", "linear"),
)
_CLASSIC_GAME = Failure(
    lambda at: at["alpha"] < 0.3 and at["rho"] <= min(0.05, max(0.01, 2 * at["alpha"])),
    "With so little diversity, as in the classic game, the states are visited in lockstep, and the "
    "mean field can be far too low: the crossover regime corrects for that, from R = 1.",
)
_LINEAR_ONSET = Failure(
    lambda at: (
        1 <= at["Delta"] <= 6 and (AGENTS_PER_STATE * at["alpha"] < 1 or 3 * at["N"] > 4 ** at["m"])
    ),
    "The linear payoff starts to oscillate at Δ = 2. With so many agents for so few states, the "
    "oscillation gathers in one or two of them, and this value can be far too low: use simulate.",
    payoffs=("linear",),
)
_MEAN_FIELD = Entry(
    VARIANCE,
    "mean-field",
    (_route(MAX_M, "mean_field.variance", MEAN_FIELD, remarks="remarks"),),
    assumes=(
        "Assumes large N and D at a fixed α = D/N, and below α_c that the game wanders as if at a "
        "temperature. No constant is fitted.",
    ),
    cautions=lambda m: [labels.FOUR_TIMES],
    payoffs=("step", "linear"),
    takes_alpha=True,
    takes_zero=True,
    failures=(_FEW_AGENTS, _NEAR_TRANSITION, _FEW_STATES, _CLASSIC_GAME, _LINEAR_ONSET),
)
_JOINED = _route(3, "any_memory.variance", remarks="remarks")
_CROSSOVER = Entry(
    VARIANCE,
    "crossover",
    (_JOINED, replace(_JOINED, most=MAX_M, how=MEAN_FIELD)),
    assumes=("A matched approximation across the regimes.",),
    biases=Biases.AT_LEAST_ONE,
    spans_regimes=True,
    dense_up_to=1,
    failures=(_FEW_AGENTS, _NEAR_TRANSITION),
)

_CYCLES = Failure(
    lambda at: at["alpha"] < 0.27 and (at["m"] < 6 or at["Delta"] > cyclic(int(at["m"])).start),
    "Here the game can end on a short cycle, whose H is not 0: the crossover regime includes it.",
)
_SOME_CYCLES = Failure(
    lambda at: (
        at["alpha"] < 1
        and at["Delta"] < max(_SELF_AVERAGING.limit, cyclic(int(at["m"])).end)
        and (at["m"] < 6 or at["Delta"] > cyclic(int(at["m"])).start)
    ),
    "Here the steps fluctuate, or only some games end on a short cycle, so this H is a rough "
    "interpolation: use simulate.",
)
_PREDICTABLE = [
    replace(
        _SCALING,
        quantity=PREDICTABILITY,
        routes=(_route(MAX_M, "predictability.in_scaling"),),
        assumes=(*_SCALING.assumes, "Assumes that the game ends on a cycle of period 2D."),
        holds=lambda m: [_SMOOTH, _SELF_AVERAGING, Bound("Delta", "≥", cyclic(m).end)],
        source=None,
        cautions=_MEAN_FIELD.cautions,
    ),
    replace(
        _CROSSOVER,
        quantity=PREDICTABILITY,
        routes=(_route(MAX_M, "predictability.joined", MEAN_FIELD),),
        assumes=(
            "The mean field's H, plus the predictable share of the variance of short cycles.",
        ),
        cautions=_MEAN_FIELD.cautions,
        failures=(*_CROSSOVER.failures, _SOME_CYCLES),
    ),
    replace(
        _MEAN_FIELD,
        quantity=PREDICTABILITY,
        routes=(_route(MAX_M, "mean_field.predictability", MEAN_FIELD, remarks="remarks"),),
        failures=(_FEW_AGENTS, _NEAR_TRANSITION, _CYCLES),
    ),
]


def _waiting_routes(name: str) -> tuple[Route, ...]:
    derived = _route(1, f"waiting.{name}", remarks="remarks")
    played = replace(derived, most=2, derive=f"joint.waiting.{name}", how=SAMPLED, samples=4000)
    return derived, played


_WAITING = Entry(
    VARIANCE,
    "waiting",
    _waiting_routes("variance"),
    assumes=("Assumes ρ ≫ N ≫ 1.",),
    holds=lambda m: [Bound("Delta", "≤", waiting_edge(m))],
    if_neglected="waiting effects make this value too low",
)


def _fickle(like: Entry, *routes: Route, cites: tuple[str, ...] = ()) -> Entry:
    """The fickle fraction has the variance's range and assumptions, regime by regime."""
    source = Source("VI", len(cites), cites=cites) if cites else None
    return replace(like, quantity=FICKLE, routes=routes, source=source)


_STEADY = [
    _MULTINOMIAL,
    _SCALING,
    _KINETIC,
    _CROSSOVER,
    _WAITING,
    _MEAN_FIELD,
    _fickle(
        _MULTINOMIAL,
        _route(3, "fickle.multinomial"),
        _route(10, "fickle.sampled_multinomial", SAMPLED, needs_R=True),
        cites=("Eq. (60)", "Eq. (61)"),
    ),
    _fickle(
        _SCALING,
        _route(3, "fickle.scaling", remarks="scaling_remarks"),
        _route(10, "fickle.sampled_scaling", SAMPLED, remarks="scaling_remarks"),
        cites=("Eq. (62)", "Eq. (63)"),
    ),
    _fickle(
        _KINETIC,
        _route(3, "kinetic.fickle", remarks="fickle_remarks"),
        cites=("Eq. (64)", "Eq. (67)"),
    ),
    _MATCHED,
    _fickle(_WAITING, *_waiting_routes("fickle")),
]

# The transient

_AS_IN_SCALING = (
    "This is the scaling result: kinetic sampling and waiting shape the attractor, not the "
    "transient that sets this quantity, and at small ρ it is the multinomial one."
)
_GAMES_TAKE_LONGER = "Simulated games take longer, most at small R and large m, as steps fluctuate."


def _transient(
    quantity: Quantity, source: Source, law: str, exact: Route, *caveats: str
) -> list[Entry]:
    """The scaling result contains the multinomial one, and serves in every other regime.

    `source` is that of the multinomial result, and `law` cites the limit at large ρ.
    """
    module = quantity.name
    multinomial = Entry(
        quantity,
        "multinomial",
        (_route(4, f"{module}.multinomial"), _route(10, f"{module}.sampled_multinomial", SAMPLED)),
        assumes=(*_MULTINOMIAL.assumes, *caveats),
        holds=lambda m: [_NARROW_START],
        source=source,
        biases=Biases.ODD,
    )
    scaling = Entry(
        quantity,
        "scaling",
        (exact, _route(10, f"{module}.sampled_scaling", SAMPLED, remarks="scaling_remarks")),
        assumes=(*_SCALING.assumes, *caveats),
        source=source._replace(only_limits=True, cites=(f"{law} and {source.cites[0]}",)),
    )
    borrowed = replace(scaling, assumes=(_AS_IN_SCALING, *caveats))
    return [
        multinomial,
        scaling,
        replace(borrowed, regime="kinetic"),
        replace(borrowed, regime="crossover", spans_regimes=True),
        replace(borrowed, regime="waiting"),
    ]


_TRANSIENT = [
    *_transient(
        CONVERGENCE,
        Source("VII", 1, cites=("the text before Eq. (68)",)),
        "Eq. (69)",
        _route(1, "convergence.scaling_on_plane"),
        _GAMES_TAKE_LONGER,
    ),
    *_transient(
        WEALTH, Source("VIII", 1, cites=("Table VII",)), "Eq. (70)", _route(2, "wealth.scaling")
    ),
]

# What the rest of the package reads

_ALL = [*_STEADY, *_TRANSIENT, *_PREDICTABLE]

QUANTITIES = {entry.quantity.name: entry.quantity for entry in _ALL}
REGIMES = tuple(dict.fromkeys(entry.regime for entry in _ALL))
ENTRIES = {name: {x.regime: x for x in _ALL if x.quantity.name == name} for name in QUANTITIES}

# With --cell: one walk, in place of the average over starting cells.
FROM_CELLS = {
    name: replace(
        ENTRIES[name]["scaling"], routes=(_route(6, f"{name}.from_cells"),), source=source
    )
    for name, source in (
        (CONVERGENCE.name, Source("VII", 1, cites=("the five cases before Eq. (68)",))),
        (WEALTH.name, Source("VIII", 1, cites=("the text before Eq. (70)",))),
    )
}

PAYOFFS = ("step", "linear")

METHODS = {
    "midpoint": Method("midpoint"),
    "counted": Method(
        "counted",
        regime="kinetic",
        most=2,
        why_no_further="past it a gap can be negative; use --method midpoint",
        notes=(
            "The counted method is exact under that flat measure. Real basins are not flat, so "
            "neither method is closer to simulation everywhere.",
        ),
    ),
}
