"""An equation is displayed as a person would write it, with one fraction and factors outside."""

import re
from dataclasses import dataclass, field

import sympy as sp

from mganalytic.render.printing import (
    inline as inline,
    latex as latex,
    math as math,
    product,
    rounding_to,
    split,
    unstacked,
)
from mganalytic.render.statement import Formula, Statement, in_lines, stacked
from mganalytic.render.tex.plain import one_line
from mganalytic.render.text import Math, scientific, with_error

EQUALS = Math("=", "=")
APPROXIMATELY = Math("≈", r"\approx")


@dataclass(frozen=True)
class Equation(Formula):
    """An equation displays `label = expr`, or another `relation` between them.

    `arranged` is `expr` in LaTeX, laid out anew. Decimals in `expr` are shown to `digits`.
    """

    label: Math
    expr: sp.Expr
    relation: Math = EQUALS
    arranged: str = field(default="", compare=False)
    digits: int | None = None

    def _statement(self, right: str) -> Statement:
        return Statement(f"{self.label.latex} {self.relation.latex} {right}".strip())

    def text(self, indent: str = "") -> str:
        """Return the lines that the terminal shows. A short approximation is not stacked."""
        if self.arranged:
            return self._statement(self.arranged).text(indent)
        start, (above, below) = f"{indent}{self.label} {self.relation} ", split(self.expr)
        major = self.relation == EQUALS or any(x.is_Add for x in above + below)
        with rounding_to(self.digits):
            if below and major and not self.expr.is_Rational:
                return stacked(start, product(above), product(below))
            return in_lines(start, inline(self.expr))

    def cell(self) -> Math:
        """Return the right-hand side alone, for a table."""
        if self.arranged:
            return Math(one_line(self.arranged), self.arranged, self.expr)
        with rounding_to(self.digits):
            return math(self.expr)

    def latex(self) -> str:
        """Return the equation for maths mode, on as many lines as the page needs."""
        with rounding_to(self.digits):
            return self._statement(self.arranged or unstacked(self.expr)).latex()


@dataclass(frozen=True)
class Estimate(Formula):
    """An estimate displays `label ≈ value`, with any standard error or `exact` value."""

    label: Math
    value: float
    stderr: float | None = None
    exact: sp.Expr | None = None

    @property
    def _number(self) -> str:
        return str(self.value) if self.stderr is None else with_error(self.value, self.stderr)

    def text(self, indent: str = "") -> str:
        """Return the line or two that the terminal shows."""
        exact = "" if self.exact is None else f"= {inline(self.exact)} "
        return in_lines(f"{indent}{self.label} ", f"{exact}≈ {self._number}")

    def latex(self) -> str:
        """Return the estimate for maths mode."""
        exact = "" if self.exact is None else f" = {latex(self.exact)}"
        number = _in_groups(scientific(self._number.replace("±", r"\pm")))
        return Statement(rf"{self.label.latex}{exact} \approx {number}").latex()


def _in_groups(number: str) -> str:
    """Return a decimal too long for a line in groups of five places, where it can be broken."""
    return re.sub(
        r"(?<=\.)\d{30,}", lambda x: r"\;".join(re.findall(r"\d{1,5}", x[0])), number, count=1
    )
