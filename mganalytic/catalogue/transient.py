"""The convergence time and the wealth spread, which the transient sets."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING

from mganalytic.catalogue.entry import SAMPLED, Biases, Derived, Entry, Reach, Source
from mganalytic.catalogue.variance import MULTINOMIAL, NARROW_START, SCALING, VARIANCE
from mganalytic.explain import labels
from mganalytic.inputs.limits import MAX_CONVERGENCE_DIGITS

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
)
_AS_IN_SCALING = (
    "This is the scaling result: kinetic sampling and waiting shape the attractor, not the "
    "transient that sets this quantity, and at small $ρ$ it is the multinomial one."
)
_GAMES_TAKE_LONGER = (
    "Simulated games take longer, most at small $R$ and large $m$, as steps fluctuate."
)


def _multinomial_convergence(question: "Question") -> Derived:
    from mganalytic.explain.transient import convergence as words
    from mganalytic.theory.transient import convergence as theory

    if question.sampled:
        found = theory.sampled_multinomial(question.memory, question.sampling)
        return found.told_by(words.sampled_multinomial)
    return theory.multinomial(question.memory).told_by(words.multinomial)


def _scaling_convergence(question: "Question") -> Derived:
    from mganalytic.explain.transient import convergence as words
    from mganalytic.theory.transient import convergence as theory

    if question.cells is not None:
        return theory.from_cells(question.cells, question.state).told_by(words.from_cells)
    if question.sampled:
        found = theory.sampled_scaling(question.memory, question.diversity, question.sampling)
        return found.told_by(words.sampled_scaling, words.scaling_remarks)
    return theory.scaling_at_m1().told_by(words.scaling_at_m1)


def _multinomial_wealth(question: "Question") -> Derived:
    from mganalytic.explain.transient import wealth as words
    from mganalytic.theory.transient import wealth as theory

    if question.sampled:
        found = theory.sampled_multinomial(question.memory, question.sampling)
        return found.told_by(words.sampled_multinomial)
    return theory.multinomial(question.memory).told_by(words.multinomial)


def _scaling_wealth(question: "Question") -> Derived:
    from mganalytic.explain.transient import wealth as words
    from mganalytic.theory.transient import wealth as theory

    if question.cells is not None:
        return theory.from_cells(question.cells, question.state).told_by(words.from_cells)
    if question.sampled:
        found = theory.sampled_scaling(question.memory, question.diversity, question.sampling)
        return found.told_by(words.sampled_scaling, words.scaling_remarks)
    return theory.scaling(question.memory).told_by(words.scaling)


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
_SPREAD = replace(
    _TIME,
    quantity=WEALTH,
    derive=_multinomial_wealth,
    source=Source("VIII", 1, cites=("Table VII",)),
)


def _entries(
    low: Entry, derive: Callable[["Question"], Derived], exact_to: int, law: str, *caveats: str
) -> list[Entry]:
    """The scaling result, whose limit is the `law`, holds the `low` one and serves elsewhere."""
    assert low.source is not None
    source = low.source._replace(only_limits=True, cites=(f"{law} and {low.source.cites[0]}",))
    borrowed = Entry(
        low.quantity,
        "kinetic",
        derive,
        Reach(exact_to, 10, SAMPLED),
        assumes=(_AS_IN_SCALING, *caveats),
        reads=lambda question: question.sampled and question.diversity,
        source=source,
    )
    return [
        replace(low, assumes=(*MULTINOMIAL.assumes, *caveats)),
        replace(borrowed, regime="scaling", assumes=(*SCALING.assumes, *caveats)),
        borrowed,
        replace(borrowed, regime="crossover", spans_regimes=True),
        replace(borrowed, regime="waiting"),
    ]


_TIMES: list[Entry] = _entries(_TIME, _scaling_convergence, 1, "Eq. (69)", _GAMES_TAKE_LONGER)
_SPREADS: list[Entry] = _entries(_SPREAD, _scaling_wealth, 2, "Eq. (70)")

# With --cell: one walk, in place of the average over starting cells.
FROM_CELLS = {
    entry.quantity.name: replace(entry, reach=Reach(6, 6), source=source)
    for entry, source in (
        (_TIMES[1], Source("VII", 1, cites=("the five cases before Eq. (68)",))),
        (_SPREADS[1], Source("VIII", 1, cites=("the text before Eq. (70)",))),
    )
}
