"""The waiting limit, and its continuation to finite Δ."""

from collections.abc import Iterator
from typing import Any

from mganalytic.explain import kinetic
from mganalytic.explain.common import (
    Narrator,
    named,
    rules_step,
    sample_step,
)
from mganalytic.explain.labels import FICKLE, VARIANCE
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.waiting import Corrected, Played, Trapped


def _derived_limit(label: Math, found: Derivation[Trapped]) -> list[Step]:
    crossings = [
        [
            *(str(line.direction) for line in field.lines),
            str(field.background),
            fraction_cell(chance),
        ]
        for field, chance in found.working.crossings.items()
    ]
    ends = [
        [
            " ".join(map(str, trap.agents)),
            len(trap.agents),
            *map(fraction_cell, (trap.variance, weight)),
        ]
        for trap, weight in found.working.traps.items()
    ]
    return [
        rules_step(1),
        Step(
            "Find the last crossing that the walk meets",
            "Thresholds are sparse Poisson lines in the k-plane; the walk slides along A⁰ = 0 to "
            "the crossing whose four values of N·A enclose the origin from that side, and each "
            "such crossing is as likely as it is dense.",
            Table(["first line", "second line", "mean N·A", "probability"], crossings),
        ),
        Step(
            "Play the game through each crossing",
            "The walk is either trapped there or slides on along one line, until it is cut by a "
            "fresh line, drawn in proportion to how often such lines are met.",
            Table(["fickle directions", "agents", "σ²", "weight"], ends),
        ),
        Step(
            "Average over the attractors",
            "The mirror route, along A¹ = 0, gives the same values.",
            Equation(label, found.expr),
        ),
    ]


def _sampled_limit(found: Derivation[Played]) -> list[Step]:
    played = found.working
    rows = [
        [fraction_cell(variance), agents, share]
        for (variance, agents), share in played.shares.items()
    ]
    return [
        rules_step(played.m),
        Step(
            "Sample the weights of the attractors",
            "Beyond the plane the walk has many routes to its trap, so games are played at "
            f"N = {played.N} and Δ = {played.Delta}, and carried to Δ = 0 along the finite-Δ "
            "formula.",
            summarised(Table(["σ²", "fickle agents", "weight"], rows)),
        ),
        sample_step(found),
    ]


def steps(label: Math, narrate_curve: Narrator, found: Derivation[Any]) -> list[Step]:
    """A limit, derived or sampled; or a curve that is corrected to meet one."""
    working = found.working
    if isinstance(working, Trapped):
        return _derived_limit(label, found)
    if isinstance(working, Played):
        return _sampled_limit(found)
    return [
        *narrate_curve(working.curve),
        *steps(label, narrate_curve, working.limit)[1:],
        Step(
            "Correct for waiting",
            "The flat measure misses the limit Δ → 0; the shortfall is added in proportion to the "
            "share of the weight held by the attractors with the fewest agents.",
            Equation(named("correction"), working.correction),
        ),
    ]


def variance(found: Derivation[Any]) -> list[Step]:
    return steps(VARIANCE, kinetic.variance, found)


def fickle(found: Derivation[Any]) -> list[Step]:
    return steps(FICKLE, kinetic.fickle, found)


def remarks(found: Derivation[Any]) -> Iterator[str]:
    finite = isinstance(found.working, Corrected)
    limit = found.working.limit.working if finite else found.working
    if isinstance(limit, Played):
        yield f"The weights come from games at N = {limit.N} and Δ = {limit.Delta}."
    if finite:
        yield "At finite Δ this is a matched approximation to the counted kinetic result."
    else:
        yield "This is the limit Δ → 0; give a diversity for a finite Δ."
