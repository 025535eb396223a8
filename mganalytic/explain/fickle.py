"""Fickle agents in the multinomial and scaling regimes."""

from collections.abc import Iterator

from mganalytic.explain.common import payoff_table, sample_step, sequences_step
from mganalytic.explain.labels import FICKLE
from mganalytic.explain.multinomial import payoff_steps
from mganalytic.explain.scaling import rectilinear_steps
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.fickle import PAIRS_PER_WALK, TypesByBias, TypesBySequence
from mganalytic.theory.multinomial import Followed

_RANDOM_PAIRS = Step(
    "Try random strategy pairs on each attractor",
    "A pair is fickle for those biases whose threshold lies within the range of k(t)·d.",
    f"Each draw is the mean over {PAIRS_PER_WALK} pairs.",
)


def multinomial(found: Derivation[TypesByBias]) -> list[Step]:
    types = found.working
    rows = [[omega, fraction_cell(count)] for omega, count in types.counts.items()]
    return [
        *payoff_steps(types.followed),
        Step(
            "Count the types (a, b, ω) that switch",
            "A type is fickle if ω + 2k·d takes both signs during the period.",
            Table(["|ω|", "mean number of types"], rows),
        ),
        Step(
            "Add up their shares of the population",
            f"An agent holds a given pair with probability {types.share}, and its bias with "
            "probability p(ω).",
            Equation(FICKLE, found.expr),
        ),
    ]


def sampled_multinomial(found: Derivation[Followed]) -> list[Step]:
    return [*payoff_steps(found.working), _RANDOM_PAIRS, sample_step(found)]


def scaling(found: Derivation[TypesBySequence]) -> list[Step]:
    types = found.working
    return [
        *rectilinear_steps(types.m),
        sequences_step(types.sequences),
        Step(
            "Count the types (a, b, ω) that switch",
            "A pair has one fickle bias for each unit in the range of k(t)·d, wherever the "
            "attractor lies.",
            payoff_table(types.sequences.first[0]),
            summarised(Table(["sequence", "types"], [list(x) for x in enumerate(types.totals, 1)])),
        ),
        Step(
            "Add up their shares of the population",
            "Each type holds a fraction (2/4^D)·√(2/πR) of the agents.",
            Equation(FICKLE, found.expr),
        ),
    ]


def sampled_scaling(found: Derivation[TypesBySequence]) -> list[Step]:
    return [
        *rectilinear_steps(found.working.m),
        sequences_step(found.working.sequences),
        _RANDOM_PAIRS,
        sample_step(found),
    ]


def scaling_remarks(found: Derivation[TypesBySequence]) -> Iterator[str]:
    if len(set(found.working.totals)) != 1:
        yield (
            "The sequences are weighted equally: which one is reached depends on the starting "
            "cells modulo a power of two, and these are evenly spread once ρ is about 1 or more."
        )
