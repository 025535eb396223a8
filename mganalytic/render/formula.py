"""Formulas as a person would write them: one fraction, descending powers, factors outside."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from mganalytic.render.text import WIDTH, Math, paragraph, raised, scientific, spell, with_error

APPROXIMATELY = Math("≈", r"\approx")

_LETTERS = {"alpha": "α", "Delta": "Δ", "rho": "ρ", "omega": "ω", "theta": "θ"}
_NAMES = "PQTUYZ"  # for sums that are too long to stand in a fraction
_LATEX_WIDTH = 66  # characters of text that fill a line of an article once typeset


class _Printer(StrPrinter):
    printmethod = "_readable"

    def _print_Symbol(self, expr: Any) -> str:
        return _LETTERS.get(expr.name, expr.name)

    def _print_Pi(self, expr: Any) -> str:
        return "π"

    def _print_Float(self, expr: Any) -> str:
        return f"{float(expr):.6g}"

    def _print_Relational(self, expr: Any) -> str:
        sign = {">=": "≥", "<=": "≤", "==": "=", "!=": "≠"}.get(expr.rel_op, expr.rel_op)
        return f"{self._print(expr.lhs)} {sign} {self._print(expr.rhs)}"

    def _print_Sum(self, expr: Any) -> str:
        """Its range is left to the words beside it."""
        return f"Σ {self._print(expr.function)}"

    def _print_MinMaxBase(self, expr: Any) -> str:
        return f"{expr.func.__name__.lower()}({self.stringify(expr.args, ', ')})"

    def _print_And(self, expr: Any) -> str:
        return " and ".join(map(self._print, expr.args))

    def _print_Pow(self, expr: Any, rational: bool = False) -> str:
        if expr.exp.is_negative:
            return self._print_Mul(expr)
        base = self.parenthesize(expr.base, PRECEDENCE["Pow"])
        if expr.exp == sp.S.Half:
            return "√" + base
        if expr.exp.is_Integer:
            return base + raised(expr.exp)
        return f"{base}^{self.parenthesize(expr.exp, PRECEDENCE['Pow'])}"

    def _print_Mul(self, expr: Any) -> str:
        if expr.as_coeff_Mul()[0].is_negative:
            above, below = _split(expr)
            return "-" + self._quotient([x for x in (-above[0], *above[1:]) if x != 1], below)
        return self._quotient(*_split(expr))

    def _quotient(self, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        top = self.product(above)
        if not below:
            return top
        return f"{top}/({self.product(below)})" if below[1:] else f"{top}/{self.product(below)}"

    def product(self, factors: list[sp.Expr]) -> str:
        return " ".join(self.parenthesize(x, PRECEDENCE["Add"]) for x in factors) or "1"


def _split(expr: sp.Expr) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """The factors above and below the bar, with numbers first and sums last."""
    coefficient, rest = expr.as_coeff_Mul()
    above, below = ([x] if x != 1 else [] for x in coefficient.as_numer_denom())
    factors = [factor for factor in rest.as_ordered_factors() if factor != 1]
    roots = [x for x in factors if x.is_Pow and abs(x.exp) == sp.S.Half]
    if len(roots) > 1:
        root = sp.Pow(sp.Mul(*roots) ** 2, sp.S.Half, evaluate=False)
        factors = [*(x for x in factors if x not in roots), root]
    for factor in sorted(factors, key=lambda x: x.as_base_exp()[0].is_Add):
        base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
        if exponent.is_negative:
            below.append(base**-exponent)
        else:
            above.append(factor)
    return above, below


def inline(expr: Any) -> str:
    """A formula on one line.

    >>> x = sp.Symbol("Delta")
    >>> inline(3 * x**2 / (8 * sp.pi * (x + 1)))
    '3 Δ²/(8 π (Δ + 1))'
    """
    return _Printer().doprint(expr)


def latex(expr: sp.Expr) -> str:
    if not expr.is_Mul or expr.as_coeff_Mul()[0].is_negative:
        return sp.latex(expr)
    top, bottom = (
        " ".join(
            rf"\left({sp.latex(x)}\right)" if x.is_Add and side[1:] else sp.latex(x) for x in side
        )
        for side in _split(expr)
    )
    return rf"\frac{{{top or 1}}}{{{bottom}}}" if bottom else top


def math(expr: sp.Expr) -> Math:
    """A formula for a table cell, where a stacked fraction would not fit."""
    return Math(inline(expr), sp.latex(expr, fold_short_frac=True))


def _side(factors: list[sp.Expr]) -> str:
    return spell(inline(factors[0]) if len(factors) == 1 else _Printer().product(factors))


def _abbreviate(
    expr: sp.Expr, room: int, names: Iterator[sp.Symbol]
) -> tuple[sp.Expr, list[tuple[sp.Symbol, sp.Expr]]]:
    """Name the longest sums P, Q, ... until the fraction fits in `room` columns."""
    defined: list[tuple[sp.Symbol, sp.Expr]] = []
    while True:
        if expr.is_Add:
            terms = [
                term for term in expr.as_ordered_terms() if len(spell(inline(term))) > room - 3
            ]
            sides = [side for term in terms for side in _split(term)]
        else:
            sides = [side for side in _split(expr) if len(_side(side)) > room]
        sums = [base for side in sides for x in side if (base := x.as_base_exp()[0]).is_Add]
        if not sums:
            return expr, defined
        longest, name = max(sums, key=lambda x: len(inline(x))), next(names)
        expr = expr.xreplace({longest: name})
        defined.append((name, longest))


def _unsigned(row: str) -> str:
    """The first row of a sum, whose leading sign is not an operator."""
    return row[0].strip("+") + row[2:]


def _rows(expr: sp.Expr, room: int) -> list[list[tuple[str, sp.Expr]]]:
    """The signed terms of a sum, in rows that fit."""
    rows: list[list[tuple[str, sp.Expr]]] = []
    used = room
    for term in expr.as_ordered_terms():
        sign, size = ("-", -term) if term.as_coeff_Mul()[0].is_negative else ("+", term)
        width = len(spell(inline(size))) + 3
        if used + width > room:
            rows.append([])
            used = 0
        rows[-1].append((sign, size))
        used += width
    return rows


@dataclass(frozen=True)
class Equation:
    """`label = expr`, or with another `relation` in place of the equals sign."""

    label: Math
    expr: sp.Expr
    relation: Math = Math("=")  # noqa: RUF009

    def text(self, indent: str = "") -> str:
        return self.text_with(map(sp.Symbol, _NAMES), indent)

    def text_with(self, names: Iterator[sp.Symbol], indent: str) -> str:
        """The text, with the next of `names` for each sum that is too long."""
        start = indent + spell(f"{self.label} {self.relation} ")
        margin, room = " " * len(start), WIDTH - len(start)
        expr, defined = _abbreviate(self.expr, room, names)
        above, below = _split(expr)
        top, bottom = _side(above), _side(below)
        bar = max(len(top), len(bottom))
        if expr.is_Add:
            rows = [" ".join(f"{s} {spell(inline(x))}" for s, x in r) for r in _rows(expr, room)]
            margin = margin[: WIDTH - max(map(len, rows))]  # one term may be wider than the room
            lines = [start + _unsigned(rows[0]), *(margin + row for row in rows[1:])]
        elif below and bar <= room and not expr.is_Rational and self.relation == "=":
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
        """The equation for maths mode, on several lines if it is long."""
        names, lines = map(sp.Symbol, _NAMES), []
        waiting = [(self.label.latex, self.relation.latex, self.expr)]
        while waiting:
            left, relation, whole = waiting.pop(0)
            right, defined = _abbreviate(whole, _LATEX_WIDTH, names)
            waiting += [(sp.latex(name), "=", part) for name, part in defined]
            rows = [
                " ".join(f"{sign} {latex(term)}" for sign, term in row)
                for row in _rows(right, _LATEX_WIDTH - len(self.label))
            ]
            lines.append(f"{left} &{relation} {_unsigned(rows[0])}")
            lines += [rf"&\quad {row}" for row in rows[1:]]
        if len(lines) == 1:
            return lines[0].replace(" &", " ", 1)
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


@dataclass(frozen=True)
class Estimate:
    """`label ≈ value`, with a standard error if it was sampled."""

    label: Math
    value: float
    stderr: float | None = None

    def _number(self, plus_minus: str) -> str:
        if self.stderr is None:
            return str(self.value)
        return with_error(self.value, self.stderr).replace("±", plus_minus)

    def text(self, indent: str = "") -> str:
        return indent + spell(f"{self.label} ≈ {self._number('±')}")

    def latex(self) -> str:
        return rf"{self.label.latex} \approx " + scientific(self._number(r"\pm"))
