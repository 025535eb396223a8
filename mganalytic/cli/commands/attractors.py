"""The commands on attractors."""

from mganalytic.cli.commands.shared import SEED, command, examples, flag, memory, option
from mganalytic.inputs import limits

command(
    "attractors",
    "The attractor (de Bruijn) sequences, or their number.",
    examples(
        "attractors --m 2", "attractors --m 6 --count", "attractors --m 5 --random 3 --seed 1"
    ),
    memory(
        f"Memory size: up to {limits.MAX_SEQUENCE_M}, or {limits.MAX_LISTED_M} for the whole list."
    ),
    flag("--count", "Give only their number."),
    option("--limit", "K", "Give the first K."),
    option("--random", "K", "Give K uniformly random ones."),
    SEED,
)
