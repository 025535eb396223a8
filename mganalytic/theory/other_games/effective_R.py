"""A game enters the scaling and kinetic regimes only through its mean step.

So it acts as the paper's game does at the effective R whose step √(2/πR) is the same. With other
biases that step is p(1). With s strategies it is e·√(s/R), where e is the mean of the greatest of s
unit Gaussians. The paper does not solve these games.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.game.rules import Rules
from mganalytic.inputs.limits import MAX_SOLVED_DIGITS
from mganalytic.symbolic.arithmetic import arithmetic, fraction
from mganalytic.symbolic.solved import SPARE_BITS, Solved
from mganalytic.symbolic.symbols import Delta, N, R, rho
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.other_games import other_biases
from mganalytic.theory.other_games.other_biases import BiasChance

_LARGEST_R = 10**200  # past this a variance could overflow a float


class greatest_gaussian(Solved):
    """e(s) is the mean of the greatest of s unit Gaussians.

    By parts, e = s(s − 1) ∫ φ² Ψ^(s − 2), with φ and Ψ the normal density and distribution
    function.

    >>> greatest_gaussian(3), greatest_gaussian(4).evalf(8)
    (3/(2*sqrt(pi)), 1.0293754)
    """

    is_positive = True
    letter, latex_letter, most_digits = "e", "e_", MAX_SOLVED_DIGITS

    @classmethod
    def eval(cls, s: Any) -> sp.Expr | None:
        # Ψ − 1/2 is odd, so up to its first power Ψ counts as 1/2.
        return s * (s - 1) / (2 ** (s - 1) * sp.sqrt(sp.pi)) if s in (2, 3) else None

    @classmethod
    @lru_cache(maxsize=16)
    def solve(cls, bits: int, strategies: Fraction) -> Fraction:
        """Integrate by the trapezoid rule. mpmath's `quad` took ten times as long at s ≤ 8."""
        s = round(strategies)
        with arithmetic(bits + SPARE_BITS) as ctx:
            # Off the real axis the integrand grows by at most exp(s·y²/2), which bounds the error.
            safe = math.pi * math.sqrt(2 / (s * (ctx.prec + 2) * math.log(2)))
            spacing = ctx.convert(max(safe, 2 / ctx.prec))
            reach = int(ctx.sqrt(ctx.prec + 20) / spacing)
            xs = (n * spacing for n in range(-reach, reach))
            terms = (ctx.exp(-x * x) * (ctx.erfc(-x / ctx.sqrt(2)) / 2) ** (s - 2) for x in xs)
            return fraction(s * (s - 1) * ctx.fsum(terms) * spacing / (2 * ctx.pi))


@lru_cache(maxsize=16)
def effective_R(rules: Rules) -> sp.Expr:
    """Return the effective R: 2R/(π s e²) for s strategies, and 2/(π p(1)²) for other biases.

    >>> effective_R(Rules(s=3))
    8*R/27
    """
    if rules.s > 2:
        return 2 * R / (sp.pi * rules.s * greatest_gaussian(rules.s) ** 2)
    return 2 / (sp.pi * other_biases.chance(rules.bias, 1) ** 2)


@lru_cache(maxsize=16)
def _in_floats(rules: Rules) -> Any:
    return sp.lambdify(R, effective_R(rules), "math", docstring_limit=0)


@lru_cache(maxsize=16)
def has_steps(rules: Rules) -> bool:
    """Return False if the user's own chance of ω = ±1 is so small that floats cannot follow it."""
    return isinstance(rules.bias, str) or bool(effective_R(rules) <= _LARGEST_R)


def effective_point(rules: Rules, point: Point) -> Point:
    """Return the point at which the paper's game takes the same steps, to a float's precision."""
    if rules.s > 2:
        scale = _in_floats(rules)(1.0) ** (-0.5 if point.name == "Delta" else 1)
        return replace(point, value=point.value * Fraction(scale))
    if point.name != "R" or not has_steps(rules):
        return Point(point.N)
    return replace(point, value=Fraction(_in_floats(rules)(float(point.value))))


class Rescaled(NamedTuple):
    """The working is the game's `rules`, and the result for the paper's game that was rescaled."""

    rules: Rules
    papers: Derivation[Any]


@lru_cache(maxsize=256)
def _at_effective(expr: sp.Expr, rules: Rules) -> sp.Expr:
    """Return one of the paper's formulas with R, ρ and Δ replaced by their effective values.

    With other biases, the multinomial part of the formula takes the law's own chances instead.
    """
    wider = effective_R(rules)
    if rules.s > 2:
        return expr.xreplace({R: wider, rho: rho * wider / R, Delta: Delta / sp.sqrt(wider / R)})
    expr = other_biases.with_law(other_biases.in_chances(expr), rules.bias)
    step = other_biases.chance(rules.bias, 1)
    return expr.xreplace(
        {x: x for x in expr.atoms(BiasChance)} | {R: wider, rho: wider / N, Delta: N * step}
    )


def rescaled(papers: Derivation[Any], rules: Rules) -> Derivation[Rescaled]:
    """Derive another game's result from the paper's, which was derived at the effective point."""
    limits = papers.limits if rules.s > 2 else {}
    return Derivation(
        _at_effective(papers.expr, rules),
        Rescaled(rules, papers),
        {where: _at_effective(limit, rules) for where, limit in limits.items()},
        calibrated=papers.calibrated,
        remainder=papers.remainder and _at_effective(papers.remainder, rules),
        whole=papers.whole and rescaled(papers.whole, rules),
        requires=tuple(
            (_at_effective(x, rules), _at_effective(y, rules)) for x, y in papers.requires
        ),
    )
