"""A Dask cluster as an executor."""

import asyncio
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

from mganalytic import inputs
from mganalytic.errors import InputError, require

_CONNECT_SECONDS = 3
_WORKER_SECONDS = 30


def _is_address(address: str) -> bool:
    from distributed.comm.addressing import get_address_host_port

    try:
        return 0 < get_address_host_port(address)[1] < 2**16
    except (ValueError, NotImplementedError):
        return False


async def _answers(address: str) -> bool:
    """A client would wait for ever on a port that is open but is not a scheduler's."""
    from distributed.core import rpc
    from distributed.security import Security

    credentials = Security().get_connection_args("client")
    try:
        async with (
            asyncio.timeout(_CONNECT_SECONDS),
            rpc(address, connection_args=credentials) as peer,
        ):
            return (await peer.identity())["type"] == "Scheduler"
    except Exception:  # whatever else is listening can answer with anything
        return False


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    require("distributed", "cluster", "--scheduler")
    from distributed.client import Client

    if not _is_address(address):
        raise InputError(inputs.refusal("scheduler", "an address such as tcp://HOST:8786", address))
    # In a thread of its own, since Jupyter's thread already runs an event loop.
    with ThreadPoolExecutor(1) as thread:
        answered = thread.submit(asyncio.run, _answers(address)).result()
    if not answered:
        raise InputError(
            f"--scheduler: no Dask scheduler answers at {address!r}; start one with "
            "'dask scheduler' and give the address that it prints"
        )
    with Client(address, set_as_default=False) as client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError as error:
            raise InputError(
                f"--scheduler: {address!r} has no workers; start some with 'dask worker ADDRESS'"
            ) from error
        yield client.get_executor(pure=False)
