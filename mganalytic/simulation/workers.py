"""This machine's cores and memory, and the worker processes that use them."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from mganalytic.errors import LimitError
from mganalytic.simulation.plain import Rules


def core_count() -> int:
    if multiprocessing.current_process().daemon:
        return 1  # such a process may not have children
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def usable_memory() -> int:
    """Half of the machine's memory, or of its container's."""
    total = 8 * 2**30
    with suppress(AttributeError, ValueError, OSError):
        total = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    with suppress(ValueError, OSError):
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return total // 2


def games_that_fit(rules: Rules, extra_bytes: int = 0) -> int:
    """How many such games fit in memory at once; refuses if not even one does."""
    # Two copies of the decisions while drawing, and up to six of the scores in the cycle search.
    needed = rules.N * (rules.s * (2 * rules.D + 64) + 48) + 128 * rules.D + extra_bytes
    usable = usable_memory()
    if needed > usable:
        raise LimitError(
            f"one game needs about {needed / 1e9:.3g} GB, past the limit of {usable / 1e9:.3g} GB "
            "(half of this machine's memory); lower --N or --m, or use the theory"
        )
    return usable // needed


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Python drops a Ctrl-C that arrives during a fork, so hold it until afterwards."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held = []
    previous = signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if held:
        signal.raise_signal(signal.SIGINT)


@contextmanager
def local_map(
    work: Callable[[Any], Any], tasks: Iterable[Any], workers: int
) -> Iterator[Iterable[Any]]:
    """The results in order, from worker processes that are stopped at once on any error."""
    # Forked workers inherit the loaded kernel, and need no __main__ guard in the user's script.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else None)
    others = set(multiprocessing.active_children())
    ignore_interrupts = (signal.SIGINT, signal.SIG_IGN)
    with ProcessPoolExecutor(workers, context, signal.signal, ignore_interrupts) as pool:
        try:
            with _interrupts_deferred():
                futures = [pool.submit(work, task) for task in tasks]
            # Not pool.map: it cancels futures, and stopping the workers then prints a traceback.
            yield (future.result() for future in futures)
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise
