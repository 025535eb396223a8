"""With the linear payoff and many agents, the states start to swing one at a time.

The paper names this payoff, and does not solve it. The equations are in `swings`.
"""

from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.solved import QUICK_BITS, Integrated
from mganalytic.symbolic.symbols import Delta, N
from mganalytic.theory.derivation import Derivation

_LONGEST_POWER = 128  # past this D, the limit keeps 4^−D as a power


def _swings(delta: Any, D: Any, bits: int) -> tuple[Fraction, ...]:
    from mganalytic.theory.other_games import swings  # which loads NumPy

    return swings.solve(Fraction(delta), round(D), bits)


class swing_squares(Integrated):
    """Y(Δ, D) is the sum of A² over the states that swing.

    >>> swing_squares(2, 4), (swing_squares(3, 2) / 8).evalf(8)
    (0, 0.026128454)
    """

    letter, most_digits = "Y", 20

    @classmethod
    def eval(cls, delta: Any, D: Any) -> sp.Expr | None:
        at_rest = delta.is_Number and delta.is_positive and delta <= 2
        return sp.S.Zero if at_rest else super().eval(delta, D)

    @classmethod
    def is_steep(cls, delta: Any, D: Any) -> bool:
        return abs(float(delta) - 2) < 0.01

    @classmethod
    def solve(cls, bits: int, delta: Fraction, D: Fraction) -> Fraction:
        return sum((A * A for A in _swings(delta, D, bits)), Fraction(0))


class Swinging(NamedTuple):
    """The cascade's working is the memory, and Δ if the parameters fix it."""

    m: int
    delta: float | None

    def swings(self) -> list[float]:
        """Return the size of A in each state that swings, the largest first."""
        return [float(A) for A in _swings(self.delta, 2**self.m, QUICK_BITS)] if self.delta else []


@cache
def _limit(D: int) -> sp.Expr:
    """Return σ²/N = N (1 − 4^−D)/12D at large Δ, where the sizes of A are 1/2, 1/4, 1/8, ..."""
    whole = sp.Rational(1, 4) / (1 - sp.Rational(1, 4))
    # A printer would multiply out a power of plain numbers, however long it is.
    tail = sp.Integer(4) ** (-D if D <= _LONGEST_POWER else sp.UnevaluatedExpr(-D))
    return sp.Mul(whole / (4 * D), N, 1 - tail)


def variance(m: int, point: Point) -> Derivation[Swinging]:
    """Derive σ²/N = N Y(Δ, D)/4D, which is Eq. (10) with every state visited equally often."""
    D, working = 2**m, Swinging(m, point.approximate().get("Delta"))
    return Derivation(N * swing_squares(Delta, D) / (4 * D), working, {"Delta -> oo": _limit(D)})
