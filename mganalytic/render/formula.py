"""An equation is displayed as a person would write it, with one fraction and factors outside."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count

import sympy as sp

from mganalytic.render.printing import (
    inline as inline,
    latex as latex,
    math as math,
    product,
    rounding_to,
    signed,
    split,
    unsigned,
    unstacked,
)
from mganalytic.render.statement import Formula, Statement
from mganalytic.render.tex.plain import one_line
from mganalytic.render.text import WIDTH, Math, paragraph, scientific, spell, with_error

EQUALS = Math("=", "=")
APPROXIMATELY = Math("≈", r"\approx")


def _names(expr: sp.Expr) -> Iterator[sp.Symbol]:
    """Yield the names I1, I2, ... for the long sums of a formula in text."""
    taken = {str(symbol) for symbol in expr.free_symbols}
    names = (f"I{number}" for number in count(1))  # no explanation uses this letter
    return (sp.Symbol(name) for name in names if name not in taken)


def _abbreviate(
    expr: sp.Expr,
    too_long: Callable[[list[sp.Expr]], bool],
    names: Iterator[sp.Symbol],
) -> tuple[sp.Expr, list[tuple[sp.Symbol, sp.Expr]]]:
    """Name the longest sums I1, I2, ... until no term, or side of the fraction, is too long."""
    defined: list[tuple[sp.Symbol, sp.Expr]] = []
    while True:
        if expr.is_Add:
            terms = [term for term in expr.as_ordered_terms() if too_long([term])]
            sides = [side for term in terms for side in split(term)]
        else:
            sides = [side for side in split(expr) if too_long(side)]
        sums = [base for side in sides for x in side if (base := x.as_base_exp()[0]).is_Add]
        if not sums:
            return expr, defined
        longest, name = max(sums, key=lambda x: len(inline(x))), next(names)
        expr = expr.xreplace({longest: name})
        defined.append((name, longest))


def _rows(expr: sp.Expr, room: int) -> list[list[tuple[str, sp.Expr]]]:
    """Return the signed terms of a sum, in rows that fit."""
    rows: list[list[tuple[str, sp.Expr]]] = []
    used = room
    for sign, size in signed(expr):
        width = len(spell(inline(size))) + 3
        if used + width > room:
            rows.append([])
            used = 0
        rows[-1].append((sign, size))
        used += width
    return rows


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
        """Return the lines that the terminal shows, with names for sums that are too long."""
        if self.arranged:
            return self._statement(self.arranged).text(indent)
        with rounding_to(self.digits):
            return self.text_with(_names(self.expr), indent)

    @property
    def _is_stacked(self) -> bool:
        """A limit, or a sampled law, is a minor formula and keeps to one line."""
        return self.relation == EQUALS or (self.relation == APPROXIMATELY and bool(self.digits))

    def cell(self) -> Math:
        """Return the right-hand side alone, for a table."""
        if self.arranged:
            return Math(one_line(self.arranged), self.arranged, self.expr)
        with rounding_to(self.digits):
            return math(self.expr)

    def text_with(self, names: Iterator[sp.Symbol], indent: str) -> str:
        """Return the text, with the next of `names` for each sum that is too long."""
        start = indent + spell(f"{self.label} {self.relation} ")
        margin, room = " " * len(start), WIDTH - len(start)
        most = room - 3 if self.expr.is_Add else room
        expr, defined = _abbreviate(self.expr, lambda side: len(product(side)) > most, names)
        above, below = split(expr)
        top, bottom = product(above), product(below)
        bar = max(len(top), len(bottom))
        if expr.is_Add:
            rows = [" ".join(f"{s} {spell(inline(x))}" for s, x in r) for r in _rows(expr, room)]
            margin = margin[: WIDTH - max(map(len, rows))]  # one term may be wider than the room
            lines = [start + unsigned(rows[0]), *(margin + row for row in rows[1:])]
        elif below and bar <= room and not expr.is_Rational and self._is_stacked:
            lines = [
                margin + top.center(bar),
                start + spell("─") * bar,
                margin + bottom.center(bar),
            ]
        else:
            lines = [paragraph(inline(expr), start)]
        for name, part in defined:
            lines.append("\n" + Equation(math(name), part).text_with(names, indent))
        return "\n".join(line.rstrip() for line in lines)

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

    def _number(self, plus_minus: str) -> str:
        if self.stderr is None:
            return str(self.value)
        return with_error(self.value, self.stderr).replace("±", plus_minus)

    def text(self, indent: str = "") -> str:
        """Return the line or two that the terminal shows."""
        exact = "" if self.exact is None else f" = {inline(self.exact)}"
        start, end = (spell(x) for x in (f"{self.label}{exact}", f" ≈ {self._number('±')}"))
        if exact and len(indent + start + end) > WIDTH:
            start += "\n" + indent + " " * len(spell(self.label))
        return indent + start + end

    def latex(self) -> str:
        """Return the estimate for maths mode."""
        exact = "" if self.exact is None else f" = {latex(self.exact)}"
        number = scientific(self._number(r"\pm"))
        return Statement(rf"{self.label.latex}{exact} \approx {_in_groups(number)}").latex()


def _in_groups(number: str) -> str:
    """Return a decimal too long for a line in groups of five places, where it can be broken."""
    return re.sub(
        r"(?<=\.)\d{30,}", lambda x: r"\;".join(re.findall(r"\d{1,5}", x[0])), number, count=1
    )
