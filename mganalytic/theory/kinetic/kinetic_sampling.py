"""This module derives the variance and the fickle fraction at ρ ~ N (Secs. V and VI).

A state whose gap is G has G/2 positions at which its steps reverse the sign of N·A. The paper takes
all positions to be equally likely, so an attractor's chance is its Poisson probability times ΠG,
the product of its gaps, Eq. (37). `classes` defines the gaps.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import sympy as sp

from mganalytic.game.sequences import conjugacy_classes
from mganalytic.symbolic.symbols import Delta, N, R, in_terms_of, rho
from mganalytic.theory.derivation import Derivation, Sequences
from mganalytic.theory.kinetic.classes import POLYNOMIALS, gap_names
from mganalytic.theory.kinetic.poisson import Factors, poisson_means


@dataclass(frozen=True)
class AttractorAverage:
    """This holds the numerator and the denominator of Eq. (38), ⟨X⟩_att = ⟨X ΠG⟩_Poi/⟨ΠG⟩_Poi."""

    m: int
    method: str
    sequences: Sequences
    numerator: sp.Expr
    weight: sp.Expr

    @property
    def average(self) -> sp.Expr:
        """Return the attractor average, which is the numerator over the weight."""
        return self.numerator / self.weight


@cache
def variance(m: int, method: str = "midpoint") -> Derivation[AttractorAverage]:
    """Return σ²/N in the kinetic sampling regime: Eq. (46) at m = 1, and Eq. (56) at m = 2.

        σ²/N = (7⟨ΣG²⟩_att − 8)/192N      at m = 1, which is Eq. (45),
        σ²/N = (5⟨ΣG²⟩_att − 16)/256N     at m = 2, which is Eq. (47),
        ⟨ΣG²⟩_att = ⟨ΣG² ΠG⟩_Poi/⟨ΠG⟩_Poi   over the D gaps G, as in Eqs. (38) and (48).

    This assumes large R and N, attractors of period 2D, that all their positions are equally
    likely, and no waiting. The paper's "midpoint" method also assumes that the two steps of a state
    share their midpoint, which is exact only at m = 1. The "counted" method and m = 3 are ours.

    Eq. (56) is printed with fractions in its coefficients, which are cleared here: its numerator
    and its denominator are both multiplied by 64.

    >>> variance(1).expr
    (14*Delta**3 + 105*Delta**2 + 132*Delta + 24)/(96*N*(2*Delta + 1))
    >>> sp.numer(variance(2).expr)
    10240*Delta**5 + 107520*Delta**4 + 305408*Delta**3 + 272061*Delta**2 + 60664*Delta + 1088
    >>> sp.denom(variance(2).expr)
    1024*N*(128*Delta**3 + 336*Delta**2 + 169*Delta + 8)
    """
    D = 2**m
    squares = attractor_average(m, method, [(G, G) for G in gap_names(D)])  # G₀² + G₁² + ...
    sigma_squared = variance_from_gaps(D, squares.average)
    expr = in_lowest_terms(sigma_squared, factor=1 / N)
    return Derivation(expr, squares, _limits(expr, rho))


@cache
def fickle(m: int, method: str = "midpoint") -> Derivation[AttractorAverage]:
    """Return the fraction of fickle agents: Eq. (64) at m = 1, and Eq. (67) at m = 2.

    It is ⟨F⟩_att/N, where F is the number of agents who switch at any step of the period.
    Eq. (65) finds F by inclusion and exclusion over the steps. Our classes do not overlap, so F is
    simply the sum of their counts. The assumptions are those of `variance`, and the numerator and
    the denominator of Eq. (67) are both multiplied by 8.

    >>> fickle(1).expr
    (14*Delta**2 + 39*Delta + 8)/(8*N*(2*Delta + 1))
    >>> sp.numer(fickle(2).expr)
    12416*Delta**4 + 65360*Delta**3 + 80905*Delta**2 + 22408*Delta + 512
    >>> sp.denom(fickle(2).expr)
    64*N*(128*Delta**3 + 336*Delta**2 + 169*Delta + 8)
    """
    agents = attractor_average(m, method, [("F",)])  # one term, with the one factor F
    expr = in_lowest_terms(agents.average, factor=1 / N)
    return Derivation(expr, agents, _limits(expr, R))


def attractor_average(m: int, method: str, terms: Sequence[Factors]) -> AttractorAverage:
    """Return the attractor average of X, the sum of these terms, by Eqs. (38), (48) and (66).

    The list is a sum and each tuple in it is a product, so [("G0", "G0"), ("F",)] is G₀² + F.
    Both Poisson averages include the mean over the attractor sequences. Conjugate sequences give
    the same if X treats all states alike, as it must here, so m ≤ 2 needs only one sequence.

    The weight is N² times Eq. (41) at m = 1. At m = 2 it is N⁴/4 times Eq. (55), which has sums of
    two steps where two of our gaps have their means; the factor cancels from every average.

    >>> attractor_average(2, "midpoint", [("F",)]).weight
    Delta**4 + 21*Delta**3/8 + 169*Delta**2/128 + Delta/16
    """
    sequences, gaps = conjugacy_classes(m), gap_names(2**m)
    one = ()  # the product of no factors
    weight, *weighted_terms = poisson_means(sequences, method, [one, *terms], times=gaps)
    numerator = sum(weighted_terms, POLYNOMIALS.zero)
    listed = Sequences.listed(m, sequences.total())
    return AttractorAverage(m, method, listed, numerator.as_expr(), weight.as_expr())


class Positions(NamedTuple):
    """These are the means of ΣC², ⟨(N·A)²⟩_t and (⟨N·A⟩_t)² over an attractor's positions.

    C is the centre of a state's two values of N·A, and ⟨ ⟩_t is the average over a period.
    """

    scatter: sp.Expr
    mean_square: sp.Expr
    squared_mean: sp.Expr


def scatter(gap_squares: sp.Expr, states: int = 1) -> sp.Expr:
    """Return the mean of ΣC² over the positions of so many states, given their ΣG².

    A state's positive value of N·A is the m_μ = 1, 3, ..., G − 1 of Eq. (44). So C = m_μ − G/2
    takes G/2 values, 2 apart and centred on 0, and their mean square is ((G/2)² − 1)/3.

    At m = 2 a midpoint gap can be odd, and then this count is only approximate. G = 1 even gives a
    negative mean square, which is why the limit 17/128N of Eq. (56) is invalid.
    """
    return (gap_squares / 4 - states) / 3


def over_positions(D: int, gap_squares: sp.Expr) -> Positions:
    """Return the two terms of Eq. (44), times N², averaged over the positions, given ΣG².

    The 2D historical values of N·A are C ± G/2, so ⟨(N·A)²⟩_t = Σ(C² + G²/4)/D, and
    ⟨N·A⟩_t = ΣC/D. The C of different states are independent with mean 0, so on average
    (⟨N·A⟩_t)² = ΣC²/D².
    """
    centres = scatter(gap_squares, D)
    return Positions(
        scatter=centres,
        mean_square=(centres + gap_squares / 4) / D,
        squared_mean=centres / D**2,
    )


def variance_from_gaps(D: int, gap_squares: sp.Expr) -> sp.Expr:
    """Return σ² by Eq. (10), given the attractor average of ΣG²: N times Eq. (45) or (47).

    Eq. (47) is printed with the constant 16 where it should have 16/N²; Eq. (56) is unaffected.

    >>> squares = sp.Symbol("squares")
    >>> sp.factor(variance_from_gaps(2, squares)), sp.factor(variance_from_gaps(4, squares))
    ((7*squares - 8)/192, (5*squares - 16)/256)
    """
    positions = over_positions(D, gap_squares)
    return (positions.mean_square - positions.squared_mean) / 4


def in_lowest_terms(fraction: sp.Expr, factor: sp.Expr = sp.S.One) -> sp.Expr:
    """Return a `factor` times a rational function of Δ, cancelled and with whole coefficients."""
    top, bottom = map(POLYNOMIALS, fraction.as_numer_denom())
    (above, top), (below, bottom) = (side.primitive() for side in top.cancel(bottom))
    return sp.Mul(sp.QQ.to_sympy(above / below), factor, top.as_expr(), 1 / bottom.as_expr())


def leading_term(expr: sp.Expr, large: bool = True) -> sp.Expr:
    """Return the term of a rational function that dominates at large, or at small, Δ.

    >>> leading_term(variance(2).expr), leading_term(variance(2).expr, large=False)
    (5*Delta**2/(64*N), 17/(128*N))
    """
    factor, fraction = expr.as_independent(Delta, as_Add=False)
    sides = (POLYNOMIALS(side).terms() for side in fraction.as_numer_denom())
    ((top,), above), ((bottom,), below) = (max(terms) if large else min(terms) for terms in sides)
    return factor * sp.QQ.to_sympy(above / below) * Delta ** (top - bottom)


def _limits(expr: sp.Expr, diversity: sp.Symbol) -> dict[str, sp.Expr]:
    """Return the limits at large Δ, in the `diversity` of the scaling regime, and at small Δ."""
    return {
        "Delta -> oo": in_terms_of(leading_term(expr), diversity),
        "Delta -> 0": leading_term(expr, large=False),
    }


@cache
def fewest_agents_share(m: int) -> sp.Expr:
    """Return the share of the weight ⟨ΠG⟩_Poi held by the attractors with the fewest agents.

    An attractor with n fickle agents has a weight of order Δⁿ, so this is the share of the lowest
    power of Δ. The gaps are counted. The share is ours, and serves the waiting correction.
    """
    weight = attractor_average(m, "counted", []).weight
    return in_lowest_terms(leading_term(weight, large=False) / weight)
