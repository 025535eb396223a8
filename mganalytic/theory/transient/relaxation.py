"""The relaxation time counts the steps until every state has been won by both bits, less 2D.

The paper's τ is the time that the payoff walk needs to reach its cycle (Sec. VII). From m = 4 a
real game comes near the origin in about that time, but wanders there for far longer before it
repeats itself. The relaxation time measures the first part alone, and needs no cycle.

From a start next to the origin, the two bits take turns at each state from the first step. The
walk then goes round ever longer loops, each containing the last, and the 2D steps that end with
its last new edge are a whole period. So there the relaxation time equals τ, and the multinomial
result is `convergence.multinomial`. From other cells it can be less than τ, by under 2D steps.
"""

from functools import lru_cache

import numpy as np
import sympy as sp

from mganalytic.game.basins import Integers
from mganalytic.game.parameters import Sampling
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Arrival, settle
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.transient import convergence
from mganalytic.theory.transient.sampled_starts import starting_cells

multinomial, sampled_multinomial = convergence.multinomial, convergence.sampled_multinomial


def relaxation_times(cells: Integers, states: Integers) -> Integers:
    """Return the relaxation time of the walk from each row of `cells` and its first state.

    >>> relaxation_times(np.array([[0, 0], [-1, -1], [5, 0]]), np.array([0, 0, 0]))
    array([2, 0, 7])
    """
    count, D = cells.shape
    times, walking, now, t = np.zeros(count, np.int64), np.arange(count), cells.copy(), 0
    # For each walk and each edge 2·state + bit: the step that first took the edge, or 0.
    first_taken = np.zeros((count, 2 * D), np.int64)
    while walking.size:
        row_starts = D * np.arange(walking.size)  # `take` and `put` count along the rows
        for _ in range(2 * D):
            t += 1
            places = row_starts + states
            cell = now.take(places)
            bits = cell < 0
            now.put(places, cell + 2 * bits - 1)
            edges = 2 * places + bits
            first_taken.put(edges[first_taken.take(edges) == 0], t)
            states = (2 * states + bits) % D
        done = first_taken.all(axis=1)
        times[walking[done]] = first_taken[done].max(axis=1) - 2 * D
        walking, now, states, first_taken = (x[~done] for x in (walking, now, states, first_taken))
    return times


def from_cells(cells: Vector, state: int) -> Derivation[Arrival]:
    """Return the relaxation time of the one walk from these cells and this state."""
    arrival = settle(cells, state)
    return Derivation(sp.Integer(arrival.all_won - 2 * len(cells)), arrival)


@lru_cache(maxsize=1)
def _walked_times(m: int, width: float, sampling: Sampling) -> Integers:
    """Return the time of each walk from Gaussian cells of standard deviation `width`."""
    return np.concatenate([relaxation_times(*x) for x in starting_cells(m, width, sampling)])


def sampled_scaling(
    m: int, diversity: float | None, sampling: Sampling
) -> Derivation[convergence.Started]:
    """Return the mean time from a sample of Gaussian cells.

    Without a `diversity`, the result is the law at large ρ, which is that of τ.
    """
    return convergence.over_gaussian_cells(_walked_times, m, diversity, sampling)
