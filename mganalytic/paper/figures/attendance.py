"""This figure sets the law of the attendance N·A beside simulated games."""

from functools import partial
from math import pi
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mganalytic.api.averages import distribution
from mganalytic.game.rules import Rules
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures.canvas import COLOURS, Canvas, points, record
from mganalytic.results.measured import Average, average
from mganalytic.simulation.ensemble import observe_games
from mganalytic.simulation.measure import Schedule, find_cycle
from mganalytic.simulation.plain import Game, Setup

_N = 2047
_GAMES = 8192
_REACHES = {10: 23, 4: 13, 1: 7}  # for each Δ, the largest N·A that is shown


def _shares(values: range, game: Game) -> list[float]:
    """Return the share of the steps at each value: over the cycle, or else over a long time."""
    schedule = Schedule.choose(game.setup)
    cycle = find_cycle(game, schedule)
    attendance = game.play(cycle[0] if cycle else schedule.steps)[1]
    return (attendance[:, None] == np.array(values)).mean(axis=0).tolist()


def in_games(effort: Effort, m: int, delta: float, reach: int) -> dict[int, Average]:
    """Return the chance of each N·A up to `reach`, over all games, whatever their period."""
    setup = Setup(Rules(m), _N, int(2 * _N**2 / (pi * delta**2)) | 1)
    values, games = range(-reach, reach + 1, 2), effort.games(_GAMES)
    shares = observe_games(partial(_shares, values), setup, games, effort.seed, effort.workers)
    means = dict(zip(values, map(average, shares.T), strict=True))
    return {value: mean for value, mean in means.items() if mean}


def _panel(canvas: Canvas, axes: Axes, effort: Effort, m: int, delta: int) -> None:
    law, place = distribution("attendance", m, N=_N, delta=delta), f"m={m}, Delta={delta}"
    chances = {value: chance for value, chance in law.rows if abs(value) <= _REACHES[delta]}
    for value, chance in chances.items():
        record(canvas, f"{'theory' if law.in_range else 'out of range'}, {place}", value, chance)
    style: dict[str, Any] = {
        "facecolor": "white",
        "linestyle": ":",
        "label": "new: outside its range",
    }
    if law.in_range:
        style = {"facecolor": "#B8D8EA", "label": "new: exact law"}
    axes.bar(list(chances), list(chances.values()), 1.7, edgecolor=COLOURS[0], lw=0.7, **style)
    means = in_games(effort, m, delta, _REACHES[delta])
    points(canvas, axes, f"simulation, {place}", means, 1, f"games, $N$ = {_N}")
    axes.lines[0].set(markersize=2.5)
    axes.set_title(rf"$m$ = {m}, $\Delta$ = {delta}" + ("" if law.in_range else ": waiting"))
    axes.set_ylim(0, None)
    axes.locator_params(nbins=5)
    axes.tick_params(labelsize=8.5)


def attendance(canvas: Canvas, effort: Effort) -> None:
    """Draw the law of the attendance at m = 1 and 2, for three step sizes."""
    canvas.figure.set_size_inches(6.8, 4.6)
    rows = canvas.figure.subplots(2, len(_REACHES), sharex="col", sharey="col")
    legend: dict[str, Any] = {}
    for m, row in enumerate(rows, 1):
        for axes, delta in zip(row, _REACHES, strict=True):
            _panel(canvas, axes, effort, m, delta)
            handles, labels = axes.get_legend_handles_labels()
            legend |= dict(zip(labels, handles, strict=True))
            axes.set_xlabel("attendance $NA$" if m == len(rows) else "")
        row[0].set_ylabel("probability")
    canvas.figure.legend(legend.values(), legend, loc="outside lower center", ncols=3)
