"""An answer as a row of a table, and as a point of a plot."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from mganalytic.catalogue.request import Request
from mganalytic.game.parameters import Point
from mganalytic.render.table import Cell
from mganalytic.render.text import greek
from mganalytic.results.answer import Answer
from mganalytic.symbolic.rounding import exact_text

_ORDER = (
    "regime",
    "payoff",
    "s",
    "history",
    "bias",
    "m",
    "N",
    "alpha",
    "R",
    "rho",
    "Delta",
    "R_eff",
    "value",
    "stderr",
    "in_range",
)


def as_asked(m: int | None, point: Point) -> dict[str, Any]:
    """The options that were given, by name."""
    options: dict[str | None, Any] = {"m": m, "N": point.N, "alpha": point.alpha}
    options[point.name] = int(point.value) if point.name == "R" else point.value
    return {name: x for name, x in options.items() if name is not None and x is not None}


def coordinates(m: int | None, point: Point) -> dict[str, float]:
    """All of m, N, α, R, ρ and Δ that these fix."""
    known = {name: float(x) for name, x in as_asked(m, point).items()} | point.approximate()
    return known | {"alpha": 2**m / point.N} if m and point.N else known


def series_of(request: Request) -> dict[str, Any]:
    """What tells one curve from another, apart from the parameters."""
    named = {"regime": "default" if request.by_default else request.regime}
    named |= request.rules.departures()
    return named | ({} if request.method == "midpoint" else {"method": request.method})


def _parameters(request: Request) -> dict[str, Cell]:
    point = request.point
    row: dict[str, Cell] = {"regime": request.regime}
    if request.rules.traits:
        row |= {
            k: x if isinstance(x, int | str) else "own"
            for k, x in request.rules.departures().items()
        }
    row |= {"m": request.m or "", "N": point.N or ""}
    if request.asked.alpha is not None:
        row["alpha"] = coordinates(request.m, point)["alpha"]
    if point.name:
        row[point.name] = int(point.value) if point.name == "R" else float(point.value)
    if request.entry.effective:
        row["R_eff"] = request.effective.approximate().get("R", "")
    return row


def as_row(answer: Answer) -> dict[str, Cell]:
    value, stderr = answer.rounded, answer.stderr
    return _parameters(answer.request) | {
        "value": value if value is not None else exact_text(answer.computed) or "",
        "stderr": "" if stderr is None else stderr,
        "in_range": "no" if answer.warnings else "yes",
    }


def columns(requests: Iterable[Request]) -> list[str]:
    """The columns that any of these rows fills. They are known before any is worked out."""
    filled = {"value", "in_range"}
    for request in requests:
        filled.update(name for name, cell in _parameters(request).items() if cell != "")
        if request.sampled:
            filled.add("stderr")
    return [name for name in _ORDER if name in filled]


def cells(answer: Answer, names: Sequence[str]) -> list[Cell]:
    row = as_row(answer)
    return [row.get(name, "") for name in names]


def place(answer: Answer) -> str:
    """The point in a few characters, such as 'm = 2, N = 1023, ρ = 0.1'."""
    options = as_asked(answer.request.m, answer.request.point).items()
    return ", ".join(
        f"{greek(name)} = {format(float(x), '.4g') if isinstance(x, Fraction) else x}"
        for name, x in options
    )
