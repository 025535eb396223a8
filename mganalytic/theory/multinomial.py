"""The variance in the multinomial regime, R ~ 1 (Sec. III).

Every component of k stays at 0 or ±1, so the historical A is k·c(R + 2|k| − 1), where |k|
counts the nonzero components. Its variance is a quadratic form in the c(R + j).
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

import numpy as np
import sympy as sp

from mganalytic.game.basins import Integers, Walks, all_walks, initial_condition_count, random_walks
from mganalytic.game.walk import Attractor
from mganalytic.render.explanation import Step
from mganalytic.render.formula import math
from mganalytic.render.table import Table, summarised
from mganalytic.theory.derivation import (
    Derivation,
    Sampling,
    answer,
    from_draws,
    listed,
    payoff_table,
    rules_step,
)
from mganalytic.theory.functions import c
from mganalytic.theory.symbols import STEP, N, R, in_terms_of, rho


def follow(m: int, sampling: Sampling | None = None) -> tuple[Iterator[Walks], Walks, list[Step]]:
    """The walks from all initial conditions or a sample; their first batch; and the steps."""
    if sampling is None:
        walks, which = all_walks(m), f"all {initial_condition_count(m)}"
    else:
        rng = np.random.default_rng(sampling.seed)
        walks, which = random_walks(m, sampling.samples, rng), f"{sampling.samples} random"
    first = next(walks)
    example = Attractor(tuple(first.states[0].tolist()), tuple(first.cells[0].tolist()))
    rows = [
        [listed(first.cells[i], 8), int(first.times[i]), listed(first.states[i], 8)]
        for i in range(min(16, len(first.times)))
    ]
    total = sampling.samples if sampling else initial_condition_count(m)
    steps = [
        rules_step(m),
        Step(
            f"Follow the payoff walk from {which} initial conditions",
            "A(0) is far smaller than a step, so only its signs matter (cell 0 or −1); giving "
            "each initial condition one vote weights the attractors by their basins.",
            summarised(Table(["starting cells", "time", "sequence reached"], rows), total),
        ),
        Step(
            "Read off the payoffs on each attractor",
            "Each component of k only ever steps away from 0 and back; this is the first one.",
            payoff_table(example.sequence, example.payoffs()),
        ),
    ]
    return chain([first], walks), first, steps


def _historical(walks: Walks) -> tuple[Integers, Integers]:
    """At each step, the historical state's k and the number of nonzero components."""
    own = -walks.bits - np.take_along_axis(walks.cells, walks.states, axis=1)
    change = 1 - 2 * np.abs(own)
    start = np.abs(walks.first_payoffs()).sum(axis=1, keepdims=True)
    return own, start + change.cumsum(axis=1) - change


def _positions_step(first: Walks) -> Step:
    own, sizes = (row[0, :16].tolist() for row in _historical(first))
    rows = [
        [t, math(k * c(R + 2 * n - 1))] for t, (k, n) in enumerate(zip(own, sizes, strict=True))
    ]
    return Step(
        "Turn payoffs into positions",
        "The steps are self-averaging, so the historical A is its mean, k·c(R + 2|k| − 1), "
        "where |k| counts the nonzero components.",
        summarised(Table(["t", "historical A"], rows), first.edges.shape[1]),
    )


def quadratic_form(batches: Iterable[Walks], D: int) -> sp.Expr:
    """The mean of σ²/N over these walks."""
    form, count = np.zeros((D + 1, D + 1), np.int64), 0
    for walks in batches:
        own, sizes = _historical(walks)
        slots = sizes + (D + 1) * np.arange(len(own))[:, None]
        ups, downs = (
            np.bincount(slots[own == sign], minlength=len(own) * (D + 1)).reshape(-1, D + 1)
            for sign in (1, -1)
        )
        sums = ups - downs
        form += 2 * D * np.diag((ups + downs).sum(axis=0)) - sums.T @ sums
        count += len(own)
    terms = (int(n) * c(R + 2 * i - 1) * c(R + 2 * j - 1) for (i, j), n in np.ndenumerate(form))
    content, whole = sp.Add(*terms).primitive()
    return sp.Mul(content / (4 * count * (2 * D) ** 2), N, whole)


@cache
def variance(m: int) -> Derivation:
    walks, first, steps = follow(m)
    expr = quadratic_form(walks, 2**m)
    limit = expr.xreplace(dict.fromkeys(expr.atoms(c), STEP))
    average = Step(
        "Average over the period, then over the walks",
        "σ²/N is N/4 times the variance of the historical A about its own periodic mean.",
        answer("variance", expr),
    )
    steps += [_positions_step(first), average]
    return Derivation(expr, tuple(steps), {"R -> oo": in_terms_of(limit, rho)})


def sampled_variance(m: int, bias: int, sampling: Sampling) -> Derivation:
    walks, first, steps = follow(m, sampling)
    heights = np.array([0.0] + [float(c(bias + 2 * n + 1)) for n in range(2**m)])
    draws = ((own * heights[sizes]).var(axis=1) / 4 for own, sizes in map(_historical, walks))
    return from_draws(draws, N, [*steps, _positions_step(first)])
