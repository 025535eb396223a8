"""This module derives the variance in the multinomial regime, R ~ 1 (Sec. III).

A step moves a finite share of the agents, so A equals its mean, Eq. (23), and only the signs of the
starting A matter. Every component of k then stays at 0 or ±1, and Eq. (25) gives A at each step.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
import sympy as sp

from mganalytic.game.basins import MOST_PLAIN_M, Walks, all_walks, random_walks
from mganalytic.game.parameters import Sampling
from mganalytic.game.sequences import States
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Attractor, initial_conditions, settle
from mganalytic.symbolic.binomials import c
from mganalytic.symbolic.symbols import STEP, N, in_terms_of, rho
from mganalytic.theory import fast_walks
from mganalytic.theory.derivation import KEPT, Derivation, from_draws
from mganalytic.theory.steps import unit_position


@cache
def variance(m: int) -> Derivation["Followed"]:
    """Return σ²/N in the multinomial regime: Eq. (26) at m = 1, and Eq. (27) at m = 2.

    On one attractor σ²/N = (N/4)(⟨A²⟩_t − (⟨A⟩_t)²), Eq. (10). The paper averages this over its 4
    or 16 attractors. We average over the 2^D·D equally likely initial conditions. That is the same
    at m ≤ 2, and stays right from m = 3, where some attractors are reached more often than others.
    This assumes large N, and that a component of A keeps its starting sign whenever its k is 0.

    >>> variance(1).expr
    N*(7*c(R + 1)**2 - 2*c(R + 1)*c(R + 3) + 7*c(R + 3)**2)/128
    >>> variance(2).expr  # doctest: +NORMALIZE_WHITESPACE
    N*(15*c(R + 1)**2 - 2*c(R + 1)*c(R + 5) + 42*c(R + 3)**2 + 2*c(R + 3)*c(R + 5)
       - 2*c(R + 3)*c(R + 7) + 41*c(R + 5)**2 + 2*c(R + 5)*c(R + 7) + 14*c(R + 7)**2)/1024
    """
    if m <= MOST_PLAIN_M:
        attractors = [settle(cells, state).attractor for cells, state in initial_conditions(m)]
        mean = sp.Add(*map(period_variance, attractors)) / len(attractors)
    else:
        mean = fast_walks.mean_period_variance(all_walks(m), 2**m)
    fraction, whole = mean.primitive()
    expr = sp.Mul(fraction / 4, N, whole)
    limit = expr.xreplace(dict.fromkeys(expr.atoms(c), STEP))  # each c tends to √(2/πR)
    _, examples = follow(m)  # only the explanation reads these
    return Derivation(expr, examples, {"R -> oo": in_terms_of(limit, rho)})


def historical_positions(attractor: Attractor) -> list[sp.Expr]:
    """Return the historical component of A at each step, by Eq. (25): a column of Table III.

    >>> historical_positions(Attractor((0, 1, 3, 3, 2, 1, 2, 0), cells=(-1, -1, -1, -1)))
    [0, 0, 0, c(R + 5), 0, c(R + 5), c(R + 3), c(R + 1)]
    """
    steps = zip(attractor.payoffs(), attractor.sequence, strict=True)
    return [unit_position(k, state) for k, state in steps]


def period_means(attractor: Attractor) -> tuple[sp.Expr, sp.Expr]:
    """Return ⟨A⟩_t and ⟨A²⟩_t, the averages of the historical component over one period."""
    values = historical_positions(attractor)
    return sp.Add(*values) / len(values), sp.Add(*(x**2 for x in values)) / len(values)


def period_variance(attractor: Attractor) -> sp.Expr:
    """Return ⟨A²⟩_t − (⟨A⟩_t)² on one attractor, multiplied out."""
    mean, mean_square = period_means(attractor)
    return mean_square - sp.expand_multinomial(mean**2, deep=False)


def sampled_variance(m: int, bias: int, sampling: Sampling) -> Derivation["Followed"]:
    """Return `variance` at R = `bias`, estimated from random initial conditions.

    This is the Monte Carlo sampling that the paper suggests for larger m, after Table III.
    """
    walks, followed = follow(m, sampling)
    heights = np.array([0.0] + [float(c(bias + 2 * n + 1)) for n in range(2**m)])
    payoffs = map(fast_walks.historical_payoffs, walks)
    draws = ((own * heights[sizes]).var(axis=1) / 4 for own, sizes in payoffs)
    return from_draws(draws, followed, factor=N, sampled_at="R")


class Walked(NamedTuple):
    """A walk from these `cells` and this `state` is on the `sequence` after `time` steps."""

    cells: Vector
    state: int
    time: int
    sequence: States


@dataclass(frozen=True)
class Followed:
    """This working keeps the `first` few of `total` walks, as examples for the explanations."""

    m: int
    total: int
    sampled: bool
    first: tuple[Walked, ...]

    @property
    def attractors(self) -> list[Attractor]:
        """Return the different attractors that the first walks reach."""
        return list(dict.fromkeys(Attractor(x.sequence, x.cells) for x in self.first))

    @property
    def example(self) -> Attractor:
        """Return the attractor of the first walk."""
        return self.attractors[0]

    @property
    def historical(self) -> list[sp.Expr]:
        """Return the historical A at the first few steps of the example."""
        return historical_positions(self.example)[:KEPT]


def follow(m: int, sampling: Sampling | None = None) -> tuple[Iterator[Walks], Followed]:
    """Return the walks from all initial conditions, or from a sample, and the first few of them."""
    if sampling is None:
        walks, total = all_walks(m), 2 ** (2**m) * 2**m
    else:
        total = sampling.samples
        walks = random_walks(m, total, np.random.default_rng(sampling.seed))
    batch = next(walks)
    columns = (
        x[:KEPT].tolist() for x in (batch.cells, batch.first_states, batch.times, batch.states)
    )
    first = tuple(
        Walked(tuple(cells), state, time, tuple(states))
        for cells, state, time, states in zip(*columns, strict=True)
    )
    return chain([batch], walks), Followed(m, total, sampling is not None, first)
