"""The command `figure` draws one figure, or lists them all."""

from typing import Any

import click

import mganalytic as mg
from mganalytic.cli.commands.shared import WORKERS, command, examples, memory, option, print_result
from mganalytic.cli.output import write

_EFFORT = ("samples", "seed", "workers")


def _note_idle(options: list[str], what: str) -> None:
    for name in options:
        click.echo(f"Note: --{name} has no effect on {what}.", err=True)


def _figure(name: str, /, format: str, **arguments: Any) -> int:
    if "name" not in arguments:
        print_result(name, format, **arguments)
        _note_idle([x for x in _EFFORT if x in arguments], "the list of figures")
        return 0
    if "out" not in arguments and "data" not in arguments:
        raise click.UsageError("Give --out FILE, ending in .png, .svg or .pdf, or --data FILE.")
    drawing: Any = mg.figure(**arguments)
    write("\n".join(map(str, drawing._files)))  # noqa: SLF001
    idle = [x for x in _EFFORT if x in arguments and x not in drawing._heeds]  # noqa: SLF001
    _note_idle(idle if format == "text" else [*idle, "format"], "this figure")
    return 0


command(
    "figure",
    "A figure, the paper's or ours; without NAME, their list.",
    examples(
        "figure",
        "figure variance-m1 --out variance.png --data variance.csv",
        "figure de-bruijn --m 3 --sequence 2 --out graph.pdf",
    ),
    click.argument("name", required=False),
    option("--out", "FILE", "The picture: .png, .svg or .pdf."),
    option("--data", "FILE", "The plotted numbers, as CSV."),
    option("--samples", "K", "Games for each point, or 'paper' for the paper's counts."),
    option("--seed", "S", "Seed. [default: 0]"),
    WORKERS,
    memory("For de-bruijn: the memory size, up to 4. [default: 2]", required=False),
    option("--sequence", "K", "For de-bruijn: the attractor sequence to trace. [default: 1]"),
    run=_figure,
)
