"""These figures show the transient cell by cell, at m = 1 and from state 0."""

from collections.abc import Callable
from fractions import Fraction
from itertools import islice, product

import numpy as np
import sympy as sp
from matplotlib.axes import Axes

from mganalytic.game.walk import settle, walk
from mganalytic.paper.figures.canvas import COLOURS, Canvas, arrows, plane, record
from mganalytic.render.formula import latex
from mganalytic.symbolic.symbols import cell_symbols
from mganalytic.theory.transient.flow_balance import continuum_forms

_REACH = 4
_ACROSS, _UP = r"$A^1 \sqrt{\pi R/2}$", r"$A^0 \sqrt{\pi R/2}$"


def _grid(axes: Axes) -> None:
    ticks = range(-_REACH, _REACH + 1)
    plane(axes, _ACROSS, _UP)
    axes.set(xlim=(-_REACH, _REACH), ylim=(-_REACH, _REACH), xticks=ticks, yticks=ticks)


def paths(canvas: Canvas) -> None:
    """Draw Fig. 12: a path to the attractor from each quadrant."""
    canvas.figure.set_size_inches(6, 6)
    starts = ((3, -4), (3, 2), (-4, -3), (-4, 1))
    for axes, cells in zip(canvas.figure.subplots(2, 2).flat, starts, strict=True):
        time = settle(cells, state=0).time
        places = [(x + 0.5, y + 0.5) for (y, x), _ in islice(walk(cells, state=0), time + 5)]
        for t, place in enumerate(places):
            record(canvas, f"from x={cells[1]}, y={cells[0]}", *place, t)
        _grid(axes)
        xlim, ylim = ((-1, _REACH) if cell >= 0 else (-_REACH, 1) for cell in reversed(cells))
        axes.set(xlim=xlim, ylim=ylim)
        axes.grid(color="0.9", linewidth=0.5)
        arrows(axes, places[: time + 1], COLOURS[0], bend=0.2, clearance=3)
        axes.plot(*zip(*places[time:], strict=True), "o", color=COLOURS[1], ms=5, label="attractor")
        axes.plot(*places[0], "s", color="black", mfc="white", ms=6, label="start")
        axes.set_title(rf"$\tau$ = {time}", fontsize=10)
    canvas.figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)


def _tiles(
    canvas: Canvas, axes: Axes, series: str, value: Callable[[tuple[int, int]], Fraction]
) -> None:
    """Shade each cell by its `value`, and write the value in it."""
    span = range(-_REACH, _REACH)
    values = {(y, x): value((y, x)) for y, x in product(span, span)}
    shades = np.array(list(values.values()), float).reshape(len(span), -1)
    edges = np.arange(-_REACH, _REACH + 1)
    axes.pcolormesh(
        edges, edges, shades, cmap="Blues", vmax=1.7 * shades.max(), edgecolors="white", zorder=-1
    )
    for (y, x), number in values.items():
        record(canvas, series, x, y, float(number))
        axes.text(x + 0.5, y + 0.5, str(number), ha="center", va="center", fontsize=8)
    _grid(axes)


def times(canvas: Canvas) -> None:
    """Draw Fig. 13: the convergence time from each cell, and its form in the continuum."""
    canvas.figure.set_size_inches(6.8, 4.4)
    axes, sectors = canvas.figure.subplots(1, 2, width_ratios=(2, 1))
    _tiles(canvas, axes, "convergence time", lambda cells: Fraction(settle(cells, state=0).time))
    axes.set_title("Convergence time from state 0", fontsize=10)
    x0, x1 = cell_symbols(2)
    forms, span = continuum_forms(2), np.linspace(-1, 1, 400)
    across, up = np.meshgrid(span, span)
    largest = np.argmax(
        [int(form.coeff(x0)) * up + int(form.coeff(x1)) * across for form in forms], axis=0
    )
    for number, form in enumerate(forms):
        inside = largest == number
        sectors.contourf(across, up, inside, [0.5, 1.5], colors=[COLOURS[number]], alpha=0.3)
        name = latex(form.xreplace({x0: sp.Symbol("y"), x1: sp.Symbol("x")}))
        sectors.text(
            across[inside].mean(), up[inside].mean(), f"${name}$", ha="center", va="center"
        )
    plane(sectors, "$x$", "$y$", reach=1)
    sectors.set_title("In the continuum", fontsize=10)


def spreads(canvas: Canvas) -> None:
    """Draw Fig. 15: the wealth spread from each cell."""
    canvas.figure.set_size_inches(5.2, 5.2)
    axes = canvas.figure.subplots()
    _tiles(canvas, axes, "wealth spread", lambda x: settle(x, state=0).attractor.wealth_spread())
    axes.set_title("Wealth spread $W$", fontsize=10)
