"""This figure shows the de Bruijn graph, with one attractor traced on it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from numpy.typing import NDArray

from mganalytic import inputs
from mganalytic.api.attractors import numbered_sequence
from mganalytic.game.sequences import States, count_sequences, de_bruijn_graph, winning_bits
from mganalytic.inputs import Number
from mganalytic.paper.figures.canvas import COLOURS, Canvas, record

Polyline = NDArray[np.complex128]

# Places in the complex plane. Exchanging 0 and 1 turns the graph by half a turn, and reading the
# bits backwards mirrors it, so these fix the rest.
_PLACES = {
    "0": -1.3,
    "00": -2.2, "01": 1.4j,
    "000": -3.7, "001": -2.1 + 1.6j, "010": -1,
    "0000": -5.6, "0001": -4.5 + 2.2j, "0010": -1.8 + 1.05j, "0011": 3.5j, "0101": 1.05j,
    "1001": -3.5,
}  # fmt: skip
_BOWED = {"0011", "0110", "1100", "1001"}  # the ring that must pass round other states
_INCHES = {1: 0.7, 2: 0.7, 3: 0.62, 4: 0.52}  # for each unit of that plane
_RADIUS = 0.43
_LOOP = 0.36
_BITS: dict[int, dict[str, Any]] = {
    0: {"color": COLOURS[1], "linestyle": (0, (3, 1.3))},
    1: {"color": COLOURS[0], "linestyle": "-"},
}


def _place(bits: str) -> complex:
    """Return the place of the state with these bits, from `_PLACES` and the graph's symmetries."""
    exchanged = bits.translate(str.maketrans("01", "10"))
    images = [(bits, 1, 1), (bits[::-1], 1, -1), (exchanged, -1, -1), (exchanged[::-1], -1, 1)]
    return next(
        complex(across * _PLACES[image].real, up * _PLACES[image].imag)
        for image, across, up in images
        if image in _PLACES
    )


def _route(start: complex, end: complex, bow: float) -> Polyline:
    """Return the line, arc or loop from the rim of one state to the rim of the next."""
    s = np.linspace(0, 1, 400)
    if start == end:
        outwards = start / abs(start)
        curve = start + outwards * (_RADIUS + _LOOP * (0.6 - np.exp(-2j * np.pi * s)))
    else:
        curve = start + (end - start) * (s + 1j * bow * s * (1 - s))
    return curve[np.minimum(abs(curve - start), abs(curve - end)) > 1.05 * _RADIUS]


def _edge(axes: Axes, route: Polyline, bit: int, t: int) -> None:
    colour = _BITS[bit]["color"]
    shaft = route[: np.flatnonzero(abs(route - route[-1]) > 0.17)[-1]]
    axes.plot(shaft.real, shaft.imag, **_BITS[bit])
    head = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 12}
    tip, neck, middle = ((z.real, z.imag) for z in (route[-1], shaft[-1], shaft[len(shaft) // 2]))
    axes.annotate("", tip, neck, arrowprops=head)
    box = {"boxstyle": "round,pad=0.18", "facecolor": "white", "edgecolor": colour, "lw": 0.7}
    axes.text(*middle, str(t), ha="center", va="center", fontsize=8, bbox=box)


def _period(axes: Axes, sequence: States) -> None:
    """Write out the attractor as a table, with a column for each step."""
    bits = winning_bits(sequence)
    rows = {"step $t$": range(len(sequence)), r"state $\mu$": sequence, "winning bit": bits}
    for y, (name, cells) in enumerate(rows.items()):
        axes.text(-0.9, y, name, ha="right", va="center", fontsize=8)
        for t, cell in enumerate(cells):
            colour = _BITS[cell]["color"] if cells is bits else "black"
            axes.text(t, y, str(cell), ha="center", va="center", fontsize=7.5, color=colour)
    axes.plot([-0.5, len(sequence) - 0.5], [0.5, 0.5], color="0.6", linewidth=0.6)
    middle, half = len(sequence) / 2 - 2.5, max(10, len(sequence) / 2 + 2.5)
    axes.set(xlim=(middle - half, middle + half), ylim=(2.5, -0.5))
    axes.set_axis_off()


def de_bruijn(canvas: Canvas, m: Number = 2, sequence: Number = 1) -> None:
    """Draw the graph at memory m, with the steps of the numbered sequence on its edges."""
    memory = inputs.integer("m", m, 1, max(_INCHES), "attractors --format graphml goes further")
    states = numbered_sequence(memory, sequence)
    graph = de_bruijn_graph(memory, states)
    places = {state: _place(bits) for state, bits in graph.nodes.data("bits")}
    across, up = abs(places[0]) + 1.2, max(z.imag for z in places.values()) + 0.75
    width, height = (2 * half * _INCHES[memory] for half in (across, up))
    canvas.figure.set_size_inches(max(width, 4.8), height + 1.4)
    axes, below = canvas.figure.subplots(2, height_ratios=(height, 0.55))
    for state, bits in graph.nodes.data("bits"):
        x, y = places[state].real, places[state].imag
        record(canvas, "state", x, y, state)
        axes.add_patch(Circle((x, y), _RADIUS, facecolor="0.95", edgecolor="0.2", linewidth=0.8))
        axes.text(x, y + 0.14, str(state), ha="center", va="center", weight="bold", fontsize=9)
        axes.text(x, y - 0.17, bits, ha="center", va="center", fontsize=7.5)
    for start, end, edge in graph.edges.data():
        record(canvas, f"bit {edge['bit']}", start, end, edge["t"])
        in_ring = {graph.nodes[start]["bits"], graph.nodes[end]["bits"]} <= _BOWED
        bow = 0.3 if in_ring else 0.6 if graph.has_edge(end, start) else 0
        route = _route(places[start], places[end], bow)
        _edge(axes, route, edge["bit"], edge["t"])
    number = inputs.integer("sequence", sequence, 1, count := count_sequences(memory))
    axes.set_title(f"The de Bruijn graph at $m$ = {memory}, and sequence {number} of {count}")
    axes.set(xlim=(-across, across), ylim=(-up, up), aspect="equal")
    axes.set_axis_off()
    _period(below, states)
    for bit in (1, 0):
        axes.plot([], [], label=f"bit {bit} wins", **_BITS[bit])
    box = {"marker": "s", "markersize": 9, "color": "0.3", "mfc": "white", "mew": 0.7}
    axes.plot([], [], linestyle="", label="step $t$", **box)
    axes.plot([], [], linestyle="", label="state, and its bits", **box | {"marker": "o"})
    canvas.figure.legend(loc="outside lower center", ncols=4, columnspacing=1.1, handletextpad=0.4)
