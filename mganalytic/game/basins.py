"""This module is an optimisation: it does `walk.settle` for many starts at once, in NumPy arrays.

It serves the million initial conditions at m = 4, and samples at any m. The tests hold it equal to
the plain walk. D is a power of two, so `& (D − 1)` takes a remainder, which NumPy does far more
quickly than `%`.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from mganalytic.game.walk import Attractor, initial_conditions, settle
from mganalytic.progress import track

Integers = NDArray[np.int64]

MOST_PLAIN_M = 2  # up to this memory, the paper's results follow one walk at a time

_BATCH_CELLS = 2**18


@dataclass(frozen=True)
class Walks:
    """These arrays have a row for each settled walk. Periods start at the paper's t = 0."""

    cells: Integers
    first_states: Integers
    times: Integers
    edges: Integers  # 2·state + winning bit, at each step of the period

    @property
    def states(self) -> Integers:
        """Return the historical state at each step of the period."""
        return self.edges >> 1

    @property
    def bits(self) -> Integers:
        """Return the winning bit at each step of the period."""
        return self.edges & 1

    def visits(self) -> tuple[Integers, Integers]:
        """Return the step at which bit 0 wins in each state, and the step at which bit 1 does."""
        times = np.empty_like(self.edges)
        np.put_along_axis(times, self.edges, np.arange(times.shape[1]), axis=1)
        return times[:, 0::2], times[:, 1::2]

    def first_payoffs(self) -> Integers:
        """Return the payoff components k at t = 0."""
        zero, one = self.visits()
        return -self.cells - (one < zero)

    def steps_below(self) -> Integers:
        """Return how many steps of the period each state spends in cell −1."""
        zero, one = self.visits()
        return (one - zero) % self.edges.shape[1]


def settle_all(cells: Integers, states: Integers) -> Walks:
    """Return the walks from these starts, each run until 2D steps bring it back to where it was."""
    count, D = cells.shape
    times, edges = np.zeros(count, np.int64), np.zeros((count, 2 * D), np.int64)
    moving, now, elapsed = np.arange(count), cells.copy(), 0
    starts, previous = states, None
    while moving.size:
        before, first_states = now.copy(), states
        flat, offsets = now.reshape(-1), D * np.arange(moving.size)
        lap = np.empty((2 * D, moving.size), np.int16)
        for t in range(2 * D):
            index = offsets + states
            cell = flat[index]
            bit = cell < 0
            flat[index] = cell + 2 * bit - 1
            lap[t] = edge = 2 * states + bit
            states = edge & (D - 1)
        done = (states == first_states) & (now == before).all(axis=1)
        edges[moving[done]] = lap[:, done].T
        if previous is not None:
            # The transient ends after the last step that differs from the one a period later.
            differs = lap[:, done] != previous[:, done]
            times[moving[done]] = elapsed - differs[::-1].argmax(axis=0)
        moving, now, states, previous = moving[~done], now[~done], states[~done], lap[:, ~done]
        elapsed += 2 * D
    order = ((edges == 1).argmax(axis=1)[:, None] + np.arange(2 * D)) & (2 * D - 1)
    return Walks(cells, starts, times, np.take_along_axis(edges, order, axis=1))


def batches(count: int, D: int) -> Iterator[range]:
    """Yield the numbers of `count` walks in batches that keep the memory small."""
    size = _BATCH_CELLS // D
    parts = [range(start, min(start + size, count)) for start in range(0, count, size)]
    return track(parts, len(parts), "Following walks")


def all_walks(m: int) -> Iterator[Walks]:
    """Yield the walks from all of `walk.initial_conditions`, in batches and in the same order."""
    D = 2**m
    for batch in batches(2**D * D, D):
        orthants, states = np.divmod(np.arange(batch.start, batch.stop), D)
        yield settle_all(-(orthants[:, None] >> np.arange(D) & 1), states)


def random_walks(m: int, count: int, rng: np.random.Generator) -> Iterator[Walks]:
    """Yield the walks from `count` random initial conditions, in batches."""
    D = 2**m
    for batch in batches(count, D):
        yield settle_all(-rng.integers(2, size=(len(batch), D)), rng.integers(D, size=len(batch)))


@cache
def basin_weights(m: int) -> Counter[Attractor]:
    """Return the number of initial conditions that reach each attractor, which is its basin."""
    if m <= MOST_PLAIN_M:
        return Counter(settle(cells, state).attractor for cells, state in initial_conditions(m))
    return Counter(
        Attractor(tuple(sequence), tuple(cells))
        for walks in all_walks(m)
        for sequence, cells in zip(walks.states.tolist(), walks.cells.tolist(), strict=True)
    )
