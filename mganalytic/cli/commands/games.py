"""These commands play games: `simulate`, `trajectory` and `check`."""

from collections import deque
from typing import Any

from mganalytic.cli.commands.shared import (
    DIVERSITY,
    SCHEDULER,
    SEED,
    VARIANT,
    WORKERS,
    agents,
    command,
    examples,
    flag,
    memory,
    option,
    print_result,
)
from mganalytic.cli.output import show
from mganalytic.errors import InputError
from mganalytic.inputs import limits

BIAS = option("--bias", "NAME", "binomial, gaussian, uniform or bimodal. [default: binomial]")


def _simulate(name: str, /, format: str, **arguments: Any) -> None:
    from mganalytic.cli.games import print_simulation

    print_simulation(format, **arguments)


def _check(name: str, /, format: str, **arguments: Any) -> int:
    latest: deque[Any] = deque(maxlen=1)
    try:
        return print_result(name, format, on_row=latest.append, **arguments)
    except (KeyboardInterrupt, InputError):  # the games that were played are not lost
        for unfinished in latest:
            show(unfinished, format)
        raise


def _trajectory(name: str, /, format: str, **arguments: Any) -> None:
    from mganalytic.api.games import time_series

    show(time_series(**arguments), format)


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
    BIAS,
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
    BIAS,
    run=_trajectory,
)
command(
    "check",
    "Theory beside simulation; exits with 1 if they disagree.",
    examples(
        "check",
        "check --m 2 --N 1023 --delta 8 --seed 1",
        "check --m 7 --alpha 0.125,1 --rho 1 --payoff linear --samples 30",
        "check --m 1,2 --rho 0.01:100:9 --samples 200 --plot check.pdf",
    ),
    memory(
        "Memory size, a list, or FIRST:LAST. [default: 1,2; 6 with --alpha or the linear payoff]",
        required=False,
    ),
    agents(),
    option("--alpha", "A", "Complexity 2^m/N, in place of --N."),
    *DIVERSITY,
    *VARIANT,
    BIAS,
    option("--samples", "K", "Number of games. [default: 2000]"),
    SEED,
    option("--plot", "FILE", "Also draw the comparison, as .png, .svg or .pdf."),
    option("--plot-quantity", "NAME", "What --plot shows. [default: variance]"),
    WORKERS,
    SCHEDULER,
    run=_check,
)
