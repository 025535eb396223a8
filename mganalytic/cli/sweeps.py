"""Printing the theory's results. A sweep's rows go out as they come, where the format allows."""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from mganalytic.api.answers import Plan
from mganalytic.api.options import read
from mganalytic.cli.output import remark, show, write
from mganalytic.render.base import to_json
from mganalytic.render.table import Cell, Table, csv_row, markdown_row
from mganalytic.results.result import Result, answer_of
from mganalytic.results.rows import cells, columns


class _Stream(NamedTuple):
    opening: str
    row: Callable[[Result], str]
    between: str = "\n"
    closing: str = ""


def _stream(plan: Plan, format: str) -> _Stream | None:
    """Text and LaTeX are not streamed, since their layout depends on every row."""
    if format == "json":
        return _Stream("[", lambda result: "  " + to_json(result.to_dict(), "  "), ",\n", "\n]")
    rows: dict[str, Callable[[Iterable[Cell]], str]] = {"csv": csv_row, "markdown": markdown_row}
    if format not in rows or (format == "markdown" and plan.requests[0].explain):
        return None
    names: Sequence[str] = columns(plan.requests)
    return _Stream(
        Table(names, []).render(format),
        lambda result: rows[format](cells(answer_of(result), names)),
    )


def print_quantity(
    name: str, format: str, m: Any = None, regime: Any = None, **options: Any
) -> None:
    """Whatever stops a sweep, the rows that are finished are printed, in a well-formed whole."""
    plan = Plan(read(name, m, regime, **options))
    if not plan.many:
        show(plan.gathered(list(plan)), format)
        return
    stream = _stream(plan, format)
    found: list[Result] = []
    try:
        # Rows that appear on the terminal are their own sign of progress.
        for result in plan if stream and sys.stdout.isatty() else plan.tracked():
            if stream:
                text = (stream.between if found else stream.opening + "\n") + stream.row(result)
            found.append(result)
            if stream:
                write(text, end="")
    finally:
        if found and stream:
            write(stream.closing)
            remark(plan.gathered(found), format)
        elif found:
            show(plan.gathered(found), format)
