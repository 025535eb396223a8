"""The program is defined here, with the options that its commands share. Values stay as typed."""

from collections.abc import Callable
from typing import Any

import click

import mganalytic as mg
from mganalytic import inputs
from mganalytic.cli.commands.helping import CommandGroup
from mganalytic.cli.output import latex_options, show
from mganalytic.notes import quiet
from mganalytic.render.base import FORMATS
from mganalytic.render.tex.page import read_page

Decorator = Callable[[Any], Any]


def option(names: str, metavar: str, text: str, **settings: Any) -> Decorator:
    """Return an option whose first spelling, without its dashes, is its name in Python."""
    name = names.split()[0].lstrip("-").replace("-", "_")
    return click.option(*names.split(), name, metavar=metavar, help=text, **settings)


def flag(name: str, text: str) -> Decorator:
    """Return an option that takes no value."""
    return click.option(name, is_flag=True, help=text)


def examples(*lines: str) -> str:
    """Return the block of examples that ends a command's help."""
    return "\b\nExamples:\n" + "\n".join(f"  mganalytic {line}" for line in lines)


def _read_format(context: click.Context, parameter: click.Parameter, value: str) -> str:
    return inputs.choice("format", value, FORMATS)


FORMAT = option("--format", "NAME", f"{', '.join(FORMATS)}.", default="text", callback=_read_format)
_LATEX = [
    flag("--bare", "Give only the mathematics, or only the tabular."),
    option("--width", "PT", "Fit this width: page (345), column (246), or points."),
    option("--label", "NAME", "Number the equation or table, with this label."),
]
DIVERSITY = [
    option("--R --r", "R", "Sum of an agent's biases, up to 1e15."),
    option(
        "--rho",
        "X",
        "Diversity R/N. A list A,B,C or a log-spaced FIRST:LAST:POINTS sweeps this, "
        "--R, --delta, --N or --alpha.",
    ),
    option("--delta --Delta", "X", "Kinetic step size N*sqrt(2/(pi*R))."),
]
SERIES = option("--series", "K", "Kinetic regime: only the first K terms at large Delta.")
DIGITS = option(
    "--digits", "K", "Significant digits of the value, or of a formula's coefficients as decimals."
)
EXPLAIN = flag("--explain", "Show the worked derivation.")
ALPHA = option("--alpha", "A", "Complexity 2^m/N, in place of --N or --m.")
PAYOFF = option("--payoff", "NAME", "step or linear. [default: step]")
WORKERS = option("--workers", "K", "Number of processes. [default: all cores]")
SCHEDULER = option("--scheduler", "ADDRESS", "Run on this Dask cluster.")
SEED = option("--seed", "S", "Seed; without one, a random seed is used and reported.")


def memory(text: str = "Memory size.", required: bool = True) -> Decorator:
    """Return the option --m."""
    return option("--m --M", "M", text, required=required)


def agents(required: bool = False) -> Decorator:
    """Return the option --N."""
    return option("--N --n", "N", "Number of agents, odd.", required=required)


@click.group(
    cls=CommandGroup,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=examples(
        "variance --m 2 --regime kinetic",
        "variance --m 2 --N 1023 --rho 1e-3:1e4:29 --format csv",
        "table IV --format latex",
        "reproduce --out paper",
    ),
)
@click.version_option(mg.__version__, message="mganalytic %(version)s")
def program() -> None:
    """Exact Minority Game theory, derived from the rules and checked by simulation.

    It follows Wong, Lim and Gao, Phys. Rev. E 71, 066103 (2005). Results are exact up to
    m = 3 or 4 and sampled up to m = 10, depending on the quantity and the regime: each
    command's --help gives its limits on m.
    """


def print_result(name: str, /, format: str, **arguments: Any) -> int:
    """Print what the public function of this name returns, and return the exit status."""
    result = getattr(mg, name)(**arguments)
    show(result, format)
    return 1 if getattr(result, "passed", True) is False else 0


def command(
    name: str,
    summary: str,
    epilog: str,
    *options: Decorator,
    run: Callable[..., int | None] = print_result,
) -> None:
    """Add a command to the program, with its own options, --format and those for LaTeX."""

    def callback(**typed: Any) -> int | None:
        layout = {key: typed.pop(key) for key in ("bare", "width", "label")}
        read_page(typed["format"], **layout)  # so that a slip is refused before the work
        if typed.get("explain") and typed["format"] == "csv":
            click.echo("Note: --explain has no effect here: CSV holds only numbers.", err=True)
        previous = latex_options.set(layout)
        try:
            with quiet():  # the warnings are printed with the result
                return run(name, **{key: x for key, x in typed.items() if x is not None})
        finally:
            latex_options.reset(previous)

    for decorate in (*reversed(_LATEX), FORMAT, *reversed(options)):
        decorate(callback)
    program.command(name, help=summary, epilog=epilog)(callback)


VARIANT = [
    option("--s", "S", "Strategies for each agent. [default: 2]"),
    PAYOFF,
    option("--history", "NAME", "endogenous or exogenous. [default: endogenous]"),
]
