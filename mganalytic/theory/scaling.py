"""The variance in the scaling regime, ρ ~ 1 (Sec. IV).

Steps have the one length √(2/πR) and run along the axes. Measured in steps, each starting
position X is Gaussian with variance πρ/2, and only its fractional part survives.
"""

from functools import cache
from typing import Any

import mpmath
import sympy as sp

from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, inline
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation, answer, rules_step
from mganalytic.theory.functions import Unfolding, series
from mganalytic.theory.symbols import STEP, rho

n = sp.Symbol("n", integer=True, positive=True)

# The Fourier series converges fast above this ρ, and the sum over cells below it.
FOURIER_FROM = 0.1


def fourier_sum(diversity: sp.Expr, extra: sp.Expr = sp.S.Zero) -> sp.Expr:
    weight = extra + 1 / (sp.pi**2 * n**2)
    return sp.Sum(weight * sp.exp(-(sp.pi**3) * n**2 * diversity), (n, 1, sp.oo))


def fourier_value(diversity: Any, extra: Any = 0) -> Any:
    pi = mpmath.pi
    return series(lambda k: (extra + 1 / (pi * k) ** 2) * mpmath.exp(-(pi**3) * k**2 * diversity))


def _from_offset(D: Any, offset_square: Any) -> Any:
    """f from the mean of (frac X − ½)²: the hop adds ¼, and the period's mean takes 1/D away."""
    return (1 + 4 * offset_square * (D - 1) / D) / 4


class f(Unfolding):
    """The paper's f(ρ) for D states."""

    meaning = "f(ρ) = (1 − 1/D)(1/3 + Σ exp(−π³n²ρ)/(π²n²)) + 1/(4D), summed over n ≥ 1."

    @staticmethod
    def _unfolded(diversity: sp.Expr, D: sp.Expr) -> sp.Expr:
        return _from_offset(D, sp.Rational(1, 12) + fourier_sum(diversity))

    @staticmethod
    def _value(diversity: Any, D: Any) -> Any:
        if diversity > FOURIER_FROM:
            return _from_offset(D, mpmath.mpf(1) / 12 + fourier_value(diversity))
        width, mean_size = mpmath.sqrt(mpmath.pi * diversity), mpmath.sqrt(diversity)
        # (frac X − ½)² = X² − |X| + ¼ − 2 Σ max(|X| − k, 0)
        tails = series(
            lambda k: mean_size * mpmath.exp(-((k / width) ** 2)) - k * mpmath.erfc(k / width)
        )
        return _from_offset(D, width**2 / 2 - mean_size + 0.25 - 2 * tails)

    def _readable(self, printer: Any) -> str:
        return f"f({inline(self.args[0])})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return rf"f\left({printer._print(self.args[0])}\right)" + (f"^{{{exp}}}" if exp else "")


def f_limits(D: int | sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """f at small ρ, where frac X is 0 or 1, and at large ρ, where it is uniform."""
    u = sp.Symbol("u")
    offset = sp.Poly((u - sp.S.Half) ** 2, u)
    uniform = offset.integrate().eval(1)
    return _from_offset(sp.S.One * D, offset.eval(0)), _from_offset(sp.S.One * D, uniform)


def rectilinear_step() -> Step:
    return Step(
        "Let the biases spread wide",
        "At large R every threshold is equally populated, so each step has one length and "
        "moves only the historical component of A.",
        Equation(Math("step", r"\text{step}"), STEP),
    )


@cache
def variance(m: int) -> Derivation:
    D, scale = 2**m, 1 / (2 * sp.pi * rho)
    expr = scale * f(rho, D)
    small, large = f_limits(D)
    steps = (
        rules_step(m),
        rectilinear_step(),
        Step(
            "Find where each component ends",
            "A component that starts X steps from zero ends hopping between frac X and "
            "frac X − 1, whichever sequence is followed; X is Gaussian.",
            Equation(Math("Var X", r"\operatorname{Var} X"), sp.pi * rho / 2),
        ),
        Step(
            "Average the hops over X",
            "The square (frac X − 1/2)² is periodic, and a Gaussian damps each of its Fourier "
            "terms by exp(−π³n²ρ).",
            Equation(Math("f(ρ)", r"f(\rho)"), f(rho, D).doit()),
        ),
        Step(
            "Restore the units",
            "σ²/N is N/4 times the squared step times f.",
            answer("variance", expr),
        ),
    )
    return Derivation(expr, steps, {"rho -> 0": scale * small, "rho -> oo": scale * large})
