"""A public function hands its arguments to `answered`, which returns its result or results."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

import sympy as sp

from mganalytic.api.options import SWEPT, read
from mganalytic.catalogue.entry import Derived, Quantity
from mganalytic.catalogue.moved_points import moved, to_whole_N
from mganalytic.catalogue.question import Question
from mganalytic.errors import ConvergenceError, LimitError, NoTheoryError
from mganalytic.inputs import lists
from mganalytic.inputs.limits import MAX_SAMPLED_SWEEP
from mganalytic.notes import NO_THEORY, Note, announce
from mganalytic.progress import track
from mganalytic.results.result import Result
from mganalytic.results.sweep import Results
from mganalytic.theory.derivation import Derivation
from mganalytic.trust.placing import placed

Derivations = dict[Hashable, Derived]  # those made so far in one call, by their question's key

# The command line sets this, to print a sweep's rows as they come. After each point it is given
# all the questions, and the results so far.
on_row: ContextVar[Callable[[Sequence[Question], Results], None]] = ContextVar("on_row")


def answer(question: Question, shared: Derivations, kind: type[Result] = Result) -> Result:
    """Return the result of a question that has been `placed`, deriving it unless it is shared."""
    if question.no_theory:
        why = Note(NO_THEORY, f"{question.no_theory[0].upper()}{question.no_theory[1:]}.")
        return kind(question, Derivation(sp.nan, None, warning=why))
    if (key := question.key) not in shared:
        shared[key] = question.entry.derive(question)
    return kind(question, shared[key])


def answered(quantity: Quantity, m: Any, regime: str | None, **options: Any) -> Result | Results:
    """Return a quantity in each regime and at each point that the arguments ask for."""
    by_memory, many = read(quantity, m, regime, **options)
    questions: list[Question] = []
    left_out: dict[str, None] = {}
    for by_regime in by_memory:
        questions += _within_reach(by_regime, left_out)
    if all(question.no_theory for question in questions):
        raise NoTheoryError(questions[0].no_theory)
    if (sampled := sum(question.sampled for question in questions)) > MAX_SAMPLED_SWEEP:
        raise lists.too_many(sampled, MAX_SAMPLED_SWEEP, "a sweep of sampled results")
    whole = gathered(questions, Results([], many, left_out), (m, *map(options.get, SWEPT)))
    return whole if many or len(by_memory[0]) > 1 else whole[0]


def _placed_if_possible(question: Question) -> Question:
    try:
        return placed(question)
    except NoTheoryError as refusal:
        question = moved(question, *to_whole_N(question.m, question.point))
        return replace(question, no_theory=str(refusal))


def _within_reach(by_regime: list[list[Question]], left_out: dict[str, None]) -> list[Question]:
    """Return one memory's questions, leaving out a regime that cannot answer, unless none can."""
    accepted, refusals = [], []
    for questions in by_regime:
        try:
            accepted += list(map(_placed_if_possible, questions))
        except LimitError as refusal:
            refusals.append(refusal)
            left_out[f"No {questions[0].regime} result: {refusal}"] = None
    if not accepted:
        # Of regimes side by side, the middle one reaches furthest.
        raise refusals[len(refusals) // 2]
    return accepted


def gathered(
    questions: Sequence[Question], whole: Results, typed: Iterable[Any], kind: type[Result] = Result
) -> Results:
    """Add each question's result to `whole`, and warn once. `typed` are the swept arguments."""
    shared: Derivations = {}
    watcher = on_row.get(None) if whole._swept else None
    for question in track(questions, len(questions), "Sweeping"):
        try:
            result = answer(question, shared, kind)
            _ = result.value  # so that the work is done while the progress bar counts it
        except (NoTheoryError, ConvergenceError) as refusal:
            if len(questions) == 1:
                raise
            result = answer(replace(question, no_theory=str(refusal)), shared, kind)
        whole.append(result)
        if watcher:
            watcher(questions, whole)
    announce(whole._warnings)
    return whole._following(typed)
