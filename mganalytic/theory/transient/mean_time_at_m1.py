"""The mean convergence time at m = 1 is Eq. (68), summed over cells at any ρ.

Summing by parts turns the mean over cells into one sum over products of the Gaussian tails E(k) =
erfc(kh), where h = 1/WIDTH. At large ρ that sum is slow, and the Euler–Maclaurin formula expands it
in powers of h. The first term of the expansion is Eq. (69).
"""

from collections import Counter
from fractions import Fraction
from functools import cache, lru_cache
from itertools import count
from math import comb, factorial
from typing import Any

import sympy as sp

from mganalytic.symbolic.arithmetic import Context, Real
from mganalytic.symbolic.gaussian_sums import Series, Summed, add_up, n
from mganalytic.symbolic.symbols import rational, rho
from mganalytic.theory.starting_position import WIDTH
from mganalytic.theory.transient.time_at_m1 import tail_weights

# The expansion errs by exp(−π² WIDTH²/2) at best. From a width of bits/16 it needs few terms.
_BITS_PER_WIDTH = 16
_SLOPE = -2 / sp.sqrt(sp.pi)  # erfc′(x) is this times exp(−x²)


@cache
def _taylor(power: int) -> sp.Expr:
    """Return the coefficient of x^power in erfc x."""
    return sp.erfc.taylor_term(power, sp.S.One)


@cache
def _half_moment(power: int, rate: int) -> sp.Expr:
    """Return the integral of x^power exp(−rate·x²) over x > 0."""
    half = sp.Rational(power + 1, 2)
    return sp.gamma(half) / (2 * rate**half)


@cache
def _overlap(order: int) -> sp.Expr:
    """Return the integral over x > 0 of erfc times its derivative of this order, by parts."""
    if order == 0:  # erfc″ = −2x erfc′
        return _overlap(2)
    if order == 1:
        return -(_taylor(0) ** 2) / 2
    hermite = sp.hermite_poly(order - 2, polys=True)
    inner = sp.Add(*(a * _half_moment(power, 2) for (power,), a in hermite.terms()))
    at_zero = _taylor(0) * _taylor(order - 1) * factorial(order - 1)
    return sp.expand(-at_zero - (-1) ** order * _SLOPE**2 * inner)


@cache
def _zeta(power: int) -> Fraction:
    """Return ζ(−power), which the Euler–Maclaurin formula puts for the sum of k^power."""
    return Fraction(*map(int, sp.zeta(-power).as_numer_denom()))


def _single(power: int) -> sp.Expr:
    """Return the coefficient of h^power in the sum of E(k)."""
    return -_SLOPE * _half_moment(1, 1) if power == -1 else _taylor(power) * rational(_zeta(power))


def _paired(power: int, lag: int) -> sp.Expr:
    """Return the coefficient of h^power in the sum of E(k) E(k − lag)."""
    terms = [(-lag) ** (power + 1) * _overlap(power + 1) / factorial(power + 1)]
    for j in range(power + 1):
        if both := _taylor(power - j) * _taylor(j):
            sums = (comb(j, i) * (-lag) ** i * _zeta(power - i) for i in range(j + 1))
            terms.append(both * rational(sum(sums)))
    return sp.Add(*terms)


@cache
def _coefficient(power: int) -> sp.Expr:
    """Return the coefficient of h^power in the mean time; the powers start at −1."""
    weights, terms = tail_weights(), []
    for i in range(power + 2):
        fixed = sum(w * j**i for j, w in weights.fixed.items())
        terms.append(rational(fixed) * _taylor(i) * _single(power - i))
    for i in range(power + 1):
        first = sum(w * j**i * k ** (power - i) for (j, k), w in weights.first.items())
        terms.append(rational(first) * _taylor(i) * _taylor(power - i))
    terms += [rational(w) * _paired(power, lag) for lag, w in weights.lagging.items()]
    return sp.expand(sp.Add(*terms))


@lru_cache(maxsize=1024)
def _term(ctx: Context, bits: int, power: int, order: int) -> Real:
    """Return the factor of ρ^(−power/2 − order) in the mean time's derivative of this order."""
    exact = _coefficient(power) * (sp.sqrt(rho) / WIDTH) ** power
    return ctx.convert((exact * sp.ff(-sp.S.Half * power, order)).evalf(ctx.dps + 5))


class tau(Summed):
    """tau(ρ) is the mean convergence time at m = 1."""

    latex_letter = r"\bar\tau"
    large_from = sp.Integer(5)
    double_terms = 26

    @classmethod
    @cache
    def series_at(cls, large: bool) -> Series:
        """Return the sum over the tails, which converges at every ρ but slowly at large ρ."""
        weights = tail_weights()

        def tail(k: Any) -> sp.Expr:
            return sp.erfc(k / WIDTH)

        beside: Counter[Any] = Counter(weights.fixed)
        beside.update({n - lag: w for lag, w in weights.lagging.items()})
        head = sp.Add(*(rational(w) * tail(j) * tail(k) for (j, k), w in weights.first.items()))
        return Series(head, tail(n) * sp.Add(*(rational(w) * tail(j) for j, w in beside.items())))

    @classmethod
    def numeric_rate(cls, ctx: Context, arguments: tuple[Real, ...], orders: list[int]) -> Real:
        """Return a derivative by the sum over the tails, or at large ρ by the expansion in h."""
        (diversity,), (order,) = arguments, orders
        if ctx.pi * diversity < max(4, ctx.prec / _BITS_PER_WIDTH + order) ** 2:
            return super().numeric_rate(ctx, arguments, orders)
        step = 1 / ctx.sqrt(diversity)
        terms = (_term(ctx, ctx.prec, k, order) * step**k for k in count(-1))
        # In pairs, since a single coefficient may vanish.
        pairs = (one + other for one, other in zip(terms, terms, strict=False))
        return add_up(ctx, ctx.zero, pairs) / diversity**order

    @classmethod
    def truncated(cls, large: bool, terms: int) -> sp.Expr:
        """Return the first terms of the sum over the tails, or at large ρ of the expansion."""
        if large:
            return cls.asymptote(rho, large, terms // 2).evalf(17)
        return super().truncated(large, terms)

    @classmethod
    def asymptote(cls, x: sp.Symbol, large: bool, order: int, *rest: Any) -> sp.Expr:
        """Return the mean time in powers of x, for small or for large x."""
        if not large:
            return super().asymptote(x, large, order)
        width = WIDTH.xreplace({rho: x})
        unit = width / sp.sqrt(x)
        factors = {k: sp.expand(_coefficient(k) / unit**k) for k in range(-1, 2 * order)}
        return sp.Add(*(factor / sp.sqrt(x) ** k for k, factor in factors.items()))

    @classmethod
    def exponentials(cls, large: bool, *arguments: Any) -> sp.Tuple | None:
        """Return the exponentially small terms at small ρ; at large ρ they are not known."""
        return None if large else super().exponentials(large, *arguments)

    def infimum(self) -> sp.Expr:
        """Return the least mean time, which is the multinomial 3/4."""
        return tau(0)
