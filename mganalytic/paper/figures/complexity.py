"""These figures reach large memories, where our theory is the mean field or the cascade."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mganalytic.api import quantities
from mganalytic.paper.experiments import Effort, ensemble, variance_by_complexity
from mganalytic.paper.figures import canvas as shared
from mganalytic.paper.figures.canvas import COLOURS, Canvas, line, line_in_range, points
from mganalytic.theory.other_games import swings

_SPAN = (2 / 255, 1024 / 127)  # the α of the smallest and the largest game
_mean_field = partial(shared.theory, "variance", regime="mean-field")


def _alphas(least: float, most: float) -> list[float]:
    """Return the values of α for a curve. They include α_c, where the curves have a corner."""
    critical = float(quantities.critical())
    below = critical - np.geomspace(0.002, 0.2, 10)
    rest = [*np.geomspace(least, 0.12, 8), *np.geomspace(critical, most, 16)]
    return sorted(float(alpha) for alpha in (*below, *rest))


def _odd_bias(diversity: float, N: int) -> int:
    return int(diversity * N) | 1 if diversity else 0


def _finish(canvas: Canvas, axes: Axes, span: tuple[float, float], doubted: bool) -> None:
    axes.plot([], [], color="black", label="new: mean field")
    if doubted:
        axes.plot([], [], ":", color="black", label="new: outside its range")
    coins = dict.fromkeys(span, 1 / 4)
    style = {"color": "0.5", "linestyle": "--", "linewidth": 0.8}
    line(canvas, axes, "random decisions", coins, label="random decisions", **style)
    axes.set(xscale="log", yscale="log", xlabel=shared.COMPLEXITY, ylabel=shared.VARIANCE)


def complexity(canvas: Canvas, effort: Effort) -> None:
    """Draw Fig. 2: the variance against the complexity, at four diversities."""
    canvas.figure.set_size_inches(6, 4.8)
    axes, doubted = canvas.figure.subplots(), False
    for style, (rho, label) in enumerate({0: "0", 0.0625: "1/16", 1: "1", 16: "16"}.items()):
        for N, hollow in ((255, False), (127, True)):
            means = variance_by_complexity(effort, N, _odd_bias(rho, N))
            name = "" if hollow else rf"games, $\rho$ = {label}"
            points(canvas, axes, f"rho={label}, N={N}", means, style, name, hollow)
        names = f"mean field, rho={label}", f"out of range, rho={label}"
        curve = _mean_field("alpha", _alphas(*_SPAN), rho=rho)
        doubted |= line_in_range(canvas, axes, names, curve, color=COLOURS[style])
    _finish(canvas, axes, _SPAN, doubted)
    axes.legend(title="filled: $N$ = 255; hollow: $N$ = 127")


def _variance(effort: Effort, m: int, N: int, R: int, payoff: str) -> Any:
    return ensemble(effort, effort.games(128), m, N, R, payoff=payoff).variance


def _payoffs_by_diversity(canvas: Canvas, axes: Axes, effort: Effort, m: int, N: int) -> None:
    edge = N / (2 * np.pi)
    rhos = sorted(np.r_[np.geomspace(1 / 4, N, 20), edge * np.geomspace(0.5, 2, 9)].tolist())
    for style, payoff in enumerate(("linear", "step")):
        Rs = (_odd_bias(rho, N) for rho in (1 / 4, 1, 4, 16, 64, 128, 256, 1024))
        means = {R / N: _variance(effort, m, N, R, payoff) for R in Rs}
        points(canvas, axes, f"{payoff}, simulation", means, style, f"{payoff} payoff")
        curve = _mean_field("rho", rhos, m=m, N=N, payoff=payoff)
        names = f"{payoff}, mean field", f"{payoff}, out of range"
        line_in_range(canvas, axes, names, curve, color=COLOURS[style])
    axes.axvline(edge, color="0.5", linewidth=0.6)
    axes.text(1.2 * edge, 0.9, r"$\rho = N/2\pi$", transform=axes.get_xaxis_transform(), fontsize=9)
    axes.set(xscale="log", yscale="log", xlabel=shared.DIVERSITY, ylabel=shared.VARIANCE)
    axes.set_title(f"(a) Both payoffs, $m$ = {m}, $N$ = {N}")
    axes.legend(loc="lower left")


def _linear_by_complexity(canvas: Canvas, axes: Axes, effort: Effort, m: int) -> None:
    """Draw curves of fixed Δ, since the theory depends on N and ρ only through Δ."""
    sizes, doubted = [2**n - 1 for n in range(6, 12)], False
    span = (2**m / sizes[-1], 2**m / sizes[0])
    for style, delta in ((2, 8), (3, 1)):
        Rs = {N: _odd_bias(2 * N / (np.pi * delta**2), N) for N in sizes}
        means = {2**m / N: _variance(effort, m, N, R, "linear") for N, R in Rs.items()}
        points(canvas, axes, f"Delta={delta}, simulation", means, style, rf"$\Delta$ = {delta}")
        names = f"Delta={delta}, mean field", f"Delta={delta}, out of range"
        curve = _mean_field("alpha", _alphas(*span), delta=delta, payoff="linear")
        doubted |= line_in_range(canvas, axes, names, curve, color=COLOURS[style])
    axes.legend(title=r"$\Delta = \sqrt{2N/\pi\rho}$", loc="upper right")
    _finish(canvas, axes, span, doubted)
    axes.set_title(f"(b) Linear payoff, $m$ = {m}")


def _cascade(canvas: Canvas, axes: Axes, effort: Effort, m: int, N: int) -> None:
    onsets = [swings.onset(n) for n in range(1, 2**m + 1)]
    deltas = sorted({*np.geomspace(2, 100, 60).tolist(), *onsets})
    Rs = (_odd_bias(2 * N / (np.pi * delta**2), N) for delta in np.geomspace(2.2, 100, 12))
    means = {N * np.sqrt(2 / (np.pi * R)): _variance(effort, m, N, R, "linear") for R in Rs}
    points(canvas, axes, "many agents, simulation", means, 0, "games")
    for regime, at, dashes in (("cascade", deltas, "-"), ("mean-field", deltas[::6], "-.")):
        curve = shared.theory("variance", "delta", at, m=m, N=N, payoff="linear", regime=regime)
        name = regime.replace("-", " ")
        style = {"color": "black" if dashes == "-" else "0.5", "linestyle": dashes}
        line(canvas, axes, f"many agents, {name}", curve, label=f"new: {name}", **style)
    for n, onset in enumerate(onsets, 1):
        axes.axvline(onset, color="0.5", linewidth=0.6)
        axes.text(1.03 * onset, 0.92, str(n), transform=axes.get_xaxis_transform(), fontsize=9)
    axes.set(xscale="log", ylim=(0, N / 40), xlabel=r"step size $\Delta$", ylabel=shared.VARIANCE)
    axes.set_xticks([2, 5, 10, 20, 50, 100], ["2", "5", "10", "20", "50", "100"])
    axes.set_title(f"(c) The states start to swing one by one, $m$ = {m}, $N$ = {N}")
    axes.legend(loc="lower right")


def linear_payoff(canvas: Canvas, effort: Effort) -> None:
    """Draw the variance with the linear payoff, against the diversity, α and the step size."""
    canvas.figure.set_size_inches(6.8, 6.6)
    panels = canvas.figure.subplot_mosaic("ab;cc", height_ratios=(1.25, 1))
    left, right = panels["a"], panels["b"]
    _cascade(canvas, panels["c"], effort, m=2, N=4095)
    _payoffs_by_diversity(canvas, left, effort, m=6, N=1023)
    _linear_by_complexity(canvas, right, effort, m=6)
    lines = [line for line in right.get_lines() if not str(line.get_label()).startswith("_")]
    canvas.figure.legend(handles=lines, loc="outside lower center", ncols=3)
