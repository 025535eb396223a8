"""Work that turns out to be slow gets a progress bar on standard error."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from typing import TypeVar

Item = TypeVar("Item")

_PATIENCE_SECONDS = 0.3

_drawing = threading.Lock()  # work within work, or in another thread, gets no second bar


def hidden() -> AbstractContextManager[object]:
    """Return a context in which no bar is drawn."""
    return _drawing


def track(items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
    """Yield `items`, drawing a bar if a terminal is watching and they take a while."""
    remaining = iter(items)
    watched = sys.stderr is not None and sys.stderr.isatty()
    started = time.monotonic()
    for done, item in enumerate(remaining, 1):
        yield item
        if watched and done < total and time.monotonic() - started > _PATIENCE_SECONDS:
            if not _drawing.acquire(blocking=False):
                continue
            try:
                from rich import console, markup, progress

                shown = console.Console(stderr=True)
                with progress.Progress(console=shown, transient=True, redirect_stdout=False) as bar:
                    task = bar.add_task(markup.escape(label), total=total, completed=done)
                    for item in remaining:
                        yield item
                        bar.advance(task)
            finally:
                _drawing.release()
