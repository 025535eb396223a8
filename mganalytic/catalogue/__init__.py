"""Every result on offer, as one entry for each quantity and regime. Nothing here loads SymPy.

`entry` says what an entry is. `variance`, `fickle`, `transient` and `predictability` hold those of
the paper's game, and `other_games` the rest. `averages` makes one for a user's own polynomial.
A `request` looks one up, and `waiting_from_games` is the one derivation that plays games.
"""

from functools import cache

from mganalytic.catalogue import fickle, other_games, predictability, transient, variance
from mganalytic.catalogue.entry import Entry, Method
from mganalytic.game.rules import Traits

ALL = [*variance.ENTRIES, *fickle.ENTRIES, *transient.ENTRIES, *predictability.ENTRIES]
ALL += other_games.ENTRIES

QUANTITIES = {entry.quantity.name: entry.quantity for entry in ALL}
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
def serving(quantity: str, traits: Traits) -> dict[str, Entry]:
    """The entries of a quantity that serve a game, by regime."""
    return {x.regime: x for x in ALL if x.quantity.name == quantity and traits in x.games}
