"""The variance in the multinomial regime."""

from mganalytic.explain.common import listed, payoff_table, rules_step, sample_step
from mganalytic.explain.labels import VARIANCE
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, math
from mganalytic.render.table import Table, summarised
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.multinomial import Followed


def walk_steps(followed: Followed) -> list[Step]:
    which = f"{followed.total} random" if followed.sampled else f"all {followed.total}"
    rows = [[listed(x.cells, 8), x.time, listed(x.sequence, 8)] for x in followed.first]
    return [
        rules_step(followed.m),
        Step(
            f"Follow the payoff walk from {which} initial conditions",
            "A(0) is far smaller than a step, so only its signs matter (cell 0 or −1); giving "
            "each initial condition one vote weights the attractors by their basins.",
            summarised(Table(["starting cells", "time", "sequence reached"], rows), followed.total),
        ),
    ]


def payoff_steps(followed: Followed) -> list[Step]:
    return [
        *walk_steps(followed),
        Step(
            "Read off the payoffs on each attractor",
            "Each component of k only ever steps away from 0 and back; this is the first one.",
            payoff_table(followed.example.sequence, followed.example.payoffs()),
        ),
    ]


def _position_steps(followed: Followed) -> list[Step]:
    rows = [[t, math(position)] for t, position in enumerate(followed.historical)]
    return [
        *payoff_steps(followed),
        Step(
            "Turn payoffs into positions",
            "The steps are self-averaging, so the historical A is its mean, k·c(R + 2|k| − 1), "
            "where |k| counts the nonzero components.",
            summarised(Table(["t", "historical A"], rows), len(followed.example.sequence)),
        ),
    ]


def variance(found: Derivation[Followed]) -> list[Step]:
    return [
        *_position_steps(found.working),
        Step(
            "Average over the period, then over the walks",
            "σ²/N is N/4 times the variance of the historical A about its own periodic mean.",
            Equation(VARIANCE, found.expr),
        ),
    ]


def sampled_variance(found: Derivation[Followed]) -> list[Step]:
    return [*_position_steps(found.working), sample_step(found)]
