"""The quantities at any memory, for large N and D at a fixed α = D/N.

`below_transition` has the theory below the transition, and `transition` that above it.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.arithmetic import FLOATS
from mganalytic.symbolic.guards import Condition
from mganalytic.symbolic.symbols import N, alpha, rho
from mganalytic.theory import scaling
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.mean_field import below_transition, transition
from mganalytic.theory.mean_field.functions import fickle_share, mean_field, mean_field_linear, z


@dataclass(frozen=True)
class Setting:
    """What was asked. Without a memory, α stands by itself."""

    m: int | None
    point: Point
    step: bool

    @property
    def complexity(self) -> sp.Expr:
        """α, as the formulas write it."""
        return alpha if self.m is None else 2**self.m / N

    @property
    def alpha(self) -> Fraction | None:
        if self.m is None or self.point.N is None:
            return self.point.alpha
        return Fraction(2**self.m, self.point.N)

    @property
    def above(self) -> bool | None:
        """Whether α > α_c; None if α is not given."""
        return None if self.alpha is None else transition.is_above(self.alpha)

    @property
    def phase(self) -> tuple[Condition, ...]:
        """The condition that α is on this side of α_c, which is where E = α."""
        sides = (self.complexity, fickle_share(self.complexity))
        return () if self.above is None else (sides if self.above else sides[::-1],)

    def known(self) -> dict[str, float]:
        """All that the parameters fix, as floats."""
        sizes = {"N": self.point.N, "alpha": self.alpha}
        return {name: float(x) for name, x in sizes.items() if x} | self.point.approximate()

    def clipped(self) -> transition.Clipped | None:
        """The solution above α_c, if that is where the point lies."""
        return transition.at_alpha(float(self.alpha or 0), FLOATS) if self.above else None

    def bath(self) -> below_transition.Bath | None:
        """The solution below α_c, if the parameters fix one."""
        known = self.known()
        if self.step:
            diversity = known.get("rho")
        else:  # ρ/N
            diversity = 2 / (FLOATS.of.pi * known["Delta"] ** 2) if "Delta" in known else None
        if self.point.name and not self.point.value:
            diversity = 0
        if self.alpha is None or self.above or diversity is None:
            return None
        return below_transition.solve(self.alpha, Fraction(diversity), self.step)


@cache
def _variance(complexity: sp.Expr, step: bool, above: bool | None) -> sp.Expr:
    if not above:
        return mean_field(complexity, rho) if step else mean_field_linear(complexity, rho / N)
    # H + (1 − Q)/8, with 1 + Q = α/z².
    E = fickle_share(complexity)
    return sp.Rational(1, 4) - E * (2 * complexity - E) / (8 * complexity * z(complexity) ** 2)


@cache
def _limits(complexity: sp.Expr, step: bool, above: bool | None) -> dict[str, sp.Expr]:
    limits: dict[str, sp.Expr] = {}
    if step and not above:
        # The scaling regime at large D. Its f is linear in 1/D, so two values of D give the limit.
        hop = 2 * scaling.f(rho, 4) - scaling.f(rho, 2)
        limits["alpha -> 0"] = sp.expand(hop.doit(), mul=True, deep=False) / (2 * sp.pi * rho)
    if above is False:
        # β grows without bound, so u is a clipped Gaussian, with E = α; and σ²/N = (1 − Q)/8.
        y = sp.erfinv(complexity)
        edge = sp.exp(-(y**2)) / (sp.sqrt(sp.pi) * y)
        limits["rho -> oo"] = complexity / 8 - complexity / (16 * y**2) + edge / 8
    else:
        limits["alpha -> oo"] = sp.Rational(1, 4)
    return limits


def variance(m: int | None, point: Point, payoff: str = "step") -> Derivation[Setting]:
    asked = Setting(m, point, payoff == "step")
    above = asked.above
    expr = _variance(asked.complexity, asked.step, above)
    requires = asked.phase if above else ()
    if point.name and not point.value and point.N is None and not above:
        # Then N is not needed to find ρ.
        expr, requires = expr.xreplace({rho: sp.S.Zero}), ((sp.S.Zero, rho),)
    return Derivation(expr, asked, _limits(asked.complexity, asked.step, above), requires=requires)


@cache
def _predictability(complexity: sp.Expr, above: bool | None) -> sp.Expr:
    if above is False:
        return sp.S.Zero
    surplus = complexity - fickle_share(complexity)
    return (surplus if above else sp.Max(0, surplus)) ** 2 / (8 * complexity * z(complexity) ** 2)


def predictability(m: int | None, point: Point, payoff: str = "step") -> Derivation[Setting]:
    asked = Setting(m, point, payoff == "step")
    above = asked.above
    limits = {} if above is False else {"alpha -> oo": sp.Rational(1, 8)}
    return Derivation(_predictability(asked.complexity, above), asked, limits, requires=asked.phase)


def fickle(m: int | None, point: Point, payoff: str = "step") -> Derivation[Setting]:
    """Above the transition only."""
    asked = Setting(m, point, payoff == "step")
    share = fickle_share(asked.complexity)
    return Derivation(
        share, asked, {"alpha -> oo": sp.S.One}, requires=((asked.complexity, share),)
    )
