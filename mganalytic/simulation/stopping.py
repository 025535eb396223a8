"""Ending a run promptly: on a signal here, or where a task runs that nobody waits for."""

import _thread
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

PATIENCE_SECONDS = 0.1
SIGNALS = (signal.SIGINT, signal.SIGTERM)


@dataclass
class _Watch:
    look: Callable[[], None]
    due: float = 0


_watch: ContextVar[_Watch | None] = ContextVar("watch", default=None)


def checkpoint() -> None:
    """Long work calls this often. It raises whatever the function given to `watching` does."""
    watch = _watch.get()
    if watch is not None and time.monotonic() >= watch.due:
        watch.look()
        watch.due = time.monotonic() + PATIENCE_SECONDS


@contextmanager
def watching(look: Callable[[], None]) -> Iterator[None]:
    token = _watch.set(_Watch(look))
    try:
        yield
    finally:
        _watch.reset(token)


@contextmanager
def _handled_by(wrapper: Callable[[Any, int, Any], None]) -> Iterator[None]:
    """Pass each signal that has a handler in Python to `wrapper`, with that handler."""
    in_main = threading.current_thread() is threading.main_thread()
    handlers = {int(n): h for n in SIGNALS if in_main and callable(h := signal.getsignal(n))}
    try:
        for number in handlers:
            signal.signal(number, lambda number, frame: wrapper(handlers[number], number, frame))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Python drops a Ctrl-C that arrives during a fork, so hold it until afterwards."""
    held: list[int] = []
    with _handled_by(lambda _, number, __: held.append(number)):
        yield
    if held:
        signal.raise_signal(held[0])


@contextmanager
def interrupts_repeated() -> Iterator[None]:
    """Importing and compiling can swallow a Ctrl-C, so repeat it until it gets through."""
    raised: list[BaseException] = []
    left = threading.Event()

    def repeat(number: int) -> None:
        while not left.wait(PATIENCE_SECONDS):
            _thread.interrupt_main(signal.Signals(number))

    def handle(handler: Any, number: int, frame: Any) -> None:
        if raised and left.is_set():
            return
        try:
            handler(number, frame)
        except BaseException as interrupt:
            if not raised:
                raised.append(interrupt)
                repeater.append(threading.Thread(target=repeat, args=(number,), daemon=True))
                repeater[0].start()
            raise

    def report(unraisable: Any) -> None:
        if not raised:
            previous(unraisable)

    repeater: list[threading.Thread] = []
    previous = sys.unraisablehook
    with _handled_by(handle):
        try:
            sys.unraisablehook = report
            yield
        finally:
            left.set()
            sys.unraisablehook = previous
            for thread in repeater:
                thread.join()
            if raised:
                raise raised[0] from None
