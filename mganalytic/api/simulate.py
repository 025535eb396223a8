"""The `simulate` command."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import replace

from mganalytic import inputs
from mganalytic.api.games import MOST_STEPS, read_games
from mganalytic.errors import InputError, LimitError
from mganalytic.inputs import Number
from mganalytic.limits import MAX_SAMPLES
from mganalytic.results.simulation import Simulation, Simulations
from mganalytic.simulation.cluster import dask_executor
from mganalytic.simulation.ensemble import measure_games
from mganalytic.simulation.measure import Schedule
from mganalytic.simulation.plain import Rules

_MOST_WORKERS = 256


def read_workers(workers: Number | None) -> int | None:
    advice = "use --scheduler for a cluster"
    return None if workers is None else inputs.integer("workers", workers, 1, _MOST_WORKERS, advice)


def _schedule(rules: Rules, steps: Number | None, burn_in: Number | None) -> Schedule:
    schedule = Schedule.choose(rules)
    if steps is not None:
        length = inputs.integer("steps", steps, 1, MOST_STEPS, "use more --samples")
        schedule = replace(schedule, steps=length, seek_cycle=False)
    if burn_in is not None:
        length = inputs.integer("burn-in", burn_in, 0, MOST_STEPS)
        schedule = replace(schedule, burn_in=length, seek_cycle=False)
    if max(schedule.burn_in, schedule.steps) > MOST_STEPS:
        raise LimitError(
            f"a game is limited to {inputs.short(MOST_STEPS)} steps, and this one may need "
            f"{schedule.burn_in:.3g} to settle; lower the diversity, or give --steps and --burn-in"
        )
    return schedule


def simulate(
    m: Number,
    N: Number,
    *,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    samples: Number = 1000,
    seed: Number | None = None,
    workers: Number | None = None,
    s: Number = 2,
    payoff: str = "step",
    history: str = "endogenous",
    steps: Number | None = None,
    burn_in: Number | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    on_row: Callable[[Simulation], object] | None = None,
) -> Simulation | Simulations:
    """Measure the four quantities on `samples` games; a sweep gives a list.

    Games run on all cores, on `workers` of them, on any `executor`, or on the Dask cluster at
    `scheduler`, with the same results. `on_row` receives each point as soon as it is finished.

    >>> simulate(m=1, N=1, R=1, samples=3, seed=0, workers=1).parameters["samples"]
    3
    """
    games = read_games(m, N, R, rho, delta, s, payoff, history)
    schedules = [_schedule(rules, steps, burn_in) for rules, _ in games]
    count = inputs.integer("samples", samples, 1, MAX_SAMPLES, "combine runs with other seeds")
    used, processes = inputs.seed(seed), read_workers(workers)
    if scheduler is not None and executor is not None:
        raise InputError("give a scheduler or an executor, not both")
    rows = Simulations()
    with ExitStack() as stack:
        if scheduler is not None:
            executor = stack.enter_context(dask_executor(inputs.as_text(scheduler)))
        for (rules, notes), schedule in zip(games, schedules, strict=True):
            outcomes = measure_games(rules, schedule, count, used, processes, executor)
            rows.append(Simulation._summarise(rules, schedule, used, outcomes, notes))
            if on_row is not None:
                on_row(rows[-1])
    return rows if len(rows) > 1 else rows[0]
