"""These figures show motion in the phase space."""

from itertools import pairwise

import numpy as np

from mganalytic.api.attractors import numbered_attractors
from mganalytic.api.games import trajectory
from mganalytic.game.sequences import attractor_sequences
from mganalytic.paper.experiments import PREFERENCES, Effort, holders_by_preference, probe
from mganalytic.paper.figures import canvas as shared
from mganalytic.paper.figures.canvas import COLOURS, Canvas, Place, arrows, circled, plane, record
from mganalytic.paper.figures.sketches import sketch
from mganalytic.symbolic.binomials import p
from mganalytic.symbolic.symbols import R
from mganalytic.theory.steps import unit_position

_SHOWN_STEPS = range(12, 25)  # a transient long enough to see, and short enough to follow


def motion(canvas: Canvas, seed: int) -> None:
    """Draw Fig. 1: one game's path at m = 1, and the two attractors at m = 2."""
    canvas.figure.set_size_inches(6.4, 6.8)
    panels = canvas.figure.subplot_mosaic("AA;BC", height_ratios=(1, 1.05))
    for trial in range(seed, seed + 1000):
        game = trajectory(1, 1023, R=16383, steps=60, seed=trial)
        positions = [(*k, mu) for k, mu in zip(game.k.tolist(), game.mu.tolist(), strict=True)]
        arrival = next(t for t, at in enumerate(positions) if at in positions[t + 1 :] or t == 59)
        if arrival in _SHOWN_STEPS and np.abs(game.k[arrival]).min() > 1:
            break
    places: list[Place] = [(across, up) for up, across in game.A[: arrival + 5].tolist()]
    for t, place in enumerate(places):
        record(canvas, "transient" if t < arrival else "attractor", *place, t)
    axes = panels["A"]
    plane(axes)
    axes.plot(
        *zip(*places[:arrival], strict=True), "o", color="black", mfc="white", label="transient"
    )
    axes.plot(*zip(*places[arrival:], strict=True), "o", color=COLOURS[1], ms=6, label="attractor")
    arrows(axes, places, COLOURS[0], bend=0.15)
    axes.set_title("(a) $m$ = 1, $N$ = 1023, $R$ = 16383")
    axes.set_aspect("auto")
    axes.locator_params(nbins=5)
    axes.legend(loc="lower left")
    for panel, equation, sequence in zip("BC", (8, 9), attractor_sequences(2), strict=True):
        name = " ".join(map(str, sequence))
        sketch(canvas, panels[panel], f"sequence {name}", sequence, by_time=False)
        panels[panel].set_title(f"({panel.lower()}) $m$ = 2, Eq. ({equation}): {name}")
    canvas.figure.supxlabel(
        "Each circle is one step, and holds its historical state. Six lie where $A^3 < 0 < A^0$.\n"
        "The two that leave that quadrant are drawn in small $A^3$–$A^0$ planes.",
        fontsize=8.5,
    )


def four_attractors(canvas: Canvas) -> None:
    """Draw Fig. 5: the four attractors of the multinomial regime at m = 1."""
    canvas.figure.set_size_inches(5.6, 5.6)
    attractors = numbered_attractors(next(attractor_sequences(1)))
    for axes, (label, attractor) in zip(
        canvas.figure.subplots(2, 2).flat, attractors.items(), strict=True
    ):
        exact = [(unit_position(k, 1), unit_position(k, 0)) for k in attractor.payoffs()]
        places = [(float(x.subs(R, 1)), float(y.subs(R, 1))) for x, y in exact]
        for t, place in enumerate(places):
            record(canvas, label, *place, t)
        plane(axes)
        axes.set(
            xlim=(-0.7, 0.7),
            ylim=(-0.7, 0.7),
            xticks=(-0.5, 0, 0.5),
            yticks=(-0.5, 0, 0.5),
            title=label,
        )
        arrows(axes, [*places, places[0]], COLOURS[0], bend=0.2, clearance=10)
        circled(axes, zip(places, range(len(places)), strict=True))
    canvas.figure.supxlabel("Positions at $R$ = 1. Circles hold the time steps.", fontsize=8.5)


def preferences(canvas: Canvas, m: int, effort: Effort) -> None:
    """Draw Fig. 6 or 7: the preferences of the agents who hold a strategy and its complement."""
    canvas.figure.set_size_inches(6.4, 4.8)
    axes, chosen = canvas.figure.subplots(), probe(m)
    strategy = "identity" if m == 1 else "XOR"
    setup, means = chosen.setup, holders_by_preference(effort, chosen)
    for preference, (mean, stderr) in means.items():
        record(canvas, "simulation", preference, mean, stderr=stderr or 0.0)
    axes.bar(
        list(means),
        [mean for mean, _ in means.values()],
        width=1.6,
        yerr=[stderr or 0 for _, stderr in means.values()],
        color=COLOURS[0],
        alpha=0.6,
        error_kw={"elinewidth": 0.8, "capsize": 1.5},
        label=rf"games, $m$ = {m}, $\rho = N$ = {setup.N}",
    )
    share = 2 * setup.N / 4**setup.D
    background = {float(omega): share * float(p(setup.R, omega)) for omega in PREFERENCES}
    name = "paper: bias distribution, Eq. (3)"
    shared.line(canvas, axes, "bias distribution", background, color="black", label=name)
    axes.set(
        xlabel=rf"preference $\omega + \Omega_a - \Omega_b$, just before $t$ = {chosen.t}",
        xticks=PREFERENCES[1::2],
        ylabel=f"mean number of agents holding\nthe {strategy} strategy and its complement",
        ylim=(0, None),
    )
    canvas.figure.legend(loc="outside lower center", ncols=2)
    inset = axes.inset_axes((0.545, 0.33, 0.45, 0.59))
    sketch(canvas, inset, "inset", chosen.sequence, by_time=True)
    inset.set_title("time steps $t$ of the attractor", fontsize=8.5, pad=3)
    inset.xaxis.labelpad = inset.yaxis.labelpad = 1


def midpoints(canvas: Canvas) -> None:
    """Draw Fig. 8: two steps that share a midpoint. Their lengths are arbitrary."""
    canvas.figure.set_size_inches(5.6, 2.8)
    axes, centre, up, down = canvas.figure.subplots(), 0.5, 4, 8
    spans = {
        r"$\Delta A(1)$": (2, centre - up / 2, centre + up / 2),
        r"$\Delta A(5)$": (1, centre + down / 2, centre - down / 2),
    }
    for style, (name, (height, start, end)) in enumerate(spans.items()):
        for x in (start, end):
            record(canvas, name.strip("$\\"), x, height)
        axes.plot([start], [height], "o", color=COLOURS[style], ms=6)
        arrows(axes, [(start, height), (end, height)], COLOURS[style], clearance=0)
        axes.text(centre + 0.2, height + 0.15, name, color=COLOURS[style])
    starts = [start for _, start, _ in spans.values()]
    axes.annotate("", (starts[0], 0), (starts[1], 0), arrowprops={"arrowstyle": "<->"})
    axes.text(centre + 0.2, 0.15, r"gap $= [\Delta A(1) + \Delta A(5)]/2$")
    for height, start, _ in spans.values():
        axes.plot([start, start], [0, height], ":", color="0.4")
    axes.axvline(centre, color="black", linestyle="--", linewidth=0.7)
    axes.axvline(0, color="0.6", linewidth=0.6)
    axes.set(xlim=(-4.5, 5.5), ylim=(-0.4, 2.7), yticks=[], xlabel="$A^1$")
    axes.set_xticks([0, centre], ["0  ", "         midpoint"])


def exogenous(canvas: Canvas, seed: int) -> None:
    """Draw Fig. 9: an attractor of the exogenous game at m = 1."""
    canvas.figure.set_size_inches(4.4, 4.2)
    axes = canvas.figure.subplots()
    for trial in range(seed, seed + 1000):
        game = trajectory(1, 16383, R=16383, steps=200, seed=trial, history="exogenous")
        places = [(across, up) for up, across in game.A[100:].tolist()]
        if len(set(places)) == 4 and np.abs(places).min() > np.abs(places).max() / 4:
            break
    plane(axes)
    for start, end in sorted(set(pairwise(places))):
        arrows(axes, [start, end], COLOURS[0], bend=0.1, clearance=6)
    for place in sorted(set(places)):
        record(canvas, "attractor", *place)
    axes.plot(*zip(*set(places), strict=True), "o", color=COLOURS[1], ms=7)
    axes.set_title("Exogenous history, $m$ = 1, $N = R$ = 16383", fontsize=10)
    axes.margins(0.2)
    axes.locator_params(nbins=4)
