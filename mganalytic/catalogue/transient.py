"""The entries of the quantities that the transient sets: two times, and the wealth spread."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf
from typing import TYPE_CHECKING

from mganalytic.catalogue.entry import SAMPLED, Biases, Derived, Entry, Failure, Reach, Source
from mganalytic.catalogue.variance import MULTINOMIAL, NARROW_START, SCALING, VARIANCE
from mganalytic.explain import labels
from mganalytic.inputs.limits import MAX_CONVERGENCE_DIGITS
from mganalytic.notes import Note

if TYPE_CHECKING:
    from mganalytic.catalogue.question import Question

CONVERGENCE = replace(
    VARIANCE,
    name="convergence",
    title="Convergence time",
    label=labels.CONVERGENCE,
    entries=lambda: _TIMES,
    summary="The mean convergence time.",
    example="--m 1 --cell=-4,7",
    widest="scaling",
    possible=lambda N: (0, inf),
    most_digits=MAX_CONVERGENCE_DIGITS,
    if_too_low=(
        "A real game has two times. It comes near the origin in about the theory's time, and then "
        "wanders there until it locks into an exact cycle, which simulate counts as convergence. "
        "`relaxation` gives the first time, which the theory predicts far better."
    ),
)
RELAXATION = replace(
    CONVERGENCE,
    name="relaxation",
    title="Relaxation time",
    label=labels.RELAXATION,
    entries=lambda: _RELAXATIONS,
    summary="The mean time to come near the origin.",
    example="--m 5 --N 4095 --rho 20",
    if_too_low="",
)
WEALTH = replace(
    VARIANCE,
    name="wealth",
    title="Wealth spread",
    label=labels.WEALTH,
    entries=lambda: _SPREADS,
    summary="The wealth spread W.",
    example="--m 2 --regime scaling",
    widest="scaling",
    possible=lambda N: (0, inf),
    if_too_low="With few agents some games never reach the origin, and their wealth keeps growing.",
)
_AS_IN_SCALING = (
    "This is the scaling result: kinetic sampling and waiting shape the attractor, not the "
    "transient that sets this quantity, and at small $ρ$ it is the multinomial one."
)
_SLOWED = (
    "Steps shrink as the payoffs grow (Sec. IX), so for $N$ agents the result is taken at the "
    "diversity $ρ/(1 − πα)$, where $α = 2^m/N$. This correction is new."
)
_DIVERGES = Note(
    "diverges",
    "The theory diverges: from $α = 2^m/N = 1/π$ the steps vanish before the game reaches the "
    "origin (Sec. IX), so it finds no attractor there and the spread of wealth grows without end.",
)
_GAMES_TAKE_LONGER = (
    "Simulated games take longer to lock into a cycle, most at small $R$ and large $m$, as their "
    "steps fluctuate. `relaxation` gives the time to come near the origin."
)
_RELAXED = (
    "A game has relaxed when every state has been won by both bits. The $2D$ steps that this "
    "takes on an attractor are not counted, so the time is close to the paper's $τ$ (Sec. VII)."
)


def _multinomial_convergence(question: "Question") -> Derived:
    from mganalytic.explain.transient import convergence as words
    from mganalytic.theory.transient import convergence as theory

    if question.sampled:
        found = theory.sampled_multinomial(question.memory, question.sampling)
        return found.told_by(words.multinomial)
    return theory.multinomial(question.memory).told_by(words.multinomial)


def _scaling_convergence(question: "Question", stretch: float = 1) -> Derived:
    from mganalytic.explain.transient import convergence as words
    from mganalytic.theory.transient import convergence as theory

    if question.cells is not None:
        return theory.from_cells(question.cells, question.state).told_by(words.from_cells)
    if question.sampled:
        diversity = question.diversity and stretch * question.diversity
        found = theory.sampled_scaling(question.memory, diversity, question.sampling)
        return found.told_by(words.sampled_scaling, words.scaling_remarks)
    return theory.scaling_at_m1().told_by(words.scaling_at_m1)


def _multinomial_relaxation(question: "Question") -> Derived:
    from mganalytic.explain.transient import relaxation as words

    return _multinomial_convergence(question).told_by(words.multinomial)


def _scaling_relaxation(question: "Question") -> Derived:
    from mganalytic.explain.transient import relaxation as words
    from mganalytic.explain.transient.convergence import scaling_remarks
    from mganalytic.theory.transient import relaxation as theory

    if question.cells is not None:
        return theory.from_cells(question.cells, question.state).told_by(words.from_cells)
    found = theory.sampled_scaling(question.memory, question.diversity, question.sampling)
    return found.told_by(words.sampled_scaling, scaling_remarks)


def _multinomial_wealth(question: "Question") -> Derived:
    from mganalytic.explain.transient import wealth as words
    from mganalytic.theory.transient import wealth as theory

    if question.sampled:
        found = theory.sampled_multinomial(question.memory, question.sampling)
        return found.told_by(words.sampled_multinomial)
    return theory.multinomial(question.memory).told_by(words.multinomial)


def _scaling_wealth(question: "Question", stretch: float = 1) -> Derived:
    from mganalytic.explain.transient import wealth as words
    from mganalytic.theory.transient import wealth as theory

    if question.cells is not None:
        return theory.from_cells(question.cells, question.state).told_by(words.from_cells)
    if question.sampled:
        diversity = question.diversity and stretch * question.diversity
        found = theory.sampled_scaling(question.memory, diversity, question.sampling)
        return found.told_by(words.sampled_scaling, words.scaling_remarks)
    return theory.scaling(question.memory).told_by(words.scaling)


def _slowed(scaling: Callable[..., Derived], question: "Question") -> Derived:
    """Return the `scaling` result at the diversity ρ/(1 − πα)."""
    from mganalytic.explain.transient import shrinking_steps as words
    from mganalytic.theory.transient import shrinking_steps as theory

    m, N, label = question.memory, question.point.N, question.entry.quantity.label
    if N is None:
        return scaling(question)
    if (stretch := theory.stretch(m, N)) == inf:
        found = theory.diverged(m).told_by(partial(words.diverged, label))
        return replace(found, warning=_DIVERGES)
    plain = scaling(question, stretch)
    return theory.slowed(plain, m).told_by(partial(words.slowed, label), plain.remarks)


_SPARSE = Failure(
    lambda known: known["alpha"] > 0.1,
    "Outside the range of this result, which needs $N ≥ 10 × 2^m$. With fewer agents some games "
    "never reach the origin, so use simulate.",
)

_TIME = Entry(
    CONVERGENCE,
    "multinomial",
    _multinomial_convergence,
    Reach(4, 10, SAMPLED),
    assumes=(),
    holds=lambda m: [NARROW_START],
    source=Source("VII", 1, cites=("the text before Eq. (68)",)),
    biases=Biases.ODD,
)
_RELAXATION = replace(_TIME, quantity=RELAXATION, derive=_multinomial_relaxation, source=None)
_SPREAD = replace(
    _TIME,
    quantity=WEALTH,
    derive=_multinomial_wealth,
    source=Source("VIII", 1, cites=("Table VII",)),
)


def _entries(
    low: Entry, derive: Callable[..., Derived], exact_to: int, law: str | None, *caveats: str
) -> list[Entry]:
    """Return a quantity's entries: the multinomial `low`, and its scaling result everywhere else.

    If the paper has a `law` for the quantity at large ρ, its crossover feels the complexity.
    """
    if source := low.source:
        source = source._replace(only_limits=True, cites=(f"{law} and {source.cites[0]}",))
    borrowed = Entry(
        low.quantity,
        "kinetic",
        derive,
        Reach(exact_to, 10, SAMPLED),
        assumes=(_AS_IN_SCALING, *caveats),
        reads=lambda question: question.sampled and question.diversity,
        source=source,
    )
    crossover = replace(borrowed, regime="crossover", spans_regimes=True)
    if law:
        crossover = replace(
            crossover,
            derive=partial(_slowed, derive),
            assumes=(_AS_IN_SCALING, _SLOWED, *caveats),
            reads=lambda question: (question.point.N, borrowed.reads(question)),
            dense_up_to=0,
            failures=(_SPARSE,),
        )
    return [
        replace(low, assumes=(*MULTINOMIAL.assumes, *caveats)),
        replace(borrowed, regime="scaling", assumes=(*SCALING.assumes, *caveats)),
        borrowed,
        crossover,
        replace(borrowed, regime="waiting"),
    ]


_TIMES: list[Entry] = _entries(_TIME, _scaling_convergence, 1, "Eq. (69)", _GAMES_TAKE_LONGER)
_SPREADS: list[Entry] = _entries(_SPREAD, _scaling_wealth, 2, "Eq. (70)")
_RELAXATIONS: list[Entry] = _entries(_RELAXATION, _scaling_relaxation, 0, None, _RELAXED)

# With --cell: one walk, in place of the average over starting cells.
FROM_CELLS = {
    entry.quantity.name: replace(entry, reach=Reach(6, 6), source=source)
    for entry, source in (
        (_TIMES[1], Source("VII", 1, cites=("the five cases before Eq. (68)",))),
        (_SPREADS[1], Source("VIII", 1, cites=("the text before Eq. (70)",))),
        (_RELAXATIONS[1], None),
    )
}
