"""A sweep's rows are printed as they come, where the format allows."""

import sys
from collections.abc import Sequence
from contextlib import nullcontext
from typing import Any

import mganalytic as mg
from mganalytic import progress
from mganalytic.api.answers import on_row
from mganalytic.catalogue.question import Question
from mganalytic.cli.output import remark, show, write
from mganalytic.render.base import to_json
from mganalytic.render.table import Table, csv_row, markdown_row
from mganalytic.results import rows
from mganalytic.results.sweep import Results


class _Printer:
    """Text and LaTeX wait for the last row, since their layout depends on every row."""

    def __init__(self, format: str, explain: bool) -> None:
        self.format = format
        self.streams = format in ("json", "csv") or (format == "markdown" and not explain)
        self.so_far: Results | None = None
        self._columns: list[str] = []

    def add(self, questions: Sequence[Question], so_far: Results) -> None:
        """Take note of the newest result of a sweep, and print its row if the format allows."""
        text = ""
        if self.format == "json":
            text = ("," if self.so_far else "[") + "\n  " + to_json(so_far[-1].to_dict(), "  ")
        elif self.streams:
            if not self.so_far:
                self._columns = rows.columns(questions)
                text = Table(self._columns, []).render(self.format)
            row = csv_row if self.format == "csv" else markdown_row
            text += "\n" + row(rows.cells(so_far[-1], self._columns, read=self.format != "csv"))
        self.so_far = so_far
        write(text, end="")

    def finish(self, whole: Results) -> None:
        """Print the rest of the sweep, so that the output is a well-formed whole."""
        if self.streams:
            write("\n]" if self.format == "json" else "")
            remark(whole, self.format)
        else:
            show(whole, self.format)


def print_quantity(name: str, format: str, **arguments: Any) -> None:
    """Call the public function. Whatever stops a sweep, its finished rows are printed."""
    printer = _Printer(format, arguments.get("explain", False))
    previous = on_row.set(printer.add)
    try:
        # Rows that appear on the terminal are their own sign of progress.
        with progress.hidden() if printer.streams and sys.stdout.isatty() else nullcontext():
            result = getattr(mg, name)(**arguments)
    finally:
        on_row.reset(previous)
        if printer.so_far:
            printer.finish(printer.so_far)
    if not printer.so_far:
        show(result, format)
