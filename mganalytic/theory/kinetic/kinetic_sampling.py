"""The kinetic sampling regime, ρ ~ N (Secs. V and VI).

An attractor whose gaps are G has ΠG/2 positions, all taken as equally likely, so an attractor
average is a Poisson average weighted by ΠG and summed over the sequences.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import sympy as sp

from mganalytic.game.sequences import States, conjugacy_classes
from mganalytic.game.strategies import Vector
from mganalytic.progress import track
from mganalytic.symbolic.symbols import Delta, N, R, in_terms_of, rho
from mganalytic.theory.derivation import Derivation, Sequences
from mganalytic.theory.kinetic.classes import gap_classes
from mganalytic.theory.kinetic.weighted_moments import moment_polynomials


@dataclass(frozen=True)
class PoissonAverages:
    """The means of ΠG, ΣG²·ΠG and F·ΠG, for F fickle agents, as polynomials in Delta."""

    weight: sp.Poly
    gap_squares: sp.Poly
    fickle_agents: sp.Poly
    classes: Counter[Vector]

    @property
    def attractor_squares(self) -> sp.Expr:
        """The attractor average of ΣG²."""
        return quotient(self.gap_squares, self.weight)


@dataclass(frozen=True)
class Weighed:
    """The averages, over all sequences; their `classes` are those of the first sequence."""

    m: int
    method: str
    sequences: Sequences
    mean: PoissonAverages


@cache
def poisson_averages(sequence: States, method: str) -> PoissonAverages:
    D = len(sequence) // 2
    classes = gap_classes(sequence, method)
    # The forms are the number of fickle agents, to which every class adds 1, and the gaps.
    units = [tuple(int(i == j) for j in range(D + 1)) for i in range(D + 1)]
    weight, fickle_agents, *squares = moment_polynomials(
        {(gaps, (1, *gaps)): total for gaps, total in classes.items()},
        [(0,) * (D + 1), units[0], *(tuple(2 * x for x in unit) for unit in units[1:])],
    )
    gap_squares = [sum(terms) for terms in zip(*squares, strict=True)]
    return PoissonAverages(
        in_delta(weight, D), in_delta(gap_squares, D), in_delta(fickle_agents, D), classes
    )


def in_delta(coefficients: list[int], D: int) -> sp.Poly:
    """From the coefficients of the powers of Δ/4^D, lowest first."""
    scaled = [sp.QQ(x, 4 ** (D * power)) for power, x in enumerate(coefficients)]
    return sp.Poly.from_list(scaled[::-1], Delta, domain=sp.QQ)


def mean_number(weight: int, D: int) -> sp.Expr:
    """The mean number of agents in classes of this total weight."""
    return sp.Rational(weight, 4**D) * Delta


def scatter(gap_squares: sp.Expr, states: int = 1) -> sp.Expr:
    """The mean of Σu², where a state's values of N·A are u ± G/2 and u has G/2 places, 2 apart."""
    return (gap_squares / 4 - states) / 3


class Positions(NamedTuple):
    """The means of Σu², ⟨(N·A)²⟩ and ⟨N·A⟩² over the positions of an attractor."""

    scatter: sp.Expr
    mean_square: sp.Expr
    squared_mean: sp.Expr

    @property
    def variance(self) -> sp.Expr:
        return (self.mean_square - self.squared_mean) / 4


def over_positions(D: int, gap_squares: sp.Expr) -> Positions:
    midpoints = scatter(gap_squares, D)
    return Positions(midpoints, (midpoints + gap_squares / 4) / D, midpoints / D**2)


def variance_from_gaps(D: int, gap_squares: sp.Expr) -> sp.Expr:
    """σ² averaged over the positions of an attractor, given the sum of its squared gaps."""
    return over_positions(D, sp.S.One * gap_squares).variance


def quotient(numerator: sp.Poly, denominator: sp.Poly, factor: sp.Expr = sp.S.One) -> sp.Expr:
    """factor × numerator/denominator, in lowest terms with whole coefficients."""
    common = numerator.gcd(denominator)
    sides = [side.quo(common) for side in (numerator, denominator)]
    top, bottom = (side.clear_denoms(convert=True)[1].primitive()[1] for side in sides)
    number = sides[0].LC() / top.LC() * bottom.LC() / sides[1].LC()
    return sp.Mul(number, factor, top.as_expr(), 1 / bottom.as_expr())


def fewest_agents_share(m: int) -> sp.Expr:
    """The share of the counted weight ΠG held by its lowest power of Delta."""
    weight = _over_sequences(m, "counted").mean.weight
    return quotient(sp.Poly(leading_term(weight.as_expr(), large=False), Delta), weight)


def leading_term(expr: sp.Expr, large: bool = True) -> sp.Expr:
    """The term of a rational function that dominates at large, or at small, Delta."""
    top, bottom = (
        sp.Poly(side, Delta).terms()[0 if large else -1] for side in expr.as_numer_denom()
    )
    return top[1] / bottom[1] * Delta ** (top[0][0] - bottom[0][0])


def _limits(expr: sp.Expr, natural: sp.Symbol) -> dict[str, sp.Expr]:
    return {
        "Delta -> oo": in_terms_of(leading_term(expr), natural),
        "Delta -> 0": leading_term(expr, large=False),
    }


@cache
def _over_sequences(m: int, method: str) -> Weighed:
    sequences = conjugacy_classes(m)
    each = {
        sequence: poisson_averages(sequence, method)
        for sequence in track(sequences, len(sequences), "Summing over sequences")
    }
    share = {sequence: sp.Rational(n, sequences.total()) for sequence, n in sequences.items()}
    example = next(iter(each.values()))
    zero = sp.Poly(0, Delta)
    mean = PoissonAverages(
        sum((share[sequence] * x.weight for sequence, x in each.items()), zero),
        sum((share[sequence] * x.gap_squares for sequence, x in each.items()), zero),
        sum((share[sequence] * x.fickle_agents for sequence, x in each.items()), zero),
        example.classes,
    )
    return Weighed(m, method, Sequences.listed(m, sequences.total()), mean)


@cache
def variance(m: int, method: str = "midpoint") -> Derivation[Weighed]:
    weighed, total = _over_sequences(m, method), sp.Dummy()
    mean = weighed.mean
    slope, constant = sp.Poly(variance_from_gaps(2**m, total), total).all_coeffs()
    expr = quotient(slope * mean.gap_squares + constant * mean.weight, mean.weight, 1 / N)
    return Derivation(expr, weighed, _limits(expr, rho))


@cache
def fickle(m: int, method: str = "midpoint") -> Derivation[Weighed]:
    weighed = _over_sequences(m, method)
    expr = quotient(weighed.mean.fickle_agents, weighed.mean.weight, 1 / N)
    return Derivation(expr, weighed, _limits(expr, R))
