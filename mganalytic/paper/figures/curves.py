"""The figures that set theory beside simulation as a parameter varies."""

from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes

from mganalytic.api import quantities
from mganalytic.catalogue import ENTRIES
from mganalytic.game.parameters import Point
from mganalytic.paper.experiments import Effort, ensemble, variance_by_complexity
from mganalytic.paper.figures.drawing import COLOURS, Drawing, line, points
from mganalytic.results.simulation import Average
from mganalytic.results.validity import out_of_range

_SIZES = (255, 1023, 4095)
_DIVERSITY = r"diversity $\rho = R/N$"


def _biases(N: int, beyond: int = 64) -> list[int]:
    """R = 1, 3, 5, then odd values a factor of four apart up to `beyond` times N²."""
    return [1, 3, 5, *(4**n - 1 for n in range(2, 30) if 4**n <= beyond * (N + 1) ** 2)]


def _simulated(
    effort: Effort, quantity: str, m: int, N: int, unit: int, beyond: int = 64
) -> dict[float, Average]:
    games = effort.games(1024)
    means = {
        R / unit: getattr(ensemble(effort, games, m, N, R), quantity) for R in _biases(N, beyond)
    }
    return {x: mean for x, mean in means.items() if mean}


def _theory(quantity: str, m: int, regime: str, N: int, unit: int, last: int) -> dict[float, float]:
    sweep = getattr(quantities, quantity)(m, regime, N=N, R=f"1:{last}:60")
    return {result.parameters["R"] / unit: result.value for result in sweep}


def _steady(drawing: Drawing, effort: Effort, quantity: str, m: int, per_agent: bool) -> Axes:
    axes = drawing.figure.subplots()
    for style, N in enumerate(_SIZES):
        unit = N if per_agent else 1
        means = _simulated(effort, quantity, m, N, unit)
        points(drawing, axes, f"simulation, N={N}", means, style, f"$N$ = {N}")
        curve = _theory(quantity, m, "crossover", N, unit, _biases(N)[-1])
        holds = {
            x: y
            for x, y in curve.items()
            if not out_of_range(
                ENTRIES[quantity]["crossover"], m, Point(N, "R", Fraction(x * unit))
            )
        }
        line(drawing, axes, f"crossover, N={N}", holds, color=COLOURS[style])
        beyond = dict(list(curve.items())[len(holds) - 1 :])
        if len(beyond) > 1:
            line(drawing, axes, f"out of range, N={N}", beyond, color=COLOURS[style], linestyle=":")
    scaling = _theory(quantity, m, "scaling", N, unit, N * N)
    axes.plot([], [], color="black", label="crossover theory")
    if len(beyond) > 1:
        axes.plot([], [], ":", color="black", label="outside its range")
    line(
        drawing,
        axes,
        "scaling",
        scaling,
        color="black",
        linestyle="-.",
        linewidth=0.8,
        label="scaling theory",
    )
    axes.set(xscale="log", yscale="log")
    axes.legend(title=f"$m$ = {m}", loc="lower left")
    return axes


def variance(drawing: Drawing, effort: Effort, m: int) -> None:
    axes = _steady(drawing, effort, "variance", m, per_agent=True)
    axes.set(xlabel=_DIVERSITY, ylabel=r"variance $\sigma^2/N$")
    if m == 1:
        regions = {
            "multinomial": (0.22, 0.93),
            "scaling": (0.42, 0.66),
            "kinetic": (0.66, 0.41),
            "waiting": (0.89, 0.34),
        }
        for name, (x, y) in regions.items():
            axes.text(
                x, y, name, transform=axes.transAxes, ha="center", color="0.35", style="italic"
            )
        return
    inset, N = axes.inset_axes((0.6, 0.57, 0.37, 0.4)), _SIZES[1]
    for style, memory in enumerate((1, m)):
        means = _simulated(effort, "variance", memory, N, N)
        points(
            drawing, inset, f"inset, m={memory}", means, style, f"$m$ = {memory}", hollow=style > 0
        )
    inset.set(xscale="log", yscale="log")
    inset.tick_params(labelsize=7)
    inset.legend(title=f"$N$ = {N}", fontsize=7, title_fontsize=7)


def fickle(drawing: Drawing, effort: Effort, m: int) -> None:
    axes = _steady(drawing, effort, "fickle", m, per_agent=False)
    axes.set(xlabel="randomness $R$", ylabel=r"fraction of fickle agents $f_\mathrm{fi}$")


def transient(drawing: Drawing, effort: Effort, quantity: str) -> None:
    axes = drawing.figure.subplots()
    for style, N in enumerate(_SIZES):
        means = _simulated(effort, quantity, 1, N, N, beyond=1)
        points(drawing, axes, f"simulation, N={N}", means, style, f"$N$ = {N}")
    line(
        drawing,
        axes,
        "theory",
        _theory(quantity, 1, "scaling", N, N, N * N),
        color="black",
        label="theory",
    )
    law = getattr(quantities, quantity)(1, "scaling").limits["rho -> oo"]
    limit = {float(x): float(law.subs(law.free_symbols.pop(), x)) for x in np.geomspace(0.03, N, 2)}
    line(
        drawing,
        axes,
        "large rho",
        limit,
        color="black",
        linestyle="-.",
        linewidth=0.8,
        label=r"law at large $\rho$",
    )
    name = {"convergence": r"convergence time $\tau$", "wealth": "wealth spread $W$"}[quantity]
    axes.set(xscale="log", yscale="log", xlabel=_DIVERSITY, ylabel=name)
    axes.legend(title="$m$ = 1")


def complexity(drawing: Drawing, effort: Effort) -> None:
    axes = drawing.figure.subplots()
    for style, (diversity, label) in enumerate({0: "0", 0.0625: "1/16", 1: "1", 16: "16"}.items()):
        for N, hollow in ((255, False), (127, True)):
            R = int(diversity * N) | 1 if diversity else 0
            means = variance_by_complexity(effort, N, R)
            name = "" if hollow else rf"$\rho$ = {label}"
            points(drawing, axes, f"rho={label}, N={N}", means, style, name, hollow)
    random_play = dict.fromkeys((2 / 255, 1024 / 127), 1 / 4)
    line(
        drawing,
        axes,
        "random decisions",
        random_play,
        color="black",
        linestyle=":",
        label="random decisions",
    )
    axes.set(
        xscale="log",
        yscale="log",
        xlabel=r"complexity $\alpha = D/N$",
        ylabel=r"variance $\sigma^2/N$",
    )
    axes.legend(title="filled: $N$ = 255; hollow: $N$ = 127", title_fontsize=8.5)
