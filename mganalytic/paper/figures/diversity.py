"""Figs. 3, 4, 10, 11, 14 and 16 show the paper's theory, ours and games against the diversity."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mganalytic.api import quantities
from mganalytic.paper.experiments import Effort, biases, by_diversity
from mganalytic.paper.figures import canvas as shared
from mganalytic.paper.figures.canvas import COLOURS, OURS, Canvas, line, line_in_range, points
from mganalytic.results.result import Result
from mganalytic.theory.default.any_memory import calibrated_shifts

_SIZES = (255, 1023, 4095)
_LAST_MULTINOMIAL = 5  # the paper draws that formula through each curve's first three points
_PAPER: dict[str, Any] = {"linewidth": 0.9}
_SCALING = {"color": "black", "linestyle": "-.", "linewidth": 0.8}

Cited = tuple[int, int, int]  # the paper's multinomial, scaling and kinetic equations
_VARIANCES, _FICKLES = {1: (26, 33, 46), 2: (27, 33, 56)}, {1: (60, 62, 64), 2: (61, 63, 67)}


def by_R(quantity: str, m: int, regime: str, N: int, Rs: str, unit: int) -> dict[float, Result]:
    """Return the results over the sweep `Rs`, keyed by R over `unit`."""
    sweep = getattr(quantities, quantity)(m, regime, N=N, R=Rs)
    return {result.parameters["R"] / unit: result for result in sweep}


def _steady(
    canvas: Canvas,
    effort: Effort,
    quantity: str,
    m: int,
    per_agent: bool,
    cited: Cited,
    ours: str = "crossover",
) -> Axes:
    """Draw a quantity of the attractor at three sizes N, and return the axes."""
    canvas.figure.set_size_inches(6, 5.2)
    axes, doubted = canvas.figure.subplots(), False
    for style, N in enumerate(_SIZES):
        unit, last, colour = N if per_agent else 1, biases(N)[-1], COLOURS[style]
        means = by_diversity(effort, quantity, m, N, unit)
        points(canvas, axes, f"simulation, N={N}", means, style, f"games, $N$ = {N}")
        curve = by_R(quantity, m, "crossover", N, f"1:{last}:60", unit)
        names = f"crossover, N={N}", f"out of range, N={N}"
        doubted |= line_in_range(canvas, axes, names, curve, color=colour, **OURS)
        spans = {"multinomial": f"1:{_LAST_MULTINOMIAL}:3", "kinetic": f"{N}:{last}:30"}
        for regime, span in spans.items():
            printed = by_R(quantity, m, regime, N, span, unit)
            line(canvas, axes, f"{regime}, N={N}", printed, color=colour, **_PAPER)
    name = f"paper: multinomial, Eq. ({cited[0]}); kinetic, Eq. ({cited[2]})"
    axes.plot([], [], color="black", label=name, **_PAPER)
    scaling = by_R(quantity, m, "scaling", N, f"1:{N * N}:60", unit)
    line(canvas, axes, "scaling", scaling, label=f"paper: scaling, Eq. ({cited[1]})", **_SCALING)
    axes.plot([], [], color="black", label=f"new: {ours}", **OURS)
    if doubted:
        axes.plot([], [], ":", color="black", label="new: crossover, outside its range", **OURS)
    axes.set(xscale="log", yscale="log")
    axes.text(0.04, 0.05, f"$m$ = {m}", transform=axes.transAxes)
    _legend_below(canvas, axes)
    return axes


def _legend_below(canvas: Canvas, axes: Axes) -> None:
    """Put the legend below the axes, with the lines in one column and the games in another."""
    handles = axes.get_legend_handles_labels()
    canvas.figure.legend(*handles, loc="outside lower center", ncols=2, handlelength=2.8)


def variance(canvas: Canvas, m: int, effort: Effort) -> None:
    """Draw Fig. 3 or 4: the variance against the diversity at memory m."""
    ours = "crossover, calibrated on simulation" if m in calibrated_shifts() else "crossover"
    axes = _steady(canvas, effort, "variance", m, per_agent=True, cited=_VARIANCES[m], ours=ours)
    axes.set(xlabel=shared.DIVERSITY, ylabel=shared.VARIANCE)
    if m == 1:
        regions = {
            "multinomial": (0.22, 0.93),
            "scaling": (0.42, 0.66),
            "kinetic": (0.66, 0.41),
            "waiting": (0.89, 0.36),
        }
        for name, (x, y) in regions.items():
            axes.text(
                x, y, name, transform=axes.transAxes, ha="center", color="0.35", style="italic"
            )
        return
    inset, N = axes.inset_axes((0.6, 0.57, 0.37, 0.4)), _SIZES[1]
    for style, memory in enumerate((1, m)):
        means = by_diversity(effort, "variance", memory, N, N)
        points(
            canvas, inset, f"inset, m={memory}", means, style, f"$m$ = {memory}", hollow=style > 0
        )
    inset.set(xscale="log", yscale="log")
    inset.tick_params(labelsize=8)
    inset.legend(title=f"$N$ = {N}", fontsize=8, title_fontsize=8)


def fickle(canvas: Canvas, m: int, effort: Effort) -> None:
    """Draw Fig. 10 or 11: the fraction of fickle agents against R at memory m."""
    axes = _steady(canvas, effort, "fickle", m, per_agent=False, cited=_FICKLES[m])
    axes.set(xlabel="randomness $R$", ylabel=r"fraction of fickle agents $f_\mathrm{fi}$")


def transient(canvas: Canvas, quantity: str, cited: int, effort: Effort) -> None:
    """Draw Fig. 14 or 16: the convergence time or the wealth spread against the diversity."""
    canvas.figure.set_size_inches(6, 5)
    axes = canvas.figure.subplots()
    for style, N in enumerate(_SIZES):
        means = by_diversity(effort, quantity, 1, N, N, beyond=1)
        points(canvas, axes, f"simulation, N={N}", means, style, f"games, $N$ = {N}")
    limits = getattr(quantities, quantity)(1, "scaling").limits
    small, large = limits["rho -> 0"], limits["rho -> oo"]
    flat = dict.fromkeys((1 / N, 0.1), float(small))
    name = rf"paper: small $\rho$, {small}"
    line(canvas, axes, "small rho", flat, color="black", label=name, **_PAPER)
    (rho,) = large.free_symbols
    law = {float(x): float(large.subs(rho, x)) for x in np.geomspace(0.03, N, 2)}
    line(canvas, axes, "large rho", law, label=rf"paper: large $\rho$, Eq. ({cited})", **_SCALING)
    curve = by_R(quantity, 1, "scaling", N, f"1:{N * N}:60", N)
    line(canvas, axes, "theory", curve, color="black", label=r"new: every $\rho$", **OURS)
    axes.set(xscale="log", yscale="log", xlabel=shared.DIVERSITY, ylabel=shared.label(quantity))
    axes.text(0.04, 0.92, "$m$ = 1", transform=axes.transAxes)
    _legend_below(canvas, axes)
