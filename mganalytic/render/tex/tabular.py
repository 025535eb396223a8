"""A table in LaTeX is made to fit by tighter type, then by both columns, then by splitting."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import Any, NamedTuple

from mganalytic.render.tex import page
from mganalytic.render.tex.arrangement import Arrangement, Row, Span, column_groups
from mganalytic.render.tex.widths import prose_width

_ROWS = 41  # that a page holds, single-spaced in 12 pt type
_MOST_FLOATS = 10  # LaTeX holds back only so many
_TWO_COLUMNS = 300  # a narrower line is taken to be one column of two
_BOTH = 1.6  # columns' widths for a table across both, so that it fits a 12 pt preprint too


class _Type(NamedTuple):
    """A table is set in this size of type, with this padding. A bare one cannot set its size."""

    command: str
    scale: float
    padding: float

    def fits(self, widths: Sequence[float], room: float) -> bool:
        """Return whether columns of these widths fit in `room` in this type."""
        paddings = 2 * len(widths) - (0 if self.command else 2)
        return self.scale * sum(widths) + paddings * self.padding <= room

    def set(self, grids: Sequence[Arrangement]) -> str:
        """Return the grids as tabulars in this type."""
        if not self.command:
            between = rf"@{{\hspace{{{2 * self.padding:g}pt}}}}"
            return "\n".join(_tabular(x, f"@{{}}{between.join(x.align)}@{{}}") for x in grids)
        # A preprint is double-spaced, which would push the last rows off the page.
        start = rf"\centering\linespread{{1}}{self.command}"
        start += rf"\setlength{{\tabcolsep}}{{{self.padding:g}pt}}"
        return (
            start + "\n" + "\n\\par\\medskip\n".join(_tabular(x, "".join(x.align)) for x in grids)
        )


_TYPES = (_Type(r"\small", 0.93, 4), _Type(r"\small", 0.93, 2.5), _Type(r"\footnotesize", 0.86, 2))
_BARE_TYPES = tuple(_Type("", 1, padding) for padding in (4, 2, 1.1))


def _line(row: Row) -> str:
    cells, rules, column = [], "", 1
    for cell in row:
        if isinstance(cell, Span):
            cells.append(rf"\multicolumn{{{cell.columns}}}{{c}}{{{cell.text}}}")
            rules += rf" \cmidrule(lr){{{column}-{column + cell.columns - 1}}}"
        else:
            cells.append(f"{{{cell}}}" if str(cell).startswith(("[", "*")) else str(cell))
        column += cell.columns if isinstance(cell, Span) else 1
    return " & ".join(cells) + r" \\" + rules


def _tabular(grid: Arrangement, columns: str) -> str:
    bands = "\n\\midrule\n".join("\n".join(map(_line, band)) for band in grid.bands if band)
    return f"\\begin{{tabular}}{{{columns}}}\n\\toprule\n{bands}\n\\bottomrule\n\\end{{tabular}}"


def _split(
    grid: Arrangement, keys: int, type: _Type, room: float, most: int
) -> Iterator[tuple[Arrangement, int]]:
    """Yield blocks of the table that fit `room` and `most` lines, each with its count of lines.

    Every block repeats the `keys` leading columns.
    """
    widths, body = grid.widths(prose_width), grid.bands[1]
    # The widest column, if it is words, will wrap and need not push the next into another block.
    least, longest = list(widths), widths.index(max(widths))
    if body and "$" not in str(body[0][longest]):
        least[longest] = min(widths[longest], room / 2)
    for group in column_groups(least, keys, lambda sizes: type.fits(sizes, room)):
        part = grid.only(group)
        rows = [list(row) for row in part.rows]
        heights = [1] * len(rows)
        if not type.fits([widths[i] for i in group], room):
            *others, widest = sorted(group, key=widths.__getitem__)
            left = room - sum(type.scale * widths[i] for i in others)
            left -= 2 * type.padding * len(group)
            heights = _wrap(rows, group.index(widest), left / type.scale)
        block, lines = list[Row](), 0
        for row, height in zip(rows[1:], heights[1:], strict=True):
            if block and lines + height > most:
                yield Arrangement([rows[:1], block], part.align), lines
                block, lines = [], 0
            block, lines = [*block, row], lines + height
        yield Arrangement([rows[:1], block], part.align), lines


def _wrap(rows: list[list[Any]], column: int, width: float) -> list[int]:
    """Set one column's cells as paragraphs of this width, and return each row's count of lines.

    The width is for 10 pt type, and grows with the type. A p{} column is not used, since it is an
    error under REVTeX with the array package.
    """
    heights = [ceil(1.05 * prose_width(str(row[column])) / width) or 1 for row in rows]
    for row in rows:
        row[column] = rf"\parbox[t]{{{width / 10:.1f}em}}{{\raggedright\strut {row[column]}\strut}}"
    return heights


def fitted(
    grid: Arrangement, keys: int, arranged: Arrangement | None, room: float, rows: int
) -> list[str]:
    """Return the table's pages. It is `arranged` in its own way if that can be made to fit."""
    types = _BARE_TYPES if page.current().bare else _TYPES
    whole = arranged or grid
    widths = whole.widths(prose_width)
    type = next((x for x in types if x.fits(widths, room)), None)
    if type and arranged:
        return [type.set([arranged])]
    type, pages, used = type or types[0], list[list[Arrangement]](), 0
    for block, lines in _split(grid, keys, type, room, rows):
        if not pages or used + lines > rows:
            pages.append([])
            used = 0
        used += lines + 3
        pages[-1].append(block)
    return list(map(type.set, pages))


def in_place(grid: Arrangement, keys: int, arranged: Arrangement | None) -> list[str]:
    """Return the table's pages, each centred where it stands."""
    pages = fitted(grid, keys, arranged, page.current().width, _ROWS)
    return [f"\\begin{{center}}\n{each}\n\\end{{center}}" for each in pages]


def floats(grid: Arrangement, keys: int, arranged: Arrangement | None, caption: str) -> str:
    """Return the table as one float for each page, across both columns if it needs them."""
    target, name = page.current(), "table"
    room = target.width
    narrow = room < _TWO_COLUMNS and not target.bare
    if narrow and not _TYPES[1].fits((arranged or grid).widths(prose_width), room):
        name, room = "table*", _BOTH * room
    rows = max(_ROWS - int(1.2 * prose_width(caption) / room), _ROWS // 4)
    parts = []
    for number, each in enumerate(fitted(grid, keys, arranged, room, rows)):
        said = "(continued)" if number else caption
        heading = f"\\caption{{{said}}}\\smallskip\n" if caption or target.label else ""
        parts.append(f"\\begin{{{name}}}[htbp]\n{heading}{each}\n\\end{{{name}}}")
        if number % _MOST_FLOATS == _MOST_FLOATS - 1:
            parts.append(r"\clearpage")
    return "% Needs \\usepackage{amsmath,booktabs}.\n" + "\n\n".join(parts)
