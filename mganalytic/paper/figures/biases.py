"""This figure tests the paper's claim that the law of the biases does not matter."""

from fractions import Fraction

from matplotlib.axes import Axes

from mganalytic.game.biases import KINDS
from mganalytic.game.parameters import Point
from mganalytic.game.rules import Rules
from mganalytic.paper.experiments import Effort, ensemble
from mganalytic.paper.figures.canvas import COLOURS, VARIANCE, Canvas, line, points, theory
from mganalytic.results.measured import Average
from mganalytic.theory.other_games.effective_R import effective_point

_M, _N = 1, 1023

# At these R the uniform law has exactly the variance R.
_BIASES = [(4**n - 1) // 3 for n in range(1, 9)]


def _law(canvas: Canvas, left: Axes, right: Axes, effort: Effort, bias: str) -> None:
    style, games = KINDS.index(bias), effort.games(1024)
    runs = {R: ensemble(effort, games, _M, _N, R, bias=bias) for R in _BIASES}
    means = {R: run.variance for R, run in runs.items() if run.variance is not None}
    points(canvas, left, f"{bias}, simulation", means, style, bias.replace("gaus", "Gaus"))
    if bias == "bimodal":
        return
    thin = {"color": COLOURS[style], "linewidth": 0.9}
    curve = theory("variance", "R", _BIASES, m=_M, N=_N, bias=bias)
    line(canvas, left, f"{bias}, theory", curve, **thin)
    rules = Rules(bias=bias)
    wide = {R: float(effective_point(rules, Point(_N, "R", Fraction(R))).value) for R in _BIASES}
    scaled = {
        wide[R]: Average(mean * wide[R] / _N, (stderr or 0) * wide[R] / _N)
        for R, (mean, stderr) in means.items()
    }
    points(canvas, right, f"{bias}, scaled simulation", scaled, style, "")
    scaled_curve = {wide[R]: float(curve[R]) * wide[R] / _N for R in _BIASES}
    line(canvas, right, f"{bias}, scaled theory", scaled_curve, **thin)


def biases(canvas: Canvas, effort: Effort) -> None:
    """Draw the variance for four laws of bias, against R and at equal mean steps."""
    canvas.figure.set_size_inches(6.8, 3.6)
    left, right = canvas.figure.subplots(1, 2)
    for bias in reversed(KINDS):  # so that the binomial law's markers are on top
        _law(canvas, left, right, effort, bias)
    left.plot([], [], color="black", linewidth=0.9, label="new: theory")
    left.set(xscale="log", yscale="log", xlabel="variance of the biases, $R$", ylabel=VARIANCE)
    left.set_title(f"(a) Four laws of bias, $m$ = {_M}, $N$ = {_N}")
    left.legend(loc="lower left")
    right.set(xscale="log", xlabel=r"$R_\mathrm{eff} = 2/\pi p(1)^2$")
    right.set(ylabel=r"$\sigma^2 R_\mathrm{eff}/N^2$", title="(b) At equal mean steps")
