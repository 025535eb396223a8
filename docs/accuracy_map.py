"""Draw docs/images/accuracy.png from the table of measured errors: python docs/accuracy_map.py"""

from dataclasses import replace
from fractions import Fraction
from math import nan
from pathlib import Path

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch

import mganalytic as mg
from mganalytic.catalogue.question import Question
from mganalytic.game.parameters import Point
from mganalytic.game.rules import Rules
from mganalytic.trust import accuracy, ranges
from mganalytic.trust.placing import placed

PICTURE = Path(__file__).parent / "images" / "accuracy.png"
ROWS = {
    "variance": ("variance", "crossover", "step"),
    "variance,\nlinear payoff": ("variance", "mean-field", "linear"),
    "predictability": ("predictability", "crossover", "step"),
    "fickle": ("fickle", "crossover", "step"),
    "convergence": ("convergence", "crossover", "step"),
    "relaxation": ("relaxation", "crossover", "step"),
    "wealth": ("wealth", "crossover", "step"),
}
MEMORIES = range(1, 9)
SIZES, RHOS = np.geomspace(7, 16383, 60), np.geomspace(1e-4, 1e7, 70)
LEVELS = [-100, -30, -15, -10, -5, 5, 10, 15, 30, 100]


def error_and_warning(quantity, regime, payoff, m, N, rho):
    """Return the measured error in per cent, or NaN; and whether the value comes with a warning."""
    point = Point(int(N) | 1, "R", Fraction(rho * N))
    rules = Rules(m, payoff=payoff)
    question = Question(quantity=quantity, regime=regime, rules=rules, point=point, by_default=True)
    if point.value < 1:
        return nan, False
    if m > question.entry.reach.most:
        try:
            question = placed(replace(question, point=point.with_odd_R()))
        except mg.LimitError:
            return nan, False
    discrepancy = (
        None if ranges.broken_bound(question.entry, m, point) else accuracy.discrepancy(question)
    )
    if discrepancy is None or not discrepancy.measured:
        return nan, False
    warned = ranges.failure(question) or accuracy.measured(question).warnings
    return 100 * discrepancy.error, bool(warned)


def draw():
    rcParams.update({"font.size": 9, "hatch.linewidth": 0.4})
    figure = Figure(figsize=(10, 10.3), layout="constrained")
    panels = figure.subplots(len(ROWS), len(MEMORIES), sharex=True, sharey=True)
    colours, scale = colormaps["RdBu_r"], BoundaryNorm(LEVELS, 256)
    alpha_c = mg.critical().value
    for (name, result), row in zip(ROWS.items(), panels, strict=True):
        row[0].set_ylabel(f"{name}\nρ")
        for m, axes in zip(MEMORIES, row, strict=True):
            found = [[error_and_warning(*result, m, N, rho) for N in SIZES] for rho in RHOS]
            errors, warned = np.moveaxis(np.array(found), -1, 0)
            mesh = axes.pcolormesh(SIZES, RHOS, errors, cmap=colours, norm=scale, shading="nearest")
            axes.contourf(SIZES, RHOS, warned, [0.5, 1.5], colors="none", hatches=["/////"])
            axes.axvline(2**m / alpha_c, color="black", linestyle=":", linewidth=1)
            axes.set(xscale="log", yscale="log", facecolor="0.72")
            axes.set(xlim=SIZES[[0, -1]], ylim=RHOS[[0, -1]])
            axes.set(xticks=[1e2, 1e4], yticks=[1e-3, 1, 1e3, 1e6])
            axes.minorticks_off()
    for m, top, bottom in zip(MEMORIES, panels[0], panels[-1], strict=True):
        top.set_title(f"m = {m}")
        bottom.set_xlabel("N")
    bar = {"location": "bottom", "shrink": 0.6, "aspect": 40, "pad": 0.01, "ticks": LEVELS[1:-1]}
    figure.colorbar(mesh, ax=panels, label="theory/simulation − 1, in per cent", **bar)
    keys = [
        Patch(facecolor="white", edgecolor="black", hatch="/////", label="comes with a warning"),
        Patch(facecolor="0.72", label="no theory, or not measured"),
        panels[0, 0].lines[0],
    ]
    keys[-1].set_label("the transition; α > α$_c$ to its left")
    figure.legend(handles=keys, loc="outside upper center", ncols=3, frameon=False)
    return figure


if __name__ == "__main__":
    draw().savefig(PICTURE, dpi=110)
