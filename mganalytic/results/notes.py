"""Typed notes: code reads a note's kind, and people read its text."""

from collections.abc import Iterable
from typing import NamedTuple


class Note(NamedTuple):
    kind: str
    text: str


def texts(notes: Iterable[Note]) -> list[str]:
    return [note.text for note in notes]


def as_dicts(notes: Iterable[Note]) -> list[dict[str, str]]:
    return [{"kind": kind, "text": text} for kind, text in notes]
