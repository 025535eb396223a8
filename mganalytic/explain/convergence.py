"""The convergence time."""

from collections.abc import Iterator

import sympy as sp

from mganalytic.explain.common import TENDS_TO, cases_table, listed, sample_step
from mganalytic.explain.labels import CONVERGENCE
from mganalytic.explain.multinomial import walk_steps
from mganalytic.explain.scaling import LARGE_RHO_ONLY, cell_steps
from mganalytic.game.walk import Arrival
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, math
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.theory.convergence import Started
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.multinomial import Followed

_RECURRENCE = "The time is the first step at which the cells and the state recur."


def multinomial(found: Derivation[Followed]) -> list[Step]:
    rows = [[time, fraction_cell(chance)] for time, chance in (found.distribution or {}).items()]
    return [
        *walk_steps(found.working),
        Step(
            "Average the times",
            "Every orthant and every initial state is equally likely.",
            summarised(Table(["time", "probability"], rows)),
            Equation(CONVERGENCE, found.expr),
        ),
    ]


def sampled_multinomial(found: Derivation[Followed]) -> list[Step]:
    return [*walk_steps(found.working), sample_step(found)]


def scaling_on_plane(found: Derivation[tuple[sp.Expr, ...]]) -> list[Step]:
    return [
        *cell_steps(1),
        Step(
            "Count the steps from each cell, starting in state 0",
            "Walks that enter the attractor at the same step obey one affine formula; starting "
            "in state 1 is the mirror image.",
            cases_table(CONVERGENCE, found.by_cell),
        ),
        Step(
            "Average over the cells",
            "Each cell is weighted by its Gaussian probability.",
            Equation(CONVERGENCE, found.expr),
        ),
        Step(
            "Integrate in the continuum",
            "Far from the origin the time is the largest of a few linear forms, which "
            "integrates sector by sector.",
            Table(["linear form"], [[math(form)] for form in found.working]),
            Equation(CONVERGENCE, found.limits["rho -> oo"], TENDS_TO),
        ),
    ]


def from_cells(found: Derivation[Arrival]) -> list[Step]:
    attractor = found.working.attractor
    return [
        *cell_steps(len(attractor.cells).bit_length() - 1),
        Step(
            "Follow the payoff walk",
            _RECURRENCE,
            f"The walk joins the sequence {listed(attractor.sequence)} at "
            f"t = {found.working.entry}.",
            Equation(CONVERGENCE, found.expr),
        ),
    ]


def sampled_scaling(found: Derivation[Started]) -> list[Step]:
    started = found.working
    steps = cell_steps(started.m)
    if started.walked is not None:
        width = f"The walks start from cells of standard deviation {started.walked:.3g}."
        steps.append(Step("Follow the payoff walk from random cells", _RECURRENCE, width))
    if started.carried:
        steps.append(
            Step(
                "Carry distant starts inwards by flow balance",
                "Far out, the time is fixed by how often each edge must be used, and grows in "
                "proportion to the distance.",
                "The time is D·max(|x| − v), where v are the visits that balance the flow.",
            )
        )
    return [*steps, sample_step(found)]


def scaling_remarks(found: Derivation[Started]) -> Iterator[str]:
    if found.sampled_at is None:
        yield LARGE_RHO_ONLY
