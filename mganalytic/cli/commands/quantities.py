"""Each quantity of the catalogue gets its command here, and so do `critical` and `steps`."""

from typing import Any

from mganalytic import catalogue
from mganalytic.catalogue.entry import Quantity
from mganalytic.cli.commands.games import BIAS
from mganalytic.cli.commands.shared import (
    ALPHA,
    DIGITS,
    DIVERSITY,
    EXPLAIN,
    SERIES,
    VARIANT,
    agents,
    command,
    examples,
    memory,
    option,
)
from mganalytic.game.rules import BIASES, EXOGENOUS, LINEAR, STRATEGIES
from mganalytic.inputs import limits


def _print_quantity(name: str, /, format: str, **arguments: Any) -> None:
    from mganalytic.cli.sweeps import print_quantity

    print_quantity(name, format, **arguments)


def _other_games(quantity: str) -> str:
    options = {
        "--payoff linear": LINEAR,
        "--history exogenous": EXOGENOUS,
        "--s": STRATEGIES,
        "--bias": BIASES,
    }
    served = {option: catalogue.serving(quantity, traits) for option, traits in options.items()}
    lines = [
        f"  {option:<20} {', '.join(regimes)}\n" for option, regimes in served.items() if regimes
    ]
    return f"\b\nRegimes for other games:\n{''.join(lines)}\n" if lines else ""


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
        f"\b\nLimits on m:\n{reach}\n\n{_other_games(name)}"
        + examples(
            f"{name} --m 1", f"{name} --m 2 --N 1023 --rho 0.1", f"{name} {quantity.example}"
        ),
        memory("Memory size; or a list, or FIRST:LAST.", required=False),
        agents(),
        *DIVERSITY,
        ALPHA,
        option(
            "--regime",
            "NAME",
            f"{', '.join(entries)}. [default: {quantity.default} if N and a diversity are "
            f"given, otherwise {', '.join(quantity.side_by_side)}]",
        ),
        EXPLAIN,
        DIGITS,
        SERIES,
        option(
            "--method",
            "NAME",
            f"Kinetic regime: midpoint (the paper's), or counted (to m = {most_counted}).",
        ),
        *VARIANT,
        BIAS,
        option("--samples", "K", "Number of draws, where the result is sampled."),
        option("--seed", "S", "Seed, where the result is sampled. [default: 0]"),
        *(transient if name in catalogue.FROM_CELLS else []),
        run=_print_quantity,
    )


for each in catalogue.QUANTITIES.values():
    _quantity(each)

command(
    "critical",
    "The critical complexity alpha_c, where the game becomes predictable.",
    examples("critical", "critical --digits 50", "critical --method steps --explain"),
    option("--method", "NAME", "replica (0.3374), or steps (the paper's 1/pi). [default: replica]"),
    option("--digits", "K", f"Significant digits, up to {limits.MAX_DIGITS}. [default: 6]"),
    EXPLAIN,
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
