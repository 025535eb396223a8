"""The paper's claim that the law of the biases does not matter, and the limits of that claim."""

from matplotlib.axes import Axes

from mganalytic.api import quantities
from mganalytic.game.biases import KINDS
from mganalytic.paper.experiments import Effort, ensemble
from mganalytic.paper.figures.canvas import COLOURS, VARIANCE, Canvas, line, points
from mganalytic.results.result import Result

_M, _N = 1, 1023

# At these R the uniform law has exactly the variance R.
_BIASES = [(4**n - 1) // 3 for n in range(1, 9)]


def _law(canvas: Canvas, axes: Axes, effort: Effort, style: int, bias: str) -> None:
    games = effort.games(1024)
    means = {R: ensemble(effort, games, _M, _N, R, bias=bias).variance for R in _BIASES}
    points(canvas, axes, f"{bias}, simulation", means, style, bias.replace("gaus", "Gaus"))
    if bias != "bimodal":
        theory = quantities.variance(_M, N=_N, R=_BIASES, bias=bias)
        assert not isinstance(theory, Result)
        curve = dict(zip(map(float, _BIASES), map(float, theory), strict=True))
        line(canvas, axes, f"{bias}, theory", curve, color=COLOURS[style], linewidth=0.9)


def biases(canvas: Canvas, effort: Effort) -> None:
    axes = canvas.figure.subplots()
    for style, bias in enumerate(KINDS):
        _law(canvas, axes, effort, style, bias)
    axes.plot([], [], color="black", linewidth=0.9, label="new: theory")
    axes.set(xscale="log", yscale="log", xlabel="variance of the biases, $R$", ylabel=VARIANCE)
    axes.set_title(f"Four laws of bias, $m$ = {_M}, $N$ = {_N}")
    axes.legend(loc="lower left")
