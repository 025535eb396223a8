"""Ctrl-C and SIGTERM end a command with one line, at whatever moment they come."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

_RETRY_SECONDS = 0.005


class _Terminated(KeyboardInterrupt):
    """SIGTERM ends a run as Ctrl-C does: workers are stopped, and finished rows are kept."""

    ending = "terminated", 143


_USUAL = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}


def _imports_under_way(frame: FrameType | None) -> int:
    count = 0
    while frame is not None:
        count += frame.f_code.co_filename.startswith("<frozen importlib")
        frame = frame.f_back
    return count


@contextmanager
def stopping_cleanly(whole_process: bool) -> Iterator[None]:
    """An import may swallow an interrupt, or turn it into another error, so it is let finish.

    After the `whole_process` only Python's own shutdown is left, which must not be broken into.
    """
    outer, retries = _imports_under_way(sys._getframe()), list[threading.Timer]()  # noqa: SLF001

    def retry(number: int) -> None:
        retries.append(threading.Timer(_RETRY_SECONDS, _thread.interrupt_main, [number]))
        retries[-1].daemon = True
        retries[-1].start()

    def stop(number: int, frame: FrameType | None) -> None:
        if _imports_under_way(frame) > outer:
            retry(number)
        else:
            raise _Terminated if number == signal.SIGTERM else KeyboardInterrupt

    def report(unraisable: Any) -> None:
        """Python drops what is raised in a finalizer or a callback."""
        if issubclass(unraisable.exc_type, KeyboardInterrupt):
            retry(signal.SIGTERM if unraisable.exc_type is _Terminated else signal.SIGINT)
        else:
            usual_report(unraisable)

    in_main = threading.current_thread() is threading.main_thread()
    ours = [number for number, x in _USUAL.items() if in_main and signal.getsignal(number) == x]
    usual_report, sys.unraisablehook = sys.unraisablehook, report
    try:
        for number in ours:
            signal.signal(number, stop)
        yield
    finally:
        for timer in retries:
            timer.cancel()
        for number in ours:
            signal.signal(number, signal.SIG_DFL if whole_process else _USUAL[number])
        sys.unraisablehook = usual_report
