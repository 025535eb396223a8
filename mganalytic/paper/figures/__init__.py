"""The paper's sixteen figures, redrawn from their captions and the text around them."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError, require
from mganalytic.inputs import Number
from mganalytic.paper.experiments import Effort
from mganalytic.render.files import PathLike, as_path, check_writable, write_atomically
from mganalytic.render.table import Table

if TYPE_CHECKING:
    from mganalytic.paper.figures.drawing import Drawing

_SUFFIXES = (".png", ".svg", ".pdf")


class Spec(NamedTuple):
    """The drawing function, named so that matplotlib is imported only to draw."""

    function: str
    shows: str
    arguments: tuple[object, ...] = ()


FIGURES = {
    "phase-space": Spec("phase.motion", "A game's motion, and the attractors at m = 2"),
    "complexity": Spec("curves.complexity", "Variance against complexity"),
    "variance-m1": Spec("curves.variance", "Variance against diversity at m = 1", (1,)),
    "variance-m2": Spec("curves.variance", "Variance against diversity at m = 2", (2,)),
    "multinomial-attractors": Spec("phase.four_attractors", "The four attractors at m = 1"),
    "preferences-m1": Spec("phase.preferences", "The peak in the preferences at m = 1", (1,)),
    "preferences-m2": Spec("phase.preferences", "The peak in the preferences at m = 2", (2,)),
    "midpoint-steps": Spec("phase.midpoints", "Two steps that share a midpoint"),
    "exogenous-attractor": Spec("phase.exogenous", "An attractor of the exogenous game"),
    "fickle-m1": Spec("curves.fickle", "Fickle agents against R at m = 1", (1,)),
    "fickle-m2": Spec("curves.fickle", "Fickle agents against R at m = 2", (2,)),
    "convergence-paths": Spec("cells.paths", "Paths to the attractor from each quadrant"),
    "convergence-cells": Spec("cells.times", "Convergence time from each cell"),
    "convergence-time": Spec(
        "curves.transient", "Convergence time against diversity", ("convergence",)
    ),
    "wealth-cells": Spec("cells.spreads", "Wealth spread from each cell"),
    "wealth-spread": Spec("curves.transient", "Wealth spread against diversity", ("wealth",)),
}


def require_plotting() -> None:
    require("matplotlib", "all", "drawing a figure")


def draw(name: str, effort: Effort) -> "Drawing":
    from mganalytic.paper.figures.drawing import Drawing, print_style

    spec = FIGURES[name]
    module, function = spec.function.split(".")
    with print_style():
        drawing = Drawing()
        getattr(import_module(f"{__name__}.{module}"), function)(drawing, effort, *spec.arguments)
    return drawing


def figure(
    name: str | int | None = None,
    out: PathLike | None = None,
    *,
    data: PathLike | None = None,
    samples: Number | None = None,
    seed: Number | None = None,
    workers: Number | None = None,
) -> "Drawing | Table":
    """Draw a figure by its name or the paper's number; without a name, list them.

    `out` is a PNG, SVG or PDF file and `data` a CSV file. `samples` is the number of games for
    each point, or "paper" for the paper's counts; the default is a quarter of those.
    """
    if name is None:
        if out is not None or data is not None:
            raise InputError("--out and --data need the name of a figure; figure alone lists them")
        rows = [[n, key, spec.shows] for n, (key, spec) in enumerate(FIGURES.items(), 1)]
        return Table(["no.", "name", "shows"], rows)
    typed = inputs.as_text(name).lower().replace("_", "-")
    chosen = {str(number): key for number, key in enumerate(FIGURES, 1)}.get(
        typed.lstrip("0"), typed
    )
    if chosen not in FIGURES:
        raise InputError(
            f"there is no figure {typed[:40]!r}: use 1 to 16, or a name that figure alone lists"
        )
    effort, targets = Effort.read(samples, seed, workers), {}
    if out is not None:
        path = as_path("out", out)
        if path.suffix.lower() not in _SUFFIXES:
            raise InputError(
                inputs.refusal("out", "a file ending in .png, .svg or .pdf", path.name)
            )
        targets[path] = path.suffix.lower()
    if data is not None:
        if (path := as_path("data", data)) in targets:
            raise InputError("--out and --data must be different files")
        targets[path] = ".csv"
    require_plotting()
    for path in targets:
        check_writable(path)
    drawing = draw(chosen, effort)
    for path, suffix in targets.items():
        write_atomically(path, drawing._encoded(suffix))
    return drawing
