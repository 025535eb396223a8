"""The variance and the fickle fraction in the kinetic sampling regime."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod

import sympy as sp

from mganalytic.explain.common import indexed, named, payoff_table, rules_step, sequences_step
from mganalytic.explain.labels import FICKLE, VARIANCE
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, math
from mganalytic.render.table import Table, summarised
from mganalytic.render.text import Math
from mganalytic.theory.carriers import fewest_agents, least_variance
from mganalytic.theory.derivation import KEPT, Derivation
from mganalytic.theory.kinetic import Weighed, variance_from_gaps
from mganalytic.theory.symbols import Delta, N

WEIGHT = Math("E[ΠG]", r"E[\textstyle\prod G]")

_GAP_MEANING = {
    "midpoint": "the paper takes each gap G to be the mean of the two steps along its state",
    "counted": "each gap G is counted exactly, as N·A when bit 0 wins less N·A when bit 1 wins",
}


def _weight_steps(weighed: Weighed) -> list[Step]:
    D, heaviest = 2**weighed.m, weighed.mean.classes.most_common()
    rows = [[*gaps, math(Delta * sp.Rational(weight, 4**D))] for gaps, weight in heaviest[:KEPT]]
    columns = [*(indexed("G", state) for state in range(D)), "mean number"]
    return [
        rules_step(weighed.m),
        sequences_step(weighed.sequences),
        Step(
            "Follow the payoffs round a period",
            "Conjugate sequences, with 0 and 1 exchanged, give equal results, so one of each "
            "pair is kept; this is the first.",
            payoff_table(weighed.sequences.first[0]),
        ),
        Step(
            "Sort the fickle agents into Poisson classes",
            "An agent is fickle if her threshold lies within the range of k(t)·d, which is rare, "
            f"so each class holds an independent Poisson number; {_GAP_MEANING[weighed.method]}.",
            summarised(Table(columns, rows, "What one agent adds to each gap."), len(heaviest)),
        ),
        Step(
            "Weight each attractor by its number of positions",
            "Along each state, N·A must be odd and change sign across the gap, which leaves G/2 "
            "places; so long steps trap the game more often.",
            Equation(named("positions"), prod(sp.symbols(f"G:{D}")) / 2**D),
        ),
        Step(
            "Take the Poisson average of the weight",
            "A moment is a sum over set partitions of joint cumulants, each a sum over the "
            "classes; the sequences are then averaged.",
            Equation(WEIGHT, weighed.mean.weight.as_expr()),
        ),
    ]


def positions_step(m: int) -> Step:
    return Step(
        "Average the variance over the positions",
        "The position along each state is uniform and independent of the others, so only S "
        "survives the average.",
        Equation(VARIANCE, sp.factor(variance_from_gaps(2**m, sp.Symbol("S")) / N)),
    )


def variance(found: Derivation[Weighed]) -> list[Step]:
    moment = found.working.mean.gap_squares.as_expr()
    return [
        *_weight_steps(found.working),
        Step(
            "Take the weighted average of the squared gaps",
            "Dividing this moment by E[ΠG] gives S, the attractor average of ΣG².",
            Equation(Math("E[ΣG² ΠG]", r"E[\textstyle\sum G^2 \prod G]"), moment),
        ),
        positions_step(found.working.m),
        Step(
            "Combine",
            "Putting in S leaves a rational function of Δ.",
            Equation(VARIANCE, found.expr),
        ),
    ]


def fickle(found: Derivation[Weighed]) -> list[Step]:
    moment = found.working.mean.fickle_agents.as_expr()
    return [
        *_weight_steps(found.working),
        Step(
            "Take the weighted average of the number F of fickle agents",
            "F is the sum of all the class counts, so it is one more linear form.",
            Equation(Math("E[F ΠG]", r"E[F \textstyle\prod G]"), moment),
        ),
        Step("Combine", "The fraction is E[F ΠG]/(N E[ΠG]).", Equation(FICKLE, found.expr)),
    ]


def _invalid_limit(found: Derivation[Weighed], least: Fraction | int) -> Iterator[str]:
    if found.limits["Delta -> 0"] * N < least:
        admitted = ", as the paper says" if found.working.m == 2 else ""
        bound = sp.sstr(sp.Rational(least) / N).replace("*", " ")
        yield f"The limit Δ → 0 is invalid{admitted}: no attractor gives less than {bound}."


def variance_remarks(found: Derivation[Weighed]) -> Iterator[str]:
    return _invalid_limit(found, least_variance())


def fickle_remarks(found: Derivation[Weighed]) -> Iterator[str]:
    return _invalid_limit(found, len(fewest_agents(found.working.m)[1]))
