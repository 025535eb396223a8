"""A Dask cluster serves as an executor, and each of its failures becomes a one-line error."""

import asyncio
import logging
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from queue import Queue
from textwrap import shorten
from threading import Thread
from typing import Any

from mganalytic import inputs
from mganalytic.errors import InputError, require
from mganalytic.simulation.stopping import watching

_CONNECT_SECONDS = 3
_WORKER_SECONDS = 30
_CLOSE_SECONDS = 0.5


class ClusterError(InputError):
    """The cluster failed during a run."""


def task_is_cancelled() -> bool:
    """Return whether this is a Dask task that was cancelled, or whose client or worker has gone."""
    if "distributed" in sys.modules:
        with suppress(ValueError, AttributeError, LookupError):  # not inside a task
            worker = sys.modules["distributed"].get_worker()
            if worker.status.name == "closed":
                return True
            return worker.state.tasks[worker.get_current_task()].state == "cancelled"
    return False


def as_executor(given: Any) -> Executor:
    """Return the user's pool as an executor. A Dask client's own futures are not standard ones."""
    if isinstance(given, type) or not (hasattr(given, "submit") or hasattr(given, "map")):
        raise InputError(
            "executor takes a running pool, such as ProcessPoolExecutor(), or a Dask Client, "
            f"not {shorten(repr(given), 60)}"
        )
    return given.get_executor(pure=False) if hasattr(given, "get_executor") else given


def _failure(error: BaseException) -> ClusterError:
    if isinstance(error, ImportError | AttributeError) or "deserializ" in str(error):
        advice = "install the same mganalytic on the scheduler and on every worker"
    elif type(error).__name__ in ("KilledWorker", "MemoryError"):
        advice = "its workers may lack the memory for this game; see their logs"
    else:
        advice = "check that the scheduler and its workers are still running"
    cause = ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])
    return ClusterError(f"the Dask cluster failed ({shorten(cause, 160)}); {advice}")


@contextmanager
def failures_explained(executor: Executor) -> Iterator[None]:
    """Turn whatever goes wrong on a Dask executor inside the block into a `ClusterError`."""
    try:
        yield
    except (Exception, asyncio.CancelledError) as error:
        if isinstance(error, InputError) or not type(executor).__module__.startswith("distributed"):
            raise
        raise _failure(error) from error


@contextmanager
def _logs_silenced() -> Iterator[None]:
    """Silence Dask's logs, since a client that loses its scheduler logs pages and also raises."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


def _roll_call(client: Any, address: str) -> Callable[[], None]:
    """Return a function that raises an error if no worker has answered for 30 seconds.

    Dask by itself would wait for ever.
    """
    missed_since = None

    def look() -> None:
        nonlocal missed_since
        with suppress(OSError):  # a busy scheduler may answer late
            if client.nthreads(callback_timeout=_CONNECT_SECONDS):
                missed_since = None
                return
        missed_since = missed_since or time.monotonic()
        if time.monotonic() - missed_since > _WORKER_SECONDS:
            raise ClusterError(
                f"the Dask cluster at {address!r} has had no workers for {_WORKER_SECONDS} "
                "seconds; see their logs, and start some with 'dask worker ADDRESS'"
            )

    return look


def _is_address(address: str) -> bool:
    from distributed.comm.addressing import get_address_host_port

    try:
        return 0 < get_address_host_port(address)[1] < 2**16
    except (ValueError, NotImplementedError):
        return False


async def _answers(address: str) -> bool:
    """Return whether a scheduler answers there. A client would hang on any other open port."""
    from distributed.core import rpc
    from distributed.security import Security

    try:
        credentials = Security().get_connection_args("client")
        async with (
            asyncio.timeout(_CONNECT_SECONDS),
            rpc(address, connection_args=credentials) as peer,
        ):
            return (await peer.identity())["type"] == "Scheduler"
    except Exception:  # whatever else is listening can answer with anything
        return False


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """Connect to the scheduler at `address`, and give an executor for the length of the block."""
    require("distributed", "cluster", "--scheduler")
    from distributed.client import Client

    if not _is_address(address):
        raise InputError(inputs.refusal("scheduler", "an address such as tcp://HOST:8786", address))
    # In a thread of its own, since Jupyter's thread already runs an event loop.
    answers: Queue[bool] = Queue()
    Thread(target=lambda: answers.put(asyncio.run(_answers(address))), daemon=True).start()
    if not answers.get():
        raise InputError(
            f"--scheduler: no Dask scheduler answers at {address!r}; start one with "
            "'dask scheduler' and give the address that it prints"
        )
    with _logs_silenced():
        try:
            client = Client(address, set_as_default=False)
        except Exception as error:
            raise _failure(error) from error
        try:
            with watching(_roll_call(client, address)):
                yield as_executor(client)
        finally:
            with suppress(Exception):  # the scheduler may be gone
                client.close(timeout=_CLOSE_SECONDS)
