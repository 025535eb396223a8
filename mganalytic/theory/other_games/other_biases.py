"""The chances p(ω) of other laws of bias, and the multinomial formulas written in them.

An agent's two strategies are drawn alike, so ω and −ω are the same to her: any law acts as its
symmetric part.
"""

from functools import lru_cache
from math import comb
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.biases import Bias, uniform_count
from mganalytic.symbolic.arithmetic import Context, Real
from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.symbols import R, rational
from mganalytic.symbolic.unfolding import Unfolding
from mganalytic.theory.derivation import Derivation


class Law(Unfolding):
    """At R, the chance of an odd bias ω > 0."""

    is_nonnegative = smooth_at_zero = True
    letter, latex_letter, shown = "p", "p_", slice(1, 2)

    @classmethod
    def for_doubles(cls, *arguments: Any) -> sp.Expr | None:
        return cls.spelled(*arguments)


class gaussian_p(Law):
    """ω is the odd number nearest to a Gaussian of variance R."""

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr:
        R, omega = arguments
        return (sp.erf((omega + 1) / sp.sqrt(2 * R)) - sp.erf((omega - 1) / sp.sqrt(2 * R))) / 2

    @classmethod
    def numeric(cls, ctx: Context, *arguments: Any) -> Real:
        R, omega = arguments
        low, high = ((omega + side) / ctx.sqrt(2 * R) for side in (-1, 1))
        return (ctx.erf(high) - ctx.erf(low) if low < 1 else ctx.erfc(low) - ctx.erfc(high)) / 2


class uniform_p(Law):
    """
    >>> uniform_p(5, 3), uniform_p(5, 5)
    (1/4, 0)
    """

    @classmethod
    def eval(cls, *arguments: Any) -> sp.Expr | None:
        if all(x.is_Rational and x > 0 for x in arguments):
            return cls.spelled(*arguments)
        return super().eval(*arguments)

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr:
        R, omega = arguments
        values = 2 * sp.floor((sp.sqrt(3 * R + 1) + 1) / 2)
        return sp.Min(1, sp.Max(0, values - omega)) / values

    @classmethod
    def numeric(cls, ctx: Context, *arguments: Any) -> Real:
        R, omega = arguments
        values = uniform_count(R)
        return ctx.mpf(int(omega < values)) / values


LAWS: dict[Bias, type[Unfolding]] = {"binomial": p, "gaussian": gaussian_p, "uniform": uniform_p}


def chance(bias: Bias, omega: int) -> sp.Expr:
    if isinstance(bias, str):
        return LAWS[bias](R, omega)
    return sp.Add(*(rational(share) for x, share in bias if abs(x) == omega)) / 2


def central(n: int) -> sp.Expr:
    """c(R + 1 + 2n) is the chance that ω and n other states' scores add up to 1. Here, in p(ω).

    >>> central(1)
    3*p(R, 1)/4 + p(R, 3)/4
    """
    return sp.Add(*(comb(2 * n, n + j) * p(R, abs(2 * j + 1)) for j in range(-n, n + 1))) / 4**n


@lru_cache(maxsize=64)
def in_chances(expr: sp.Expr) -> sp.Expr:
    """A formula for binomial biases, with each c replaced. A quadratic form is multiplied out."""
    forms = (x for x in expr.atoms(sp.Add) if x.has(c) and x.free_symbols == {R})
    centrals = {x: central(int(x.args[0] - R) // 2) for x in expr.atoms(c)}
    ring, *_ = sp.ring(
        sorted(set().union(*(x.atoms(p) for x in centrals.values())), key=str), sp.QQ
    )
    return expr.xreplace({x: sp.factor_terms(ring(x.xreplace(centrals)).as_expr()) for x in forms})


def with_law(expr: sp.Expr, bias: Bias) -> sp.Expr:
    return expr.xreplace({x: chance(bias, int(x.args[1])) for x in expr.atoms(p)})


class Relawed(NamedTuple):
    """The result for `binomial` biases, and the same `in_chances` for any."""

    binomial: Derivation[Any]
    in_chances: sp.Expr
    bias: Bias


def multinomial(binomial: Derivation[Any], bias: Bias) -> Derivation[Relawed]:
    """The walks do not depend on the law, as long as some agents have ω = ±1."""
    general = in_chances(binomial.expr) if binomial.expr.has(c) else binomial.expr
    return Derivation(with_law(general, bias), Relawed(binomial, general, bias))
