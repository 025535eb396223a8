"""Results go to standard output, and warnings to standard error."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO

from mganalytic.render.base import Renderable, asides, to_json
from mganalytic.render.text import paragraph, spell

if TYPE_CHECKING:
    from mganalytic.results.simulation import Simulation

_SWEEP_WIDTHS = (16, 13, 13, 13, 13)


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
    write(result.render(format))
    remark(result, format)


def remark(result: Renderable, format: str) -> None:
    """The warnings, in every format, and any notes for which this format has no place."""
    warn(warning["text"] for warning in getattr(result, "warnings", ()))
    for note in asides(result, format):
        print(spell(f"Note: {note}"), file=sys.stderr)


@contextmanager
def sweep_writer(format: str) -> Iterator[Any]:
    """A function that prints each simulated row at once; an interrupted sweep is still whole."""
    from mganalytic.render.table import text_row
    from mganalytic.results.simulation import Simulations

    rows = Simulations()

    def on_row(row: "Simulation") -> None:
        first = not rows
        rows.append(row)
        if format == "json":
            write(("[\n  " if first else ",\n  ") + to_json(row.to_dict(), "  "), end="")
        elif format == "text":
            cells = row._brief_row()
            if first:
                write(f"{paragraph(row._title())}\n\n{text_row(cells, _SWEEP_WIDTHS)}")
            write(text_row(cells.values(), _SWEEP_WIDTHS))
        elif format != "latex":
            lines = Simulations([row]).render(format).splitlines()
            write("\n".join(lines if first else lines[-1:]))
        if format != "json" and row.aperiodic and row.periods:
            warn([f"at R = {row.parameters['R']}: {row.notes[-1]}"])

    try:
        yield on_row
    finally:
        if rows and format == "json":
            write("\n]")
        elif rows and format == "latex":  # the column widths depend on every row
            write(rows.render(format))
        elif rows and format == "markdown":
            write("\n" + rows[0]._title())
