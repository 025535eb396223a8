"""These are the entries of what the transient sets: two times, and the wealth spread.

Each quantity has a module of its own name in `theory/transient` and in `explain/transient`. The
modules have functions of the same names, so one set of entries serves all three.
"""

from dataclasses import replace
from functools import partial
from importlib import import_module
from math import inf
from types import ModuleType
from typing import TYPE_CHECKING

from mganalytic.catalogue.entry import (
    SAMPLED,
    Biases,
    Derived,
    Entry,
    Failure,
    Quantity,
    Reach,
    Source,
)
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
    "origin (Sec. IX), so it finds no attractor there. The time to converge is infinite, and the "
    "spread of wealth grows without end.",
)
_SPARSE = Failure(
    lambda known: known["alpha"] > 0.1,
    "Outside the range of this result, which needs $N ≥ 10 × 2^m$. With fewer agents some games "
    "never reach the origin, so use simulate.",
)
_GAMES_TAKE_LONGER = (
    "Simulated games take longer to lock into a cycle, most at small $R$ and large $m$, as their "
    "steps fluctuate. `relaxation` gives the time to come near the origin."
)
_RELAXED = (
    "A game has relaxed when every state has been won by both bits. The $2D$ steps that this "
    "takes on an attractor are not counted, so the time is close to the paper's $τ$ (Sec. VII)."
)


def _modules(question: "Question") -> tuple[ModuleType, ModuleType]:
    """Return the theory and the words that are named for the question's quantity."""
    theory = import_module(f"mganalytic.theory.transient.{question.quantity}")
    return theory, import_module(f"mganalytic.explain.transient.{question.quantity}")


def _multinomial(question: "Question") -> Derived:
    theory, words = _modules(question)
    if question.sampled:
        found = theory.sampled_multinomial(question.memory, question.sampling)
        return found.told_by(words.multinomial)
    return theory.multinomial(question.memory).told_by(words.multinomial)


def _scaling(question: "Question", stretch: float = 1) -> Derived:
    """Return the scaling result. A sample is drawn at `stretch` times the diversity."""
    theory, words = _modules(question)
    if not question.sampled:
        return theory.scaling(question.memory).told_by(words.scaling)
    diversity = question.diversity and stretch * question.diversity
    found = theory.sampled_scaling(question.memory, diversity, question.sampling)
    if diversity:
        return found.told_by(words.sampled_scaling)
    return found.told_by(words.sampled_scaling, _law_at_large_rho)


def _law_at_large_rho(found: Derived) -> list[str]:
    return ["This is the law at large $ρ$; give $ρ$, or $N$ and $R$, for a finite $ρ$."]


def _slowed(question: "Question") -> Derived:
    """Return the scaling result at the diversity ρ/(1 − πα)."""
    from mganalytic.explain.transient import shrinking_steps as words
    from mganalytic.theory.transient import shrinking_steps as theory

    m, N, label = question.memory, question.point.N, question.entry.quantity.label
    if N is None:
        return _scaling(question)
    if (stretch := theory.stretch(m, N)) == inf:
        found = theory.diverged(m).told_by(partial(words.diverged, label))
        return replace(found, warning=_DIVERGES)
    plain = _scaling(question, stretch)
    return theory.slowed(plain, m).told_by(partial(words.slowed, label), plain.remarks)


def _from_cells(question: "Question") -> Derived:
    theory, words = _modules(question)
    return theory.from_cells(question.cells, question.state).told_by(words.from_cells)


def _entries(
    quantity: Quantity, exact_to: int, *caveats: str, low: Source | None = None, law: str = ""
) -> list[Entry]:
    """Return a quantity's multinomial entry, and its scaling result for every other regime.

    The paper may have the `low` diversity result, and a `law` at large ρ. The crossover of such a
    quantity feels the complexity.
    """
    multinomial = Entry(
        quantity,
        "multinomial",
        _multinomial,
        Reach(4, 10, SAMPLED),
        assumes=(*MULTINOMIAL.assumes, *caveats),
        holds=lambda m: [NARROW_START],
        source=low,
        biases=Biases.ODD,
    )
    kinetic = Entry(
        quantity,
        "kinetic",
        _scaling,
        Reach(exact_to, 10, SAMPLED),
        assumes=(_AS_IN_SCALING, *caveats),
        reads=lambda question: question.sampled and question.diversity,
        source=low and low._replace(only_limits=True, cites=(f"{law} and {low.cites[0]}",)),
    )
    crossover = replace(kinetic, regime="crossover", spans_regimes=True)
    if law:
        crossover = replace(
            crossover,
            derive=_slowed,
            assumes=(_AS_IN_SCALING, _SLOWED, *caveats),
            reads=lambda question: (question.point.N, kinetic.reads(question)),
            dense_up_to=0,
            failures=(_SPARSE,),
        )
    scaling = replace(kinetic, regime="scaling", assumes=(*SCALING.assumes, *caveats))
    return [multinomial, scaling, kinetic, crossover, replace(kinetic, regime="waiting")]


_LOW_TIME = Source("VII", 1, cites=("the text before Eq. (68)",))
_TIMES: list[Entry] = _entries(CONVERGENCE, 1, _GAMES_TAKE_LONGER, low=_LOW_TIME, law="Eq. (69)")
_SPREADS: list[Entry] = _entries(
    WEALTH, 2, low=Source("VIII", 1, cites=("Table VII",)), law="Eq. (70)"
)
_RELAXATIONS: list[Entry] = _entries(RELAXATION, 0, _RELAXED)

# With --cell: one walk, in place of the average over starting cells.
FROM_CELLS = {
    entry.quantity.name: replace(entry, derive=_from_cells, reach=Reach(6, 6), source=source)
    for entry, source in (
        (_TIMES[1], Source("VII", 1, cites=("the five cases before Eq. (68)",))),
        (_SPREADS[1], Source("VIII", 1, cites=("the text before Eq. (70)",))),
        (_RELAXATIONS[1], None),
    )
}
