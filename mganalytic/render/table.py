"""A table is split into blocks where it is too wide or too long for the page."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from mganalytic.render.base import Renderable, as_data
from mganalytic.render.cells import (
    cell_latex,
    cell_text,
    cell_value,
    csv_row as csv_row,
    fraction_cell as fraction_cell,
    frame as frame,
    markdown_row as markdown_row,
    text_row as text_row,
)
from mganalytic.render.tex import tabular
from mganalytic.render.tex.arrangement import (
    Arrangement as Arrangement,
    Cell as Cell,
    Span as Span,
    column_groups,
)
from mganalytic.render.text import (
    WIDTH,
    Math,
    Sentence,
    blocks,
    marked,
    paragraph,
    plain,
    spell,
    to_latex,
    to_markdown,
)

if TYPE_CHECKING:
    from pandas import DataFrame


_SUMMARY_ROWS = 16
_WORDS = r"[A-Za-z]{2}|^[A-Za-z]"  # a cell that is not a number, nor a short formula
_PAGE_LINES, _FEW_PAGES = 50, 4
TOO_LONG = "This table runs to"  # how the note on a long table starts


def _alignment(table: "Table") -> str:
    """Return l for each column of words, and r for each other column."""

    def of_words(column: int) -> bool:
        cells = (row[column] for row in table.rows if row[column] != "")
        kinds = (isinstance(x, str) and re.search(_WORDS, x) for x in cells)
        return bool(next(kinds, False)) and all(kinds)

    return "".join("rl"[of_words(column)] for column in range(len(table.columns)))


class HasRows(Renderable):
    """A subclass defines `_sheet`, the table that its CSV format and its data frame hold."""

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
    """A table has `columns` and `rows`; its `name` and `m` say which table it is."""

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
        return [list(map(cell_value, row)) for row in self.rows]

    def to_dict(self) -> dict[str, Any]:
        """Return the table's name, memory, columns and rows."""
        rows = [list(map(as_data, row)) for row in self.rows]
        columns = list(map(as_data, self.columns))
        return {"name": self.name, "m": self.m, "columns": columns, "rows": rows}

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
        cells = (f"<{tag}>{html.escape(cell_text(cell))}</{tag}>" for cell in row)
        return f"<tr>{''.join(cells)}</tr>"

    return (
        f'<table class="dataframe"><caption>{html.escape(table.caption)}</caption>'
        f"<thead>{line(table.columns, 'th')}</thead>"
        f"<tbody>{''.join(line(row, 'td') for row in table.rows)}</tbody></table>"
    )


def table_text(table: Table, indent: str = "") -> str:
    """Return the table in text: in its own arrangement if that fits, or else in blocks that do."""
    room, own = WIDTH - len(indent), table._arranged  # noqa: SLF001
    grid = own or Arrangement([[table.columns], table.rows], _alignment(table))
    widths = grid.written(lambda cell: spell(cell_text(cell))).widths(len)
    if own:
        space = min(2, (room - sum(widths)) // (len(widths) - 1))
        if space < 1:
            return table_text(replace(table, _arranged=None), indent)
        parts = [_ruled(own, widths, space)]
    else:
        parts = []
        for group in column_groups(
            widths, table.key_columns, lambda x: sum(x) + 2 * len(x) - 2 <= room
        ):
            parts.append(_ruled(grid.only(group), [widths[i] for i in group], 2))
    texts = ("\n".join(indent + line for line in lines) for lines in parts)
    advice = _advice(table, sum(map(len, parts)) // _PAGE_LINES)
    return blocks(paragraph(table.caption, indent), *texts, paragraph(advice, indent))


def _ruled(grid: Arrangement, widths: list[int], space: int) -> list[str]:
    """Return the lines of one block in text, with a rule between each band and the next."""
    rule = spell("─") * (sum(widths) + space * (len(widths) - 1))
    bands = ([rule, *(text_row(row, widths, grid.align, space) for row in x)] for x in grid.bands)
    return [line for band in bands for line in band][1:]


def _advice(table: Table, pages: int) -> str:
    """Return a note on how to shorten a table, if it takes more than a few pages."""
    how = f"To shorten it, {table._shorten}; --format csv gives it as data."  # noqa: SLF001
    return f"{TOO_LONG} about {pages} pages. {how}" if pages > _FEW_PAGES else ""


def _heading(column: str) -> str:
    """Return a column's heading. Its key in the CSV format may be the name of a symbol."""
    if re.fullmatch(r"[A-Za-z]|rho|Delta|alpha|mu|R_eff", column) and not isinstance(column, Math):
        return Math("μ" if column == "mu" else column)
    return column.replace("_", " ") if column.isidentifier() and type(column) is str else column


def _typeset(table: Table) -> tuple[Arrangement, int, Arrangement | None]:
    """Return the table's cells in LaTeX, its number of key columns, and any own arrangement."""
    grid = Arrangement([[list(map(_heading, table.columns))], table.rows], _alignment(table))
    own = table._arranged  # noqa: SLF001
    return grid.written(cell_latex), table.key_columns, own and own.written(cell_latex)


def table_in_markdown(table: Table) -> str:
    """Return the table in Markdown for reading, with the mathematics among its words typeset."""

    def line(row: Sequence[Cell]) -> str:
        cells = (to_markdown(x) if isinstance(x, str) else cell_text(x) for x in row)
        return "| " + " | ".join(cell.replace("|", r"\vert ") for cell in cells) + " |"

    rule = "|" + "".join(" :--- |" if x == "l" else " ---: |" for x in _alignment(table))
    return "\n".join([line(list(map(_heading, table.columns))), rule, *map(line, table.rows)])


def table_in_place(table: Table) -> list[str]:
    """Return the LaTeX of a table that does not float, without its caption, page by page."""
    return tabular.in_place(*_typeset(table))


def summarised(table: Table, total: int | None = None) -> Table:
    """Return the first rows of a long table, with a caption that says so."""
    total = len(table.rows) if total is None else total
    if total <= _SUMMARY_ROWS:
        return table
    rows = table.rows[: _SUMMARY_ROWS // 2]
    caption = f"{marked(table.caption)} First {len(rows)} of {total} rows."
    return replace(table, rows=rows, caption=caption.lstrip())
