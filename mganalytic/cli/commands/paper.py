"""These commands give the paper's own results."""

from typing import Any

import click

from mganalytic.cli.commands.shared import (
    WORKERS,
    command,
    examples,
    flag,
    memory,
    option,
    print_result,
)


def _print_equation(name: str, /, number: tuple[str, ...], **arguments: Any) -> int:
    """Without quotes, Eq. 56 arrives as two words."""
    return print_result(name, number=" ".join(number) or None, **arguments)


command(
    "equation",
    "One of the paper's 70 equations; without NUMBER, their list.",
    examples("equation", "equation 56", "equation 56 --format latex --width column --label eq:var"),
    click.argument("number", nargs=-1),
    flag("--explain", "Work this equation from the earlier ones, and say how it is checked."),
    run=_print_equation,
)
command(
    "table",
    "One of the paper's tables; without NAME, their list.",
    examples("table", "table IV --format latex", "table fickle-types --m 3 --format csv"),
    click.argument("name", required=False),
    memory("Memory size: up to 3, or 4 where the size allows.", required=False),
    option("--attractor", "A", "Only this attractor: a number, or a to d at m = 1."),
    option("--sequence", "K", "Which attractor sequence. [default: 1]"),
    option("--order", "K", "In shared-agents (Table IV), only the sets of up to K steps."),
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
