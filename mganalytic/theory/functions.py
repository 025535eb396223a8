"""Functions that show as a symbol, unfold on `.doit()`, and evaluate to any precision."""

from collections.abc import Callable
from itertools import count
from math import comb
from typing import Any, ClassVar

import mpmath
import sympy as sp

# Past this a binomial stays symbolic: it would be slow to compute and too long to read.
_LONGEST_EXACT = 2100
# Log-gammas of arguments up to 1e70 must cancel.
_GAMMA_GUARD_BITS = 256


class Unfolding(sp.Function):
    """Subclasses give `_unfolded`, the defining formula, and `_value`, its mpmath number."""

    _unfolded: ClassVar[Callable[..., sp.Expr]]
    _value: ClassVar[Callable[..., Any]]
    is_real = True
    _guard_bits = 30

    def doit(self, **hints: Any) -> sp.Expr:
        return type(self)._unfolded(*self.args)

    @classmethod
    def _imp_(cls, *arguments: Any) -> Any:
        """What `sympy.lambdify` calls: floats or arrays in, and the same out."""
        import numpy as np

        return np.vectorize(lambda *xs: float(cls(*map(sp.Rational, xs))), [float])(*arguments)[()]

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        arguments: tuple[Any, ...] = self.args
        if not all(argument.is_number for argument in arguments):
            return None
        bits = prec + self._guard_bits
        with mpmath.workprec(bits):
            value = type(self)._value(*(argument._to_mpmath(bits) for argument in arguments))
            return sp.Float(value, precision=prec)


def _coin_difference(tosses: Any, difference: Any) -> Any:
    heads, tails = (tosses + difference) / 2, (tosses - difference) / 2
    if min(heads, tails) <= -1:
        return mpmath.mpf(0)
    log = mpmath.loggamma
    return mpmath.exp(log(tosses + 1) - log(heads + 1) - log(tails + 1) - tosses * mpmath.ln2)


class p(Unfolding):
    """The probability 2^(−R) C(R, (R − ω)/2) that an agent's bias is ω.

    >>> p(3, 1), p(3, 5)
    (3/8, 0)
    """

    _guard_bits = _GAMMA_GUARD_BITS
    _value = staticmethod(_coin_difference)

    @classmethod
    def eval(cls, R: sp.Expr, omega: sp.Expr) -> sp.Expr | None:
        if not (R.is_Integer and omega.is_Integer and (R - omega) % 2 == 0):
            return None
        if abs(omega) > R:
            return sp.S.Zero
        if R <= _LONGEST_EXACT:
            return sp.Rational(comb(int(R), int(R - omega) // 2), 2 ** int(R))
        return None

    @staticmethod
    def _unfolded(R: sp.Expr, omega: sp.Expr) -> sp.Expr:
        if R.is_number:
            return p(R, omega)
        return sp.binomial(R, sp.factor_terms((R - omega) / 2)) / 2**R

    def _readable(self, printer: Any) -> str:
        return f"p({printer.doprint(self.args[1])})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return f"p_{{{printer._print(self.args[1])}}}" + (f"^{{{exp}}}" if exp else "")


class c(Unfolding):
    """The paper's c_n = 2^(−n) C(n, n/2), continued through the gamma function.

    >>> c(4), c(10**15).evalf(6)
    (3/8, 2.52313e-8)
    """

    _guard_bits = _GAMMA_GUARD_BITS

    @classmethod
    def eval(cls, n: sp.Expr) -> sp.Expr | None:
        return p.eval(n, sp.S.Zero)

    @staticmethod
    def _unfolded(n: sp.Expr) -> sp.Expr:
        return c(n) if n.is_number else sp.binomial(n, n / 2) / 2**n

    @staticmethod
    def _value(n: Any) -> Any:
        return _coin_difference(n, 0)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return f"c_{{{printer._print(self.args[0])}}}" + (f"^{{{exp}}}" if exp else "")


def series(term: Callable[[int], Any]) -> Any:
    """Sum over n ≥ 1 terms that fall like a Gaussian, to the working precision."""
    total = mpmath.mpf(0)
    for n in count(1):
        total += (latest := term(n))
        if abs(latest) < mpmath.eps:
            break
    return total


def unfold(expr: Any) -> sp.Expr:
    """Spell out every function but c, so that plain SymPy can read the result."""
    return expr.replace(
        lambda part: isinstance(part, Unfolding) and not isinstance(part, c),
        lambda part: part.doit(),
    )
