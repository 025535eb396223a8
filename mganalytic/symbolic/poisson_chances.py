"""These SymPy functions are the Poisson chances of a count, and survive numerical evaluation.

Written out, λⁿ exp(−λ)/n! overflows in floats from about n = 140, and SymPy expands the chance of
more than n into n terms. So each stays one function until it is evaluated or printed.
"""

from typing import Any

import sympy as sp

from mganalytic.symbolic.code_printing import Printable, printed

_MOST_WRITTEN_OUT = 4  # the closed form for a greater n cancels in floats
_GUARD_DIGITS = 20


class _OfCount(Printable):
    """This function of a whole number n and a Poisson mean prints as it is `spelled`."""

    is_real = True

    @classmethod
    def eval(cls, n: Any, mean: Any) -> sp.Expr | None:
        """Return the closed form if n is small and the mean is still a symbol."""
        is_small = n.is_Integer and n <= _MOST_WRITTEN_OUT
        return cls(n, mean, evaluate=False).doit() if is_small and not mean.is_number else None

    def doit(self, **hints: Any) -> sp.Expr:
        """Return the function in SymPy's own terms."""
        spelled: Any = self.spelled(*self.args)
        return spelled.doit(**hints)

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return self.doit().diff(symbol)

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if not self.is_number:
            return None
        digits = prec // 3 + _GUARD_DIGITS
        return sp.N(self.spelled(*(sp.N(x, digits) for x in self.args)), digits)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return rf"\left({printed(printer, self.spelled(*self.args))}\right)" + f"^{{{exp}}}" * bool(
            exp
        )

    def _sympystr(self, printer: Any) -> str:
        return f"({printed(printer, self.spelled(*self.args))})"


class poisson_chance(_OfCount):
    """This function is the chance that a Poisson count with this mean is n."""

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr:
        """Return λⁿ exp(−λ)/n!."""
        n, mean = arguments
        return sp.Pow(mean, n, evaluate=False) * sp.exp(-mean) / sp.factorial(n, evaluate=False)

    @classmethod
    def for_doubles(cls, *arguments: Any) -> sp.Expr:
        """Return the chance as the exponential of its logarithm."""
        # NumPy also evaluates the branches that it discards, where n may be negative.
        n, mean = abs(arguments[0]), arguments[1]
        return sp.exp(n * sp.log(mean) - mean - sp.loggamma(n + 1, evaluate=False), evaluate=False)


class poisson_tail(_OfCount):
    """This function is the chance that a Poisson count with this mean is more than n."""

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr:
        """Return the lower incomplete gamma function γ(n + 1, λ), over n!."""
        n, mean = arguments
        return sp.lowergamma(n + 1, mean, evaluate=False) / sp.factorial(n, evaluate=False)

    @classmethod
    def for_doubles(cls, *arguments: Any) -> sp.Expr:
        """Return a call of SciPy's `gammainc`, which divides by n! without forming it."""
        n, mean = arguments
        return sp.Function("gammainc")(n + 1, mean)
