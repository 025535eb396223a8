"""The variance of the linear payoff with many agents: the states start to swing one at a time."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.solved import Integrated
from mganalytic.symbolic.symbols import Delta, N
from mganalytic.theory.derivation import Derivation

_LONGEST_POWER = 128  # past this D, the limit keeps 4^−D as a power


def _swings(delta: Any, D: Any, bits: int) -> tuple[Fraction, ...]:
    from mganalytic.theory.other_games import swings  # which loads NumPy

    return swings.solve(Fraction(delta), round(D), bits)


class swing_squares(Integrated):
    """At Δ and D, the sum of A² over the states that swing.

    >>> swing_squares(2, 4), (swing_squares(3, 2) / 8).evalf(8)
    (0, 0.026128454)
    """

    letter, most_digits = "Y", 20

    @classmethod
    def eval(cls, *arguments: Any) -> sp.Expr | None:
        delta = arguments[0]
        return (
            sp.S.Zero
            if delta.is_Number and delta.is_positive and delta <= 2
            else super().eval(*arguments)
        )

    @classmethod
    def is_steep(cls, *arguments: float) -> bool:
        return abs(arguments[0] - 2) < 0.01

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        delta, D = arguments
        return sum((A * A for A in _swings(delta, D, bits)), Fraction(0))


@dataclass(frozen=True)
class Swinging:
    m: int
    delta: float | None

    def swings(self) -> list[float]:
        """The A of each state that swings, the largest first."""
        return [float(A) for A in _swings(self.delta, 2**self.m, 44)] if self.delta else []


@cache
def _limit(D: int) -> sp.Expr:
    """Each state's A is half of the one before, from 1/2, so Y is a geometric series."""
    ratio = sp.S.Half**2
    whole = ratio / (1 - ratio)
    power = sp.Pow(4, -D, evaluate=False)
    tail = power.doit() if D <= _LONGEST_POWER else sp.UnevaluatedExpr(power)
    return sp.Mul(whole / (4 * D), N, 1 - tail)


@cache
def _variance(D: int) -> sp.Expr:
    return N * swing_squares(Delta, D) / (4 * D)


def variance(m: int, point: Point) -> Derivation[Swinging]:
    working = Swinging(m, point.approximate().get("Delta"))
    return Derivation(_variance(2**m), working, {"Delta -> oo": _limit(2**m)})
