"""The kinetic sampling regime, ρ ~ N (Secs. V and VI).

An attractor whose gaps are G has ΠG/2 positions, all taken as equally likely, so an attractor
average is a Poisson average weighted by ΠG and summed over the sequences.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import islice
from math import prod

import sympy as sp

from mganalytic.game.sequences import States, attractor_sequences, conjugacy_classes
from mganalytic.game.strategies import Vector
from mganalytic.progress import track
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, math
from mganalytic.render.table import Table, summarised
from mganalytic.render.text import Math
from mganalytic.theory.classes import gap_classes
from mganalytic.theory.derivation import (
    Derivation,
    answer,
    indexed,
    payoff_table,
    rules_step,
    sequences_step,
)
from mganalytic.theory.poisson import moment_polynomials
from mganalytic.theory.symbols import Delta, N, R, in_terms_of, rho

_GAP_MEANING = {
    "midpoint": "the paper takes each gap G to be the mean of the two steps along its state",
    "counted": "each gap G is counted exactly, as N·A when bit 0 wins less N·A when bit 1 wins",
}


@dataclass(frozen=True)
class PoissonAverages:
    """The means of ΠG, ΣG²·ΠG and F·ΠG, for F fickle agents, as polynomials in Delta."""

    weight: sp.Poly
    gap_squares: sp.Poly
    fickle_agents: sp.Poly
    classes: Counter[Vector]


@cache
def poisson_averages(sequence: States, method: str) -> PoissonAverages:
    D = len(sequence) // 2
    classes = gap_classes(sequence, method)
    # The last form, to which every class adds 1, is the number of fickle agents.
    weight, fickle_agents, *squares = moment_polynomials(
        {(*gaps, 1): total for gaps, total in classes.items()},
        [
            [1] * D,
            [1] * (D + 1),
            *([3 if other == state else 1 for other in range(D)] for state in range(D)),
        ],
    )

    def in_delta(coefficients: list[int]) -> sp.Poly:
        scaled = [sp.Rational(x, 4 ** (D * power)) for power, x in enumerate(coefficients)]
        return sp.Poly(scaled[::-1], Delta, domain=sp.QQ)

    gap_squares = [sum(terms) for terms in zip(*squares, strict=True)]
    return PoissonAverages(
        in_delta(weight), in_delta(gap_squares), in_delta(fickle_agents), classes
    )


def variance_from_gaps(D: int, gap_squares: sp.Expr) -> sp.Expr:
    """σ² averaged over the positions of an attractor, given the sum of its squared gaps.

    Each state's two values of N·A are u ± G/2, where u has mean 0 and variance G²/12 − 1/3 over
    the G/2 positions. The period's own mean takes 1/D of that variance away.
    """
    scatter = gap_squares * sp.Rational(1, 12) - sp.Rational(D, 3)
    return (gap_squares * sp.Rational(1, 4) + scatter * (1 - sp.Rational(1, D))) / (4 * D)


def _per_agent(numerator: sp.Poly, denominator: sp.Poly) -> sp.Expr:
    """numerator/(N·denominator), in lowest terms with whole coefficients."""
    common = numerator.gcd(denominator)
    sides = [side.quo(common) for side in (numerator, denominator)]
    top, bottom = (side.clear_denoms(convert=True)[1].primitive()[1] for side in sides)
    number = sides[0].LC() / top.LC() * bottom.LC() / sides[1].LC()
    return sp.Mul(number, 1 / N, top.as_expr(), 1 / bottom.as_expr())


def fewest_agents_share(m: int) -> sp.Expr:
    """The share of the counted weight ΠG held by its lowest power of Delta."""
    weight = _over_sequences(m, "counted")[0].weight
    return N * _per_agent(sp.Poly(leading_term(weight.as_expr(), large=False), Delta), weight)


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
def _over_sequences(m: int, method: str) -> tuple[PoissonAverages, tuple[Step, ...]]:
    D, sequences = 2**m, conjugacy_classes(m)
    each = {
        sequence: poisson_averages(sequence, method)
        for sequence in track(sequences, len(sequences), "Summing over sequences")
    }
    share = {sequence: sp.Rational(n, sequences.total()) for sequence, n in sequences.items()}
    first, example = next(iter(each.items()))
    zero = sp.Poly(0, Delta)
    mean = PoissonAverages(
        sum((share[sequence] * x.weight for sequence, x in each.items()), zero),
        sum((share[sequence] * x.gap_squares for sequence, x in each.items()), zero),
        sum((share[sequence] * x.fickle_agents for sequence, x in each.items()), zero),
        example.classes,
    )
    heaviest = example.classes.most_common()
    rows = [[*gaps, math(Delta * sp.Rational(weight, 4**D))] for gaps, weight in heaviest[:16]]
    columns = [*(indexed("G", state) for state in range(D)), "mean number"]
    gaps = sp.symbols(f"G:{D}")
    steps = (
        rules_step(m),
        sequences_step(list(islice(attractor_sequences(m), 16)), sequences.total()),
        Step(
            "Follow the payoffs round a period",
            "Conjugate sequences, with 0 and 1 exchanged, give equal results, so one of each "
            "pair is kept; this is the first.",
            payoff_table(first),
        ),
        Step(
            "Sort the fickle agents into Poisson classes",
            "An agent is fickle if her threshold lies within the range of k(t)·d, which is rare, "
            f"so each class holds an independent Poisson number; {_GAP_MEANING[method]}.",
            summarised(Table(columns, rows, "What one agent adds to each gap."), len(heaviest)),
        ),
        Step(
            "Weight each attractor by its number of positions",
            "Along each state, N·A must be odd and change sign across the gap, which leaves G/2 "
            "places; so long steps trap the game more often.",
            Equation(Math("positions", r"\text{positions}"), prod(gaps) / 2**D),
        ),
        Step(
            "Take the Poisson average of the weight",
            "A moment is a sum over set partitions of joint cumulants, each a sum over the "
            "classes; the sequences are then averaged.",
            Equation(Math("E[ΠG]", r"E[\textstyle\prod G]"), mean.weight.as_expr()),
        ),
    )
    return mean, steps


@cache
def variance(m: int, method: str = "midpoint") -> Derivation:
    mean, steps = _over_sequences(m, method)
    total = sp.Dummy()
    constant, slope = sp.Poly(variance_from_gaps(2**m, total), total).all_coeffs()[::-1]
    expr = _per_agent(slope * mean.gap_squares + constant * mean.weight, mean.weight)
    steps += (
        Step(
            "Take the weighted average of the squared gaps",
            "Dividing this moment by E[ΠG] gives S, the attractor average of ΣG².",
            Equation(
                Math("E[ΣG² ΠG]", r"E[\textstyle\sum G^2 \prod G]"), mean.gap_squares.as_expr()
            ),
        ),
        positions_step(2**m),
        Step("Combine", "Putting in S leaves a rational function of Δ.", answer("variance", expr)),
    )
    return Derivation(expr, steps, _limits(expr, rho))


def positions_step(D: int) -> Step:
    return Step(
        "Average the variance over the positions",
        "The position along each state is uniform and independent of the others, so only S "
        "survives the average.",
        answer("variance", sp.factor(variance_from_gaps(D, sp.Symbol("S")) / N)),
    )


@cache
def fickle(m: int, method: str = "midpoint") -> Derivation:
    mean, steps = _over_sequences(m, method)
    expr = _per_agent(mean.fickle_agents, mean.weight)
    steps += (
        Step(
            "Take the weighted average of the number F of fickle agents",
            "F is the sum of all the class counts, so it is one more linear form.",
            Equation(Math("E[F ΠG]", r"E[F \textstyle\prod G]"), mean.fickle_agents.as_expr()),
        ),
        Step("Combine", "The fraction is E[F ΠG]/(N E[ΠG]).", answer("fickle", expr)),
    )
    return Derivation(expr, steps, _limits(expr, R))
