"""These steps explain a convergence time (Sec. VII)."""

from itertools import islice

import numpy as np
import sympy as sp

from mganalytic.explain import shared_steps
from mganalytic.explain.labels import CONVERGENCE
from mganalytic.explain.multinomial import walk_steps
from mganalytic.explain.scaling import cell_steps
from mganalytic.game.walk import Arrival, walk
from mganalytic.render.explanation import Shown, Step
from mganalytic.render.formula import Equation, inline, math
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.render.text import Math
from mganalytic.symbolic.symbols import cell_symbols, rho
from mganalytic.theory.derivation import KEPT, Derivation
from mganalytic.theory.multinomial import Followed
from mganalytic.theory.transient.convergence import Started
from mganalytic.theory.transient.flow_balance import balancing_visits

_TIME = "The time is the first $t$ whose cells and state come back later."


def mean_step(found: Derivation[Followed], label: Math) -> Step:
    """Return the step that averages the times of all the walks, or of a sample of them."""
    if found.distribution is None:
        return shared_steps.sample_step(found, label, "A draw is the time of one walk.")
    rows = [[time, fraction_cell(chance)] for time, chance in found.distribution.items()]
    return Step(
        "Average the times",
        "Count the share of the walks that take each time, and weight each time by its share."
        + shared_steps.in_paper(found.working.m, "the text before Eq. (68)"),
        summarised(Table(["time", "probability"], rows)),
        Equation(label, found.expr),
    )


def multinomial(found: Derivation[Followed]) -> list[Step]:
    """Return the steps to the mean time over the starts next to the origin."""
    return [*walk_steps(found.working), mean_step(found, CONVERGENCE)]


def _balance_step(*shown: Shown) -> Step:
    """Return the step that finds the time from far away, by the balance of flows."""
    return Step(
        "Find the time from far away",
        "Let $v$ be the number of visits to a state. To bring its cell from $x$ to zero, bit 0 "
        "must win there $(v + x)/2$ times and bit 1 $(v − x)/2$ times. Each state is also entered "
        "as often as it is left. These linear equations fix every $v$ but for one constant added "
        "to them all, so take the solution whose sum is zero.",
        "No bit can win a negative number of times, so the constant must be at least $|x| − v$ for "
        "every state, and the walk arrives when it is just that large. The time is the total of "
        "the visits: $D$ times the largest $|x| − v$.",
        *shown,
    )


def scaling(found: Derivation[tuple[sp.Expr, ...]]) -> list[Step]:
    """Return the steps to the mean time at m = 1, and to its limit, Eq. (69)."""
    forms = Table(
        ["linear form"],
        [[math(form)] for form in found.working],
        "So the time is the largest of these forms, the three integrands of Eq. (68).",
    )
    visits = balancing_visits(np.array(cell_symbols(2)))
    radius = sp.pi * sp.sqrt(rho) / 2
    round_circle = sp.factor(found.limits["rho -> oo"] / radius)
    return [
        *cell_steps(1),
        Step(
            "Count the steps from each cell",
            f"{_TIME} Start in state 0; state 1 gives the mirror image. Walks that join the "
            "attractor at the same point of its cycle have times that are linear in the cells. "
            "Compare the five cases before Eq. (68), whose coordinates are $x1$ and $x0$, in that "
            "order; the third should end in $+1$.",
            shared_steps.cases_table(CONVERGENCE, found.by_cell),
        ),
        Step(
            "Average over the cells",
            "$X$ lies between $x$ and $x + 1$ with probability "
            "$(erf((x + 1)/√(πρ)) − erf(x/√(πρ)))/2$. Let $tau(ρ)$ be the sum, over all $x0$ and "
            "$x1$, of the time above times the probabilities of both cells.",
            Equation(CONVERGENCE, found.expr),
        ),
        _balance_step(
            *(Equation(shared_steps.indexed("v", n), v) for n, v in enumerate(visits)), forms
        ),
        shared_steps.Limits(
            CONVERGENCE,
            found.limits,
            "At small $ρ$ each cell is 0 or $−1$ with equal chances, so average those four times. "
            "At large $ρ$ use the linear forms, in polar coordinates. The radius has mean "
            f"${inline(radius)}$. Round the unit circle the largest form, integrated sector by "
            f"sector, has mean ${inline(round_circle)}$. Their product is Eq. (69).",
        ),
    ]


def arrival_steps(arrival: Arrival) -> list[Step]:
    """Return the steps that follow the walk from given cells as far as its first repeat."""
    cells, sequence = arrival.attractor.cells, arrival.attractor.sequence
    total = arrival.time + len(sequence) + 1
    rows = [
        [t, shared_steps.listed(now, 4), state, now[state], int(now[state] < 0)]
        for t, (now, state) in enumerate(islice(walk(cells, arrival.state), min(total, KEPT)))
    ]
    return [
        *cell_steps(len(cells).bit_length() - 1),
        Step(
            "Follow the walk from the given cells",
            "Apply that rule until the cells and the state repeat.",
            summarised(Table(["t", "cells", "state", "its cell", "winner"], rows), total),
            f"The row $t = {total - 1}$ is the first to repeat an earlier one, that of "
            f"$t = {arrival.time}$. Written from the step from state 0 to state 1, the cycle has "
            f"the states {shared_steps.listed(sequence)}.",
        ),
    ]


def from_cells(found: Derivation[Arrival]) -> list[Step]:
    """Return the steps to the time of one walk."""
    m = len(found.working.attractor.cells).bit_length() - 1
    why = _TIME + shared_steps.in_paper(m, "the five cases before Eq. (68), which start in state 0")
    return [
        *arrival_steps(found.working),
        Step("Read off the time", why, Equation(CONVERGENCE, found.expr)),
    ]


def sampled_scaling(found: Derivation[Started]) -> list[Step]:
    """Return the steps to the mean convergence time over a sample of Gaussian cells."""
    return timed_from_gaussian_cells(found, CONVERGENCE, _TIME)


def timed_from_gaussian_cells(found: Derivation[Started], label: Math, rule: str) -> list[Step]:
    """Return the steps to the mean of the time with this `label`, which the `rule` defines."""
    started = found.working
    steps = cell_steps(started.m)
    if started.walked is None:
        draw = "A draw is that time for Gaussian $X$ at $ρ = 1$. It grows as $X$ does, so as $√ρ$."
    else:
        draw = "A draw is the time of one walk."
        width = f"Draw each $X$ with standard deviation {started.walked:.3g}, and a first state."
        steps.append(Step("Follow the walk from random cells", f"{width} {rule}"))
        if started.carried:
            draw = (
                "The true starts lie further out. So a draw is the time of one walk, plus the "
                "time from far away for the rest of the distance."
            )
    if started.carried:
        steps.append(_balance_step())
    return [*steps, shared_steps.sample_step(found, label, draw)]
