"""The notes that qualify a result say where it comes from, what it assumes, and how it was had."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from mganalytic import catalogue
from mganalytic.catalogue.entry import whole_point
from mganalytic.catalogue.question import Question
from mganalytic.notes import Note
from mganalytic.symbolic.rounding import exact_length
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.theory.derivation import Derivation
from mganalytic.trust import ranges

if TYPE_CHECKING:
    from mganalytic.results.result import Result

_CALIBRATED = Note(
    "calibrated",
    "A constant is added to $σ$, which matters at small $Δ$. It is calibrated on simulation: one "
    "number for this memory.",
)


def formula_notes(question: Question, found: Derivation[Any]) -> Iterator[Note]:
    """Yield where the result comes from and what it assumes, whatever the point."""
    entry, method = question.entry, catalogue.METHODS[question.method]
    yield Note("origin", entry.origin(question.memory, method))
    yield from (Note("assumption", text) for text in entry.assumes)
    yield from (Note("caution", text) for text in entry.cautions(question.memory))
    if entry.reads is not whole_point:
        yield from (Note("remark", text) for text in found.remarks(found))
    if entry.has_methods:
        yield from (Note("remark", text) for text in method.notes)


def point_notes(result: "Result") -> Iterator[Note]:
    """Yield what is said of the result at its own point."""
    question, found = result._question, result._derivation
    if question.entry.reads is whole_point:
        yield from (Note("remark", text) for text in found.remarks(found))
    dense = (question.point.N or 0) >> question.memory >= AGENTS_PER_STATE
    if question.entry.spans_regimes and question.point.complete and dense:
        zone = ranges.zone(question.memory, question.effective)
        yield Note("zone", f"The {zone} regime dominates here.")
    yield from result._measured.notes
    if result._sampled:
        samples, seed = question.sampling
        yield Note("sampled", f"Sampled: {samples} draws with seed {seed}.")


def provisos(result: "Result", alone: bool = True) -> Iterator[Note]:
    """Yield what every format must say of a sound value. The points of a sweep say it alike."""
    question, found = result._question, result._derivation
    yield from question.entry.provisos(question, found, alone)
    if found.calibrated:
        yield _CALIBRATED
    if result._digits != question.digits and result._is_number:
        yield Note("digits", f"The equations are solved to at most {result._digits} digits.")


def notes(result: "Result") -> Iterator[Note]:
    """Yield all of the result's notes, with the warnings first."""
    yield from (*result._warnings, *result._question.moves, *provisos(result))
    yield from (*result._formula_notes(), *point_notes(result))
    if result.exact is not None and not exact_length(result.exact):
        yield Note("too-long", "The exact value is too long to print; the formula gives it.")
