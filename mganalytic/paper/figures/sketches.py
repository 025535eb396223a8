"""A sketch shows an attractor as a numbered circle for each step, on its hypercube's corners."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from mganalytic.game.sequences import States
from mganalytic.game.walk import Attractor
from mganalytic.paper.figures.canvas import COLOURS, Canvas, Place, arrows, circled, plane, record

_OUTSIDE = 2.9  # how much further out than its corner a step that leaves the plane is drawn
_REACH = 2.1  # the half-width of the A¹–A² plane
_FRAME = 0.36  # the half-width of the small A³–A⁰ plane around such a step


def _parted(places: Sequence[Place], apart: float) -> list[Place]:
    """Return the closed path with any two steps that share a place moved `apart`."""
    visits, shown = Counter(places), []
    turns = sum(x * v - y * u for (x, y), (u, v) in pairwise([*places, places[0]]))
    outwards = -1 if turns < 0 else 1
    for t, place in enumerate(places):
        before, after = np.subtract([places[t - 1], places[(t + 1) % len(places)]], place)
        # Leaning to the outer side of the path keeps the ways out and back from crossing.
        heading = after / np.hypot(*after) - before / np.hypot(*before)
        shift = outwards * apart / 2 if visits[place] > 1 else 0
        x, y = place + shift * np.array([heading[1], -heading[0]]) / (np.hypot(*heading) or 1)
        shown.append((float(x), float(y)))
    return shown


def _small_plane(axes: Axes, place: Place, corner: Sequence[float]) -> None:
    """Draw small axes A³ and A⁰, laid so that `place` is in the quadrant of `corner`."""
    x, y = place[0] - _FRAME * corner[-1], place[1] - _FRAME * corner[0]
    across, up = (x - _FRAME, x + _FRAME), (y - _FRAME, y + _FRAME)
    axes.fill_between(across, *up, color="0.93", linewidth=0, zorder=0)
    axes.plot(across, (y, y), (x, x), up, color="0.55", linewidth=0.6, zorder=0)
    # Each axis is named at the end that faces away from the arrows.
    for name, side in (("A^3", np.array([np.sign(x), 0])), ("A^0", np.array([0, np.sign(y)]))):
        label = f"${name}$" if side.sum() > 0 else f"$-{name}$"
        end = (x, y) + side * (_FRAME + np.array([0.24, 0.14]))
        axes.text(end[0], end[1], label, fontsize=7.5, ha="center", va="center")


def sketch(canvas: Canvas, axes: Axes, series: str, sequence: States, by_time: bool) -> None:
    """Draw the attractor at m = 1, or at m = 2 in the A¹–A² plane, with its states or its times."""
    D = len(sequence) // 2
    path = Attractor(sequence, cells=(0,) * D).payoffs()
    corners = [[cell + 0.5 for cell in cells] for cells in path]
    if D == 2:
        places = [(across, up) for up, across in corners]
        plane(axes, reach=0.9)
    else:
        places = []
        for corner in corners:
            scale = _OUTSIDE if corner[0] < 0 or corner[-1] > 0 else 1
            places.append((scale * corner[1], scale * corner[2]))
            if scale > 1:
                _small_plane(axes, places[-1], corner)
        plane(axes, "$A^1$", "$A^2$", reach=_REACH)
        x, y = (np.min(places, axis=0) + np.max(places, axis=0)) / 2
        axes.set(xlim=(x - _REACH, x + _REACH), ylim=(y - _REACH, y + _REACH))
    for t, (place, state) in enumerate(zip(places, sequence, strict=True)):
        record(canvas, series, *place, state)
        if by_time:
            record(canvas, f"{series}, time", *place, t)
    shown = _parted(places, apart=0.24 if D == 2 else 0.46)
    arrows(axes, [*shown, shown[0]], COLOURS[0], clearance=7)
    circled(axes, zip(shown, range(2 * D) if by_time else sequence, strict=True))
