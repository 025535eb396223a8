"""The paper's parameters as SymPy symbols, and how each diversity is written in the others."""

from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

import sympy as sp

from mganalytic.game.parameters import Point


class StandsIn(sp.Basic):
    """For a subclass that takes the name of a `plain` SymPy class, and equals its instances."""

    __slots__ = ()
    plain: ClassVar[type[sp.Basic]]

    def __eq__(self, other: Any) -> bool:
        if type(other) not in (type(self), self.plain):
            return False
        return self is other or self._hashable_content() == other._hashable_content()

    __hash__ = sp.Basic.__hash__


class Symbol(StandsIn, sp.Symbol):  # type: ignore[misc]
    """A symbol that `subs` also finds by its name, whatever is assumed of the one it is given."""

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
    return sp.Rational(value.numerator, value.denominator)


@lru_cache(maxsize=256)
def in_terms_of(expr: sp.Expr, diversity: sp.Symbol) -> sp.Expr:
    """Rewrite R, rho and Delta through N and the one `diversity`.

    >>> in_terms_of(Delta**2 / N, rho)
    2/(pi*rho)
    """
    bias = _R_FROM[diversity]
    return expr.xreplace({R: bias, rho: bias / N, Delta: N * sp.sqrt(2 / (sp.pi * bias))})


@lru_cache(maxsize=256)
def independent(expr: sp.Expr, name: str | None) -> sp.Expr:
    """A formula that mixes the diversities, in N and the one with this `name`, or else in rho."""
    if len(expr.free_symbols & _R_FROM.keys()) < 2:
        return expr
    return in_terms_of(expr, _BY_NAME[name or "rho"])


def substitute(expr: sp.Expr, point: Point) -> sp.Expr:
    """Put in whichever parameters were given."""
    values = {} if point.N is None else {N: sp.Integer(point.N)}
    if point.alpha is not None:
        values[alpha] = rational(point.alpha)
    if point.name is not None:
        diversity = _BY_NAME[point.name]
        expr = in_terms_of(expr, diversity)
        values[diversity] = rational(point.value)
    return expr.xreplace(values)


def put_in(expr: sp.Expr, point: Point) -> sp.Expr:
    """`substitute`, leaving only symbols that are independent."""
    return substitute(expr if point.name else independent(expr, None), point)


def missing(expr: sp.Expr, point: Point) -> frozenset[sp.Basic]:
    """The symbols that `substitute` would leave."""
    return _missing(expr, point.name, point.N is not None, point.alpha is not None)


@lru_cache(maxsize=256)
def _missing(expr: sp.Expr, name: str | None, has_N: bool, has_alpha: bool) -> frozenset[sp.Basic]:
    fixed = {symbol for symbol, given in ((N, has_N), (alpha, has_alpha)) if given}
    if name is not None:
        fixed.add(_BY_NAME[name])
        expr = in_terms_of(expr, _BY_NAME[name])
    return frozenset(expr.free_symbols - fixed)


def cell_symbols(D: int) -> tuple[sp.Symbol, ...]:
    """The starting cells x0, x1, ... of the states."""
    return sp.symbols(f"x:{D}", integer=True)
