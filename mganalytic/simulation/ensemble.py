"""An ensemble is many independent games. Game i has its own random stream, fixed by the seed."""

from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mganalytic.progress import track
from mganalytic.simulation.measure import Schedule, measure
from mganalytic.simulation.memory import games_that_fit
from mganalytic.simulation.plain import Game, Setup
from mganalytic.simulation.stopping import interrupts_kept
from mganalytic.simulation.workers import results_of, worker_count

Observer = Callable[[Game], Any]

_TASKS = 32
_TASKS_ELSEWHERE = 256  # an executor does not say how many workers it has
_LARGEST_TASK = 500


@cache
def fastest_game() -> type[Game]:
    """Return the class of the compiled game where numba works, and of the plain game elsewhere."""
    try:
        with interrupts_kept():
            import numba

            from mganalytic.simulation.kernel import CompiledGame
    except ImportError:
        return Game
    return Game if vars(numba.config)["DISABLE_JIT"] else CompiledGame


def stream(seed: int, index: int) -> np.random.Generator:
    """Return the random stream of the game with this index, for this seed."""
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
    """Return a row for each game, holding what `observer` returns for it, with NaN for None."""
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
    with results_of(work, tasks, workers, executor) as parts:
        return np.concatenate(list(track(parts, len(tasks), label)))


def _load_kernel(setup: Setup) -> None:
    """Compile the kernel once here, where Ctrl-C is heard, and not once in every worker."""
    # With two strategies, just large enough for frozen agents to be left out.
    small = Setup(replace(setup.rules, m=1), min(setup.N, 257), setup.R)
    steps = 4096 if setup.rules.s == 2 else 1
    measure(fastest_game().random(small, stream(0, 0)), Schedule(steps, 1, False))


def measure_games(
    setup: Setup,
    schedule: Schedule,
    samples: int,
    seed: int,
    workers: int | None = None,
    executor: Executor | None = None,
) -> NDArray[np.float64]:
    """Return a row for each game, with the fields of `Outcome` as its columns."""
    observer = partial(measure, schedule=schedule)
    return observe_games(observer, setup, samples, seed, workers, executor)
