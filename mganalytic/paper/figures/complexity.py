"""The figures that reach large memories."""

from mganalytic.paper.experiments import Effort, variance_by_complexity
from mganalytic.paper.figures.canvas import VARIANCE, Canvas, line, points

_COMPLEXITY = r"complexity $\alpha = D/N$"
_SPAN = (2 / 255, 1024 / 127)  # the α of the smallest and the largest game


def _odd_bias(diversity: float, N: int) -> int:
    return int(diversity * N) | 1 if diversity else 0


def complexity(canvas: Canvas, effort: Effort) -> None:
    canvas.figure.set_size_inches(6, 4.8)
    axes = canvas.figure.subplots()
    for style, (rho, label) in enumerate({0: "0", 0.0625: "1/16", 1: "1", 16: "16"}.items()):
        for N, hollow in ((255, False), (127, True)):
            means = variance_by_complexity(effort, N, _odd_bias(rho, N))
            name = "" if hollow else rf"games, $\rho$ = {label}"
            points(canvas, axes, f"rho={label}, N={N}", means, style, name, hollow)
    coins = dict.fromkeys(_SPAN, 1 / 4)
    line(canvas, axes, "random decisions", coins, label="random decisions", color="0.5")
    axes.set(xscale="log", yscale="log", xlabel=_COMPLEXITY, ylabel=VARIANCE)
    axes.legend(title="filled: $N$ = 255; hollow: $N$ = 127")
