"""A run ends promptly when a signal arrives, and a task ends when nobody waits for its result."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from types import FrameType

PATIENCE_SECONDS = 0.1
_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@dataclass
class _Watch:
    """A watch holds a function that may end the work by raising, and when to call it next."""

    look: Callable[[], None]
    due: float = 0


_watch: ContextVar[_Watch | None] = ContextVar("watch", default=None)


def checkpoint() -> None:
    """Call the function given to `watching`, if it is due. Long work calls this often."""
    watch = _watch.get()
    if watch is not None and time.monotonic() >= watch.due:
        watch.look()
        watch.due = time.monotonic() + PATIENCE_SECONDS


@contextmanager
def watching(look: Callable[[], None]) -> Iterator[None]:
    """Have the checkpoints inside the block call `look`, which may raise to end the work."""
    token = _watch.set(_Watch(look))
    try:
        yield
    finally:
        _watch.reset(token)


@contextmanager
def interrupts_kept(at_once: bool = False) -> Iterator[None]:
    """Repeat, at the end of the block, a Ctrl-C or SIGTERM that arrived inside it.

    Forking, importing and compiling can each swallow the exception that a signal raises. With
    `at_once` the signal is also handled on arrival, which suits a block that may take long.
    """
    heard: list[int] = []
    in_main = threading.current_thread() is threading.main_thread()
    handlers = {int(n): h for n in _SIGNALS if in_main and callable(h := signal.getsignal(n))}

    def hear(number: int, frame: FrameType | None) -> None:
        heard.append(number)
        if at_once:
            handlers[number](number, frame)
            heard.pop()  # this handler raises nothing, so nothing can be swallowed

    try:
        for number in handlers:
            signal.signal(number, hear)
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if heard:
            signal.raise_signal(heard[0])
