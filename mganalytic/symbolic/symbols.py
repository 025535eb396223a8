"""The paper's parameters are SymPy symbols, and each diversity can be written in the others."""

from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

import sympy as sp

from mganalytic.game.parameters import Point


class StandsIn(sp.Basic):
    """A stand-in takes the name of a `plain` SymPy class, and equals that class's instances."""

    __slots__ = ()
    plain: ClassVar[type[sp.Basic]]

    def __eq__(self, other: Any) -> bool:
        if type(other) not in (type(self), self.plain):
            return False
        return self is other or self._hashable_content() == other._hashable_content()

    __hash__ = sp.Basic.__hash__


class Symbol(StandsIn, sp.Symbol):  # type: ignore[misc]
    """This symbol is found by `subs` under its name, whatever is assumed of the one given."""

    __slots__ = ()
    plain = sp.Symbol

    def _eval_subs(self, old: Any, new: Any) -> Any:
        if type(old) in (Symbol, sp.Symbol) and old.name == self.name:
            return new
        return super()._eval_subs(old, new)


N, R, rho, Delta, alpha = sp.symbols("N R rho Delta alpha", positive=True, cls=Symbol)

STEP = sp.sqrt(2 / (sp.pi * R))  # at large R: the length of a step, and each p(ω) near zero

_R_FROM = {R: R, rho: rho * N, Delta: 2 * N**2 / (sp.pi * Delta**2)}
_BY_NAME = {symbol.name: symbol for symbol in _R_FROM}


def rational(value: Fraction | int) -> sp.Rational:
    """Return a fraction or an integer as a SymPy number."""
    return sp.Rational(value.numerator, value.denominator)


@lru_cache(maxsize=256)
def in_terms_of(expr: sp.Expr, diversity: sp.Symbol) -> sp.Expr:
    """Return a formula with R, ρ and Δ rewritten in N and the one `diversity`.

    >>> in_terms_of(Delta**2 / N, rho)
    2/(pi*rho)
    """
    bias = _R_FROM[diversity]
    return expr.xreplace({R: bias, rho: bias / N, Delta: N * sp.sqrt(2 / (sp.pi * bias))})


@lru_cache(maxsize=256)
def independent(expr: sp.Expr, name: str | None) -> sp.Expr:
    """Return a formula in only one diversity. If it mixes them, use `name`, or else ρ."""
    if len(expr.free_symbols & _R_FROM.keys()) < 2:
        return expr
    return in_terms_of(expr, _BY_NAME[name or "rho"])


def substitute(expr: sp.Expr, point: Point) -> sp.Expr:
    """Return a formula with the parameters of a point put in."""
    values = {} if point.N is None else {N: sp.Integer(point.N)}
    if point.alpha is not None:
        values[alpha] = rational(point.alpha)
    if point.name is not None:
        diversity = _BY_NAME[point.name]
        expr = in_terms_of(expr, diversity)
        values[diversity] = rational(point.value)
    return expr.xreplace(values)


def put_in(expr: sp.Expr, point: Point) -> sp.Expr:
    """Return a formula with a point's parameters put in, and only independent symbols left."""
    return substitute(expr if point.name else independent(expr, None), point)


def missing(expr: sp.Expr, point: Point) -> frozenset[sp.Basic]:
    """Return the symbols of a formula that the point does not fix."""
    return _missing(expr, point.name, point.N is not None, point.alpha is not None)


@lru_cache(maxsize=256)
def _missing(expr: sp.Expr, name: str | None, has_N: bool, has_alpha: bool) -> frozenset[sp.Basic]:
    fixed = {symbol for symbol, given in ((N, has_N), (alpha, has_alpha)) if given}
    if name is not None:
        fixed.add(_BY_NAME[name])
        expr = in_terms_of(expr, _BY_NAME[name])
    return frozenset(expr.free_symbols - fixed)


def cell_symbols(D: int) -> tuple[sp.Symbol, ...]:
    """Return the symbols x0, x1, ... for the starting cells of the D states."""
    return sp.symbols(f"x:{D}", integer=True)
