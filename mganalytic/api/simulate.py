"""`simulate` plays an ensemble of games at each point, and averages their measurements."""

from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mganalytic import inputs
from mganalytic.api.games import MOST_STEPS, AskedGame, described, read_settings
from mganalytic.errors import InputError, LimitError
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_SAMPLES
from mganalytic.inputs.lists import Numbers
from mganalytic.inputs.rules import TypedBias
from mganalytic.notes import Note, announce, as_dicts, texts
from mganalytic.results.measured import Average, average
from mganalytic.results.simulation import PER_GAME, Layout, Simulation, Simulations
from mganalytic.simulation.cluster import as_executor, dask_executor
from mganalytic.simulation.ensemble import measure_games
from mganalytic.simulation.measure import Outcome, Schedule
from mganalytic.simulation.memory import game_bytes, games_that_fit
from mganalytic.simulation.plain import Setup
from mganalytic.simulation.settling import Games, Values
from mganalytic.trust.doubts import TWO_TIMES, doubts, is_heavily_censored

_MOST_WORKERS = 256
_FAR_APART = 2  # the ratio of the two times past which a note explains them
# For each game: while its point is played, in the result, and as a printed row.
_BYTES_PLAYED, _BYTES_KEPT, _BYTES_PRINTED = 220, 72, 1700


def read_workers(workers: Number | None) -> int | None:
    """Return the number of workers that was asked for, or None for one on each core."""
    advice = "use --scheduler for a cluster"
    return None if workers is None else inputs.integer("workers", workers, 1, _MOST_WORKERS, advice)


def _schedule(setup: Setup, steps: Number | None, burn_in: Number | None) -> Schedule:
    """Return the default schedule, with the user's `steps` and `burn_in` in place of its own."""
    schedule = Schedule.choose(setup)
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


def _varied(settings: list[AskedGame]) -> dict[str, int]:
    """Return the width of the longest value of R, and of m and N if they vary."""
    values = {name: {getattr(x.setup, name) for x in settings} for name in ("m", "N", "R")}
    return {name: len(str(max(x))) for name, x in values.items() if len(x) > 1 or name == "R"}


def simulate(
    m: Numbers,
    N: Numbers | None = None,
    *,
    R: Numbers | None = None,
    rho: Numbers | None = None,
    delta: Numbers | None = None,
    alpha: Numbers | None = None,
    samples: Number = 1000,
    seed: Number | None = None,
    workers: Number | None = None,
    s: Number = 2,
    payoff: str = "step",
    history: str = "endogenous",
    bias: TypedBias = "binomial",
    steps: Number | None = None,
    burn_in: Number | None = None,
    per_game: bool = False,
    scheduler: str | None = None,
    executor: Executor | None = None,
    on_row: Callable[[Simulation], object] | None = None,
) -> Simulation | Simulations:
    """Measure the quantities on `samples` games; a sweep gives a list.

    Games run on all cores, on `workers` of them, on any `executor` or Dask client, or on the Dask
    cluster at `scheduler`, with the same results. `on_row` receives each point as soon as it is
    finished. With `per_game`, the formats and `to_frame` have a row for each game. `bias` is
    binomial, gaussian, uniform or bimodal; or, in place of a diversity, a mapping from each odd ω
    to its chance.

    >>> simulate(m=1, N=1, R=1, samples=3, seed=0, workers=1).parameters["samples"]
    3
    """
    rules: dict[str, Any] = {"s": s, "payoff": payoff, "history": history, "bias": bias}
    settings, many = read_settings(m, N, alpha=alpha, R=R, rho=rho, delta=delta, **rules)
    schedules = [_schedule(setting.setup, steps, burn_in) for setting in settings]
    count = inputs.integer("samples", samples, 1, MAX_SAMPLES, "combine runs with other seeds")
    used, processes = inputs.seed(seed), read_workers(workers)
    if scheduler is not None and executor is not None:
        raise InputError("give a scheduler or an executor, not both")
    executor = None if executor is None else as_executor(executor)
    kept = len(settings) * (_BYTES_KEPT + _BYTES_PRINTED if per_game else _BYTES_KEPT)
    largest = max((setting.setup for setting in settings), key=game_bytes)
    games_that_fit(largest, count * (_BYTES_PLAYED + kept))
    elsewhere = workers is not None and (scheduler is not None or executor is not None)
    idle = ["--workers has no effect, since the cluster or executor has its own."] * elsewhere
    rows, varied = Simulations(), _varied(settings)
    with ExitStack() as stack:
        if scheduler is not None:
            executor = stack.enter_context(dask_executor(inputs.as_text(scheduler)))
        for (setup, notes, asked), schedule in zip(settings, schedules, strict=True):
            outcomes = measure_games(setup, schedule, count, used, processes, executor)
            layout = Layout(asked, varied, many, bool(per_game))
            rows.append(
                _summarise(outcomes, setup, schedule, seed=used, notes=notes + idle, layout=layout)
            )
            if on_row is not None:
                on_row(rows[-1])
    result = rows._following((m, N, R, rho, delta, alpha), 3) if many else rows[0]
    announce(Note(**warning) for warning in result.warnings)
    return result


def _summarise(
    outcomes: NDArray[np.float64],
    setup: Setup,
    schedule: Schedule,
    *,
    seed: int,
    notes: list[str],
    layout: Layout,
) -> Simulation:
    """Return the averages, notes and warnings of one point's games."""
    games = dict(zip(Outcome._fields, outcomes.T, strict=True))
    periods = Counter(games["period"][~np.isnan(games["period"])].astype(int).tolist())
    run = {"samples": len(outcomes), "seed": seed}
    warnings = list(doubts(games, setup, schedule))
    return Simulation(
        parameters=described(setup) | run | {"burn_in": schedule.burn_in, "steps": schedule.steps},
        variance=average(games["variance"]),
        fickle=average(games["fickle"]),
        convergence=_mean_time(games["convergence"]),
        wealth=average(games["wealth"]),
        predictability=average(games["predictability"]),
        relaxation=_mean_time(games["relaxation"], schedule.end - 2 * setup.D),
        nash=average(games["nash"]),
        long_cycles=average(games["long_cycles"]),
        unrelaxed=int(np.isnan(games["relaxation"]).sum()),
        periods=dict(sorted(periods.items())),
        aperiodic=len(outcomes) - periods.total(),
        games={name: games[name].copy() for name in PER_GAME},
        notes=[*texts(warnings), *notes, *_method(games, setup, schedule)],
        warnings=as_dicts(warnings),
        _layout=layout,
    )


def _mean_time(times: Values, at_least: float = np.nan) -> Average | None:
    """Average the games' times, unless too many are unknown. Those may count as `at_least`."""
    return None if is_heavily_censored(times) else average(np.nan_to_num(times, nan=at_least))


def _method(games: Games, setup: Setup, schedule: Schedule) -> Iterator[str]:
    """Yield the notes on how the games were measured."""
    averaged, window = np.isnan(games["period"]), f"averaged over {schedule.steps} steps"
    if not averaged.any():
        if games["convergence"].mean() > _FAR_APART * (games["relaxation"].mean() + setup.D):
            yield TWO_TIMES
        return
    if schedule.seek_cycle:
        yield (
            f"The games without a cycle are then {window}. They count in the variance, the fickle "
            "fraction, the wealth spread and the predictability."
        )
    else:
        yield f"Each game is {window}, after a burn-in of {schedule.burn_in}."
    excess = min(1, setup.D / schedule.steps) * (games["variance"] * averaged).mean()
    yield f"A finite average overstates the predictability, here by up to about {excess:.1g}."
