"""Results go to standard output, and warnings to standard error."""

import sys
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Any, TextIO

from mganalytic.render.base import BARE, Renderable, asides
from mganalytic.render.text import plain, spell

latex_options: ContextVar[dict[str, Any]] = ContextVar("latex_options")  # as typed


def fits_encoding(stream: TextIO) -> bool:
    try:
        "σΔ²⁵₀─→⟨".encode(stream.encoding or "ascii")
    except UnicodeEncodeError:
        return False
    return True


def write(text: str, end: str = "\n") -> None:
    print(spell(text), end=end, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(spell(f"Warning: {warning}"), file=sys.stderr)


def show(result: Renderable, format: str) -> None:
    options = latex_options.get({})
    write(result.render(format, **options))
    remark(result, BARE if options.get("bare") else format)


def remark(result: Renderable, format: str) -> None:
    """The warnings, in every format, and any notes for which this format has no place."""
    warn(warning["text"] for warning in getattr(result, "warnings", ()))
    for note in asides(result, format):
        print(spell(f"Note: {plain(note)}"), file=sys.stderr)
