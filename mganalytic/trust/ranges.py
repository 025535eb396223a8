"""Whether a point lies in the range that the catalogue gives for a result."""

from collections import defaultdict
from math import log2, nan

from mganalytic import catalogue
from mganalytic.catalogue.entry import Entry
from mganalytic.catalogue.request import Request
from mganalytic.catalogue.variance import dominant_regime
from mganalytic.game.parameters import Point
from mganalytic.render.text import greek
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.trust.notes import Note


def _known(point: Point) -> dict[str, float]:
    """Rounded, so that moving to the nearest odd R does not carry a point over a border."""
    return {name: float(f"{value:.3g}") for name, value in point.approximate().items()}


def zone(m: int, point: Point) -> str:
    """The regime that dominates at this point."""
    return dominant_regime(m, _known(point))


def out_of_range(entry: Entry, m: int, point: Point) -> Note | None:
    """A warning that names the regime that fits, if this one does not."""
    sparse = point.N is not None and AGENTS_PER_STATE * 2**m > point.N
    if sparse and not entry.takes_alpha and m <= entry.dense_up_to:
        others = catalogue.ENTRIES[entry.quantity.name].values()
        able = [f"--regime {x.regime}" for x in others if m > x.dense_up_to]
        return Note(
            "out-of-range",
            f"Outside the range of the paper's regimes, which needs N ≥ "
            f"{AGENTS_PER_STATE} × 2^m so that the strategies are dense: "
            f"use {' or '.join([*able, 'simulate'])}.",
        )
    known = _known(point)
    if point.alpha is not None or point.N is not None:
        known["alpha"] = float(point.alpha) if point.alpha else 2**m / (point.N or 1)
    for bound in entry.holds(m):
        if bound.name in known and not bound.holds(known[bound.name]):
            symbol = greek(bound.name)
            return Note(
                "out-of-range",
                f"Outside the {entry.regime} regime's range, which needs {symbol} "
                f"{bound.relation} {bound.limit:g} (here {symbol} = {known[bound.name]:.3g}): "
                f"{_advice(entry, m, point)}.",
            )
    return None


def failure(request: Request) -> Note | None:
    """A warning, if the point lies where the result is known to fail."""
    point = request.point
    known = defaultdict(lambda: nan, point.approximate(), m=request.memory)
    if point.N:
        known |= {"N": point.N, "alpha": 2**request.memory / point.N}
    if request.m is None:
        known["alpha"] = float(point.alpha or nan)
        if point.alpha and point.N:
            known["m"] = log2(point.alpha * point.N)
    for region in request.entry.failures:
        if request.payoff in region.payoffs and region.applies(known):
            return Note("out-of-range", region.text)
    return None


def _advice(entry: Entry, m: int, point: Point) -> str:
    others = catalogue.ENTRIES[entry.quantity.name]
    fits = others.get(zone(m, point), entry)
    widest = others[entry.quantity.widest]
    if fits is entry or fits.reach.most < m <= widest.reach.most:
        fits = widest
    advice = f"the {fits.regime} regime fits here"
    if fits.if_neglected:
        advice = f"{fits.if_neglected}, and {advice}"
    return advice if m <= fits.reach.most else f"{advice}; at this m only simulate reaches it"
