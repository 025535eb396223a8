"""The commands that give the paper's own results."""

import click

from mganalytic.cli.commands.shared import (
    WORKERS,
    command,
    examples,
    flag,
    memory,
    option,
)

command(
    "table",
    "One of the paper's tables; without NAME, their list.",
    examples("table", "table IV --format latex", "table fickle-types --m 3 --format csv"),
    click.argument("name", required=False),
    memory("Memory size: up to 3, or 4 where the size allows.", required=False),
    option("--attractor", "A", "Only this attractor: a number, or a to d at m = 1."),
    option("--sequence", "K", "Which attractor sequence. [default: 1]"),
)
command(
    "reproduce",
    "Each published result beside the derived one.",
    examples("reproduce", "reproduce --out paper", "reproduce --out paper --figures --simulate"),
    option("--out", "DIR", "Write every table and formula here, and a LaTeX document."),
    flag("--figures", "With --out, also draw every figure."),
    flag("--simulate", "Also audit the claims that need simulation."),
    option("--samples", "K", "Games for each point of a figure, or 'paper'."),
    option("--seed", "S", "Seed for the simulations. [default: 0]"),
    WORKERS,
)
