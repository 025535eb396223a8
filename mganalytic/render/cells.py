"""These functions write one cell, or one row, of a table in each format."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import inf, nan
from typing import TYPE_CHECKING, Any

from mganalytic.errors import require
from mganalytic.render.base import Digits
from mganalytic.render.tex.arrangement import Cell, Row, Span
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


_FRACTION = r"-?\d+/\d+"
_TRUTHS = {"yes": True, "no": False}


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
    return r"$\infty$" if cell == inf else f"${scientific(cell_text(cell))}$"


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
