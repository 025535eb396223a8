"""The figures that show motion in the phase space."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from mganalytic.api.attractors import numbered_attractors
from mganalytic.api.games import trajectory
from mganalytic.game.sequences import States, attractor_sequences
from mganalytic.game.walk import Attractor
from mganalytic.paper.experiments import PREFERENCES, Effort, holders_by_preference, probe
from mganalytic.paper.figures.drawing import (
    COLOURS,
    Drawing,
    Place,
    arrows,
    circled,
    line,
    plane,
    points,
    record,
)
from mganalytic.theory.functions import p
from mganalytic.theory.steps import unit_position
from mganalytic.theory.symbols import R

_SHOWN_STEPS = range(12, 25)  # a transient long enough to see, and short enough to follow


def _corners(sequence: States) -> list[tuple[float, ...]]:
    """The position at each step, as a corner of the hypercube around the origin."""
    path = Attractor(sequence, cells=(0,) * (len(sequence) // 2)).payoffs()
    return [tuple(cell + 0.5 for cell in cells) for cells in path]


def _sketch(drawing: Drawing, axes: Axes, series: str, sequence: States, by_time: bool) -> None:
    """The attractor in the plane of the middle states; the other steps are drawn outside it."""
    D, places = len(sequence) // 2, []
    for corner, state in zip(_corners(sequence), sequence, strict=True):
        if D == 2:
            place = (corner[1], corner[0])
        else:
            # Steps along A⁰ and A³ leave this plane, and are drawn on its diagonal.
            outside = 0.7 * ((corner[0] < 0) + (corner[-1] > 0))
            place = (corner[1] * (1 + 2 * outside), corner[2] * (1 + 2 * outside))
        places.append(place)
        record(drawing, series, *place, state)
    plane(
        axes, *(("$A^1$", "$A^0$") if D == 2 else ("$A^1$", "$A^2$")), reach=0.9 if D == 2 else 1.55
    )
    arrows(axes, [*places, places[0]], COLOURS[0], bend=0.2, gap=7 if by_time else 9)
    circled(
        axes, zip(places, range(2 * D) if by_time else sequence, strict=True), 6.5 if by_time else 8
    )


def motion(drawing: Drawing, effort: Effort) -> None:
    drawing.figure.set_size_inches(7.2, 4.8)
    panels = drawing.figure.subplot_mosaic("AB;AC", width_ratios=(2, 1))
    for seed in range(effort.seed, effort.seed + 1000):
        game = trajectory(1, 1023, R=16383, steps=60, seed=seed)
        positions = [(*k, mu) for k, mu in zip(game.k.tolist(), game.mu.tolist(), strict=True)]
        arrival = next(t for t, at in enumerate(positions) if at in positions[t + 1 :] or t == 59)
        if arrival in _SHOWN_STEPS and np.abs(game.k[arrival]).min() > 1:
            break
    places: list[Place] = [(across, up) for up, across in game.A[: arrival + 5].tolist()]
    for t, place in enumerate(places):
        record(drawing, "transient" if t < arrival else "attractor", *place, t)
    axes = panels["A"]
    plane(axes)
    axes.plot(
        *zip(*places[:arrival], strict=True), "o", color="black", mfc="white", label="transient"
    )
    axes.plot(*zip(*places[arrival:], strict=True), "o", color=COLOURS[1], ms=6, label="attractor")
    arrows(axes, places, COLOURS[0], bend=0.15)
    axes.set_title("(a) $m$ = 1, $N$ = 1023, $R$ = 16383")
    axes.set_aspect("equal", adjustable="datalim")
    axes.locator_params(nbins=5)
    axes.legend()
    for panel, sequence in zip("BC", attractor_sequences(2), strict=True):
        name = " ".join(map(str, sequence))
        _sketch(drawing, panels[panel], f"sequence {name}", sequence, by_time=False)
        panels[panel].set_title(f"({panel.lower()}) $m$ = 2: {name}", fontsize=9)
    drawing.figure.supxlabel(
        "Circles hold the historical states. Steps along $A^0$ and $A^3$ lie on the diagonal.",
        fontsize=8,
    )


def four_attractors(drawing: Drawing, effort: Effort) -> None:
    drawing.figure.set_size_inches(5.6, 5.6)
    attractors = numbered_attractors(next(attractor_sequences(1)))
    for axes, (label, attractor) in zip(
        drawing.figure.subplots(2, 2).flat, attractors.items(), strict=True
    ):
        exact = [(unit_position(k, 1), unit_position(k, 0)) for k in attractor.payoffs()]
        places = [(float(x.subs(R, 1)), float(y.subs(R, 1))) for x, y in exact]
        for t, place in enumerate(places):
            record(drawing, label, *place, t)
        plane(axes)
        axes.set(
            xlim=(-0.7, 0.7),
            ylim=(-0.7, 0.7),
            xticks=(-0.5, 0, 0.5),
            yticks=(-0.5, 0, 0.5),
            title=label,
        )
        arrows(axes, [*places, places[0]], COLOURS[0], bend=0.2, gap=10)
        circled(axes, zip(places, range(len(places)), strict=True))
    drawing.figure.supxlabel("Positions at $R$ = 1. Circles hold the time steps.", fontsize=8)


def preferences(drawing: Drawing, effort: Effort, m: int) -> None:
    axes, chosen = drawing.figure.subplots(), probe(m)
    rules = chosen.rules
    means = holders_by_preference(effort, chosen)
    points(drawing, axes, "simulation", means, 0, rf"simulation, $m$ = {m}, $\rho = N$ = {rules.N}")
    share = 2 * rules.N / 4**rules.D
    background = {float(omega): share * float(p(rules.R, omega)) for omega in PREFERENCES}
    line(drawing, axes, "bias distribution", background, color="black", label="bias distribution")
    axes.set(
        xlabel=rf"preference $\omega + \Omega_a - \Omega_b$, just before $t$ = {chosen.t}",
        xticks=PREFERENCES[1::2],
    )
    axes.set(ylabel=f"agents holding strategy {chosen.strategy} and its complement", ylim=(0, None))
    axes.legend(loc="upper left", fontsize=8, handletextpad=0.3, borderaxespad=0.2)
    inset = axes.inset_axes((0.6, 0.48, 0.38, 0.48))
    _sketch(drawing, inset, "inset", chosen.sequence, by_time=True)


def midpoints(drawing: Drawing, effort: Effort) -> None:
    """A sketch: any two lengths will do, since only the shared midpoint matters."""
    drawing.figure.set_size_inches(5.6, 2.8)
    axes, centre, up, down = drawing.figure.subplots(), 0.5, 4, 8
    spans = {
        r"$\Delta A(1)$": (2, centre - up / 2, centre + up / 2),
        r"$\Delta A(5)$": (1, centre + down / 2, centre - down / 2),
    }
    for style, (name, (height, start, end)) in enumerate(spans.items()):
        for x in (start, end):
            record(drawing, name.strip("$\\"), x, height)
        axes.plot([start], [height], "o", color=COLOURS[style], ms=6)
        arrows(axes, [(start, height), (end, height)], COLOURS[style], gap=0)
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


def exogenous(drawing: Drawing, effort: Effort) -> None:
    drawing.figure.set_size_inches(4.4, 4.2)
    axes = drawing.figure.subplots()
    for seed in range(effort.seed, effort.seed + 1000):
        game = trajectory(1, 16383, R=16383, steps=200, seed=seed, history="exogenous")
        places = [(across, up) for up, across in game.A[100:].tolist()]
        if len(set(places)) == 4 and np.abs(places).min() > np.abs(places).max() / 4:
            break
    plane(axes)
    for start, end in sorted(set(pairwise(places))):
        arrows(axes, [start, end], COLOURS[0], bend=0.1, gap=6)
    for place in sorted(set(places)):
        record(drawing, "attractor", *place)
    axes.plot(*zip(*set(places), strict=True), "o", color=COLOURS[1], ms=7)
    axes.set_title("Exogenous history, $m$ = 1, $N = R$ = 16383", fontsize=10)
    axes.margins(0.2)
    axes.locator_params(nbins=4)
