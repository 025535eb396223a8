"""A table's cells are arranged in bands of rows, and split into groups of columns that fit."""

from collections.abc import Callable, Sequence
from heapq import nlargest
from typing import NamedTuple, TypeVar

Cell = int | float | str
Width = TypeVar("Width", int, float)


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
