"""Tasks run on worker processes or on an executor, and none outlives the run that asked for it.

Our own processes are simply killed. A user's executor must stay usable, so its tasks are asked to
end, through a file that they look for.
"""

import multiprocessing
import os
import secrets
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import Any

from mganalytic.simulation import cluster, stopping

Work = Callable[[Any], Any]

_MOST_ON_WINDOWS = 61  # it waits on at most 64 handles, and the pool needs some itself


class AbandonedError(Exception):
    """This error ends a task whose result nobody waits for."""


def results_of(
    work: Work, tasks: Iterable[Any], workers: int, executor: Executor | None
) -> AbstractContextManager[Iterable[Any]]:
    """Return a context that gives the tasks' results in order, and stops the tasks on any error."""
    if executor is not None:
        return _on_executor(work, tasks, executor)
    return _on_processes(work, tasks, workers) if workers > 1 else nullcontext(map(work, tasks))


def worker_count(wanted: int | None) -> int:
    """Return the number of workers: `wanted` or one for each core, within this process's limits."""
    if multiprocessing.current_process().daemon:
        return 1  # such a process may not have children
    if wanted is None:
        has_affinity = hasattr(os, "sched_getaffinity")
        wanted = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted


def _in_order(futures: list[Future[Any]]) -> Iterator[Any]:
    """Yield the futures' results in order, passing a checkpoint while each is awaited."""
    for future in futures:
        # On Windows, Ctrl-C cannot break a wait that has no end.
        while not future.done():
            wait([future], stopping.PATIENCE_SECONDS)
            stopping.checkpoint()
        yield future.result()


def _start_method() -> str:
    """Return how to start workers: by forking on Linux, unless the program has chosen otherwise.

    Forked workers inherit the loaded kernel, and need no __main__ guard in the user's script.
    """
    method = multiprocessing.get_start_method(allow_none=True)
    # Merely making a lock, as tqdm does, sets the method to Python's default: that is no choice.
    if method in (None, multiprocessing.get_all_start_methods()[0]):
        return "fork" if sys.platform == "linux" else "spawn"
    # Never the fork server. The whole program shares it, and it would stay deaf to Ctrl-C.
    return "fork" if method == "fork" else "spawn"


def _exit_with_parent() -> None:
    """End this worker as soon as its parent has gone, even if the parent was killed."""
    parent, first_id = multiprocessing.parent_process(), os.getppid()
    # A process forked later holds the pipe that `is_alive` watches, so watch the id too.
    while parent is not None and parent.is_alive() and os.getppid() == first_id:
        parent.join(stopping.PATIENCE_SECONDS)
    os._exit(1)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, which stops its workers itself."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


@contextmanager
def _born_deaf() -> Iterator[None]:
    """Block Ctrl-C in the processes started inside the block, even while they are importing."""
    if sys.platform == "win32":
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


@contextmanager
def _on_processes(work: Work, tasks: Iterable[Any], workers: int) -> Iterator[Iterable[Any]]:
    """Give the results in order, from new worker processes that are killed on any error."""
    context = multiprocessing.get_context(_start_method())
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(workers, context, _start_worker) as pool:
        own = set()
        try:
            with stopping.interrupts_kept(), _born_deaf():
                try:
                    futures = [pool.submit(work, task) for task in tasks]
                finally:
                    own = set(multiprocessing.active_children()) - others
            # Not pool.map: it cancels futures, and stopping the workers then prints a traceback.
            yield _in_order(futures)
        except BaseException:
            for worker in own:
                worker.kill()
            raise


def _while_wanted(work: Work, stop_file: str, task: Any) -> Any:
    """Do one task, but abandon it once the run has been stopped or has died."""

    def look() -> None:
        parent = multiprocessing.parent_process()
        orphaned = parent is not None and not parent.is_alive()
        if orphaned or os.path.exists(stop_file) or cluster.task_is_cancelled():
            raise AbandonedError

    with stopping.watching(look):
        return work(task)


def _abandon(futures: list[Future[Any]], stop_file: Path) -> None:
    """Cancel the waiting tasks, and keep the stop file in place until the running ones end."""

    def clear_up(_: Future[Any]) -> None:
        if all(future.done() for future in running):
            with suppress(OSError):
                stop_file.unlink()

    running = [future for future in reversed(futures) if not (future.cancel() or future.done())]
    if running:
        with suppress(OSError):
            stop_file.touch()
    for future in running:
        future.add_done_callback(clear_up)


@contextmanager
def _on_executor(work: Work, tasks: Iterable[Any], executor: Executor) -> Iterator[Iterable[Any]]:
    """Give the results in order, from tasks that end by themselves soon after any error here."""
    if not hasattr(executor, "submit"):  # such as a multiprocessing.Pool
        yield executor.map(work, tasks)
        return
    stop_file = Path(f"mganalytic-stop-{secrets.token_hex(8)}")
    with suppress(OSError):  # no folder can be written to
        stop_file = tempfile.gettempdir() / stop_file
    watched, futures = partial(_while_wanted, work, str(stop_file)), []
    try:
        with cluster.failures_explained(executor):
            for task in tasks:
                futures.append(executor.submit(watched, task))
            yield _in_order(futures)
    except BaseException:
        _abandon(futures, stop_file)
        raise
