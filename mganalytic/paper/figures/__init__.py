"""The paper's sixteen figures, redrawn from their captions and the text around them, and ours."""

from importlib import import_module
from typing import NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError
from mganalytic.inputs import Number
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures.drawing import Drawing, encoded, print_style, require_plotting
from mganalytic.render.files import PathLike, as_path, check_writable, write_atomically
from mganalytic.render.table import Table
from mganalytic.trust.notes import quiet

_SUFFIXES = (".png", ".svg", ".pdf")


class Spec(NamedTuple):
    """The drawing function, named so that matplotlib is imported only to draw."""

    function: str
    shows: str
    arguments: tuple[object, ...] = ()


FIGURES = {
    "phase-space": Spec("phase.motion", "A game's motion, and the attractors at m = 2"),
    "complexity": Spec("complexity.complexity", "Variance against complexity"),
    "variance-m1": Spec("diversity.variance", "Variance against diversity at m = 1", (1,)),
    "variance-m2": Spec("diversity.variance", "Variance against diversity at m = 2", (2,)),
    "multinomial-attractors": Spec("phase.four_attractors", "The four attractors at m = 1"),
    "preferences-m1": Spec(
        "phase.preferences", "The peak in the preferences at m = 1", (1, "identity")
    ),
    "preferences-m2": Spec("phase.preferences", "The peak in the preferences at m = 2", (2, "XOR")),
    "midpoint-steps": Spec("phase.midpoints", "Two steps that share a midpoint"),
    "exogenous-attractor": Spec("phase.exogenous", "An attractor of the exogenous game"),
    "fickle-m1": Spec("diversity.fickle", "Fickle agents against R at m = 1", (1,)),
    "fickle-m2": Spec("diversity.fickle", "Fickle agents against R at m = 2", (2,)),
    "convergence-paths": Spec("cells.paths", "Paths to the attractor from each quadrant"),
    "convergence-cells": Spec("cells.times", "Convergence time from each cell"),
    "convergence-time": Spec(
        "diversity.transient", "Convergence time against diversity", ("convergence", 69)
    ),
    "wealth-cells": Spec("cells.spreads", "Wealth spread from each cell"),
    "wealth-spread": Spec("diversity.transient", "Wealth spread against diversity", ("wealth", 70)),
}
_NEW_FIGURES = {
    "linear-payoff": Spec("complexity.linear_payoff", "New: the variance with the linear payoff"),
    "regimes": Spec("regimes.regimes", "New: the regimes, and where each holds"),
}
_ALL = FIGURES | _NEW_FIGURES


def draw(name: str, effort: Effort) -> Drawing:
    require_plotting()
    from mganalytic.paper.figures.canvas import Canvas

    spec = _ALL[name]
    module, function = spec.function.split(".")
    # Curves run past their ranges on purpose, and the picture shows where.
    with print_style(), quiet():
        canvas = Canvas()
        getattr(import_module(f"{__name__}.{module}"), function)(canvas, effort, *spec.arguments)
    return Drawing(canvas.figure, Table(list(canvas.COLUMNS), canvas.rows))


def figure(
    name: str | int | None = None,
    out: PathLike | None = None,
    *,
    data: PathLike | None = None,
    samples: Number | None = None,
    seed: Number | None = None,
    workers: Number | None = None,
) -> Drawing | Table:
    """Draw a figure by its name or number; without a name, list them.

    Numbers 1 to 16 are the paper's. The user's matplotlib settings are neither used nor changed.
    `out` is a PNG, SVG or PDF file and `data` a CSV file. `samples` is the number of games for
    each point, or "paper" for the paper's counts; the default is a quarter of those.
    """
    if name is None:
        if out is not None or data is not None:
            raise InputError("--out and --data need the name of a figure; figure alone lists them")
        rows = [[n, key, spec.shows] for n, (key, spec) in enumerate(_ALL.items(), 1)]
        return Table(["no.", "name", "shows"], rows)
    typed = inputs.as_text(name).lower().replace("_", "-")
    chosen = {str(number): key for number, key in enumerate(_ALL, 1)}.get(typed.lstrip("0"), typed)
    if chosen not in _ALL:
        raise InputError(
            f"there is no figure {typed[:40]!r}: use 1 to {len(_ALL)}, "
            "or a name that figure alone lists"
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
        write_atomically(path, encoded(drawing, suffix))
    return drawing
