"""The paper's parameters as SymPy symbols, and how each diversity is written in the others."""

from fractions import Fraction

import sympy as sp

from mganalytic.game.parameters import Point

N, R, rho, Delta = sp.symbols("N R rho Delta", positive=True)

STEP = sp.sqrt(2 / (sp.pi * R))  # at large R: the length of a step, and each p(ω) near zero

_R_FROM = {R: R, rho: rho * N, Delta: 2 * N**2 / (sp.pi * Delta**2)}
_BY_NAME = {symbol.name: symbol for symbol in _R_FROM}


def rational(value: Fraction | int) -> sp.Rational:
    return sp.Rational(value.numerator, value.denominator)


def in_terms_of(expr: sp.Expr, diversity: sp.Symbol) -> sp.Expr:
    """Rewrite R, rho and Delta through N and the one `diversity`.

    >>> in_terms_of(Delta**2 / N, rho)
    2/(pi*rho)
    """
    bias = _R_FROM[diversity]
    return expr.xreplace({R: bias, rho: bias / N, Delta: N * sp.sqrt(2 / (sp.pi * bias))})


def substitute(expr: sp.Expr, point: Point) -> sp.Expr:
    """Put in whichever parameters were given."""
    values = {} if point.N is None else {N: sp.Integer(point.N)}
    if point.name is not None:
        diversity = _BY_NAME[point.name]
        expr = in_terms_of(expr, diversity)
        values[diversity] = rational(point.value)
    return expr.xreplace(values)


def cell_symbols(D: int) -> tuple[sp.Symbol, ...]:
    """The starting cells x0, x1, ... of the states."""
    return sp.symbols(f"x:{D}", integer=True)
