"""The paper's sixteen figures are redrawn from its captions and text, and ours follow them.

To add one, write a function that draws on a `Canvas`, and append its `Spec` to `_NEW_FIGURES`. The
function takes an `effort` if it plays ensembles, or a `seed` if it plays single games.
"""

import os
from inspect import signature
from pkgutil import resolve_name
from typing import Any, NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError
from mganalytic.inputs import Number
from mganalytic.notes import quiet
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures.drawing import Drawing, encoded
from mganalytic.render.files import PathLike, file_to_write, write_atomically
from mganalytic.render.pictures import picture_file, print_style, require_plotting
from mganalytic.render.table import Table
from mganalytic.render.text import Sentence

_DATA_SUFFIXES = (".csv", ".txt", ".dat")


class Spec(NamedTuple):
    """A figure says what it `shows`, which function draws it, and that function's `arguments`.

    The `drawer` is a name, since its module needs matplotlib and the list of figures does not.
    """

    shows: str
    drawer: str
    arguments: tuple[Any, ...] = ()


FIGURES = {
    "phase-space": Spec("A game's motion, and the attractors at $m = 2$", "phase.motion"),
    "complexity": Spec("Variance against complexity", "complexity.complexity"),
    "variance-m1": Spec("Variance against diversity at $m = 1$", "diversity.variance", (1,)),
    "variance-m2": Spec("Variance against diversity at $m = 2$", "diversity.variance", (2,)),
    "multinomial-attractors": Spec("The four attractors at $m = 1$", "phase.four_attractors"),
    "preferences-m1": Spec("The peak in the preferences at $m = 1$", "phase.preferences", (1,)),
    "preferences-m2": Spec("The peak in the preferences at $m = 2$", "phase.preferences", (2,)),
    "midpoint-steps": Spec("Two steps that share a midpoint", "phase.midpoints"),
    "exogenous-attractor": Spec("An attractor of the exogenous game", "phase.exogenous"),
    "fickle-m1": Spec("Fickle agents against $R$ at $m = 1$", "diversity.fickle", (1,)),
    "fickle-m2": Spec("Fickle agents against $R$ at $m = 2$", "diversity.fickle", (2,)),
    "convergence-paths": Spec("Paths to the attractor from each quadrant", "cells.paths"),
    "convergence-cells": Spec("Convergence time from each cell", "cells.times"),
    "convergence-time": Spec(
        "Convergence time against diversity", "diversity.transient", ("convergence", 69)
    ),
    "wealth-cells": Spec("Wealth spread from each cell", "cells.spreads"),
    "wealth-spread": Spec("Wealth spread against diversity", "diversity.transient", ("wealth", 70)),
}
_NEW_FIGURES = {
    "linear-payoff": Spec("New: the variance with the linear payoff", "complexity.linear_payoff"),
    "regimes": Spec("New: the regimes, and where each holds", "regimes.regimes"),
    "de-bruijn": Spec("New: an attractor on the de Bruijn graph", "graph.de_bruijn"),
    "attendance": Spec("New: the law of the attendance", "attendance.attendance"),
    "biases": Spec("New: when the law of the biases matters", "biases.biases"),
    "slowing-down": Spec("New: relaxation and wealth against $α$", "last_section.slowing_down"),
    "nash": Spec("New: Nash equilibria and long cycles", "last_section.nash"),
}
_ALL = FIGURES | _NEW_FIGURES


def draw(name: str, effort: Effort, **options: Any) -> Drawing:
    """Return the figure of this name, drawn in the style for print, with its numbers."""
    require_plotting()
    from mganalytic.paper.figures.canvas import Canvas

    drawer = resolve_name(f"{__name__}.{_ALL[name].drawer}")
    offered = {"effort": effort, "seed": effort.seed}
    taken = {key: x for key, x in offered.items() if key in signature(drawer).parameters}
    # Curves run past their ranges on purpose, and the picture shows where.
    with print_style(), quiet():
        canvas = Canvas()
        drawer(canvas, *_ALL[name].arguments, **taken, **options)
    heeds = ("samples", "seed", "workers") if "effort" in taken else tuple(taken)
    return Drawing(canvas.figure, Table(list(canvas.COLUMNS), canvas.rows), _heeds=heeds)


def _options(name: str | None, **typed: Number | None) -> dict[str, Number]:
    """Return the options of the de Bruijn graph that were given, or refuse them for another."""
    given = {option: value for option, value in typed.items() if value is not None}
    if given and name != "de-bruijn":
        raise InputError(f"--{next(iter(given))} is only for figure de-bruijn")
    return given


def figure(
    name: str | int | None = None,
    out: PathLike | None = None,
    *,
    data: PathLike | None = None,
    samples: Number | None = None,
    seed: Number | None = None,
    workers: Number | None = None,
    m: Number | None = None,
    sequence: Number | None = None,
) -> Drawing | Table:
    """Draw a figure by its name or number; without a name, list them.

    Numbers 1 to 16 are the paper's. The user's matplotlib settings are neither used nor changed.
    `out` is a PNG, SVG or PDF file and `data` a CSV file. `samples` is the number of games for
    each point, or "paper" for the paper's counts; the default is a quarter of those.
    `m` and `sequence` choose what "de-bruijn" shows.
    """
    if name is None:
        if out is not None or data is not None:
            raise InputError("--out and --data need the name of a figure; figure alone lists them")
        _options(None, m=m, sequence=sequence)
        rows = [[n, key, Sentence(spec.shows)] for n, (key, spec) in enumerate(_ALL.items(), 1)]
        return Table(["no.", "name", "shows"], rows)
    typed = inputs.as_text(name).lower().replace("_", "-")
    chosen = {str(number): key for number, key in enumerate(_ALL, 1)}.get(typed.lstrip("0"), typed)
    if chosen not in _ALL:
        raise InputError(
            f"there is no figure {typed[:40]!r}: use 1 to {len(_ALL)}, "
            "or a name that figure alone lists"
        )
    options = _options(chosen, m=m, sequence=sequence)
    effort, targets = Effort.read(samples, seed, workers), {}
    if out is not None:
        path = picture_file("out", out, chosen)
        targets[path] = path.suffix
    if data is not None:
        path = file_to_write("data", data, _DATA_SUFFIXES, f"{chosen}.csv")
        if os.path.realpath(path) in map(os.path.realpath, targets):
            raise InputError("--out and --data must be different files")
        targets[path] = ".csv"
    drawing = draw(chosen, effort, **options)
    for path, suffix in targets.items():
        write_atomically(path, encoded(drawing, suffix))
    drawing._files = list(targets)
    return drawing
