"""A question is answered at the nearest point that has a result, in the regime that fits."""

from dataclasses import replace

from mganalytic import catalogue
from mganalytic.catalogue.moved_points import MOVES, moved, to_whole_N
from mganalytic.catalogue.question import Question
from mganalytic.errors import LimitError, NoTheoryError
from mganalytic.trust import advice, ranges


def _fallen_back(question: Question) -> Question:
    """Return the question in the default regime if that reaches, or else in one that holds."""
    quantity = catalogue.QUANTITIES[question.quantity]
    entries = catalogue.serving(quantity.name, question.rules.traits)
    if quantity.default in entries and question.memory <= entries[quantity.default].reach.most:
        return replace(question, regime=quantity.default)
    for regime in (name for name in quantity.fallbacks if name in entries):
        other = ranges.as_regime(question, regime)
        if ranges.answers(other) if other.entry.above_transition else advice.holds(other):
            return replace(other, by_default=True)
    at = f"m = {question.m}, N = {question.point.N}"
    raise NoTheoryError(
        f"no result of ours holds for the {quantity.title.lower()} at {at} and this diversity; "
        + advice.instead(question)
    )


def _check_reach(question: Question) -> None:
    """Raise an error if the question's memory or phase is beyond its entry or its method."""
    entry, m, method = question.entry, question.memory, catalogue.METHODS[question.method]
    if m > entry.reach.most:
        raise (NoTheoryError if question.by_default else LimitError)(
            f"--m is limited to {entry.reach.most} for {question.quantity} in the {entry.regime} "
            f"regime; {advice.instead(question)}"
        )
    if entry.has_methods and method.most is not None and m > method.most:
        raise LimitError(
            f"--m is limited to {method.most} for --method {method.name}, "
            f"since {method.why_no_further}"
        )
    if entry.above_transition and ranges.below_transition(question):
        raise NoTheoryError(
            f"the {entry.regime} regime has {question.quantity} only above α_c ≈ 0.337; "
            + advice.instead(question)
        )


def placed(question: Question) -> Question:
    """Return the question as it will be answered, or refuse it if no result reaches it."""
    question = moved(question, *to_whole_N(question.m, question.point))
    question = question.entry.settle(question)
    if question.by_default and question.entry.quantity.fallbacks:
        question = _fallen_back(question)
    _check_reach(question)
    entry = question.entry
    question = moved(question, *MOVES[entry.biases](question.point))
    if entry.sample_needs_R and question.sampled and question.point.name != "R":
        raise LimitError(
            f"--m is limited to {entry.reach.exact} for a {entry.regime} formula; "
            "give --R for a sampled value"
        )
    return question
