"""`figure` returns a drawing: a picture, with the numbers that are plotted in it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from mganalytic.render.pictures import picture_bytes
from mganalytic.render.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(repr=False, eq=False)
class Drawing:
    """A drawing holds the matplotlib `figure`, and in `data` a table of everything plotted."""

    figure: "Figure"
    data: Table
    _files: list[Path] = field(default_factory=list)  # those that it was written to
    _heeds: tuple[str, ...] = ()  # which of samples, seed and workers had an effect on it

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return encoded(self, ".png"), {"width": int(100 * self.figure.get_figwidth())}


def encoded(drawing: Drawing, suffix: str) -> bytes:
    """Return the contents of a file with this suffix: the picture, or for ".csv" its numbers."""
    if suffix == ".csv":
        return (drawing.data.render("csv") + "\n").encode()
    return picture_bytes(drawing.figure, suffix)
