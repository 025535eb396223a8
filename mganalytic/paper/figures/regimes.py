"""This figure shows a newcomer what each regime does to the variance, and where each holds."""

from itertools import groupby

import numpy as np
from matplotlib.axes import Axes

from mganalytic import catalogue
from mganalytic.api import quantities
from mganalytic.catalogue.variance import dominant_regime
from mganalytic.paper.experiments import Effort, biases, by_diversity
from mganalytic.paper.figures.canvas import DIVERSITY, VARIANCE, Canvas, line, points, record
from mganalytic.paper.figures.diversity import by_R
from mganalytic.theory.default.borders import AGENTS_PER_STATE

_N = 1023
_MEMORIES = range(1, 11)
_SPAN = (0.6 / _N, 100 * _N)
_DEFAULT_ONLY = "crossover only"
_SYMMETRIC, _ASYMMETRIC = "mean field, symmetric phase", "mean field, asymmetric phase"

# Each regime's tint, and what happens in it.
_REGIMES = {
    "multinomial": ("#F7D9C4", "crowds switch\ntogether"),
    "scaling": ("#FBF1C2", "steps of\none length"),
    "kinetic": ("#CDEBDD", "few agents\nmake a step"),
    "waiting": ("#CFE5F5", "most steps\nmove nobody"),
    _DEFAULT_ONLY: ("#F6F6F6", ""),
    _SYMMETRIC: ("#E6DAF0", "diversity still lowers the variance"),
    _ASYMMETRIC: ("#E2E2E2", "diversity has no effect"),
}


def _stretches(m: int, critical: float) -> dict[str, tuple[float, float]]:
    """Return the first and last ρ of each regime at this memory."""
    if AGENTS_PER_STATE * 2**m > _N:
        return {_SYMMETRIC if critical > 2**m / _N else _ASYMMETRIC: _SPAN}

    def regime(rho: float) -> str:
        name = dominant_regime(m, {"R": rho * _N, "Delta": np.sqrt(2 * _N / (np.pi * rho))})
        return name if m <= catalogue.ENTRIES["variance"][name].reach.most else _DEFAULT_ONLY

    runs = {name: list(run) for name, run in groupby(np.geomspace(*_SPAN, 2000).tolist(), regime)}
    return {name: (run[0], run[-1]) for name, run in runs.items()}


def _curve(
    canvas: Canvas, axes: Axes, effort: Effort, bands: dict[str, tuple[float, float]]
) -> None:
    for name, (first, last) in bands.items():
        tint, happens = _REGIMES[name]
        axes.axvspan(first, last, color=tint, linewidth=0)
        at = {"x": np.sqrt(first * last), "transform": axes.get_xaxis_transform(), "ha": "center"}
        axes.text(y=0.97, s=name, va="top", weight="bold", fontsize=9, **at)
        axes.text(y=0.9, s=happens, va="top", fontsize=8, **at)
    curve = by_R("variance", 1, "crossover", _N, f"1:{biases(_N)[-1]}:60", _N)
    line(canvas, axes, "crossover", curve, color="black", label="theory")
    means = by_diversity(effort, "variance", 1, _N, _N)
    points(canvas, axes, "simulation", means, 0, "simulated games")
    coins = dict.fromkeys(_SPAN, 1 / 4)
    line(canvas, axes, "random decisions", coins, color="0.3", linestyle=":", label="coin tosses")
    axes.set(yscale="log", ylim=(2e-4, 2e3), ylabel=f"{VARIANCE} (lower is better)")
    axes.set_title(f"Diversity calms the game: $N$ = {_N} agents with memory $m$ = 1")
    axes.legend(loc="lower left")


def _map(canvas: Canvas, axes: Axes, rows: dict[int, dict[str, tuple[float, float]]]) -> None:
    for m, stretches in rows.items():
        for name, span in stretches.items():
            axes.fill_between(span, m - 0.5, m + 0.5, color=_REGIMES[name][0], linewidth=0.4)
            for rho in span:
                record(canvas, name, rho, m)
    for name, (_, happens) in _REGIMES.items():
        held = [m for m in rows if name in rows[m]]
        everywhere = rows[held[0]][name] == _SPAN
        y = float(np.mean(held)) if everywhere else held[0] + 0.5
        x = np.sqrt(np.prod(rows[held[0]][name]))
        label = f"{name}:\n{happens}" if everywhere else name
        if name == _DEFAULT_ONLY:
            y, label = float(np.mean(held)), "only the default\nresult (crossover)"
        axes.text(x, y, label, ha="center", va="center", fontsize=9)
    axes.set(xscale="log", xlim=_SPAN, xlabel=DIVERSITY)
    axes.set(ylim=(0.5, _MEMORIES[-1] + 0.5), yticks=_MEMORIES, ylabel="memory $m$")
    axes.set_title(f"Which regime to ask for, at $N$ = {_N}; the borders are soft")
    right = axes.secondary_yaxis("right")
    right.set_ticks(np.log2(np.array([0.01, 0.1, 1]) * _N), ["0.01", "0.1", "1"])
    right.set_ylabel(r"complexity $\alpha = 2^m/N$")


def regimes(canvas: Canvas, effort: Effort) -> None:
    """Draw the variance through the four regimes, above a map of the regimes at each memory."""
    canvas.figure.set_size_inches(6.4, 6.2)
    above, below = canvas.figure.subplots(2, sharex=True, height_ratios=(1.1, 1))
    critical = float(quantities.critical())
    rows = {m: _stretches(m, critical) for m in _MEMORIES}
    _curve(canvas, above, effort, rows[1])
    _map(canvas, below, rows)
