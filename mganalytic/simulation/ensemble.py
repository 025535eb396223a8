"""Many independent games. Game i has its own random stream, fixed by the seed and i alone."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import ExitStack
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mganalytic.progress import track
from mganalytic.simulation.measure import Schedule, measure
from mganalytic.simulation.plain import Game, Rules
from mganalytic.simulation.workers import core_count, games_that_fit, local_map

Observer = Callable[[Game], Any]

_TASKS = 32
_TASKS_ELSEWHERE = 256  # an executor does not say how many workers it has
_LARGEST_TASK = 500


@cache
def fastest_game() -> type[Game]:
    """The compiled game where numba works, and the plain one elsewhere."""
    try:
        from mganalytic.simulation.kernel import CompiledGame
    except ImportError:
        return Game
    return CompiledGame


def stream(seed: int, index: int) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(index,))))


def _observe(observer: Observer, rules: Rules, seed: int, indices: range) -> NDArray[np.float64]:
    games = (fastest_game().random(rules, stream(seed, index)) for index in indices)
    return np.array([observer(game) for game in games], float)


def observe_games(
    observer: Observer,
    rules: Rules,
    samples: int,
    seed: int,
    workers: int | None = None,
    executor: Executor | None = None,
) -> NDArray[np.float64]:
    """One row for each game, holding what `observer` returns for it; None becomes NaN."""
    workers = min(workers or core_count(), games_that_fit(rules), samples)
    pieces = max(_TASKS, 8 * workers) if executor is None else _TASKS_ELSEWHERE
    size = min(_LARGEST_TASK, -(-samples // pieces))
    tasks = [range(start, min(start + size, samples)) for start in range(0, samples, size)]
    work = partial(_observe, observer, rules, seed)
    with ExitStack() as stack:
        if executor is None and workers > 1:
            _load_kernel(rules)
            parts = stack.enter_context(local_map(work, tasks, workers))
        else:
            parts = (executor.map if executor else map)(work, tasks)
        hint = ' (faster after pip install ".[all]")' * (fastest_game() is Game)
        return np.concatenate(list(track(parts, len(tasks), f"Playing games{hint}")))


def _load_kernel(rules: Rules) -> None:
    """Compile once here, and not once in every worker."""
    tiny = Rules(1, 1, rules.R, rules.s, rules.payoff, rules.history)
    fastest_game().random(tiny, stream(0, 0)).play(1)


def measure_games(
    rules: Rules,
    schedule: Schedule,
    samples: int,
    seed: int,
    workers: int | None = None,
    executor: Executor | None = None,
) -> NDArray[np.float64]:
    """One row for each game, with the fields of `Outcome` as columns."""
    observer = partial(measure, schedule=schedule)
    return observe_games(observer, rules, samples, seed, workers, executor)
