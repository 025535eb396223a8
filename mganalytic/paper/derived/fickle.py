"""These are our values for Sec. VI, on the fraction of fickle agents."""

from mganalytic.game.basins import basin_weights
from mganalytic.paper.derived.shared import Values, first_sequence, for_both_memories
from mganalytic.theory import fickle
from mganalytic.theory.kinetic import kinetic_sampling, smallest_attractors
from mganalytic.theory.kinetic.classes import fickle_classes


def _type_count(m: int) -> int:
    """Return the number of fickle types, which must be the same on every attractor."""
    (count,) = {len(fickle.types(attractor)) for attractor in basin_weights(m)}
    return count


def _two_agents_suffice() -> bool:
    made = [agent.switches for agent in fickle_classes(first_sequence(2))]
    return all(any(part <= times for times in made) for part in ({0, 1, 2, 3, 4}, {5, 6, 7}))


VALUES: Values = {
    "mean-types-m1": lambda: tuple(fickle.mean_type_counts(1).values()),
    "fewest-agents-m2": lambda: len(smallest_attractors.fewest_agents(2)[1]),
    "two-agent-example": _two_agents_suffice,
} | for_both_memories(
    {
        "fickle-type-count-m{}": _type_count,
        "m{}fickle": lambda m: fickle.multinomial(m).expr,
        "m{}scale": lambda m: fickle.scaling(m).expr,
        "m{}ficklek": lambda m: kinetic_sampling.fickle(m).expr,
        "fickle-limits-m{}": lambda m: tuple(kinetic_sampling.fickle(m).limits.values()),
    }
)
