"""The results of `variance`, `fickle`, `convergence` and `wealth`."""

import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from mganalytic.api.display import equations, legend
from mganalytic.api.numbers import FLOAT_DIGITS, decimal, exact_text
from mganalytic.api.ranges import out_of_range
from mganalytic.errors import InputError
from mganalytic.game.parameters import Point, read_points
from mganalytic.inputs import Number
from mganalytic.render.base import Renderable
from mganalytic.render.explanation import (
    Explanation,
    Step,
    as_latex,
    as_markdown,
    as_text,
    latex_document,
)
from mganalytic.render.formula import Equation, Estimate, latex
from mganalytic.render.table import Cell, Table
from mganalytic.render.text import blocks, bullets, latex_comments, paragraph
from mganalytic.theory.derivation import (
    Derivation,
    Sampling,
    limit_equations,
)
from mganalytic.theory.functions import unfold
from mganalytic.theory.symbols import substitute

_NAMES = {
    "variance": "Variance of decisions",
    "fickle": "Fraction of fickle agents",
    "convergence": "Convergence time",
    "wealth": "Wealth spread",
}


@dataclass(frozen=True, repr=False)
class Result(Renderable):
    """One quantity in one regime: a formula, and its value if the parameters fix one."""

    quantity: str
    m: int
    regime: str
    method: str | None
    _found: Derivation
    _point: Point
    _notes: tuple[str, ...]
    _warnings: tuple[str, ...] = ()
    _sampling: Sampling | None = None
    _digits: int | None = None
    _explain: bool = False
    _start: tuple[tuple[int, ...], int] | None = None

    @property
    def expr(self) -> sp.Expr | None:
        """The general formula in `N`, `R`, `rho` and `Delta`; None for a sampled number."""
        return None if self._found.error is not None and self._is_number else self._found.expr

    @property
    def parameters(self) -> dict[str, Any]:
        """The parameters that were put in."""
        given: dict[str, Any] = self._point.given()
        if self._start:
            given |= {"cell": list(self._start[0]), "mu": self._start[1]}
        if self._sampling:
            given |= {"samples": self._sampling.samples, "seed": self._sampling.seed}
        return given

    @property
    def exact(self) -> sp.Expr | None:
        """The exact value; None if it is sampled, or parameters are missing."""
        return self._substituted if self._is_number and self._found.error is None else None

    @cached_property
    def value(self) -> float | None:
        """The value as a float; None if parameters are missing."""
        return float(self._substituted.evalf(FLOAT_DIGITS)) if self._is_number else None

    @property
    def stderr(self) -> float | None:
        """The standard error of a sampled value, or of a sampled formula's coefficient."""
        if self._found.error is None:
            return None
        if self._is_number:
            return float(substitute(self._found.error, self._point))
        return float(self._found.error.as_coeff_Mul()[0])

    @property
    def limits(self) -> dict[str, sp.Expr]:
        """The formula's limits, under keys such as 'Delta -> oo'."""
        return dict(self._found.limits)

    @property
    def by_cell(self) -> sp.Expr | None:
        """A transient quantity as a formula in the starting cells x0, x1, ..., where known."""
        return self._found.by_cell

    @property
    def distribution(self) -> dict[int, sp.Rational] | None:
        """The probability of each convergence time, in the exact multinomial regime."""
        return dict(self._found.distribution) if self._found.distribution else None

    @property
    def notes(self) -> list[str]:
        """Warnings first, then what the result assumes and where it comes from."""
        too_long = self.exact is not None and self._exact_text is None
        missing = ["The exact value is too long to print; the formula gives it."] * too_long
        return [*self._warnings, *self._notes, *missing]

    def evaluate(
        self,
        N: Number | None = None,
        R: Number | None = None,
        rho: Number | None = None,
        delta: Number | None = None,
    ) -> sp.Expr:
        """The formula with these parameters put in, exactly; they replace any given before."""
        point, *others = read_points(self._point.N if N is None else N, R, rho, delta)
        if others:
            raise InputError(f"evaluate takes one value; give the sweep to {self.quantity}()")
        if point.name is None:
            point = Point(point.N, self._point.name, self._point.value, self._point.swept)
        if self.regime == "multinomial":
            point, rounded = point.with_odd_R()
            for note in rounded:
                warnings.warn(note, stacklevel=2)
        if self._sampling and not self._holds_at(point):
            raise InputError(f"this was sampled at one diversity; call {self.quantity}() again")
        return substitute(self._found.expr, point)

    def _holds_at(self, point: Point) -> bool:
        name = self._found.sampled_at
        return name is None or point.approximate().get(name) == self._point.approximate()[name]

    def explain(self) -> Explanation:
        """The steps of the computation that gave this result."""
        steps = self._found.steps
        if limits := limit_equations(self.quantity, self._found.limits):
            why = "The ends of the range show where this result meets its neighbours."
            steps += (Step("Take the limits", why, *limits),)
        return Explanation(self._title, steps)

    def __float__(self) -> float:
        if self.value is None:
            missing = ", ".join(sorted(map(str, self._substituted.free_symbols)))
            raise InputError(f"there is no number until the parameters fix {missing}")
        return self.value

    @cached_property
    def _substituted(self) -> sp.Expr:
        return substitute(self._found.expr, self._point)

    @property
    def _is_number(self) -> bool:
        return not self._substituted.free_symbols

    @cached_property
    def _exact_text(self) -> str | None:
        return None if self.exact is None else exact_text(self.exact)

    def _decimal(self) -> float | None:
        """The value for JSON and CSV: a full float, unless digits were asked for."""
        if self._digits is None or not self._is_number:
            return self.value
        return decimal(self._substituted, self._digits)

    @property
    def _title(self) -> str:
        method = f", {self.method} method" if self.method else ""
        return f"{_NAMES[self.quantity]}: m = {self.m}, {self.regime} regime{method}"

    def to_dict(self) -> dict[str, Any]:
        expr, found = self.expr, self._found
        data = {
            "quantity": self.quantity,
            "m": self.m,
            "regime": self.regime,
            "method": self.method,
            "expression": None if expr is None else str(unfold(expr)),
            "latex": None if expr is None else latex(expr),
            "parameters": self.parameters,
            "substituted": exact_text(self._substituted) if self._is_partial else None,
            "exact": self._exact_text,
            "value": self._decimal(),
            "stderr": self.stderr,
            "limits": {where: str(limit) for where, limit in found.limits.items()},
            "notes": self.notes,
        }
        if found.by_cell is not None:
            data["by_cell"] = str(found.by_cell)
        if found.distribution:
            data["distribution"] = {str(x): str(chance) for x, chance in found.distribution.items()}
        if self._explain:
            data["explanation"] = self.explain().to_dict()
        return data

    @property
    def _is_partial(self) -> bool:
        return not self._is_number and self._substituted != self._found.expr

    def _text(self) -> str:
        start = self.explain().render() if self._explain else paragraph(self._title)
        result = ["Result"] * self._explain + [as_text(item) for item in equations(self)]
        return blocks(start, *result, bullets(legend(self) + self.notes))

    def _latex_section(self) -> str:
        shown = map(as_latex, [*equations(self), *legend(self), " ".join(self.notes)])
        return blocks(self.explain()._latex_section(), r"\paragraph{Result.}\mbox{}", *shown)

    def _latex(self) -> str:
        if self._explain:
            return latex_document(self._latex_section())
        comments = latex_comments([self._title, *legend(self), *self.notes])
        return "\n".join([comments, *map(as_latex, equations(self))])

    def _markdown(self) -> str:
        start = self.explain().render("markdown") if self._explain else ""
        notes = "\n".join(f"- {as_markdown(note)}" for note in legend(self) + self.notes)
        return blocks(start, *map(as_markdown, equations(self)), notes)

    _repr_markdown_ = _markdown

    def _repr_latex_(self) -> str:
        first = next(item for item in equations(self) if isinstance(item, Equation | Estimate))
        return f"$\\displaystyle {first.latex()}$"

    def _row(self) -> dict[str, Cell]:
        point = self._point
        row: dict[str, Cell] = {"regime": self.regime, "m": self.m, "N": point.N or ""}
        if point.name:
            row[point.name] = int(point.value) if point.name == "R" else float(point.value)
        value = self._decimal()
        row["value"] = value if value is not None else exact_text(self._substituted) or ""
        row["stderr"] = "" if self.stderr is None else self.stderr
        outside = out_of_range(self.quantity, self.regime, self.m, point)
        return row | {"in_range": "no" if outside else "yes"}

    def _csv(self) -> str:
        row = self._row()
        return Table(list(row), [list(row.values())]).render("csv")
