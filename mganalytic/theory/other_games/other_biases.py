"""The multinomial formulas hold for any law of bias, once they are written in its chances p(ω).

The paper has only the binomial law. An agent's two strategies are drawn alike, so ω and −ω are the
same to her, and any law acts as its symmetric part.
"""

from functools import lru_cache
from math import comb, prod
from typing import Any

import sympy as sp

from mganalytic.game.biases import Bias, uniform_count
from mganalytic.symbolic.arithmetic import Context, Real
from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.symbols import R, rational
from mganalytic.symbolic.unfolding import Unfolding


class BiasChance(Unfolding):
    """A bias chance is the probability p(R, ω) of an odd bias ω > 0 under a named law."""

    is_nonnegative = smooth_at_zero = True
    letter, latex_letter, shown = "p", "p_", slice(1, 2)

    @classmethod
    def for_doubles(cls, *arguments: Any) -> sp.Expr | None:
        return cls.spelled(*arguments)


class gaussian_p(BiasChance):
    """This is the chance that ω is the odd number nearest to a Gaussian of variance R."""

    @classmethod
    def spelled(cls, R: Any, omega: Any) -> sp.Expr:
        return (sp.erf((omega + 1) / sp.sqrt(2 * R)) - sp.erf((omega - 1) / sp.sqrt(2 * R))) / 2

    @classmethod
    def numeric(cls, ctx: Context, R: Real, omega: Real) -> Real:
        low, high = ((omega + side) / ctx.sqrt(2 * R) for side in (-1, 1))
        return (ctx.erf(high) - ctx.erf(low) if low < 1 else ctx.erfc(low) - ctx.erfc(high)) / 2


class uniform_p(BiasChance):
    """This is the chance of ω among about √(3R + 1) equally likely biases ±1, ±3, ...

    >>> uniform_p(5, 3), uniform_p(5, 5)
    (1/4, 0)
    """

    @classmethod
    def eval(cls, *arguments: Any) -> sp.Expr | None:
        if all(x.is_Rational and x > 0 for x in arguments):
            return cls.spelled(*arguments)
        return super().eval(*arguments)

    @classmethod
    def spelled(cls, R: Any, omega: Any) -> sp.Expr:
        values = 2 * sp.floor((sp.sqrt(3 * R + 1) + 1) / 2)
        return sp.Min(1, sp.Max(0, values - omega)) / values

    @classmethod
    def numeric(cls, ctx: Context, R: Real, omega: Real) -> Real:
        values = uniform_count(R)
        return ctx.mpf(int(omega < values)) / values


LAWS: dict[Bias, type[Unfolding]] = {"binomial": p, "gaussian": gaussian_p, "uniform": uniform_p}


def chance(bias: Bias, omega: int) -> sp.Expr:
    """Return p(ω) for an odd ω > 0, under a named law or the user's own."""
    if isinstance(bias, str):
        return LAWS[bias](R, omega)
    return sp.Add(*(rational(share) for x, share in bias if abs(x) == omega)) / 2


@lru_cache(maxsize=64)
def in_chances(expr: sp.Expr) -> sp.Expr:
    """Return a formula with each c written in p(ω), and its quadratic form multiplied out.

    As in Eq. (25), c(R + 1 + 2n) is the chance that ω and the scores from n other states add up
    to 1. For any law that chance is Σ_j 4^−n C(2n, n + j) p(2j + 1).

    >>> in_chances(c(R + 1) + c(R + 3))
    (7*p(R, 1) + p(R, 3))/4
    """
    count = len(expr.atoms(c))
    binomials = sp.ring([c(R + 1 + 2 * n) for n in range(count)], sp.QQ)[0]
    chances, *p_of = sp.ring([p(R, 2 * n + 1) for n in range(count)], sp.QQ)
    centrals = [
        sum(comb(2 * n, n + j) * p_of[abs(2 * j + 1) // 2] for j in range(-n, n + 1)) / 4**n
        for n in range(count)
    ]

    def multiplied_out(form: sp.Expr) -> sp.Expr:
        terms = (a * prod(map(pow, centrals, powers)) for powers, a in binomials(form).terms())
        content, whole = sum(terms, chances.zero).primitive()
        return sp.Mul(sp.Rational(content), whole.as_expr(), evaluate=False)

    forms = (x for x in expr.atoms(sp.Add) if x.has(c) and x.free_symbols == {R})
    return expr.xreplace({form: multiplied_out(form) for form in forms})


def with_law(expr: sp.Expr, bias: Bias) -> sp.Expr:
    """Return a formula with each binomial p(ω) replaced by the chance under another law."""
    return expr.xreplace({x: chance(bias, int(x.args[1])) for x in expr.atoms(p)})
