"""LaTeX is written for a place, which has a width and may want it bare or with a label."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError

WIDTHS = {"page": 345, "column": 246}
DOCUMENT_WIDTH = 450  # of the whole documents that we write
NUMBER_WIDTH = 24  # kept free for an equation's number
_NARROWEST, _WIDEST = 200, 2000
_DISPLAY = r"(?s)\\\[\n(.*?)\n\\\]"
_TABULAR = r"(?s)\\begin\{tabular\}.*?\\end\{tabular\}"


class Target(NamedTuple):
    """The LaTeX must fit this `width` in points, and may be wanted `bare` or with a `label`."""

    width: float = WIDTHS["page"]
    bare: bool = False
    label: str | None = None

    @property
    def room(self) -> float:
        """A displayed formula may be this wide."""
        return self.width - (NUMBER_WIDTH if self.label else 0)

    @property
    def wants_one(self) -> bool:
        """This is true if the output must lead with a single display, or a table."""
        return self.bare or self.label is not None


_page: ContextVar[Target] = ContextVar("page", default=Target())  # noqa: B039


def current() -> Target:
    """Return the place that LaTeX is now being written for."""
    return _page.get()


@contextmanager
def fitting(page: Target) -> Iterator[None]:
    """Write LaTeX for this place within the context."""
    previous = _page.set(page)
    try:
        yield
    finally:
        _page.reset(previous)


@contextmanager
def in_a_document() -> Iterator[None]:
    """Write the parts of a whole document, which has a width of its own, within the context."""
    if current().wants_one:
        option = "--bare" if current().bare else "--label"
        raise InputError(f"{option} is for one formula or table, and this is a whole document")
    narrowed = current().width != Target().width
    with fitting(Target(min(current().width, DOCUMENT_WIDTH) if narrowed else DOCUMENT_WIDTH)):
        yield


def _read_width(width: Any) -> float:
    typed = inputs.as_text(width).lower()
    if typed in WIDTHS:
        return WIDTHS[typed]
    number = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]*)?) ?(?:pt)?", typed)
    if not number or not _NARROWEST <= float(number[1]) <= _WIDEST:
        raise InputError(
            f"--width takes page, column, or {_NARROWEST} to {_WIDEST} points, not {typed[:40]!r}"
        )
    return float(number[1])


def read_page(
    format: str, bare: Any = False, width: Any = None, label: Any = None
) -> Target | None:
    """Return the place that --bare, --width and --label describe, or None if none is given."""
    if not isinstance(bare, bool):
        raise InputError(f"bare takes True or False, not {bare!r}")
    options = {"--bare": bare or None, "--width": width, "--label": label}
    given = [name for name, value in options.items() if value is not None]
    if not given:
        return None
    if format != "latex":
        raise InputError(f"{given[0]} needs --format latex")
    if bare and label is not None:
        raise InputError("--bare leaves out the environment that --label would name; give one")
    if label is not None and not re.fullmatch(r"[A-Za-z0-9:._/+-]+", label := str(label).strip()):
        raise InputError(f"--label takes letters, digits and : . _ / + -, not {label[:40]!r}")
    return Target(Target().width if width is None else _read_width(width), bare, label)


def displayed(formula: str) -> str:
    """Return a formula as an unnumbered display."""
    return f"\\[\n{formula}\n\\]"


def finished(latex: str, page: Target) -> str:
    """Return the output with its leading display or table made bare, or given its label."""
    if not page.wants_one:
        return latex
    display, table = re.search(_DISPLAY, latex), re.search(_TABULAR, latex)
    if display and not (table and table.start() < display.start()):
        if page.bare:
            return display[1]
        numbered = f"\\begin{{equation}}\\label{{{page.label}}}\n{display[1]}\n\\end{{equation}}"
        return latex[: display.start()] + numbered + latex[display.end() :]
    if page.bare:
        return "\n\n".join(re.findall(_TABULAR, latex))
    caption = r"(?m)^(\\caption\{.*\})(?=\\smallskip$)"
    return re.sub(caption, rf"\1\\label{{{page.label}}}", latex, count=1)
