"""The catalogue lists every result on offer, as one entry for each quantity and regime.

`entry` says what an entry is, and a `question` looks one up. `variance`, `fickle`, `transient` and
`predictability` hold the entries of the paper's game, and `other_games` the rest. `averages` makes
an entry for a user's own polynomial. Nothing here loads SymPy until a result is derived.
"""

from functools import cache

from mganalytic.catalogue import fickle, other_games, predictability, transient, variance
from mganalytic.catalogue.entry import Entry, Method
from mganalytic.game.rules import Traits

QUANTITIES = {
    quantity.name: quantity
    for quantity in (
        variance.VARIANCE,
        fickle.FICKLE,
        transient.CONVERGENCE,
        transient.WEALTH,
        predictability.PREDICTABILITY,
        transient.RELAXATION,
    )
}
_EVERY = [entry for each in QUANTITIES.values() for entry in each.entries()] + other_games.ENTRIES
ALL = [entry for entry in _EVERY if not entry.only_by_default]

# Each regime's first entry, which is for the paper's game if any is.
ENTRIES: dict[str, dict[str, Entry]] = {name: {} for name in QUANTITIES}
for _entry in ALL:
    ENTRIES[_entry.quantity.name].setdefault(_entry.regime, _entry)
FROM_CELLS = transient.FROM_CELLS

METHODS = {
    "midpoint": Method("midpoint"),
    "counted": Method(
        "counted",
        regime="kinetic",
        most=2,
        why_no_further="past it a gap can be negative; use --method midpoint",
        notes=(
            "The counted method is exact under that flat measure. Real basins are not flat, so "
            "neither method is closer to simulation everywhere.",
        ),
    ),
}


@cache
def serving(quantity: str, traits: Traits, by_default: bool = False) -> dict[str, Entry]:
    """Return the entries of a quantity that serve a game with these traits, by regime."""
    entries = _EVERY if by_default else ALL
    return {x.regime: x for x in entries if x.quantity.name == quantity and traits in x.games}
