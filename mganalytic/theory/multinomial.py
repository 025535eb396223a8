"""The variance in the multinomial regime, R ~ 1 (Sec. III).

Every component of k stays at 0 or ±1, so the historical A is k·c(R + 2|k| − 1), where |k|
counts the nonzero components. Its variance is a quadratic form in the c(R + j).
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
import sympy as sp

from mganalytic.game.basins import Integers, Walks, all_walks, random_walks
from mganalytic.game.parameters import Sampling
from mganalytic.game.sequences import States
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Attractor
from mganalytic.symbolic.binomials import c
from mganalytic.symbolic.symbols import STEP, N, R, in_terms_of, rho
from mganalytic.theory.derivation import KEPT, Derivation, from_draws
from mganalytic.theory.steps import unit_position


class Walked(NamedTuple):
    cells: Vector
    state: int
    time: int
    sequence: States


@dataclass(frozen=True)
class Followed:
    """The `first` few of `total` walks, and the historical A at the first steps of one."""

    m: int
    total: int
    sampled: bool
    first: tuple[Walked, ...]
    historical: tuple[sp.Expr, ...]

    @property
    def example(self) -> Attractor:
        return self.attractors[0]

    @property
    def attractors(self) -> list[Attractor]:
        """The different attractors that the first walks reach."""
        return list(dict.fromkeys(Attractor(x.sequence, x.cells) for x in self.first))


def follow(m: int, sampling: Sampling | None = None) -> tuple[Iterator[Walks], Followed]:
    """The walks from all initial conditions, or from a sample of them."""
    if sampling is None:
        walks, total = all_walks(m), 2 ** (2**m) * 2**m
    else:
        total = sampling.samples
        walks = random_walks(m, total, np.random.default_rng(sampling.seed))
    batch = next(walks)
    kept = Walks(*(x[:KEPT] for x in (batch.cells, batch.first_states, batch.times, batch.edges)))
    columns = (x.tolist() for x in (kept.cells, kept.first_states, kept.times, kept.states))
    first = tuple(
        Walked(tuple(cells), state, time, tuple(states))
        for cells, state, time, states in zip(*columns, strict=True)
    )
    own, sizes = (row[0, :KEPT].tolist() for row in _historical(kept))
    historical = tuple(k * c(R + 2 * n - 1) for k, n in zip(own, sizes, strict=True))
    return chain([batch], walks), Followed(m, total, sampling is not None, first, historical)


def _historical(walks: Walks) -> tuple[Integers, Integers]:
    """At each step, the historical state's k and the number of nonzero components."""
    own = -walks.bits - np.take_along_axis(walks.cells, walks.states, axis=1)
    change = 1 - 2 * np.abs(own)
    start = np.abs(walks.first_payoffs()).sum(axis=1, keepdims=True)
    return own, start + change.cumsum(axis=1) - change


def period_means(attractor: Attractor) -> tuple[sp.Expr, sp.Expr]:
    """⟨A⟩ and ⟨A²⟩ of the historical component, on one attractor."""
    values = list(map(unit_position, attractor.payoffs(), attractor.sequence))
    return sp.Add(*values) / len(values), sp.Add(*(x**2 for x in values)) / len(values)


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
def variance(m: int) -> Derivation[Followed]:
    walks, followed = follow(m)
    expr = quadratic_form(walks, 2**m)
    limit = expr.xreplace(dict.fromkeys(expr.atoms(c), STEP))
    return Derivation(expr, followed, {"R -> oo": in_terms_of(limit, rho)})


def sampled_variance(m: int, bias: int, sampling: Sampling) -> Derivation[Followed]:
    walks, followed = follow(m, sampling)
    heights = np.array([0.0] + [float(c(bias + 2 * n + 1)) for n in range(2**m)])
    draws = ((own * heights[sizes]).var(axis=1) / 4 for own, sizes in map(_historical, walks))
    return from_draws(draws, followed, factor=N, sampled_at="R")
