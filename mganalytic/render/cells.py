"""A table's cells are arranged in rows and columns, and written in each format."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from heapq import nlargest
from math import nan
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from mganalytic.errors import require
from mganalytic.render.base import Digits
from mganalytic.render.text import (
    Math,
    as_shown,
    plain,
    scientific,
    spell,
    to_latex,
)

if TYPE_CHECKING:
    from pandas import DataFrame

Cell = int | float | str
Width = TypeVar("Width", int, float)

_FRACTION = r"-?\d+/\d+"
_TRUTHS = {"yes": True, "no": False}


class Span(NamedTuple):
    """A span is a heading over several columns."""

    text: str
    columns: int


Row = Sequence[Cell | Span]


class Arrangement(NamedTuple):
    """An arrangement lays a table out for reading, in `bands` of rows with rules between them.

    The first band is the head. `align` has l, c or r for each column.
    """

    bands: Sequence[Sequence[Row]]
    align: Sequence[str]

    @property
    def rows(self) -> list[Row]:
        """These are the rows of all the bands."""
        return [row for band in self.bands for row in band]

    def written(self, write: Callable[[Cell], str]) -> "Arrangement":
        """Return the arrangement with each cell written in one format."""

        def one(cell: Cell | Span) -> Cell | Span:
            return Span(write(cell.text), cell.columns) if isinstance(cell, Span) else write(cell)

        return self._replace(bands=[[list(map(one, row)) for row in band] for band in self.bands])

    def only(self, columns: Sequence[int]) -> "Arrangement":
        """Return these columns alone. The arrangement must have no spans."""
        bands = [[[row[i] for i in columns] for row in band] for band in self.bands]
        return Arrangement(bands, [self.align[i] for i in columns])

    def widths(self, measure: Callable[[str], Width]) -> list[Width]:
        """Return the width of each column of written cells."""
        columns = zip(*(row for row in self.rows if len(row) == len(self.align)), strict=True)
        # Cells of one length are of much the same width, so only the longest are measured.
        return [max(map(measure, nlargest(12, set(map(str, cells)), len))) for cells in columns]


def column_groups(
    widths: Sequence[Width], keys: int, fits: Callable[[list[Width]], bool]
) -> list[list[int]]:
    """Return the columns in groups that each fit, and that each start with the `keys` first."""
    groups: list[list[int]] = [list(range(min(keys, len(widths))))]
    for column in range(keys, len(widths)):
        if groups[-1][keys:] and not fits([widths[i] for i in (*groups[-1], column)]):
            groups.append(list(range(keys)))
        groups[-1].append(column)
    return groups


def fraction_cell(value: Any) -> Cell:
    """Return a `Fraction` or a SymPy rational as a cell: an integer where it is one."""
    return int(value) if value.denominator == 1 else Math(str(value))


def cell_text(cell: Cell) -> str:
    """Return a cell as a reader of plain text sees it."""
    if isinstance(cell, str):
        return as_shown(cell)
    plain_float = isinstance(cell, float) and not isinstance(cell, Digits)
    return f"{cell:.6g}" if plain_float else str(cell)


def cell_latex(cell: Cell) -> str:
    """Return a cell for LaTeX's text mode."""
    if isinstance(cell, str):
        return to_latex(cell)
    return f"${scientific(cell_text(cell))}$"


def _markdown_cell(cell: Cell) -> str:
    if isinstance(cell, Math):
        return f"${cell.latex}$"
    return re.sub(r"([|*_<])", r"\\\1", cell_text(cell))


def text_row(row: Row, widths: Sequence[int], align: Sequence[str] = "", space: int = 2) -> str:
    """Return one line of a table in text. Cells stand flush right, unless their `align` is l."""
    cells, column = [], 0
    for cell in row:
        if isinstance(cell, Span):
            size = sum(widths[column : column + cell.columns]) + space * (cell.columns - 1)
            cells.append(f" {cell.text} ".center(size, spell("─")))
        else:
            pad = str.ljust if align and align[column] == "l" else str.rjust
            cells.append(pad(spell(cell_text(cell)), widths[column]))
        column += cell.columns if isinstance(cell, Span) else 1
    return (" " * space).join(cells).rstrip()


def markdown_row(row: Iterable[Cell]) -> str:
    """Return one line of a table in the Markdown format."""
    return "| " + " | ".join(map(_markdown_cell, row)) + " |"


def csv_row(row: Iterable[Cell]) -> str:
    """Return one line of a table in CSV."""
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(
        plain(x) if isinstance(x, str) else str(x) for x in row
    )
    return line.getvalue()


def cell_value(cell: Any) -> Any:
    """Return a cell as a SymPy object, unless it is words."""
    import sympy as sp

    if isinstance(cell, Math) and cell.value is not None:
        return cell.value
    if isinstance(cell, str):
        return (
            sp.Rational(*map(int, cell.split("/"))) if re.fullmatch(_FRACTION, cell) else str(cell)
        )
    return sp.Float(str(cell)) if isinstance(cell, Digits) else sp.sympify(cell, strict=True)


def _plain(cell: Any) -> Any:
    """Return a cell as a data frame holds it."""
    if isinstance(cell, Math) and re.fullmatch(_FRACTION, cell):
        return float(Fraction(cell))
    if isinstance(cell, str):
        return _TRUTHS.get(cell, str(cell) or nan)
    return float(cell) if isinstance(cell, float) else cell


def frame(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> "DataFrame":
    """Return a DataFrame, with NaN for empty cells, floats for fractions and booleans for yes."""
    require("pandas", "frames", "to_frame()")
    from pandas import DataFrame

    return DataFrame([list(map(_plain, row)) for row in rows], columns=list(map(str, columns)))
