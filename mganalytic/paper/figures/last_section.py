"""These figures explore the claims of Sec. IX: slowing down, Nash equilibria and long cycles."""

import numpy as np
from matplotlib.axes import Axes

from mganalytic.api import quantities
from mganalytic.paper.experiments import Effort, biases, ensemble
from mganalytic.paper.figures import canvas as shared
from mganalytic.paper.figures.canvas import COLOURS, Canvas, line, line_in_range, points
from mganalytic.results.simulation import Simulation, axis_label, doubts_about
from mganalytic.theory.kinetic.waiting import nash_share_limit

_RHO, _N = 4, 511
_ALPHAS = (0.02, 0.04, 0.06, 0.09, 0.13, 0.17, 0.21, 0.25)
_GUIDE = {"color": "0.4", "linestyle": "--", "linewidth": 0.8}


def _games(
    canvas: Canvas, axes: Axes, name: str, style: int, runs: dict[float, Simulation]
) -> None:
    """Draw one quantity of the runs, with a hollow marker wherever it has a warning."""
    m = next(iter(runs.values())).parameters["m"]
    for hollow, series in ((False, "simulation"), (True, "simulation with a warning")):
        chosen = {x: run for x, run in runs.items() if bool(doubts_about(run, name)) == hollow}
        means = {x: mean for x, run in chosen.items() if (mean := getattr(run, name))}
        label = "" if hollow else f"games, $m$ = {m}"
        points(canvas, axes, f"{name}, {series}, m={m}", means, style, label, hollow)


def slowing_down(canvas: Canvas, effort: Effort) -> None:
    """Draw the relaxation time and the wealth spread against α, with the theory through games."""
    canvas.figure.set_size_inches(6.8, 3.9)
    panels = dict(zip(("relaxation", "wealth"), canvas.figure.subplots(1, 2), strict=True))
    critical = float(quantities.critical(method="steps"))
    for style, m in enumerate((5, 6)):
        sizes = [int(2**m / alpha) | 1 for alpha in _ALPHAS]
        runs = {2**m / N: ensemble(effort, effort.games(512), m, N, _RHO * N | 1) for N in sizes}
        smooth = sorted({int(2**m / alpha) | 1 for alpha in np.linspace(_ALPHAS[0], 0.3, 29)})
        for name, axes in panels.items():
            _games(canvas, axes, name, style, runs)
            by_N = shared.theory(name, "N", smooth, m=m, rho=_RHO)
            curve = {2**m / N: result for N, result in by_N.items()}
            series = f"{name}, theory, m={m}", f"{name}, out of range, m={m}"
            line_in_range(canvas, axes, series, curve, color=COLOURS[style])
    for name, axes in panels.items():
        axes.axvline(critical, label=r"paper: $\alpha_c = 1/\pi$", **_GUIDE)
        axes.set(xlim=(0, 0.335), xlabel=shared.COMPLEXITY, ylabel=shared.label(name))
    panels["relaxation"].set(ylim=(0, None), title=rf"(a) Games slow down, $\rho$ = {_RHO}")
    axes.set(yscale="log", title=rf"(b) Wealth spreads, $\rho$ = {_RHO}")
    axes.plot([], [], color="black", label="new: theory")
    axes.plot([], [], ":", color="black", label="new: outside its range")
    _legend(canvas, axes)


def nash(canvas: Canvas, effort: Effort) -> None:
    """Draw the Nash share and the share of long cycles against the diversity."""
    canvas.figure.set_size_inches(6.8, 3.7)
    left, right = canvas.figure.subplots(1, 2)
    Rs = [R for R in biases(_N, beyond=256) if R > _N / 10]
    for style, m in enumerate((1, 2, 3)):
        runs = {R / _N: ensemble(effort, effort.games(1024), m, _N, R) for R in Rs}
        _games(canvas, left, "nash", style, runs)
        _games(canvas, right, "long_cycles", style, runs)
    limit = nash_share_limit().expr
    waiting = dict.fromkeys((_N, Rs[-1] / _N), float(limit))
    name = f"new: waiting limit at $m$ = 1, {limit}"
    line(canvas, left, "waiting limit, m=1", waiting, color="black", label=name)
    left.set(ylabel=axis_label("nash"), title="(a) $|NA| = 1$ throughout the cycle")
    right.set(ylabel=axis_label("long_cycles"), title="(b) The period is not $2D$")
    for axes in (left, right):
        axes.axvline(_N, label=rf"$\rho = N$, with $N$ = {_N}", **_GUIDE)
        axes.set(xscale="log", xlabel=shared.DIVERSITY)
    _legend(canvas, left)


def _legend(canvas: Canvas, axes: Axes) -> None:
    """Put one panel's legend below the figure, and explain the hollow markers if there are any."""
    if any("with a warning" in str(row[0]) for row in canvas.rows):
        axes.plot([], [], "o", color="black", mfc="white", label="games with a warning")
    canvas.figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
