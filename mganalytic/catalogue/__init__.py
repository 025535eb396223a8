"""Every result on offer, as one entry for each quantity and regime. Nothing here loads SymPy.

`entry` says what an entry is. `variance`, `fickle`, `transient` and `predictability` hold them.
A `request` looks one up, and `waiting_from_games` is the one derivation that plays games.
"""

from mganalytic.catalogue import fickle, predictability, transient, variance
from mganalytic.catalogue.entry import Method

_ALL = [*variance.ENTRIES, *fickle.ENTRIES, *transient.ENTRIES, *predictability.ENTRIES]

QUANTITIES = {entry.quantity.name: entry.quantity for entry in _ALL}
ENTRIES = {name: {x.regime: x for x in _ALL if x.quantity.name == name} for name in QUANTITIES}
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
