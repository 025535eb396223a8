"""All the equations, by number."""

from mganalytic.paper.numbering import game, kinetic, low_diversity, other_quantities

ENTRIES = {
    entry.number: entry
    for part in (game, low_diversity, kinetic, other_quantities)
    for entry in part.ENTRIES
}
