"""Formulas as a person would write them: one fraction, descending powers, factors outside."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import sympy as sp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from mganalytic.render.statement import Formula, Statement
from mganalytic.render.tex import breaks, page, widths
from mganalytic.render.text import WIDTH, Math, paragraph, raised, scientific, spell, with_error

EQUALS = Math("=", "=")
APPROXIMATELY = Math("≈", r"\approx")

_LETTERS = {"alpha": "α", "Delta": "Δ", "rho": "ρ", "omega": "ω", "theta": "θ"}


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


def _latex(expr: sp.Expr, **settings: Any) -> str:
    rounded = {x: sp.Float(x, 6) for x in sp.sympify(expr, strict=True).atoms(sp.Float)}
    return sp.latex(expr.xreplace(rounded) if rounded else expr, **settings)


def _latex_product(factors: list[sp.Expr]) -> str:
    several = len(factors) > 1
    return " ".join(
        rf"\left({latex(x)}\right)" if x.is_Add and several else latex(x) for x in factors
    )


def latex(expr: sp.Expr) -> str:
    """A formula for maths mode, on one line."""
    if expr.is_Add:
        return _unsigned(" ".join(f"{sign} {latex(term)}" for sign, term in _signed(expr)))
    if not expr.is_Mul:
        return _latex(expr)
    if expr.as_coeff_Mul()[0].is_negative:
        return f"-{_latex_product([-expr])}" if not (-expr).is_Add else _latex(expr)
    above, below = _split(expr)
    if not below:
        return _latex_product(above)
    # The root of a fraction is too tall to stand above a bar.
    tall = [x for x in above if x.is_Pow and x.args[1] == sp.S.Half and sp.denom(x.args[0]) != 1]
    top = _latex_product([x for x in above if x not in tall])
    return rf"\frac{{{top or 1}}}{{{_latex_product(below)}}} {_latex_product(tall)}".rstrip()


def math(expr: sp.Expr) -> Math:
    """A formula for a table cell, where a stacked fraction would not fit."""
    return Math(inline(expr), _latex(expr, fold_short_frac=True), expr)


def _side(factors: list[sp.Expr]) -> str:
    return spell(inline(factors[0]) if len(factors) == 1 else _Printer().product(factors))


def _names(expr: sp.Expr) -> Iterator[sp.Symbol]:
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
            sides = [side for term in terms for side in _split(term)]
        else:
            sides = [side for side in _split(expr) if too_long(side)]
        sums = [base for side in sides for x in side if (base := x.as_base_exp()[0]).is_Add]
        if not sums:
            return expr, defined
        longest, name = max(sums, key=lambda x: len(inline(x))), next(names)
        expr = expr.xreplace({longest: name})
        defined.append((name, longest))


def _signed(expr: sp.Expr) -> Iterator[tuple[str, sp.Expr]]:
    for term in expr.as_ordered_terms():
        yield ("-", -term) if term.as_coeff_Mul()[0].is_negative else ("+", term)


def _unsigned(row: str) -> str:
    """The first row of a sum, whose leading sign is not an operator."""
    return row[0].strip("+") + row[2:]


def _rows(expr: sp.Expr, room: int) -> list[list[tuple[str, sp.Expr]]]:
    """The signed terms of a sum, in rows that fit."""
    rows: list[list[tuple[str, sp.Expr]]] = []
    used = room
    for sign, size in _signed(expr):
        width = len(spell(inline(size))) + 3
        if used + width > room:
            rows.append([])
            used = 0
        rows[-1].append((sign, size))
        used += width
    return rows


@dataclass(frozen=True)
class Equation(Formula):
    """`label = expr`, or with another `relation`. `arranged` is `expr` in LaTeX, laid out anew."""

    label: Math
    expr: sp.Expr
    relation: Math = EQUALS
    arranged: str = field(default="", compare=False)

    def _statement(self, right: str) -> Statement:
        return Statement(f"{self.label.latex} {self.relation.latex} {right}".strip())

    def text(self, indent: str = "") -> str:
        if self.arranged:
            return self._statement(self.arranged).text(indent)
        return self.text_with(_names(self.expr), indent)

    def text_with(self, names: Iterator[sp.Symbol], indent: str) -> str:
        """The text, with the next of `names` for each sum that is too long."""
        start = indent + spell(f"{self.label} {self.relation} ")
        margin, room = " " * len(start), WIDTH - len(start)
        most = room - 3 if self.expr.is_Add else room
        expr, defined = _abbreviate(self.expr, lambda side: len(_side(side)) > most, names)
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
        """The equation for maths mode, on as many lines as the page needs."""
        if self.arranged:
            return self._statement(self.arranged).latex()
        # A side of a fraction may take two lines; a sum that needs more is given a name.
        most = 1.5 * (page.current().room - 45)

        def too_long(side: list[sp.Expr]) -> bool:
            return widths.width(_latex_product(side), widths.TEXT) > most

        names, waiting, parts = _names(self.expr), [self], []
        for each in waiting:
            right, defined = _abbreviate(each.expr, too_long, names)
            waiting += [Equation(math(name), part) for name, part in defined]
            parts.append(Equation(each.label, right, each.relation, latex(right)).latex())
        return breaks.gathered(parts)


@dataclass(frozen=True)
class Estimate(Formula):
    """`label ≈ value`, with a standard error if it was sampled, or an `exact` value before it."""

    label: Math
    value: float
    stderr: float | None = None
    exact: sp.Expr | None = None

    def _number(self, plus_minus: str) -> str:
        if self.stderr is None:
            return str(self.value)
        return with_error(self.value, self.stderr).replace("±", plus_minus)

    def text(self, indent: str = "") -> str:
        exact = "" if self.exact is None else f" = {inline(self.exact)}"
        start, end = (spell(x) for x in (f"{self.label}{exact}", f" ≈ {self._number('±')}"))
        if exact and len(indent + start + end) > WIDTH:
            start += "\n" + indent + " " * len(spell(self.label))
        return indent + start + end

    def latex(self) -> str:
        exact = "" if self.exact is None else f" = {latex(self.exact)}"
        number = scientific(self._number(r"\pm"))
        return Statement(rf"{self.label.latex}{exact} \approx {_in_groups(number)}").latex()


def _in_groups(number: str) -> str:
    """A decimal too long for a line, in groups of five places, between which it can be broken."""
    return re.sub(
        r"(?<=\.)\d{30,}", lambda x: r"\;".join(re.findall(r"\d{1,5}", x[0])), number, count=1
    )
