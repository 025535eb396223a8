"""A guard is a factor that keeps a formula to the region where it was derived."""

import math
from collections.abc import Iterable
from typing import Any

import sympy as sp

from mganalytic.errors import InputError
from mganalytic.symbolic.code_printing import Printable, printed

Condition = tuple[sp.Expr, sp.Expr]  # the first is at least the second

_SLACK = 2.0**-40  # so that rounding does not carry a float off a border


class at_least(Printable):
    """at_least(x, y) is 1 where x ≥ y, and NaN elsewhere.

    Unlike a Piecewise, it survives limits and all of SymPy's printers.

    >>> at_least(3, 2), at_least(2, 3)
    (1, nan)
    """

    args: tuple[Any, ...]
    is_positive = is_finite = True
    latex_letter = r"\operatorname{at\ least}"

    @classmethod
    def eval(cls, x: Any, y: Any) -> sp.Expr | None:
        if sp.nan in (x, y):
            return sp.nan
        if not (x.is_number and y.is_number):
            return None
        slack = _SLACK if x.has(sp.Float) or y.has(sp.Float) else 0
        return sp.S.One if x == y or (x - y * (1 - slack)).evalf(20) >= 0 else sp.nan

    @classmethod
    def _imp_(cls, x: Any, y: Any) -> Any:
        """Return the value for `sympy.lambdify`, at numbers or arrays."""
        if isinstance(x, sp.Basic) or isinstance(y, sp.Basic):
            return cls(x, y)
        inside = x >= y * (1 - _SLACK)
        if not hasattr(inside, "astype"):
            return 1 if inside else math.nan
        import numpy as np

        return np.where(inside, 1.0, math.nan)[()]

    @classmethod
    def spelled(cls, x: Any, y: Any) -> sp.Expr:
        return sp.Piecewise((1, sp.Ge(x, y, evaluate=False)), (sp.nan, True), evaluate=False)

    @classmethod
    def for_doubles(cls, x: Any, y: Any) -> sp.Expr:
        return cls.spelled(x, y * (1 - _SLACK))

    def doit(self, **hints: Any) -> sp.Expr:
        return self.spelled(*self.args)

    def _mpmathcode(self, printer: Any) -> str:
        known = type(self).__name__ in printer.known_functions
        return self._code(printer) if known else self._written(printer, self.doit())

    def _mcode(self, printer: Any) -> str:
        return "If[{} >= {}, 1, Indeterminate]".format(*(printed(printer, x) for x in self.args))

    def _maple(self, printer: Any) -> str:
        return self._written(printer, self.doit())

    def _eval_derivative(self, x: Any) -> sp.Expr:
        return sp.S.Zero

    def _eval_as_leading_term(self, x: Any, logx: Any = None, cdir: Any = 0) -> sp.Expr:
        margin = (self.args[0] - self.args[1]).as_leading_term(x).as_coeff_exponent(x)
        if margin[1] == 0:
            found = self.func(*(side.limit(x, 0) for side in self.args))
        else:
            found = sp.S.One if margin[0].is_positive else sp.nan
        if found is sp.nan:
            raise InputError("this formula does not hold there; ask for the result at that point")
        return found

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> sp.Expr:
        return self._eval_as_leading_term(x) if self.has(x) else self


def guard(conditions: Iterable[Condition]) -> sp.Expr:
    """Return a factor that is 1 where all the conditions hold, and NaN elsewhere."""
    return sp.Mul(*(at_least(*condition) for condition in conditions))


def guarded(expr: sp.Expr, factor: sp.Expr) -> sp.Expr:
    """Return a formula times its guard. SymPy would drop the guard of 0, so that is guard − 1."""
    if factor == 1:
        return expr
    return factor - 1 if expr == 0 else expr * factor
