"""This module derives the mean position and the mean steps at given payoffs (Sec. II).

The paper's integrals, Eqs. (22) to (24), count the agents with each bias ω. So we keep them as
exact combinations of the chances p(ω) of the biases. Chebyshev's polynomials turn those into
combinations of the paper's c(R + j).
"""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise

import sympy as sp

from mganalytic.game.strategies import Vector
from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.symbols import STEP, R

MOST_TERMS = 2000

# Maps ω > 0 to the coefficient of p(ω), in units of 1/4^D.
Combination = Counter[int]


class TooManyTermsError(OverflowError):
    """A formula would have more than about `MOST_TERMS` terms."""


def _offsets(others: Vector) -> Counter[int]:
    """Return how many ordered pairs of strategies give each k·d, summed over the `others` of k."""
    pairs = Counter({0: 1})
    for k in others:
        spread: Counter[int] = Counter()
        for offset, count in pairs.items():
            for d, ways in ((-1, 1), (0, 2), (1, 1)):
                spread[offset + d * k] += count * ways
        pairs = spread
        if len(pairs) > 4 * MOST_TERMS:
            raise TooManyTermsError
    return pairs


def mean_position(k: Vector, state: int, widest_bias: int | None = None) -> Combination:
    """Return ⟨A(t) − A(0)⟩ along one state, Eq. (23), as a combination of the p(ω).

    Agents with d = 1 and d = −1 in that state cancel, unless |ω + 2·offset| < 2|k|, where the
    offset is k·d over the other states. Biases past `widest_bias` have no agents, and are left out.
    """
    own, sign = abs(k[state]), 1 if k[state] > 0 else -1
    edges: Counter[int] = Counter()
    for offset, count in _offsets(k[:state] + k[state + 1 :]).items():
        # The offsets are symmetric, so the biases ω > 0 can stand for both signs.
        low, high = max(1, 2 * (offset - own) + 1), 2 * (offset + own) + 1
        high = high if widest_bias is None else min(high, widest_bias + 2)
        if low < high:
            edges[low] += 4 * sign * count
            edges[high] -= 4 * sign * count
    position: Combination = Counter()
    level = 0
    for low, high in pairwise(sorted(edges)):
        level += edges[low]
        if level:
            if len(position) + (high - low) // 2 > MOST_TERMS:
                raise TooManyTermsError
            position.update(dict.fromkeys(range(low, high, 2), level))
    return position


def mean_step(k: Vector, mu: int, bit: int, state: int, widest_bias: int | None) -> Combination:
    """Return the mean step along `state` when `mu` is historical and `bit` wins.

    This is Eq. (22) if the two states are the same, and otherwise Eq. (24). Both are taken as
    differences of Eq. (23).
    """
    after = (*k[:mu], k[mu] + 2 * bit - 1, *k[mu + 1 :])
    step = mean_position(after, state, widest_bias)
    step.subtract(mean_position(k, state, widest_bias))
    return step


def in_biases(combination: Mapping[int, int], D: int, bias: sp.Expr = R) -> sp.Expr:
    """Return a combination as a formula in the chances p(R, ω), with `bias` in place of R."""
    return sp.Add(*(sp.Rational(n, 4**D) * p(bias, omega) for omega, n in combination.items() if n))


def in_central_binomials(combination: Mapping[int, int], D: int) -> sp.Expr:
    """Return a combination as a formula in the paper's c(R + j).

    This uses cos ωθ = T_ω(cos θ), and that the mean of cosⁿθ is c(n).

    >>> in_central_binomials(mean_position((1, 1), state=0), D=2)
    c(R + 3)
    """
    powers: Counter[int] = Counter()
    for omega, n in combination.items():
        for (power,), coefficient in sp.chebyshevt_poly(omega, polys=True).terms() if n else ():
            powers[power] += n * int(coefficient)
    return sp.Add(*(sp.Rational(n, 4**D) * c(R + power) for power, n in powers.items()))


def large_R_limit(combination: Mapping[int, int], D: int) -> sp.Expr:
    """Return a combination at large R, where every p(ω) tends to √(2/πR), as in Eq. (28)."""
    return sp.Rational(sum(combination.values()), 4**D) * STEP


def unit_position(k: Vector, state: int) -> sp.Expr:
    """Return the mean A of one state when every component of k is 0 or ±1, by Eq. (25).

    >>> unit_position((1, -1, 0, 1), state=1)
    -c(R + 5)
    """
    others = sum(map(abs, k)) - abs(k[state])
    return k[state] * c(R + 1 + 2 * others)
