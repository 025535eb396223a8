"""Tables, split into blocks where they are too wide or too long for the page."""

import csv
import html
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from math import nan
from typing import TYPE_CHECKING, Any

from mganalytic.errors import require
from mganalytic.render.base import Digits, Renderable
from mganalytic.render.text import WIDTH, Math, blocks, paragraph, scientific, spell, to_latex

if TYPE_CHECKING:
    from pandas import DataFrame

Cell = int | float | str

_LATEX_WIDTH = 74  # characters across a 345 pt line in \small type
_LATEX_ROWS = 42
_MOST_FLOATS = 10  # LaTeX holds back only so many
_SUMMARY_ROWS = 16


def fraction_cell(value: Any) -> Cell:
    """A `Fraction` or a SymPy rational, as an integer where it is one."""
    if value.denominator == 1:
        return int(value)
    return Math(str(value))


def _shown(cell: Cell) -> str:
    plain_float = isinstance(cell, float) and not isinstance(cell, Digits)
    return f"{cell:.6g}" if plain_float else str(cell)


def _latex_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return to_latex(cell)
    return f"${scientific(_shown(cell))}$"


def _markdown_cell(cell: Cell) -> str:
    if isinstance(cell, Math):
        return f"${cell.latex}$"
    return re.sub(r"([|*_<])", r"\\\1", _shown(cell))


def text_row(row: Iterable[Cell], widths: Iterable[int]) -> str:
    cells = (spell(_shown(cell)).rjust(width) for cell, width in zip(row, widths, strict=True))
    return "  ".join(cells).rstrip()


def markdown_row(row: Iterable[Cell]) -> str:
    return "| " + " | ".join(map(_markdown_cell, row)) + " |"


def csv_row(row: Iterable[Cell]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(map(str, row))
    return line.getvalue()


class HasRows(Renderable):
    """Subclasses define `_sheet`, the table that both the CSV format and a data frame hold."""

    def _sheet(self) -> "Table":
        raise NotImplementedError

    def _csv(self) -> str:
        sheet = self._sheet()
        return "\n".join(csv_row(row) for row in (sheet.columns, *sheet.rows))

    def to_frame(self) -> "DataFrame":
        """A pandas DataFrame with the columns of the CSV format, and numbers as numbers."""
        sheet = self._sheet()
        return frame(sheet.columns, sheet.rows)


@dataclass(frozen=True, repr=False)
class Table(HasRows):
    """A table with `columns` and `rows`; `name` and `m` say which one it is."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]
    caption: str = ""
    name: str | None = None
    m: int | None = None
    key_columns: int = 1  # leading columns repeated in every block

    def to_dict(self) -> dict[str, Any]:
        rows = [list(row) for row in self.rows]
        return {"name": self.name, "m": self.m, "columns": list(self.columns), "rows": rows}

    def _text(self) -> str:
        return table_text(self)

    def _markdown(self) -> str:
        lines = [markdown_row(row) for row in (self.columns, *self.rows)]
        lines.insert(1, "|" + " ---: |" * len(self.columns))
        return "\n".join(lines)

    def _sheet(self) -> "Table":
        return self

    def _latex(self) -> str:
        floats = []
        for number, page in enumerate(latex_pages(self)):
            caption = to_latex(f"{self.caption} (continued)" if number else self.caption)
            heading = f"\\caption{{{caption}}}\\smallskip\n" if self.caption else ""
            floats.append(f"\\begin{{table}}[htbp]\n{heading}{page}\n\\end{{table}}")
            if number % _MOST_FLOATS == _MOST_FLOATS - 1:
                floats.append(r"\clearpage")
        return blocks("% Needs \\usepackage{booktabs}.\n" + floats[0], *floats[1:])

    def _repr_html_(self) -> str:
        def line(row: Sequence[Cell], tag: str) -> str:
            cells = (f"<{tag}>{html.escape(_shown(cell))}</{tag}>" for cell in row)
            return f"<tr>{''.join(cells)}</tr>"

        return (
            f'<table class="dataframe"><caption>{html.escape(self.caption)}</caption>'
            f"<thead>{line(self.columns, 'th')}</thead>"
            f"<tbody>{''.join(line(row, 'td') for row in self.rows)}</tbody></table>"
        )


def _column_groups(table: Table, room: int, size: Callable[[Cell], int]) -> list[dict[int, int]]:
    """Groups of columns, with their widths, that each fit in `room`."""
    widths = [max(map(size, cells)) for cells in zip(table.columns, *table.rows, strict=True)]
    keys = dict(enumerate(widths[: table.key_columns]))
    groups = [dict(keys)]
    for column, width in list(enumerate(widths))[table.key_columns :]:
        if len(groups[-1]) > len(keys) and sum(w + 2 for w in groups[-1].values()) + width > room:
            groups.append(dict(keys))
        groups[-1][column] = width
    return groups


def table_text(table: Table, indent: str = "") -> str:
    parts = [paragraph(table.caption, indent)]
    for group in _column_groups(table, WIDTH - len(indent), lambda cell: len(spell(_shown(cell)))):
        lines = [
            text_row([row[i] for i in group], group.values())
            for row in (table.columns, *table.rows)
        ]
        lines.insert(1, spell("─") * (sum(group.values()) + 2 * len(group) - 2))
        parts.append("\n".join(indent + line for line in lines))
    return blocks(*parts)


def latex_pages(table: Table) -> list[str]:
    """Booktabs tabulars, gathered into as many pages as they need."""
    pages: list[list[str]] = []
    used = _LATEX_ROWS
    for group in _column_groups(table, _LATEX_WIDTH, _typeset_width):
        for start in range(0, max(len(table.rows), 1), _LATEX_ROWS):
            rows = table.rows[start : start + _LATEX_ROWS]
            head, *body = (
                " & ".join(_latex_cell(row[i]) for i in group) + r" \\"
                for row in (table.columns, *rows)
            )
            if used + len(rows) > _LATEX_ROWS or not pages:
                pages.append([])
                used = 0
            used += len(rows) + 3
            opening = rf"\begin{{tabular}}{{{'r' * len(group)}}}"
            lines = [opening, r"\toprule", head, r"\midrule", *body, r"\bottomrule"]
            pages[-1].append("\n".join([*lines, r"\end{tabular}"]))
    style = "\\centering\\small\\setlength{\\tabcolsep}{4pt}\n"
    return [style + "\n\\par\\medskip\n".join(page) for page in pages]


def _typeset_width(cell: Cell) -> int:
    # Subscripts are narrower than the same characters on the line.
    subscripts = len(re.findall(r"_\{", cell.latex)) if isinstance(cell, Math) else 0
    power_of_ten = 3 if re.search(r"\de[+-]?\d", _shown(cell)) else 0
    return len(_shown(cell)) - subscripts + power_of_ten


def summarised(table: Table, total: int | None = None) -> Table:
    """The first rows of a long table, and a caption that says so."""
    total = len(table.rows) if total is None else total
    if total <= _SUMMARY_ROWS:
        return table
    rows = table.rows[: _SUMMARY_ROWS // 2]
    caption = f"{table.caption} First {len(rows)} of {total} rows."
    return replace(table, rows=rows, caption=caption.lstrip())


class Tabular(HasRows):
    """A result whose LaTeX, Markdown, CSV and notebook forms are those of one table."""

    def _table(self) -> Table:
        raise NotImplementedError

    def _text(self) -> str:
        return self._table().render()

    def _latex(self) -> str:
        return self._table().render("latex")

    def _markdown(self) -> str:
        return self._table().render("markdown")

    def _sheet(self) -> Table:
        return self._table()

    def _repr_html_(self) -> str | None:
        return self._table()._repr_html_()


if TYPE_CHECKING:
    from pandas import DataFrame

_TRUTHS = {"yes": True, "no": False}


def _plain(cell: Any) -> Any:
    if isinstance(cell, Math) and re.fullmatch(r"-?\d+/\d+", cell):
        return float(Fraction(cell))
    if isinstance(cell, str):
        return _TRUTHS.get(cell, str(cell) or nan)
    return float(cell) if isinstance(cell, float) else cell


def frame(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> "DataFrame":
    """Empty cells become NaN, fractions floats, and yes and no booleans."""
    require("pandas", "frames", "to_frame()")
    from pandas import DataFrame

    return DataFrame([list(map(_plain, row)) for row in rows], columns=list(map(str, columns)))


class HoldsArrays(Tabular):
    """For a dataclass: `==` compares its arrays whole, and NaN in them equals NaN."""

    def __eq__(self, other: object) -> bool:
        if type(self) is not type(other):
            return NotImplemented
        names = (field.name for field in fields(self) if field.compare)  # type: ignore[arg-type]
        return all(_same(getattr(self, name), getattr(other, name)) for name in names)


def _same(left: Any, right: Any) -> bool:
    import numpy as np

    if isinstance(left, dict):
        return left.keys() == right.keys() and all(_same(left[key], right[key]) for key in left)
    return np.array_equal(left, right, True) if isinstance(left, np.ndarray) else left == right
