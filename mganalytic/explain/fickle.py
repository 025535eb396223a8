"""These steps explain the fraction of fickle agents in the multinomial and scaling regimes."""

from collections.abc import Iterator

from mganalytic.explain.labels import FICKLE
from mganalytic.explain.multinomial import BINOMIAL, payoff_steps
from mganalytic.explain.scaling import rectilinear_steps
from mganalytic.explain.shared_steps import (
    Limits,
    in_paper,
    listed,
    period_step,
    sample_step,
    sequences_step,
)
from mganalytic.game.sequences import payoff_path
from mganalytic.game.strategies import Vector, directions, dot, pair_count
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.fickle import PAIRS_PER_WALK, TypesByBias, TypesBySequence, fickle_biases
from mganalytic.theory.multinomial import Followed

_TYPES = (
    "Call a pair of strategies with one bias a type. It is fickle if its threshold $−ω/2$ lies "
    "between the least and the greatest $k·d$ of the period, Eqs. (57) and (58). $R$ is odd, so "
    "$ω$ is odd, and a pair has one fickle type for each unit of that range."
)
_BIAS = f"{BINOMIAL}, and let $p(ω) = C(R, (R − ω)/2)/2^R$ be the chance of the bias $ω$, Eq. (3)."
_PAIRS = f"The pairs are too many to list, so each attractor gets {PAIRS_PER_WALK} random pairs."


def _worked_types(path: list[Vector]) -> Iterator[Table]:
    """Yield the fickle biases of every direction on one attractor, at m = 1 only."""
    if len(path[0]) == 2:
        rows = [
            [listed(d), pair_count(d), listed(heights), listed(fickle_biases(heights))]
            for d in directions(2)
            for heights in [[dot(k, d) for k in path]]
        ]
        caption = (
            "On the attractor above, with $a < b$ as in Eq. (2). A zero in $d$ doubles the pairs, "
            "since there both strategies may say 0 or both 1."
        )
        yield Table(["$d$", "pairs", "$k·d$ at each $t$", "fickle $ω$"], rows, caption)


def multinomial(found: Derivation[TypesByBias]) -> list[Step]:
    """Return the steps to the multinomial fraction of fickle agents, Eq. (60) or (61)."""
    types, m = found.working, found.working.followed.m
    rows = [[omega, fraction_cell(count)] for omega, count in types.counts.items()]
    caption = "Count in this way for every walk, and average."
    caption += in_paper(m, "Table V", "Table VI")
    return [
        *payoff_steps(types.followed),
        Step(
            "Count the types that switch",
            _TYPES,
            *_worked_types(types.followed.example.payoffs()),
            Table(["$|ω|$", "mean number of types"], rows, caption),
        ),
        Step(
            "Add up their shares of the population",
            f"{_BIAS} An agent holds a given pair with probability $2/4^D = {types.share}$, so "
            "each type holds that times $p(ω)$ of the agents, and $p(−ω) = p(ω)$."
            + in_paper(m, "Eq. (60)", "Eq. (61)"),
            Equation(FICKLE, found.expr),
        ),
        Limits(
            FICKLE,
            found.limits,
            "By Stirling's formula each $p$ tends to $√(2/(πR))$ at large $R$.",
        ),
    ]


def sampled_multinomial(found: Derivation[Followed]) -> list[Step]:
    """Return the steps to the multinomial fraction of fickle agents, as sampled."""
    draw = "A draw is the mean of that sum over one walk's pairs, at the given $R$."
    return [
        *payoff_steps(found.working),
        Step(
            "Find the types that switch",
            f"{_TYPES} {_PAIRS}",
            f"{_BIAS} The chance that an agent with a given pair is fickle is the sum of $p(ω)$ "
            "over those types.",
        ),
        sample_step(found, FICKLE, draw),
    ]


def scaling(found: Derivation[TypesBySequence]) -> list[Step]:
    """Return the steps to the fraction of fickle agents at ρ ~ 1, Eq. (62) or (63)."""
    types, first = found.working, found.working.sequences.first[0]
    totals = [list(x) for x in enumerate(types.totals, 1)]
    caption = "Add up the types of all the pairs."
    caption += in_paper(types.m, "the last row of Table V", "the last row of Table VI")
    return [
        *rectilinear_steps(types.m),
        sequences_step(types.sequences),
        period_step(first),
        Step(
            "Count the types that switch",
            _TYPES,
            *_worked_types(payoff_path(first)),
            summarised(Table(["sequence", "types"], totals, caption)),
        ),
        Step(
            "Add up their shares of the population",
            "An agent holds a given pair with probability $2/4^D$, Eq. (3), and a given bias with "
            "probability $h$. Multiply both by the mean number of types."
            + in_paper(types.m, "Eq. (62)", "Eq. (63)"),
            Equation(FICKLE, found.expr),
        ),
    ]


def sampled_scaling(found: Derivation[TypesBySequence]) -> list[Step]:
    """Return the steps to the fraction of fickle agents at ρ ~ 1, as sampled."""
    draw = (
        "A draw is the mean range of $k·d$ over one sequence's pairs. Each bias has probability "
        "$h$, so multiply the mean by $h$."
    )
    return [
        *rectilinear_steps(found.working.m),
        sequences_step(found.working.sequences, drawn=True),
        Step("Find the types that switch", f"{_TYPES} {_PAIRS}"),
        sample_step(found, FICKLE, draw),
    ]


def scaling_remarks(found: Derivation[TypesBySequence]) -> Iterator[str]:
    """Yield the reason for weighting the sequences equally, if they differ or were sampled."""
    if len(set(found.working.totals)) != 1:
        yield (
            "The sequences are weighted equally: which one is reached depends on the starting "
            "cells modulo a power of two, and these are evenly spread once $ρ$ is about 1 or more."
        )
