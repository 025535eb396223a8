"""The paper's sixteen figures are redrawn from its captions and text, and ours follow them.

To add one, write a function that draws on a `Canvas`, and append its `Spec` to `_NEW_FIGURES`.
"""

import os
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Any, NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError
from mganalytic.inputs import Number
from mganalytic.notes import quiet
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures.drawing import Drawing, encoded
from mganalytic.render.files import PathLike, file_to_write, write_atomically
from mganalytic.render.pictures import picture_file, print_style, require_plotting
from mganalytic.render.table import Table

if TYPE_CHECKING:  # these need matplotlib, so `draw` imports them, which binds their names here
    from mganalytic.paper.figures import (
        attendance,
        biases,
        cells,
        complexity,
        diversity,
        graph,
        phase,
        regimes,
    )
    from mganalytic.paper.figures.canvas import Canvas

_DATA_SUFFIXES = (".csv", ".txt", ".dat")


class Spec(NamedTuple):
    """A figure says what it `shows`, and its `drawer` gives the function that draws it.

    That function takes the named `options` of `figure` as keywords.
    """

    shows: str
    drawer: Callable[[], "Callable[[Canvas, Effort], None]"]
    options: tuple[str, ...] = ()
    heeds: tuple[str, ...] = ("samples", "seed", "workers")  # fewer if it plays no ensemble


FIGURES = {
    "phase-space": Spec(
        "A game's motion, and the attractors at $m = 2$", lambda: phase.motion, heeds=("seed",)
    ),
    "complexity": Spec("Variance against complexity", lambda: complexity.complexity),
    "variance-m1": Spec(
        "Variance against diversity at $m = 1$", lambda: partial(diversity.variance, m=1)
    ),
    "variance-m2": Spec(
        "Variance against diversity at $m = 2$", lambda: partial(diversity.variance, m=2)
    ),
    "multinomial-attractors": Spec(
        "The four attractors at $m = 1$", lambda: phase.four_attractors, heeds=()
    ),
    "preferences-m1": Spec(
        "The peak in the preferences at $m = 1$",
        lambda: partial(phase.preferences, m=1, strategy="identity"),
    ),
    "preferences-m2": Spec(
        "The peak in the preferences at $m = 2$",
        lambda: partial(phase.preferences, m=2, strategy="XOR"),
    ),
    "midpoint-steps": Spec("Two steps that share a midpoint", lambda: phase.midpoints, heeds=()),
    "exogenous-attractor": Spec(
        "An attractor of the exogenous game", lambda: phase.exogenous, heeds=("seed",)
    ),
    "fickle-m1": Spec(
        "Fickle agents against $R$ at $m = 1$", lambda: partial(diversity.fickle, m=1)
    ),
    "fickle-m2": Spec(
        "Fickle agents against $R$ at $m = 2$", lambda: partial(diversity.fickle, m=2)
    ),
    "convergence-paths": Spec(
        "Paths to the attractor from each quadrant", lambda: cells.paths, heeds=()
    ),
    "convergence-cells": Spec("Convergence time from each cell", lambda: cells.times, heeds=()),
    "convergence-time": Spec(
        "Convergence time against diversity",
        lambda: partial(diversity.transient, quantity="convergence", cited=69),
    ),
    "wealth-cells": Spec("Wealth spread from each cell", lambda: cells.spreads, heeds=()),
    "wealth-spread": Spec(
        "Wealth spread against diversity",
        lambda: partial(diversity.transient, quantity="wealth", cited=70),
    ),
}
_NEW_FIGURES = {
    "linear-payoff": Spec(
        "New: the variance with the linear payoff", lambda: complexity.linear_payoff
    ),
    "regimes": Spec("New: the regimes, and where each holds", lambda: regimes.regimes),
    "de-bruijn": Spec(
        "New: an attractor on the de Bruijn graph",
        lambda: graph.de_bruijn,
        ("m", "sequence"),
        heeds=(),
    ),
    "attendance": Spec("New: the law of the attendance", lambda: attendance.attendance),
    "biases": Spec("New: when the law of the biases matters", lambda: biases.biases),
}
_ALL = FIGURES | _NEW_FIGURES


def draw(name: str, effort: Effort, **options: Any) -> Drawing:
    """Return the figure of this name, drawn in the style for print, with its numbers."""
    require_plotting()
    from mganalytic.paper.figures.canvas import Canvas

    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    # Curves run past their ranges on purpose, and the picture shows where.
    with print_style(), quiet():
        canvas = Canvas()
        _ALL[name].drawer()(canvas, effort, **options)
    return Drawing(canvas.figure, Table(list(canvas.COLUMNS), canvas.rows))


def _options(name: str | None, **typed: Number | None) -> dict[str, Number]:
    """Return the options that were given, or refuse one for which the figure has no use."""
    given = {option: value for option, value in typed.items() if value is not None}
    for option in given:
        takers = [key for key, spec in _ALL.items() if option in spec.options]
        if name not in takers:
            raise InputError(f"--{option} is only for figure {' or '.join(takers)}")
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
        rows = [[n, key, spec.shows] for n, (key, spec) in enumerate(_ALL.items(), 1)]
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
    drawing._files, drawing._heeds = list(targets), _ALL[chosen].heeds
    return drawing
