"""Ctrl-C and SIGTERM end a command with one line, at whatever moment they come."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

_USUAL: dict[int, Any] = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}


class _Terminated(KeyboardInterrupt):
    """SIGTERM ends a run as Ctrl-C does: workers are stopped, and finished rows are kept."""

    ending = "terminated", 143


def _importing(frame: FrameType | None) -> list[FrameType]:
    """Return the frames of the import machinery, from the outermost."""
    found = []
    while frame is not None:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            found.append(frame)
        frame = frame.f_back
    return found[::-1]


def _raise_later(stop: type[BaseException], is_due: Callable[[FrameType, str], bool]) -> None:
    """A profile function sees each call and return, and Python removes it once it has raised."""

    def watch(frame: FrameType, event: str, _: object) -> None:
        if is_due(frame, event):
            raise stop

    sys.setprofile(watch)


@contextmanager
def stopping_cleanly(whole_process: bool) -> Iterator[None]:
    """Return a context in which Ctrl-C, or a signal to end, raises `KeyboardInterrupt`.

    An import may swallow an interrupt, or turn it into another error, so imports finish first.


    After the `whole_process` only Python's shutdown is left, where a signal may simply kill.
    """
    outer, heard = len(_importing(sys._getframe())), list[type[BaseException]]()  # noqa: SLF001

    def handle(number: int, frame: FrameType | None) -> None:
        heard.append(_Terminated if number == signal.SIGTERM else KeyboardInterrupt)
        if not (imports := _importing(frame)[outer:]) or len(heard) > 1:
            raise heard[0]
        _raise_later(heard[0], lambda ending, event: event == "return" and ending is imports[0])

    def report(unraisable: Any) -> None:
        if heard and unraisable.exc_type is heard[0]:  # it was raised in a finalizer, and dropped
            _raise_later(heard[0], lambda _, event: event == "call")
        else:
            usual_report(unraisable)

    in_main = threading.current_thread() is threading.main_thread()
    ours = [number for number, x in _USUAL.items() if in_main and signal.getsignal(number) == x]
    usual_report, sys.unraisablehook = sys.unraisablehook, report
    try:
        for number in ours:
            signal.signal(number, handle)
        yield
    finally:
        if heard:
            sys.setprofile(None)
        for number in ours:
            signal.signal(number, signal.SIG_DFL if whole_process else _USUAL[number])
        sys.unraisablehook = usual_report
        if heard:
            raise heard[0] from None
