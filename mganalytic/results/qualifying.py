"""The notes that qualify a result say where it comes from, what it assumes, and how it was had."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from mganalytic import catalogue
from mganalytic.catalogue.entry import whole_point
from mganalytic.catalogue.question import Question
from mganalytic.notes import Note
from mganalytic.symbolic.rounding import exact_length, float_at
from mganalytic.symbolic.symbols import missing
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.theory.derivation import Derivation
from mganalytic.trust import ranges

if TYPE_CHECKING:
    from mganalytic.results.result import Result

_CLOSE_SERIES = 0.01  # a series that is further than this from its formula gets a warning

_CALIBRATED = Note(
    "calibrated",
    "A constant is added to $σ$, which matters at small $Δ$. It is calibrated on simulation: one "
    "number for this memory.",
)


def formula_notes(question: Question, found: Derivation[Any]) -> Iterator[Note]:
    """Yield where the result comes from and what it assumes, whatever the point."""
    if question.no_theory:
        return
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
    if question.no_theory:
        return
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


def truncated(result: "Result") -> Note | None:
    """Return a warning if the first terms of a series are not close to the whole formula here."""
    whole, value = result._derivation.whole, result.value
    if whole is None or value is None:
        return None
    if missing(whole.expr, result._question.point):
        return Note("truncated", "The terms that are left out depend on $Δ$: give a diversity.")
    true = float_at(whole.expr, result._question.point)
    if abs(value - true) <= _CLOSE_SERIES * abs(true):
        return None
    return Note("truncated", f"The series is poor at this $Δ$: the whole formula gives {true:.6g}.")


def _idle_options(result: "Result") -> Iterator[Note]:
    """Yield a note for each option that was given, and that this result has no use for."""
    question = result._question
    reasons: dict[str, str] = {}
    if not question.entry.has_methods:
        reasons["method"] = reasons["series"] = "it is for the kinetic variance and fickle fraction"
    if not result._sampled:
        reasons["samples"] = reasons["seed"] = "this result is not sampled"
    elif result._is_number and question.digits:
        text = "--digits has no effect in text or LaTeX here: the standard error sets the digits."
        yield Note("no-effect", text)
    for option, reason in reasons.items():
        if option in question.options:
            yield Note("no-effect", f"--{option} has no effect here: {reason}.")


def provisos(result: "Result", alone: bool = True) -> Iterator[Note]:
    """Yield what every format must say of a sound value. The points of a sweep say it alike."""
    question, found = result._question, result._derivation
    if question.no_theory:
        return
    yield from question.entry.provisos(question, found, alone)
    yield from _idle_options(result)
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
