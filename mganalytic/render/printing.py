"""These functions print a SymPy formula on one line, in text and in LaTeX."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Context
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from mganalytic.render.tex import page, widths
from mganalytic.render.text import Math, raised, scientific

_LETTERS = {"alpha": "α", "Delta": "Δ", "rho": "ρ", "omega": "ω", "theta": "θ"}


_digits: ContextVar[int | None] = ContextVar("digits", default=None)  # None: those of a sample


def _decimal(number: sp.Float) -> str:
    """Return a coefficient to the digits that were asked for, or else to at most six."""
    if (digits := _digits.get()) is None:
        return f"{float(number):.6g}"
    return f"{Context(digits).create_decimal(str(number)):g}"


@contextmanager
def rounding_to(digits: int | None) -> Iterator[None]:
    """Print decimals to so many digits within this context."""
    previous = _digits.set(digits)
    try:
        yield
    finally:
        _digits.reset(previous)


class _LatexPrinter(LatexPrinter):
    """This is SymPy's LaTeX printer, with decimals rounded as they are in text."""

    def _print_Float(self, expr: Any) -> str:
        return scientific(_decimal(expr))


class _TextPrinter(StrPrinter):
    """This printer writes formulas as the terminal shows them."""

    printmethod = "_readable"

    def _print_Symbol(self, expr: Any) -> str:
        return _LETTERS.get(expr.name, expr.name)

    def _print_Infinity(self, expr: Any) -> str:
        return "∞"

    def _print_Pi(self, expr: Any) -> str:
        return "π"

    def _print_Float(self, expr: Any) -> str:
        return _decimal(expr)

    def _print_Relational(self, expr: Any) -> str:
        sign = {">=": "≥", "<=": "≤", "==": "=", "!=": "≠"}.get(expr.rel_op, expr.rel_op)
        return f"{self._print(expr.lhs)} {sign} {self._print(expr.rhs)}"

    def _print_Sum(self, expr: Any) -> str:
        """Return a sum without its range, which is left to the words beside it."""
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
            above, below = split(expr)
            return "-" + self._quotient([x for x in (-above[0], *above[1:]) if x != 1], below)
        return self._quotient(*split(expr))

    def _quotient(self, above: list[sp.Expr], below: list[sp.Expr]) -> str:
        top = self.product(above)
        if not below:
            return top
        return f"{top}/({self.product(below)})" if below[1:] else f"{top}/{self.product(below)}"

    def product(self, factors: list[sp.Expr]) -> str:
        return " ".join(self.parenthesize(x, PRECEDENCE["Add"]) for x in factors) or "1"


def split(expr: sp.Expr) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """Return the factors above and below the bar, with numbers first and sums last."""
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
    """Return a formula in text, on one line.

    >>> x = sp.Symbol("Delta")
    >>> inline(3 * x**2 / (8 * sp.pi * (x + 1)))
    '3 Δ²/(8 π (Δ + 1))'
    """
    return _TextPrinter().doprint(expr)


def _latex(expr: sp.Expr, **settings: Any) -> str:
    return _LatexPrinter(settings).doprint(expr)


def _latex_product(factors: list[sp.Expr]) -> str:
    several = len(factors) > 1
    return " ".join(
        rf"\left({latex(x)}\right)" if x.is_Add and several else latex(x) for x in factors
    )


def latex(expr: sp.Expr) -> str:
    """Return a formula for maths mode, on one line."""
    if expr.is_Add:
        return unsigned(" ".join(f"{sign} {latex(term)}" for sign, term in signed(expr)))
    if not expr.is_Mul:
        return _latex(expr)
    if expr.as_coeff_Mul()[0].is_negative:
        return f"-{_latex_product([-expr])}" if not (-expr).is_Add else _latex(expr)
    above, below = split(expr)
    if not below:
        return _latex_product(above)
    # The root of a fraction is too tall to stand above a bar.
    tall = [x for x in above if x.is_Pow and x.args[1] == sp.S.Half and sp.denom(x.args[0]) != 1]
    top = _latex_product([x for x in above if x not in tall])
    return rf"\frac{{{top or 1}}}{{{_latex_product(below)}}} {_latex_product(tall)}".rstrip()


def math(expr: sp.Expr) -> Math:
    """Return a formula for a table's cell, where a stacked fraction would not fit."""
    return Math(inline(expr), _latex(expr, fold_short_frac=True), expr)


def product(factors: list[sp.Expr]) -> str:
    """Return one side of a fraction in text. A lone sum needs no brackets there."""
    return inline(factors[0]) if len(factors) == 1 else _TextPrinter().product(factors)


def signed(expr: sp.Expr) -> Iterator[tuple[str, sp.Expr]]:
    """Yield the sign and the size of each term of a sum, in the order of printing."""
    for term in expr.as_ordered_terms():
        yield ("-", -term) if term.as_coeff_Mul()[0].is_negative else ("+", term)


def unsigned(row: str) -> str:
    """Return the first row of a sum, in which the leading sign is not an operator."""
    return row[0].strip("+") + row[2:]


def unstacked(expr: sp.Expr) -> str:
    """Return a formula for maths mode, in which a fraction too wide to stack is a product.

    Its long sums can then be broken across lines, and need no names that might clash in a paper.
    """
    if expr.is_Add:
        return unsigned(" ".join(f"{sign} {unstacked(term)}" for sign, term in signed(expr)))
    most = 1.5 * (page.current().room - 45)  # a side of a fraction may take two lines
    if all(widths.width(_latex_product(side), widths.TEXT) <= most for side in split(expr)):
        return latex(expr)
    factors = sp.Mul.make_args(expr)
    sums = sorted((x.as_base_exp() for x in factors if _is_sum(x)), key=lambda x: -x[1])
    rest = latex(sp.Mul(*(x for x in factors if not _is_sum(x))))
    brackets = (
        rf"\left[{unstacked(base)}\right]" + (f"^{{{power}}}" if power != 1 else "")
        for base, power in sums
    )
    return " ".join([{"1": "", "-1": "-"}.get(rest, rest), *brackets]).strip()


def _is_sum(factor: sp.Expr) -> bool:
    base, power = factor.as_base_exp()
    return bool(base.is_Add and power.is_Rational)
