"""With an exogenous history the multinomial variance has a closed form at any memory.

The paper does not have it. The state is drawn at random at each step, so each component of k is 0
or ±1 with even odds, whatever the others are. By Eq. (25) the historical A is its k times C = c(R +
1 + 2j), where j of the other D − 1 components are not 0.
"""

from functools import cache
from itertools import count
from math import comb, isqrt
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.symbolic.arithmetic import Context, Real
from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.gaussian_sums import add_up
from mganalytic.symbolic.symbols import STEP, N, R, in_terms_of, rho
from mganalytic.symbolic.unfolding import Unfolding
from mganalytic.theory.derivation import Derivation

_MOST_WRITTEN = 8  # states, for which the means are written out
_MOST_EXACT = 1024  # states, for which they are added up as fractions


def _written(R: Any, D: int, power: int) -> sp.Expr:
    """Return the mean of a power of C, written out as a sum over j."""
    return sp.Add(*(comb(D - 1, j) * c(R + 1 + 2 * j) ** power for j in range(D))) / 2 ** (D - 1)


class mean_c(Unfolding):
    """ψ(R, D, n) is the mean of Cⁿ, where j counts the heads of D − 1 fair coins.

    >>> mean_c(1, 2, 1)
    7/16
    """

    is_positive = smooth_at_zero = True
    letter, latex_letter, shown = "ψ", r"\psi_", slice(2, 3)

    @classmethod
    def eval(cls, R: Any, D: Any, power: Any) -> sp.Expr | None:
        if R.is_Integer and R % 2 and 0 < R + 2 * D <= 2 * _MOST_EXACT + 1:
            return _written(R, int(D), int(power))
        return super().eval(R, D, power)

    @classmethod
    def spelled(cls, R: Any, D: Any, power: Any) -> sp.Expr | None:
        j = sp.Symbol("j", integer=True, nonnegative=True)
        term = c.portable(R + 1 + 2 * j) ** power * sp.binomial(D - 1, j)
        return sp.Sum(term, (j, 0, D - 1)) / 2 ** (D - 1) if D <= _MOST_EXACT else None

    @classmethod
    def asymptote(cls, x: sp.Symbol, large: bool, order: int, D: Any, power: Any) -> sp.Expr:
        if order > 1:
            raise NotImplementedError(f"only the leading term of {cls} is known")
        return STEP.xreplace({R: x}) ** power

    @classmethod
    def numeric(cls, ctx: Context, R: Real, D: Real, power: Real) -> Real:
        # The terms are as smooth as a Gaussian, so where it is wide a few stand for the rest.
        stride = max(1, isqrt(int(D) // ctx.prec) // 2)

        def term(omega: int) -> Real:
            return p.numeric(ctx, D - 1, omega) * c.numeric(ctx, R + D + omega) ** power

        pairs = (term(x) + term(-x) for x in count(stride, 2 * stride))
        return stride * add_up(ctx, ctx.zero, pairs)


class Coins(NamedTuple):
    """The working is that of D − 1 fair coins, and needs only the memory."""

    m: int


@cache
def variance(m: int) -> Derivation[Coins]:
    """Derive σ²/N = N (E[C²]/8 − E[C]²/16D), by Eq. (10).

    ⟨A²⟩ is half the mean of C². ⟨A⟩ is half the mean of C, times the mean of D random signs.
    """
    D = 2**m

    def from_means(first: sp.Expr, second: sp.Expr) -> sp.Expr:
        return (second / 2 - (first / 2) ** 2 / D) / 4

    if D <= _MOST_WRITTEN:
        content, whole = sp.expand(from_means(_written(R, D, 1), _written(R, D, 2))).primitive()
    else:
        content, whole = from_means(mean_c(R, D, 1), mean_c(R, D, 2)).primitive()
    limit = in_terms_of(N * from_means(STEP, STEP**2), rho)
    return Derivation(sp.Mul(content, N, whole), Coins(m), {"R -> oo": limit})
