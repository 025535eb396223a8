"""A figure that remembers the numbers drawn on it, in a style for print."""

import io
import itertools
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mganalytic.render.table import Cell, Table
from mganalytic.results.simulation import Average

# Okabe and Ito's colours. Series also differ by marker, so they survive in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7")
MARKERS = ("o", "s", "^", "D")

Place = tuple[float, float]


def print_style() -> AbstractContextManager[None]:
    return matplotlib.rc_context(
        {
            "font.size": 10,
            "legend.fontsize": 8.5,
            "legend.frameon": False,
            "lines.linewidth": 1.2,
            "lines.markersize": 4,
            "xtick.direction": "in",
            "ytick.direction": "in",
            "pdf.fonttype": 42,
            "svg.hashsalt": "mganalytic",
        }
    )


class Drawing:
    """`figure` is the matplotlib figure, and `data` a table of everything plotted."""

    def __init__(self) -> None:
        self.figure = Figure(figsize=(5.6, 4.2), layout="constrained")
        self._rows: list[list[Cell]] = []

    @property
    def data(self) -> Table:
        return Table(["series", "x", "y", "value", "stderr"], self._rows)

    def _encoded(self, suffix: str) -> bytes:
        if suffix == ".csv":
            return (self.data.render("csv") + "\n").encode()
        undated = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}.get(suffix)
        buffer = io.BytesIO()
        with print_style():
            self.figure.savefig(buffer, format=suffix[1:], dpi=200, metadata=undated)
        return buffer.getvalue()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self._encoded(".png"), {"width": int(100 * self.figure.get_figwidth())}


def record(
    drawing: Drawing, series: str, x: float, y: float, value: Cell = "", stderr: Cell = ""
) -> None:
    drawing._rows.append([series, float(x), float(y), value, stderr])


def line(
    drawing: Drawing, axes: Axes, series: str, curve: Mapping[float, float], **style: Any
) -> None:
    for x, y in curve.items():
        record(drawing, series, x, y)
    axes.plot(list(curve), list(curve.values()), **style)


def points(
    drawing: Drawing,
    axes: Axes,
    series: str,
    means: Mapping[Any, Average],
    style: int,
    label: str,
    hollow: bool = False,
) -> None:
    for x, (mean, stderr) in means.items():
        record(drawing, series, x, mean, stderr=stderr or 0.0)
    axes.errorbar(
        list(means),
        [mean for mean, _ in means.values()],
        [stderr or 0 for _, stderr in means.values()],
        fmt=MARKERS[style],
        color=COLOURS[style],
        markerfacecolor="white" if hollow else COLOURS[style],
        elinewidth=0.8,
        capsize=1.5,
        label=label,
    )


def arrows(
    axes: Axes, places: Sequence[Place], colour: str, bend: float = 0, gap: float = 3
) -> None:
    """An arrow from each place to the next."""
    for start, end in itertools.pairwise(places):
        if tuple(start) != tuple(end):
            style = {"arrowstyle": "-|>", "color": colour, "lw": 1, "shrinkA": gap, "shrinkB": gap}
            axes.annotate(
                "", end, start, arrowprops=style | {"connectionstyle": f"arc3,rad={bend}"}
            )


def circled(axes: Axes, labels: Iterable[tuple[Place, object]], size: float = 8) -> None:
    """One circle at each place, holding all of that place's labels."""
    merged: dict[Place, list[str]] = {}
    for place, label in labels:
        merged.setdefault(place, []).append(str(label))
    for (x, y), names in merged.items():
        box = {"boxstyle": "circle,pad=0.25", "facecolor": "white", "linewidth": 0.8}
        axes.text(
            x, y, ",".join(names), ha="center", va="center", fontsize=size, bbox=box, zorder=5
        )


def plane(axes: Axes, across: str = "$A^1$", up: str = "$A^0$", reach: float | None = None) -> None:
    """Axes through the origin; with a `reach`, a square sketch without ticks."""
    axes.axhline(0, color="0.6", linewidth=0.6, zorder=0)
    axes.axvline(0, color="0.6", linewidth=0.6, zorder=0)
    axes.set(xlabel=across, ylabel=up, aspect="equal")
    if reach is not None:
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), xticks=[], yticks=[])
