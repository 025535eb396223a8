"""Results are qualified by notes. Code reads a note's kind, and people read its text."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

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


def counted(
    doubts: Iterable[tuple[Any, Note]], total: int, place: Callable[..., str]
) -> list[Note]:
    """Return one warning of each kind for a sweep, with its count and its first point's `place`."""
    by_kind: dict[str, list[tuple[Any, str]]] = {IMPOSSIBLE: []}
    for point, (kind, text) in doubts:
        by_kind.setdefault(kind, []).append((point, text))
    said = []
    for kind, found in by_kind.items():
        for point, text in found[:1]:
            count = f"{len(found)} of {total} points {_state(kind)}"
            said.append(Note(kind, f"{count}. The first is at {place(point)}: {marked(text)}"))
    return said


def _state(kind: str) -> str:
    return "have no value" if kind == NO_THEORY else "are in doubt"
