"""A result is laid out here as data: a JSON object, a row of a table, or a point of a plot."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from mganalytic.catalogue.entry import Biases
from mganalytic.catalogue.question import Question
from mganalytic.game.parameters import Point
from mganalytic.render.formula import latex
from mganalytic.render.table import Cell
from mganalytic.render.text import greek
from mganalytic.results import display
from mganalytic.symbolic.rounding import exact_text, formula_text, sympify_text

if TYPE_CHECKING:
    from mganalytic.results.result import Result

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
    """Return the options that were given, by name."""
    options: dict[str | None, Any] = {"m": m, "N": point.N, "alpha": point.alpha}
    options[point.name] = int(point.value) if point.name == "R" else point.value
    return {name: x for name, x in options.items() if name is not None and x is not None}


def coordinates(m: int | None, point: Point) -> dict[str, float]:
    """Return all of m, N, α, R, ρ and Δ that the memory and the point fix."""
    known = {name: float(x) for name, x in as_asked(m, point).items()} | point.approximate()
    return known | {"alpha": 2**m / point.N} if m and point.N else known


def series_of(question: Question) -> dict[str, Any]:
    """Return what tells one curve from another, apart from the parameters."""
    named = {"regime": "default" if question.by_default else question.regime}
    named |= question.rules.departures()
    return named | ({} if question.method == "midpoint" else {"method": question.method})


def _parameters(question: Question) -> dict[str, Cell]:
    point = question.point
    row: dict[str, Cell] = {"regime": question.regime}
    if question.rules.traits:
        row |= {
            k: x if isinstance(x, int | str) else "own"
            for k, x in question.rules.departures().items()
        }
    row |= {"m": question.m or "", "N": point.N or ""}
    if question.asked.alpha is not None:
        row["alpha"] = coordinates(question.m, point)["alpha"]
    if point.name:
        row[point.name] = int(point.value) if point.name == "R" else float(point.value)
    if question.entry.effective:
        row["R_eff"] = question.effective.approximate().get("R", "")
    return row


def _value(result: "Result", read: bool) -> Cell:
    if result._derivation.warning:
        return result.value or ("no theory" if read else "")
    if (value := result._rounded) is not None:
        return value
    return display.formula_cell(result) if read else exact_text(result._substituted) or ""


def as_row(result: "Result", read: bool = False) -> dict[str, Cell]:
    """Return a result's cells by column. A formula is in SymPy's syntax, unless it is to `read`."""
    stderr = result.stderr
    return _parameters(result._question) | {
        "value": _value(result, read),
        "stderr": "" if stderr is None else stderr,
        "in_range": "no" if result._warnings else "yes",
    }


def as_json(result: "Result") -> dict[str, Any]:
    """Return the object that stands for a result in the JSON format."""
    question, found, expr = result._question, result._derivation, result.expr
    partial = not result._is_number and result._substituted != expr
    odd_R = question.entry.biases is Biases.ODD
    data = {
        "quantity": result.quantity,
        "m": result.m,
        "regime": result.regime,
        "method": result.method,
        "expression": None if expr is None else formula_text(expr, odd_R),
        "sympy": None if expr is None else sympify_text(expr, odd_R),
        "latex": None if expr is None else display.arranged(result) or latex(found.expr),
        "parameters": result.parameters,
        "substituted": exact_text(result._sympy_()) if partial else None,
        "exact": None if result.exact is None else exact_text(result.exact),
        "value": result._rounded,
        "stderr": result.stderr,
        "limits": {where: str(limit) for where, limit in found.limits.items()},
        "notes": result.notes,
        "in_range": result.in_range,
        "accuracy": result.accuracy,
        "warnings": result.warnings,
    }
    if question.entry.effective:
        data["R_eff"] = question.effective.approximate().get("R")
    if found.remainder is not None:
        data["remainder"] = str(found.remainder)
    if result.versions:
        data["versions"] = result.versions
    if found.by_cell is not None:
        data["by_cell"] = str(found.by_cell)
    if found.distribution:
        data["distribution"] = {str(x): str(chance) for x, chance in found.distribution.items()}
    if question.explain:
        data["explanation"] = result.explain().to_dict()
    return data


def columns(questions: Iterable[Question]) -> list[str]:
    """Return the columns that these rows will fill, before any of them is worked out."""
    filled = {"value", "in_range"}
    for question in questions:
        filled.update(name for name, cell in _parameters(question).items() if cell != "")
        if question.sampled:
            filled.add("stderr")
    return [name for name in _ORDER if name in filled]


def cells(result: "Result", names: Sequence[str], read: bool) -> list[Cell]:
    """Return a result's cells in these columns."""
    row = as_row(result, read)
    if not row.keys() >= set(names):  # a sweep that mixes regimes has some rows in R and some in ρ
        row = result._question.point.approximate() | row
    return [row.get(name, "") for name in names]


def place(result: "Result") -> str:
    """Return the point in a few characters, such as 'm = 2, N = 1023, ρ = 0.1'."""
    options = as_asked(result._question.m, result._question.point).items()
    return ", ".join(
        f"${greek(name)} = {format(float(x), '.4g') if isinstance(x, Fraction) else x}$"
        for name, x in options
    )
