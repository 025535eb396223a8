"""From requests to results: refuse what the catalogue does not reach, and derive the rest."""

from dataclasses import replace

from mganalytic import catalogue
from mganalytic.errors import LimitError
from mganalytic.limits import MAX_SIMULATED_M
from mganalytic.request import Derivations, Request
from mganalytic.results.answer import Answer
from mganalytic.results.moves import MOVES
from mganalytic.results.notes import Note, announce
from mganalytic.results.result import Result
from mganalytic.results.sweep import Results
from mganalytic.results.versions import versions


def _check_reach(request: Request) -> None:
    """Refuse an m past the limit, naming what to use instead."""
    entry, m, method = request.entry, request.m, catalogue.METHODS[request.method]
    if m > entry.reach.most:
        siblings = catalogue.ENTRIES[request.quantity].values()
        others = [f"--regime {other.regime}" for other in siblings if m <= other.reach.most]
        if m <= MAX_SIMULATED_M:
            others.append("the simulate command")
        raise LimitError(
            f"--m is limited to {entry.reach.most} for {request.quantity} in the {entry.regime} "
            f"regime; use {' or '.join(others[-2:]) or 'variance --regime scaling'}"
        )
    if entry.has_methods and method.most is not None and m > method.most:
        raise LimitError(
            f"--m is limited to {method.most} for --method {method.name}, "
            f"since {method.why_no_further}"
        )


def answer(request: Request, derive: Derivations | None = None) -> Answer:
    _check_reach(request)
    entry = request.entry
    point, moves = MOVES[entry.biases](request.point)
    if request.route.needs_R and point.name != "R":
        raise LimitError(
            f"--m is limited to {entry.reach.exact} for a {entry.regime} formula; "
            "give --R for a sampled value"
        )
    request = replace(request, point=point)
    found = (derive or Derivations())(request)
    return Answer(request, found, moves, None if found.error is None else versions())


def results(by_regime: list[list[Request]]) -> Result | Results:
    """A regime that cannot answer is left out, unless none can."""
    derive, swept = Derivations(), by_regime[0][0].point.swept
    found: list[Result] = []
    refusals = {}
    for requests in by_regime:
        try:
            found += [Result(answer(request, derive)) for request in requests]
        except LimitError as refusal:
            refusals[requests[0].regime] = refusal
    if not found:
        # Of regimes side by side, the middle one reaches furthest.
        raise list(refusals.values())[len(refusals) // 2]
    left_out = (Note("left-out", f"No {name} result: {why}") for name, why in refusals.items())
    whole = found[0] if len(by_regime) == 1 and not swept else Results(found, swept, left_out)
    announce(Note(**warning) for warning in whole.warnings)
    return whole
