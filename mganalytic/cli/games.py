"""The command line prints each point of a simulated sweep as soon as it is finished."""

from typing import Any

from mganalytic.api.simulate import simulate
from mganalytic.cli.output import show, warn, write
from mganalytic.render.base import to_json
from mganalytic.render.table import text_row
from mganalytic.render.text import paragraph
from mganalytic.results.simulation import (
    Simulation,
    Simulations,
    layout_of,
    place,
    table_of,
    text_tables,
)

_HEADING_LINES = {"csv": 1, "markdown": 2}


def _part(point: Simulation, format: str, first: bool) -> str:
    """Return the text that this point adds to the output."""
    if format == "json":
        return ("[\n  " if first else ",\n  ") + to_json(point.to_dict(), "  ")
    if format == "latex":  # the column widths depend on every row
        return ""
    if format == "text":
        table, widths = text_tables([point])[0], layout_of(point).widths
        heading = [paragraph(table.caption), "", text_row(table.columns, widths)] if first else []
        lines = [*heading, *(text_row(row, widths) for row in table.rows)]
    else:
        lines = point.render(format).splitlines()[0 if first else _HEADING_LINES[format] :]
    return "\n".join(lines) + "\n"


def _closing(points: Simulations, format: str) -> str:
    """Return the text that ends the output, after the last point."""
    if format == "json":
        return "\n]\n"
    if format == "latex":
        return points.render(format) + "\n"
    if format == "text":
        return f"\n{text_tables(points)[1].render()}\n"
    return f"\n{table_of(points[:1], format).caption}\n" if format == "markdown" else ""


def print_simulation(format: str, **arguments: Any) -> None:
    """Simulate and print. Whatever stops a sweep, its finished points form a well-formed whole."""
    printed = Simulations()

    def on_row(point: Simulation) -> None:
        if not layout_of(point).in_sweep:
            show(point, format)
            return
        text = _part(point, format, first=not printed)
        printed.append(point)
        write(text, end="")
        warn(f"at {place(point)}: {warning['text']}" for warning in point.warnings)

    try:
        simulate(**arguments, on_row=on_row)
    finally:
        if printed:
            write(_closing(printed, format), end="")
