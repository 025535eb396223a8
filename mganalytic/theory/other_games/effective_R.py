"""A game enters the scaling and kinetic regimes only through its mean step.

So it acts as the paper's game does at the effective R whose step √(2/πR) is the same. With other
biases that step is p(1). With s strategies it is e·√(s/R), where e is the mean of the greatest of s
unit Gaussians.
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
from mganalytic.symbolic.arithmetic import arithmetic, exactly
from mganalytic.symbolic.binomials import c
from mganalytic.symbolic.solved import SPARE_BITS, Solved
from mganalytic.symbolic.symbols import Delta, N, R, rho
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.other_games import other_biases
from mganalytic.theory.other_games.other_biases import Law


@lru_cache(maxsize=16)
def _greatest(bits: int, s: int) -> Fraction:
    """By parts, e = s(s − 1) ∫ φ² Ψ^(s − 2), which the trapezoid rule finds geometrically."""
    with arithmetic(bits + SPARE_BITS) as numbers:
        # Off the real axis the integrand grows by at most exp(s·y²/2), which bounds the error.
        safe = math.pi * math.sqrt(2 / (s * (numbers.bits + 2) * math.log(2)))
        of, spacing = numbers.of, numbers.number(Fraction(max(safe, 2 / numbers.bits)))
        reach = int(of.sqrt(numbers.bits + 20) / spacing)
        xs = (n * spacing for n in range(-reach, reach))
        total = of.fsum(of.exp(-x * x) * (of.erfc(-x / of.sqrt(2)) / 2) ** (s - 2) for x in xs)
        return exactly(s * (s - 1) * total * spacing / (2 * of.pi))


class greatest_gaussian(Solved):
    """The mean of the greatest of s unit Gaussians.

    >>> greatest_gaussian(3), greatest_gaussian(4).evalf(8)
    (3/(2*sqrt(pi)), 1.0293754)
    """

    is_positive = True
    letter, latex_letter, most_digits = "e", "e_", MAX_SOLVED_DIGITS

    @classmethod
    def eval(cls, *arguments: Any) -> sp.Expr | None:
        # Ψ − 1/2 is odd, so up to its first power Ψ counts as 1/2.
        (s,) = arguments
        return s * (s - 1) / (2 ** (s - 1) * sp.sqrt(sp.pi)) if s in (2, 3) else None

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        return _greatest(bits, round(arguments[0]))


@lru_cache(maxsize=16)
def effective_R(rules: Rules) -> sp.Expr:
    """
    >>> effective_R(Rules(s=3))
    8*R/27
    """
    if rules.s > 2:
        return 2 * R / (sp.pi * rules.s * greatest_gaussian(rules.s) ** 2)
    return 2 / (sp.pi * other_biases.chance(rules.bias, 1) ** 2)


@lru_cache(maxsize=16)
def _in_floats(rules: Rules) -> Any:
    return sp.lambdify(R, effective_R(rules), "math", docstring_limit=0)


def effective_point(rules: Rules, point: Point) -> Point:
    """Where the paper's game takes the same steps; close enough to judge a range by."""
    if rules.s > 2:
        scale = _in_floats(rules)(1.0) ** (-0.5 if point.name == "Delta" else 1)
        return replace(point, value=point.value * Fraction(scale))
    if point.name != "R":
        return Point(point.N)
    return replace(point, value=Fraction(_in_floats(rules)(float(point.value))))


class Rescaled(NamedTuple):
    """The paper's result, and the same with its multinomial part `in_chances` of any law."""

    rules: Rules
    papers: Derivation[Any]
    in_chances: sp.Expr | None


@lru_cache(maxsize=256)
def _at_effective(expr: sp.Expr, rules: Rules) -> sp.Expr:
    wider = effective_R(rules)
    if rules.s > 2:
        return expr.xreplace({R: wider, rho: rho * wider / R, Delta: Delta / sp.sqrt(wider / R)})
    if expr.has(c):
        expr = other_biases.with_law(other_biases.in_chances(expr), rules.bias)
    step = other_biases.chance(rules.bias, 1)
    return expr.xreplace(
        {x: x for x in expr.atoms(Law)} | {R: wider, rho: wider / N, Delta: N * step}
    )


def rescaled(papers: Derivation[Any], rules: Rules) -> Derivation[Rescaled]:
    """`papers` must have been derived at the effective point."""
    relawed = rules.s == 2 and papers.expr.has(c)
    limits = papers.limits if rules.s > 2 else {}
    return Derivation(
        _at_effective(papers.expr, rules),
        Rescaled(rules, papers, other_biases.in_chances(papers.expr) if relawed else None),
        {where: _at_effective(limit, rules) for where, limit in limits.items()},
        calibrated=papers.calibrated,
        remainder=papers.remainder and _at_effective(papers.remainder, rules),
        whole=papers.whole and rescaled(papers.whole, rules),
        requires=tuple(
            (_at_effective(x, rules), _at_effective(y, rules)) for x, y in papers.requires
        ),
    )
