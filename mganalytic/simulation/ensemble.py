"""Many independent games. Game i has its own random stream, fixed by the seed and i alone."""

from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mganalytic.progress import track
from mganalytic.simulation.measure import Schedule, measure
from mganalytic.simulation.memory import games_that_fit
from mganalytic.simulation.plain import Game, Setup
from mganalytic.simulation.stopping import interrupts_repeated
from mganalytic.simulation.workers import executor_map, local_map, worker_count

Observer = Callable[[Game], Any]

_TASKS = 32
_TASKS_ELSEWHERE = 256  # an executor does not say how many workers it has
_LARGEST_TASK = 500


@cache
def fastest_game() -> type[Game]:
    """The compiled game where numba works, and the plain one elsewhere."""
    try:
        with interrupts_repeated():
            import numba

            from mganalytic.simulation.kernel import CompiledGame
    except ImportError:
        return Game
    return Game if vars(numba.config)["DISABLE_JIT"] else CompiledGame


def stream(seed: int, index: int) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(index,))))


def _observe(observer: Observer, setup: Setup, seed: int, indices: range) -> NDArray[np.float64]:
    games = (fastest_game().random(setup, stream(seed, index)) for index in indices)
    return np.array([observer(game) for game in games], float)


def observe_games(
    observer: Observer,
    setup: Setup,
    samples: int,
    seed: int,
    workers: int | None = None,
    executor: Executor | None = None,
) -> NDArray[np.float64]:
    """One row for each game, holding what `observer` returns for it; None becomes NaN."""
    fitting = games_that_fit(setup)
    workers = min(worker_count(workers), fitting, samples)
    pieces = max(_TASKS, 8 * workers) if executor is None else _TASKS_ELSEWHERE
    if isinstance(executor, ThreadPoolExecutor | ProcessPoolExecutor):
        pieces = min(pieces, fitting)  # they might all run at once, in this machine's memory
    size = min(_LARGEST_TASK, -(-samples // pieces))
    tasks = [range(start, min(start + size, samples)) for start in range(0, samples, size)]
    work = partial(_observe, observer, setup, seed)
    label = "Playing games"
    if fastest_game() is Game:
        label += ' (faster after pip install ".[all]")'
    elif executor is not None or workers > 1:
        _load_kernel(setup)
    with ExitStack() as stack:
        if executor is not None:
            parts = stack.enter_context(executor_map(work, tasks, executor))
        elif workers > 1:
            parts = stack.enter_context(local_map(work, tasks, workers))
        else:
            parts = map(work, tasks)
        return np.concatenate(list(track(parts, len(tasks), label)))


def _load_kernel(setup: Setup) -> None:
    """Compile once here, where Ctrl-C is heard, and not once in every worker."""
    # With two strategies, just large enough for frozen agents to be left out.
    small, steps = (
        Setup(replace(setup.rules, m=1), min(setup.N, 257), setup.R),
        4096 if setup.rules.s == 2 else 1,
    )
    measure(fastest_game().random(small, stream(0, 0)), Schedule(steps, 1, False))


def measure_games(
    setup: Setup,
    schedule: Schedule,
    samples: int,
    seed: int,
    workers: int | None = None,
    executor: Executor | None = None,
) -> NDArray[np.float64]:
    """One row for each game, with the fields of `Outcome` as columns."""
    observer = partial(measure, schedule=schedule)
    return observe_games(observer, setup, samples, seed, workers, executor)
