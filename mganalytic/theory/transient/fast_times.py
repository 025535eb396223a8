"""This optimisation finds the convergence times of many walks at m ≤ 2, without walking.

Nothing here is needed to follow the theory. `arrival_times` gives the times of
`game.basins.settle_all`, and is tested against it. It keeps a sweep of 100 diversities at m = 2
within five times the cost of one point.

To get from cells x to a position y on an attractor, the walk leaves each state at least |x − y|
times, and enters it as often as it leaves. Those equations fix the visits up to whole periods. The
fewest visits that fit are a real walk if the last exits from the states all lead to its end, and
otherwise one more period is needed. The convergence time is the least over all such positions.
"""

from collections.abc import Sequence
from functools import cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mganalytic.game.basins import Integers
from mganalytic.game.sequences import States, attractor_sequences, successor
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Attractor
from mganalytic.theory.transient.flow_balance import balancing_visits

MOST_M = 2  # the work grows with the number of sequences, so past this walking is quicker


class _End(NamedTuple):
    """An end is a position on an attractor, with its own part of D times the visits to each state.

    `delays[mask]` is the extra period, or 0, if the states whose bits are set in `mask` have only
    just arrived.
    """

    cells: Vector
    visits: Vector
    delays: NDArray[np.int32]


@cache
def _visits_per_unit(D: int) -> tuple[Integers, Integers]:
    """Return D times the visits that balance a unit of each cell, and a start in each state."""
    sources, started = np.arange(D) // 2, np.zeros((D, D))
    for _ in range(D.bit_length() - 1):
        started = np.eye(D) - 1 / D + (started[:, sources] + started[:, sources + D // 2]) / 2
    # The graph forgets in m steps, so these are whole numbers of 1/D, and exact as floats.
    return (D * balancing_visits(np.eye(D))).astype(np.int64), (D * started).astype(np.int64)


def _all_lead_to(end: int, exits: Sequence[int]) -> bool:
    """Return whether following the bits in `exits` leads from every state to the state `end`."""
    D = len(exits)
    places = set(range(D))
    for _ in range(D):
        places = {successor(at, exits[at], D) for at in places - {end}}
    return not places


@cache
def _ends(sequence: States) -> list[_End]:
    """Return the 2D positions on the attractor that has this sequence."""
    D = len(sequence) // 2
    per_cell, per_start = _visits_per_unit(D)
    ends = []
    for cells, state in zip(Attractor(sequence, (0,) * D).payoffs(), sequence, strict=True):
        # On the attractor, cell 0 is reached by bit 1; on first arrival, by the other bit.
        exits = ([(x + 1) ^ (mask >> at & 1) for at, x in enumerate(cells)] for mask in range(2**D))
        delays = np.array([0 if _all_lead_to(state, bits) else 2 * D for bits in exits], np.int32)
        ends.append(_End(cells, tuple((cells @ per_cell + per_start[state]).tolist()), delays))
    return ends


def arrival_times(cells: Integers, states: Integers) -> Integers:
    """Return the convergence time from each row of `cells`, which must be under a million."""
    D = cells.shape[1]
    per_cell, per_start = (part.astype(np.int32) for part in _visits_per_unit(D))
    x = np.ascontiguousarray(cells.T, np.int32)
    balance = [
        sum(n * row for n, row in zip(per_cell[:, at], x, strict=True)) + per_start[:, at][states]
        for at in range(D)
    ]
    needed = {y: [D * np.abs(x[at] - y) - balance[at] for at in range(D)] for y in (0, -1)}
    from_beyond = {0: x > 0, -1: x < -1}
    bits = [np.uint8(1 << at) for at in range(D)]
    times = np.zeros(len(cells), np.int64)
    for sequence in attractor_sequences(D.bit_length() - 1):
        candidates = []
        for end in _ends(sequence):
            least = [needed[y][at] + end.visits[at] for at, y in enumerate(end.cells)]
            time = reduce(np.maximum, least)
            just_arrived = (
                ((least[at] == time) & from_beyond[y][at]) * bits[at]
                for at, y in enumerate(end.cells)
            )
            candidates.append(time + end.delays.take(reduce(np.bitwise_or, just_arrived)))
        # Visits must be whole, and of the right parity; that holds for just one of the sequences.
        reached = reduce(np.bitwise_or, (time - each for each in least)) & (2 * D - 1) == 0
        times += reached * reduce(np.minimum, candidates)
    return times
