"""Results are qualified by notes. Code reads a note's kind, and people read its text."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from mganalytic.errors import ValidityWarning
from mganalytic.render.text import marked, plain

IMPOSSIBLE = "impossible"  # the kind of warning that is said before any other
NO_THEORY = "no-theory"

_quiet: ContextVar[bool] = ContextVar("quiet", default=False)


class Note(NamedTuple):
    """A note or warning is a sentence, with a `kind` that a program can test."""

    kind: str
    text: str


def texts(notes: Iterable[Note]) -> list[str]:
    """Return the notes' sentences, as users read them."""
    return [plain(note.text) for note in notes]


def as_dicts(notes: Iterable[Note]) -> list[dict[str, str]]:
    """Return the notes as JSON holds them."""
    return [{"kind": kind, "text": plain(text)} for kind, text in notes]


@contextmanager
def quiet() -> Iterator[None]:
    """Return a context that raises no `ValidityWarning`, for a caller that reports them itself."""
    previous = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(previous)


def announce(notes: Iterable[Note]) -> None:
    """Raise one `ValidityWarning` for all of a call's warnings, pointing at the user's own line."""
    said = dict.fromkeys(texts(notes))
    if said and not _quiet.get():
        warnings.warn(" ".join(said), ValidityWarning, stacklevel=_depth_in_package())


def _depth_in_package() -> int:
    frame, depth = sys._getframe(1), 1  # noqa: SLF001
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("mganalytic."):
        frame, depth = frame.f_back, depth + 1
    return depth


def counted(placed: Iterable[tuple[str, Note]], total: int) -> list[Note]:
    """Return one warning of each kind for a whole sweep, with its count and its first place."""
    by_kind: dict[str, list[str]] = {IMPOSSIBLE: []}
    for place, (kind, text) in placed:
        by_kind.setdefault(kind, []).append(f"{place}: {marked(text)}")
    return [
        Note(kind, f"{len(x)} of {total} points {_state(kind)}. The first is at {x[0]}")
        for kind, x in by_kind.items()
        if x
    ]


def _state(kind: str) -> str:
    return "have no value" if kind == NO_THEORY else "are in doubt"
