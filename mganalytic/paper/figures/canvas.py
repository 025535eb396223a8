"""A canvas is a figure that remembers the numbers drawn on it."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, SupportsFloat

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mganalytic.api import quantities
from mganalytic.catalogue import QUANTITIES
from mganalytic.render.table import Cell
from mganalytic.results.measured import Average
from mganalytic.results.result import Result

# Okabe and Ito's colours. Series also differ by marker, so they survive in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7")
MARKERS = ("o", "s", "^", "D")

# A broad pale band, so that a thin line of the paper's still shows where the two agree.
OURS: dict[str, Any] = {"linewidth": 4, "alpha": 0.28, "zorder": 1, "solid_capstyle": "butt"}

DIVERSITY = r"diversity $\rho = R/N$"
COMPLEXITY = r"complexity $\alpha = D/N$"
VARIANCE = r"variance $\sigma^2/N$"

Place = tuple[float, float]


class Canvas:
    """A canvas holds a matplotlib figure in the making, and a row for each number plotted."""

    COLUMNS = ("series", "x", "y", "value", "stderr")

    def __init__(self) -> None:
        self.figure = Figure(figsize=(5.6, 4.2), layout="constrained")
        self.rows: list[list[Cell]] = []


def theory(
    quantity: str, varied: str, values: Sequence[float], **fixed: Any
) -> dict[float, Result]:
    """Return a quantity's result at each of the `values` of the option `varied`."""
    sweep = getattr(quantities, quantity)(**{varied: values}, **fixed)
    return dict(zip(values, sweep, strict=True))


def label(quantity: str) -> str:
    """Return the label of a quantity's axis, with its symbol typeset."""
    return f"{QUANTITIES[quantity].title.lower()} ${QUANTITIES[quantity].label.latex}$"


def record(
    canvas: Canvas, series: str, x: float, y: float, value: Cell = "", stderr: Cell = ""
) -> None:
    """Add one plotted point to the canvas's table of numbers."""
    canvas.rows.append([series, float(x), float(y), value, stderr])


def line(
    canvas: Canvas, axes: Axes, series: str, curve: Mapping[float, SupportsFloat], **style: Any
) -> None:
    """Draw a line through the points x ↦ y of `curve`, and record them."""
    for x, y in curve.items():
        record(canvas, series, x, float(y))
    axes.plot(list(curve), list(map(float, curve.values())), **style)


def line_in_range(
    canvas: Canvas,
    axes: Axes,
    series: tuple[str, str],
    results: Mapping[float, Result],
    **style: Any,
) -> bool:
    """Draw a line that is dotted where its results are out of range; return whether any are.

    `series` names the two parts. A dotted stretch reaches to the trusted points beside it.
    """
    xs, start = list(results), 0
    for trusted, run in itertools.groupby(results.values(), lambda result: result.in_range):
        end = start + len(list(run))
        stretch = xs[start:end] if trusted else xs[max(start - 1, 0) : end + 1]
        name, dashes = (series[0], "-") if trusted else (series[1], ":")
        line(canvas, axes, name, {x: results[x] for x in stretch}, linestyle=dashes, **style)
        start = end
    return not all(result.in_range for result in results.values())


def points(
    canvas: Canvas,
    axes: Axes,
    series: str,
    means: Mapping[Any, Average],
    style: int,
    label: str,
    hollow: bool = False,
) -> None:
    """Draw the means of games with their error bars, in the numbered `style`, and record them."""
    for x, (mean, stderr) in means.items():
        record(canvas, series, x, mean, stderr=stderr or 0.0)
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
    axes: Axes, places: Sequence[Place], colour: str, bend: float = 0, clearance: float = 3
) -> None:
    """Draw an arrow from each place to the next."""
    style = {"arrowstyle": "-|>", "color": colour, "lw": 1, "connectionstyle": f"arc3,rad={bend}"}
    style |= {"shrinkA": clearance, "shrinkB": clearance}
    for start, end in itertools.pairwise(places):
        if tuple(start) != tuple(end):
            axes.annotate("", end, start, arrowprops=style)


def circled(axes: Axes, labels: Iterable[tuple[Place, object]]) -> None:
    """Draw one circle at each place, holding all of that place's labels."""
    merged: dict[Place, list[str]] = {}
    for place, label in labels:
        merged.setdefault(place, []).append(str(label))
    for (x, y), names in merged.items():
        box = {"boxstyle": "circle,pad=0.22", "facecolor": "white", "linewidth": 0.8}
        axes.text(x, y, ",".join(names), ha="center", va="center", fontsize=8, bbox=box, zorder=5)


def plane(axes: Axes, across: str = "$A^1$", up: str = "$A^0$", reach: float | None = None) -> None:
    """Draw axes through the origin. With a `reach`, make them a square sketch without ticks."""
    axes.axhline(0, color="0.6", linewidth=0.6, zorder=0)
    axes.axvline(0, color="0.6", linewidth=0.6, zorder=0)
    axes.set(xlabel=across, ylabel=up, aspect="equal")
    if reach is not None:
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), xticks=[], yticks=[])
