"""A finished figure, and the files that it makes."""

import io
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mganalytic.paper.figures.style import print_style
from mganalytic.render.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(repr=False, eq=False)
class Drawing:
    """`figure` is the matplotlib figure, and `data` a table of everything plotted."""

    figure: "Figure"
    data: Table

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return encoded(self, ".png"), {"width": int(100 * self.figure.get_figwidth())}


def encoded(drawing: Drawing, suffix: str) -> bytes:
    """The contents of the file with this suffix: the picture, or for ".csv" its numbers."""
    if suffix == ".csv":
        return (drawing.data.render("csv") + "\n").encode()
    undated = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}.get(suffix)
    buffer = io.BytesIO()
    with print_style():
        drawing.figure.savefig(buffer, format=suffix[1:], dpi=200, metadata=undated)
    return buffer.getvalue()
