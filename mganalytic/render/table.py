"""Tables, split into blocks where they are too wide or too long for the page."""

import csv
import html
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import repeat
from math import nan
from typing import TYPE_CHECKING, Any, NamedTuple

from mganalytic.errors import require
from mganalytic.render.base import Digits, Renderable
from mganalytic.render.tex import tabular
from mganalytic.render.tex.tabular import Cells, Span as Span
from mganalytic.render.text import (
    WIDTH,
    Math,
    Sentence,
    as_shown,
    blocks,
    marked,
    paragraph,
    plain,
    scientific,
    spell,
    to_latex,
    to_markdown,
)

if TYPE_CHECKING:
    from pandas import DataFrame

Cell = int | float | str

_SUMMARY_ROWS = 16
_FRACTION = r"-?\d+/\d+"
_WORDS = r"[A-Za-z]{2}|^[A-Za-z]"  # a cell that is not a number, nor a short formula
_PAGE_LINES, _FEW_PAGES = 50, 4
TOO_LONG = "This table runs to"  # how the note on a long table starts


class Arrangement(NamedTuple):
    """How a table is laid out for reading: `bands` of rows, with a rule between each and the next.

    `align` has l, c or r for each column.
    """

    bands: Sequence[Sequence[Sequence[Cell | Span]]]
    align: str


def fraction_cell(value: Any) -> Cell:
    """Return a `Fraction` or a SymPy rational as a cell: an integer where it is one."""
    if value.denominator == 1:
        return int(value)
    return Math(str(value))


def _shown(cell: Cell) -> str:
    """Return a cell as a reader of plain text sees it."""
    if isinstance(cell, str):
        return as_shown(cell)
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


def _alignment(table: "Table") -> str:
    """Return l for each column of words, and r for each other column."""

    def of_words(column: int) -> bool:
        cells = (row[column] for row in table.rows if row[column] != "")
        kinds = (isinstance(x, str) and re.search(_WORDS, x) for x in cells)
        return bool(next(kinds, False)) and all(kinds)

    return "".join("rl"[of_words(column)] for column in range(len(table.columns)))


def text_row(row: Iterable[Cell], widths: Iterable[int], align: Iterable[str] = repeat("r")) -> str:
    """Return one line of a table in text. Cells stand flush right, unless their `align` is l."""
    cells = (
        (str.ljust if side == "l" else str.rjust)(spell(_shown(cell)), width)
        for cell, width, side in zip(row, widths, align, strict=False)
    )
    return "  ".join(cells).rstrip()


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


class HasRows(Renderable):
    """A result that defines `_sheet`, the table that its CSV format and its data frame hold."""

    def _sheet(self) -> "Table":
        raise NotImplementedError

    def _csv(self) -> str:
        sheet = self._sheet()
        return "\n".join(csv_row(row) for row in (sheet.columns, *sheet.rows))

    def to_frame(self) -> "DataFrame":
        """Return a pandas DataFrame with the columns of the CSV format, and numbers as numbers."""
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
    _arranged: Arrangement | None = field(default=None, compare=False)
    _shorten: str = field(default="ask for fewer rows", compare=False)  # said if it is long

    def __post_init__(self) -> None:
        object.__setattr__(self, "caption", Sentence(self.caption))

    def to_sympy(self) -> list[list[Any]]:
        """Return the rows, with a SymPy object for each cell that is a number or a formula.

        A signed zero is 0, and an asterisk is dropped. Headings and words stay strings.
        """
        return [list(map(_exact, row)) for row in self.rows]

    def to_dict(self) -> dict[str, Any]:
        """Return the table's name, memory, columns and rows."""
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
        floats = tabular.floats(*_typeset(self), to_latex(self.caption))
        advice = _advice(self, floats.count(r"\begin{table"))
        return f"% {plain(advice)}\n{floats}" if advice else floats

    def _repr_html_(self) -> str:
        return table_html(self)


def table_html(table: Table) -> str:
    """Return the table in HTML, in the style of a data frame."""

    def line(row: Sequence[Cell], tag: str) -> str:
        cells = (f"<{tag}>{html.escape(_shown(cell))}</{tag}>" for cell in row)
        return f"<tr>{''.join(cells)}</tr>"

    return (
        f'<table class="dataframe"><caption>{html.escape(table.caption)}</caption>'
        f"<thead>{line(table.columns, 'th')}</thead>"
        f"<tbody>{''.join(line(row, 'td') for row in table.rows)}</tbody></table>"
    )


def _exact(cell: Any) -> Any:
    """Return a cell as a SymPy object, unless it is words."""
    import sympy as sp

    if isinstance(cell, Math) and cell.value is not None:
        return cell.value
    if isinstance(cell, str):
        return (
            sp.Rational(*map(int, cell.split("/"))) if re.fullmatch(_FRACTION, cell) else str(cell)
        )
    return sp.Float(str(cell)) if isinstance(cell, Digits) else sp.sympify(cell, strict=True)


def _length(cell: Cell) -> int:
    return len(spell(_shown(cell)))


def _column_groups(table: Table, room: int) -> list[dict[int, int]]:
    """Return groups of columns, with their widths, that each fit in `room`."""
    widths = [max(map(_length, cells)) for cells in zip(table.columns, *table.rows, strict=True)]
    keys = dict(enumerate(widths[: table.key_columns]))
    groups = [dict(keys)]
    for column, width in list(enumerate(widths))[table.key_columns :]:
        if len(groups[-1]) > len(keys) and sum(w + 2 for w in groups[-1].values()) + width > room:
            groups.append(dict(keys))
        groups[-1][column] = width
    return groups


def _arranged_text(arranged: Arrangement, room: int) -> list[str]:
    """Return the lines of a table in its own arrangement, or none if they cannot fit."""
    rows = [row for band in arranged.bands for row in band]
    unspanned = [
        cells
        for row in rows
        if len(cells := [x for x in row if not isinstance(x, Span)]) == len(row)
    ]
    widths = [max(map(_length, cells)) for cells in zip(*unspanned, strict=True)]
    space = min(2, (room - sum(widths)) // (len(widths) - 1))

    def line(row: Sequence[Cell | Span]) -> str:
        cells, column = [], 0
        for cell in row:
            if isinstance(cell, Span):
                size = sum(widths[column : column + cell.columns]) + space * (cell.columns - 1)
                cells.append(f" {plain(cell.text)} ".center(size, spell("─")))
            else:
                pad = str.ljust if arranged.align[column] == "l" else str.rjust
                cells.append(pad(spell(_shown(cell)), widths[column]))
            column += cell.columns if isinstance(cell, Span) else 1
        return (" " * space).join(cells).rstrip()

    rule = spell("─") * (sum(widths) + space * (len(widths) - 1))
    lines = [text for band in arranged.bands for text in (rule, *map(line, band))]
    return lines[1:] if space > 0 else []


def table_text(table: Table, indent: str = "") -> str:
    """Return the table in text, split into blocks of columns if it is too wide."""
    room, arranged = WIDTH - len(indent), table._arranged  # noqa: SLF001
    parts = [lines] if arranged and (lines := _arranged_text(arranged, room)) else []
    align = _alignment(table)
    for group in [] if parts else _column_groups(table, room):
        rows, sides = (table.columns, *table.rows), [align[i] for i in group]
        parts.append([text_row([row[i] for i in group], group.values(), sides) for row in rows])
        parts[-1].insert(1, spell("─") * (sum(group.values()) + 2 * len(group) - 2))
    texts = ("\n".join(indent + line for line in lines) for lines in parts)
    advice = _advice(table, sum(map(len, parts)) // _PAGE_LINES)
    return blocks(paragraph(table.caption, indent), *texts, paragraph(advice, indent))


def _advice(table: Table, pages: int) -> str:
    """Return a note on how to shorten a table, if it takes more than a few pages."""
    how = f"To shorten it, {table._shorten}; --format csv gives it as data."  # noqa: SLF001
    return f"{TOO_LONG} about {pages} pages. {how}" if pages > _FEW_PAGES else ""


def _heading(column: str) -> str:
    """Return a column's heading. Its key in the CSV format may be the name of a symbol."""
    if re.fullmatch(r"[A-Za-z]|rho|Delta|alpha|mu|R_eff", column) and not isinstance(column, Math):
        return Math("μ" if column == "mu" else column)
    return column.replace("_", " ") if column.isidentifier() and type(column) is str else column


def _typeset(table: Table) -> tuple[Cells, int, Cells | None]:
    """Return the table's cells in LaTeX, its number of key columns, and any own arrangement."""

    def grid(bands: Sequence[Sequence[Sequence[Cell | Span]]], align: str) -> Cells:
        def typeset(row: Sequence[Cell | Span]) -> list[str | Span]:
            return [
                x._replace(text=to_latex(x.text)) if isinstance(x, Span) else _latex_cell(x)
                for x in row
            ]

        return Cells([list(map(typeset, band)) for band in bands], align)

    head = list(map(_heading, table.columns))
    arranged = table._arranged  # noqa: SLF001
    return (
        grid([[head], table.rows], _alignment(table)),
        table.key_columns,
        arranged and grid(*arranged),
    )


def table_in_markdown(table: Table) -> str:
    """Return the table in Markdown for reading, with the mathematics among its words typeset."""

    def line(row: Sequence[Cell]) -> str:
        cells = (to_markdown(x) if isinstance(x, str) else _shown(x) for x in row)
        return "| " + " | ".join(cell.replace("|", r"\vert ") for cell in cells) + " |"

    rule = "|" + "".join(" :--- |" if x == "l" else " ---: |" for x in _alignment(table))
    return "\n".join([line(list(map(_heading, table.columns))), rule, *map(line, table.rows)])


def table_in_place(table: Table) -> list[str]:
    """Return the LaTeX of a table that does not float, without its caption, page by page."""
    return tabular.in_place(*_typeset(table))


def with_notes(table: Table, notes: Iterable[str]) -> Table:
    """Whatever qualifies a table's numbers, in its caption."""
    said = map(marked, (table.caption, *notes))
    sentences = (x if x.endswith((".", ".)")) else f"{x}." for x in said if x)
    return replace(table, caption=" ".join(sentences))


def summarised(table: Table, total: int | None = None) -> Table:
    """Return the first rows of a long table, with a caption that says so."""
    total = len(table.rows) if total is None else total
    if total <= _SUMMARY_ROWS:
        return table
    rows = table.rows[: _SUMMARY_ROWS // 2]
    caption = f"{marked(table.caption)} First {len(rows)} of {total} rows."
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


_TRUTHS = {"yes": True, "no": False}


def _plain(cell: Any) -> Any:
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
