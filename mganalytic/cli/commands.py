"""The commands and their options. Values stay as typed: the functions they call read them."""

from collections import deque
from collections.abc import Callable
from typing import Any

import click

import mganalytic as mg
from mganalytic import catalogue, inputs
from mganalytic.catalogue.entry import Quantity
from mganalytic.cli.output import show, write
from mganalytic.inputs import limits
from mganalytic.render.base import FORMATS
from mganalytic.trust.notes import quiet

Decorator = Callable[[Any], Any]


def option(names: str, metavar: str, text: str, **settings: Any) -> Decorator:
    """The first of `names`, without its dashes, is the argument's name in Python."""
    name = names.split()[0].lstrip("-").replace("-", "_")
    return click.option(*names.split(), name, metavar=metavar, help=text, **settings)


def flag(name: str, text: str) -> Decorator:
    return click.option(name, is_flag=True, help=text)


def examples(*lines: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  mganalytic {line}" for line in lines)


def _read_format(context: click.Context, parameter: click.Parameter, value: str) -> str:
    return inputs.choice("format", value, FORMATS)


FORMAT = option("--format", "NAME", f"{', '.join(FORMATS)}.", default="text", callback=_read_format)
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
ALPHA = option("--alpha", "A", "Complexity 2^m/N, in place of --N or --m.")
PAYOFF = option("--payoff", "NAME", "step or linear. [default: step]")
WORKERS = option("--workers", "K", "Number of processes. [default: all cores]")
SCHEDULER = option("--scheduler", "ADDRESS", "Run on this Dask cluster.")
SEED = option("--seed", "S", "Seed; without one, a random seed is used and reported.")


def memory(text: str = "Memory size.", required: bool = True) -> Decorator:
    return option("--m --M", "M", text, required=required)


def agents(required: bool = False) -> Decorator:
    return option("--N --n", "N", "Number of agents, odd.", required=required)


@click.group(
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


def _print_result(name: str, /, format: str, **arguments: Any) -> int:
    result = getattr(mg, name)(**arguments)
    show(result, format)
    return 1 if getattr(result, "passed", True) is False else 0


def command(
    name: str,
    summary: str,
    epilog: str,
    *options: Decorator,
    run: Callable[..., int | None] = _print_result,
) -> None:
    def callback(**typed: Any) -> int | None:
        with quiet():  # the warnings are printed with the result
            return run(name, **{key: value for key, value in typed.items() if value is not None})

    for decorate in (FORMAT, *reversed(options)):
        decorate(callback)
    program.command(name, help=summary, epilog=epilog)(callback)


def _print_quantity(name: str, /, format: str, **arguments: Any) -> None:
    from mganalytic.cli.sweeps import print_quantity

    print_quantity(name, format, **arguments)


def _quantity(quantity: Quantity) -> None:
    name, entries = quantity.name, catalogue.ENTRIES[quantity.name]
    reach = "\n".join(f"  {regime:<12} {entry.reach}" for regime, entry in entries.items())
    most_counted = catalogue.METHODS["counted"].most
    transient = [
        option("--cell", "X0,X1,...", "Start from these cells, one for each state."),
        option("--mu", "STATE", "With --cell, the initial state. [default: 0]"),
    ]
    command(
        name,
        quantity.summary,
        f"\b\nLimits on m:\n{reach}\n\n"
        + examples(
            f"{name} --m 1", f"{name} --m 2 --N 1023 --rho 0.1", f"{name} {quantity.example}"
        ),
        memory("Memory size; or a list, or FIRST:LAST.", required=False),
        option(
            "--regime",
            "NAME",
            f"{', '.join(entries)}. [default: {quantity.default} if N and a diversity are "
            f"given, otherwise {', '.join(quantity.side_by_side)}]",
        ),
        option(
            "--method",
            "NAME",
            f"Kinetic regime: midpoint (the paper's), or counted (to m = {most_counted}).",
        ),
        agents(),
        ALPHA,
        *DIVERSITY,
        PAYOFF,
        option("--digits", "K", "Significant digits of the value. [default: 6]"),
        flag("--explain", "Show the worked derivation."),
        option("--samples", "K", "Number of draws, where the result is sampled."),
        option("--seed", "S", "Seed, where the result is sampled. [default: 0]"),
        *(transient if name in catalogue.FROM_CELLS else []),
        run=_print_quantity,
    )


def _simulate(name: str, /, format: str, **arguments: Any) -> None:
    from mganalytic.cli.games import print_simulation

    print_simulation(format, **arguments)


def _check(name: str, /, format: str, **arguments: Any) -> int:
    latest: deque[Any] = deque(maxlen=1)
    try:
        return _print_result(name, format, on_row=latest.append, **arguments)
    except KeyboardInterrupt:
        for unfinished in latest:
            show(unfinished, format)
        raise


def _trajectory(name: str, /, format: str, **arguments: Any) -> None:
    from mganalytic.api.games import time_series

    show(time_series(**arguments), format)


def _figure(name: str, /, format: str, **arguments: Any) -> int:
    if "name" not in arguments:
        return _print_result(name, format, **arguments)
    if "out" not in arguments and "data" not in arguments:
        raise click.UsageError("Give --out FILE, ending in .png, .svg or .pdf, or --data FILE.")
    mg.figure(**arguments)
    write("\n".join(arguments[key] for key in ("out", "data") if key in arguments))
    return 0


for each in catalogue.QUANTITIES.values():
    _quantity(each)

command(
    "critical",
    "The critical complexity alpha_c, where the game becomes predictable.",
    examples("critical", "critical --digits 50", "critical --explain"),
    option("--digits", "K", f"Significant digits, up to {limits.MAX_DIGITS}. [default: 6]"),
    flag("--explain", "Show the worked derivation."),
)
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
command(
    "steps",
    "The mean position at payoff components k, and the mean steps.",
    examples("steps --k=2,-1,0,3 --mu 0", "steps --k=1,-1 --mu 1 --R 5"),
    option(
        "--k", "K0,K1,...", "One whole number for each of the 2^m states; m up to 6.", required=True
    ),
    option("--mu", "STATE", "The historical state. [default: 0]"),
    option("--R --r", "R", "Sum of an agent's biases, odd. [default: a formula in R]"),
    memory("Memory size, to check the length of k.", required=False),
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
    "figure",
    "A figure, the paper's or ours; without NAME, their list.",
    examples("figure", "figure variance-m1 --out variance.png --data variance.csv"),
    click.argument("name", required=False),
    option("--out", "FILE", "The picture: .png, .svg or .pdf."),
    option("--data", "FILE", "The plotted numbers, as CSV."),
    option("--samples", "K", "Games for each point, or 'paper' for the paper's counts."),
    option("--seed", "S", "Seed. [default: 0]"),
    WORKERS,
    run=_figure,
)
VARIANT = [
    option("--s", "S", "Strategies for each agent. [default: 2]"),
    PAYOFF,
    option("--history", "NAME", "endogenous or exogenous. [default: endogenous]"),
]
command(
    "simulate",
    "The quantities, measured on simulated games.",
    examples(
        "simulate --m 2 --N 1023 --rho 1 --seed 1",
        "simulate --m 6 --N 101 --R 0 --steps 2000 --burn-in 2000 --samples 100",
        "simulate --m 1 --N 255 --rho 0.01:100:5 --format csv",
        "simulate --m 5 --alpha 0.05:5:5 --rho 1 --samples 50",
    ),
    memory(f"Memory size, up to {limits.MAX_SIMULATED_M}; or a list, or FIRST:LAST."),
    agents(),
    option("--alpha", "A", "Complexity 2^m/N, in place of --N."),
    *DIVERSITY,
    option("--samples", "K", "Number of games. [default: 1000]"),
    SEED,
    WORKERS,
    *VARIANT,
    option("--steps", "T", "Average over T steps, in place of looking for the cycle."),
    option("--burn-in", "B", "Play B steps before averaging."),
    flag("--per-game", "Give each game's own measurements, one row a game."),
    SCHEDULER,
    run=_simulate,
)
command(
    "trajectory",
    "One game's time series: the state and the attendance N*A.",
    examples("trajectory --m 2 --N 101 --R 1 --steps 20 --seed 1 --format csv"),
    memory(f"Memory size, up to {limits.MAX_SIMULATED_M}."),
    agents(required=True),
    DIVERSITY[0],
    option("--rho", "X", "Diversity R/N."),
    DIVERSITY[2],
    option("--steps", "T", "Number of steps. [default: 100]"),
    SEED,
    *VARIANT,
    run=_trajectory,
)
command(
    "check",
    "Theory beside simulation; exits with 1 if they disagree.",
    examples(
        "check",
        "check --m 2 --N 1023 --delta 8 --seed 1",
        "check --m 7 --alpha 0.125,1 --rho 1 --payoff linear --samples 30",
    ),
    memory(
        "Memory size, a list, or FIRST:LAST. [default: 1,2; 6 with --alpha or the linear payoff]",
        required=False,
    ),
    agents(),
    option("--alpha", "A", "Complexity 2^m/N, in place of --N."),
    *DIVERSITY,
    PAYOFF,
    option("--samples", "K", "Number of games. [default: 2000]"),
    SEED,
    WORKERS,
    SCHEDULER,
    run=_check,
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
