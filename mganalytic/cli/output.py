"""Results go to standard output, and warnings to standard error."""

import re
import sys
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Any, TextIO

from mganalytic.render.base import BARE, Renderable, asides
from mganalytic.render.table import TOO_LONG
from mganalytic.render.text import plain, spell, to_ascii

latex_options: ContextVar[dict[str, Any]] = ContextVar("latex_options")  # as typed


def fits_encoding(stream: TextIO) -> bool:
    """Return whether the stream can show Greek letters and mathematical signs."""
    try:
        "σΔ²⁵₀─→⟨".encode(stream.encoding or "ascii")
    except UnicodeEncodeError:
        return False
    return True


def write(text: str, end: str = "\n") -> None:
    """Print finished output, in ASCII if the stream can show no more."""
    print(spell(text), end=end, flush=True)


def warn(warnings: Iterable[str]) -> None:
    """Print each warning on standard error."""
    for warning in warnings:
        print(spell(f"Warning: {warning}"), file=sys.stderr)


def show(result: Renderable, format: str) -> None:
    """Print a result in this format, and then its remarks."""
    options = latex_options.get({})
    output = result.render(format, **options)
    write(output)
    on_one_screen = sys.stdout.isatty() and sys.stderr.isatty()
    remark(result, BARE if options.get("bare") else format, output if on_one_screen else "")
    for advice in re.findall(f"(?m)^% ({TOO_LONG} .*)", output):  # a comment is easily missed
        print(spell(f"Note: {advice}"), file=sys.stderr)


def remark(result: Renderable, format: str, seen: str = "") -> None:
    """Print the warnings, and any notes for which this format has no place, on standard error.

    Whatever is part of the output that the user has just `seen` is not repeated.
    """
    said = _gist(seen)

    def unseen(texts: Iterable[str]) -> list[str]:
        return [text for text in texts if not said or _gist(text) not in said]

    warn(unseen(warning["text"] for warning in getattr(result, "warnings", ())))
    for note in unseen(map(plain, asides(result, format))):
        print(spell(f"Note: {note}"), file=sys.stderr)


def _gist(text: str) -> str:
    """Return the letters and digits, which are the same however its lines are broken."""
    return re.sub(r"[\W_]", "", to_ascii(text))
