"""Whether a point lies in the range that the catalogue gives for a result."""

from mganalytic import catalogue
from mganalytic.entry import Entry
from mganalytic.game.parameters import Point
from mganalytic.render.text import greek
from mganalytic.results.notes import Note


def _known(point: Point) -> dict[str, float]:
    """Rounded, so that moving to the nearest odd R does not carry a point over a border."""
    return {name: float(f"{value:.3g}") for name, value in point.approximate().items()}


def zone(m: int, point: Point) -> str:
    """The regime that dominates at this point."""
    return catalogue.dominant_regime(m, _known(point))


def out_of_range(entry: Entry, m: int, point: Point) -> Note | None:
    """A warning that names the regime that fits, if this one does not."""
    sparse = point.N is not None and catalogue.AGENTS_PER_STATE * 2**m > point.N
    if sparse and not entry.takes_alpha:
        return Note(
            "out-of-range",
            f"Outside the range of every regime, which needs N ≥ {catalogue.AGENTS_PER_STATE} × "
            "2^m so that the strategies are dense: use simulate.",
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


def _advice(entry: Entry, m: int, point: Point) -> str:
    others = catalogue.ENTRIES[entry.quantity.name]
    fits = others.get(zone(m, point), entry)
    if fits is entry:
        fits = others[entry.quantity.widest]
    advice = f"the {fits.regime} regime fits here"
    if fits.if_neglected:
        advice = f"{fits.if_neglected}, and {advice}"
    return advice if m <= fits.reach.most else f"{advice}; at this m only simulate reaches it"
