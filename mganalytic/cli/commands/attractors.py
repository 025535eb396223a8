"""This command lists or counts the attractor sequences."""

import click

from mganalytic import inputs
from mganalytic.cli.commands.shared import SEED, command, examples, flag, memory, option, program
from mganalytic.inputs import limits
from mganalytic.render.base import FORMATS

_FORMATS = (*FORMATS, "graphml", "records")

command(
    "attractors",
    "The attractor (de Bruijn) sequences, or their number.",
    "The graphml format is the de Bruijn graph, with the steps of the first sequence listed. "
    "The records format is JSON that pandas and JavaScript read at any m.\n\n"
    + examples(
        "attractors --m 2",
        "attractors --m 6 --count",
        "attractors --m 5 --random 3 --seed 1",
        "attractors --m 3 --format graphml",
    ),
    memory(
        f"Memory size: up to {limits.MAX_SEQUENCE_M}, or {limits.MAX_LISTED_M} for the whole list."
    ),
    flag("--count", "Give only their number."),
    option("--limit", "K", "Give the first K."),
    option("--random", "K", "Give K uniformly random ones."),
    SEED,
)

for each in program.commands["attractors"].params:
    if isinstance(each, click.Option) and each.name == "format":
        each.help = f"{', '.join(_FORMATS)}."
        each.callback = lambda context, parameter, value: inputs.choice("format", value, _FORMATS)
