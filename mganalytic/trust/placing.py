"""Where a request is answered: at the nearest point that has a result, in the regime that fits."""

from dataclasses import replace

from mganalytic import catalogue
from mganalytic.catalogue.entry import Biases
from mganalytic.catalogue.request import Request
from mganalytic.errors import LimitError
from mganalytic.theory.default import borders
from mganalytic.trust import advice, ranges
from mganalytic.trust.moved_points import MOVES, to_whole_N
from mganalytic.trust.notes import Note

Placed = tuple[Request, tuple[Note, ...]]


def _closer(request: Request) -> Placed:
    """The linear payoff's default is named for the theory that has the larger part in it."""
    point, moves = request.point, ()
    if borders.cascade(request.memory).at({"N": point.N or 0}):
        point, moves = MOVES[Biases.NOT_ZERO](point)  # type: ignore[assignment]
    request = replace(request, point=point)
    share = request.entry.recipe(request).derive().working.share
    return replace(request, regime="cascade" if share >= 0.5 else "mean-field"), moves


def _fallen_back(request: Request) -> Request:
    """The default regime if it reaches, and otherwise a result that holds at the point."""
    quantity = catalogue.QUANTITIES[request.quantity]
    entries = catalogue.serving(quantity.name, request.rules.traits)
    if quantity.default in entries and request.memory <= entries[quantity.default].reach.most:
        return replace(request, regime=quantity.default)
    for regime in (name for name in quantity.fallbacks if name in entries):
        other = ranges.as_regime(request, regime)
        if ranges.answers(other) if other.entry.above_transition else advice.holds(other):
            return replace(other, by_default=True)
    at = f"m = {request.m}, N = {request.point.N}"
    raise LimitError(
        f"no result of ours holds for the {quantity.title.lower()} at {at} and this diversity; "
        + advice.instead(request)
    )


def _check_reach(request: Request) -> None:
    entry, m, method = request.entry, request.memory, catalogue.METHODS[request.method]
    if m > entry.routes[-1].most:
        raise LimitError(
            f"--m is limited to {entry.reach.most} for {request.quantity} in the {entry.regime} "
            f"regime; {advice.instead(request)}"
        )
    if entry.has_methods and method.most is not None and m > method.most:
        raise LimitError(
            f"--m is limited to {method.most} for --method {method.name}, "
            f"since {method.why_no_further}"
        )
    if entry.above_transition and ranges.below_transition(request):
        raise LimitError(
            f"the {entry.regime} regime has {request.quantity} only above α_c ≈ 0.337; "
            + advice.instead(request)
        )


def placed(asked: Request) -> Placed:
    """The request as it will be answered, and notes that say how its point was moved."""
    point, moves = to_whole_N(asked.m, asked.point)
    request = asked if point is asked.point else replace(asked, point=point)
    if request.takes_closer:
        request, more = _closer(request)
        moves += more
    elif request.by_default and request.entry.quantity.fallbacks:
        request = _fallen_back(request)
    _check_reach(request)
    entry = request.entry
    point, more = MOVES[entry.biases](request.point)
    if request.route.needs_R and point.name != "R":
        raise LimitError(
            f"--m is limited to {entry.reach.exact} for a {entry.regime} formula; "
            "give --R for a sampled value"
        )
    if point is not asked.point:
        request = replace(request, point=point, typed=asked.point)
    return request, moves + more
