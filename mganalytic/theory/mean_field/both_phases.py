"""The mean field gives the quantities at any memory, for large N and D at a fixed α = D/N.

The paper leaves general m open in Sec. IX. The equations are in `below_transition`, and in
`transition` for the phase above.
"""

import math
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
class FieldPoint:
    """A field point is the memory, parameters and payoff at which the mean field is asked for.

    Without a memory, α is a parameter by itself. `step` is false for the linear payoff.
    """

    m: int | None
    point: Point
    step: bool

    @property
    def complexity(self) -> sp.Expr:
        """Return α as the formulas write it."""
        return alpha if self.m is None else 2**self.m / N

    @property
    def alpha(self) -> Fraction | None:
        """Return the value of α, if the parameters fix it."""
        if self.m is None or self.point.N is None:
            return self.point.alpha
        return Fraction(2**self.m, self.point.N)

    @property
    def above(self) -> bool | None:
        """Return whether α > α_c, or None if α is not fixed."""
        return None if self.alpha is None else transition.is_above(self.alpha)

    @property
    def phase(self) -> tuple[Condition, ...]:
        """Return the condition that α stays on this side of α_c, the point where E = α."""
        sides = (self.complexity, fickle_share(self.complexity))
        return () if self.above is None else (sides if self.above else sides[::-1],)

    def known(self) -> dict[str, float]:
        """Return those of N, α, R, ρ and Δ that the parameters fix, as floats."""
        sizes = {"N": self.point.N, "alpha": self.alpha}
        return {name: float(x) for name, x in sizes.items() if x} | self.point.approximate()

    def clipped(self) -> transition.Clipped | None:
        """Return the solution above α_c, or None if the point does not lie there."""
        return transition.at_alpha(float(self.alpha or 0), FLOATS) if self.above else None

    def bath(self) -> below_transition.Bath | None:
        """Return the solution below α_c, or None if the parameters do not fix one."""
        known = self.known()
        if self.step:
            diversity = known.get("rho")
        else:  # ρ/N
            diversity = 2 / (math.pi * known["Delta"] ** 2) if "Delta" in known else None
        if self.point.name and not self.point.value:
            diversity = 0
        if self.alpha is None or self.above or diversity is None:
            return None
        return below_transition.solve(self.alpha, Fraction(diversity), self.step)


@cache
def _limits(complexity: sp.Expr, step: bool, above: bool | None) -> dict[str, sp.Expr]:
    """Return the limits of σ²/N that can be reached from this side of the transition."""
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


def variance(m: int | None, point: Point, payoff: str = "step") -> Derivation[FieldPoint]:
    """Derive σ²/N, which is P/4β below the transition and H + (1 − Q)/8 above it."""
    asked = FieldPoint(m, point, payoff == "step")
    a, above = asked.complexity, asked.above
    limits = _limits(a, asked.step, above)
    if above:  # with 1 + Q = α/z²
        E = fickle_share(a)
        expr = sp.Rational(1, 4) - E * (2 * a - E) / (8 * a * z(a) ** 2)
        return Derivation(expr, asked, limits, requires=asked.phase)
    expr = mean_field(a, rho) if asked.step else mean_field_linear(a, rho / N)
    if point.name and not point.value and point.N is None:  # R = 0 needs no N to give ρ = 0
        zero = sp.S.Zero
        return Derivation(expr.xreplace({rho: zero}), asked, limits, requires=((zero, rho),))
    return Derivation(expr, asked, limits)


def predictability(m: int | None, point: Point, payoff: str = "step") -> Derivation[FieldPoint]:
    """Derive H, which is 0 below the transition and (α − E)²/8αz² above it."""
    asked = FieldPoint(m, point, payoff == "step")
    if asked.above is False:
        return Derivation(sp.S.Zero, asked, requires=asked.phase)
    a = asked.complexity
    surplus = a - fickle_share(a) if asked.above else sp.Max(0, a - fickle_share(a))
    limits = {"alpha -> oo": sp.Rational(1, 8)}
    return Derivation(surplus**2 / (8 * a * z(a) ** 2), asked, limits, requires=asked.phase)


def fickle(m: int | None, point: Point, payoff: str = "step") -> Derivation[FieldPoint]:
    """Derive the fickle fraction E = erf(z/√2), which holds only above the transition."""
    asked = FieldPoint(m, point, payoff == "step")
    a = asked.complexity
    E = fickle_share(a)
    return Derivation(E, asked, {"alpha -> oo": sp.S.One}, requires=((a, E),))
