"""The exact convergence time from any cells, by flow balance and without walking.

To get from cells x to a position y on an attractor, the walk leaves each state at least |x − y|
times, and enters it as often as it leaves. Those equations fix the visits up to whole periods. The
fewest visits that fit are a real walk if the last exits from the states all lead to its end, and
otherwise one more period is needed. The convergence time is the least over all such positions.
From far away the cells are a continuum, and the same balance gives the law of Sec. VII.
"""

from collections.abc import Sequence
from functools import cache, reduce
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.game.basins import Integers
from mganalytic.game.sequences import States, attractor_sequences, successor
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Attractor
from mganalytic.symbolic.symbols import cell_symbols, rho
from mganalytic.theory.starting_position import START_VARIANCE


class _End(NamedTuple):
    """A position on an attractor, and its own part of D × the visits to each state.

    `delays[mask]` is the extra period, or 0, if the states in `mask` have only just arrived.
    """

    cells: Vector
    visits: Vector
    delays: NDArray[np.int32]


@cache
def _visits_per_unit(D: int) -> tuple[Integers, Integers]:
    """D × the visits that balance one unit of each cell, and a start in each state (rows)."""
    sources, started = np.arange(D) // 2, np.zeros((D, D))
    for _ in range(D.bit_length() - 1):
        started = np.eye(D) - 1 / D + (started[:, sources] + started[:, sources + D // 2]) / 2
    # The graph forgets in m steps, so these are whole numbers of 1/D, and exact as floats.
    return (D * balancing_visits(np.eye(D))).astype(np.int64), (D * started).astype(np.int64)


def _all_lead_to(end: int, exits: Sequence[int]) -> bool:
    D = len(exits)
    places = set(range(D))
    for _ in range(D):
        places = {successor(at, exits[at], D) for at in places - {end}}
    return not places


@cache
def _ends(sequence: States) -> list[_End]:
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
    """The times of the walks from these rows of `cells`, each within a million of the origin.

    The work grows with the number of sequences, so this pays only at small m.
    """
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


def balancing_visits(cells: NDArray[Any]) -> NDArray[Any]:
    """Visits to each state, summing to zero, that carry the cells (last axis) to the origin.

    Bit 0 must win x more times than bit 1 at each state, and each state is left as often as it
    is entered. The graph forgets everything in m steps, so m rounds solve these equations.
    """
    D = cells.shape[-1]
    sources, signs = np.arange(D) // 2, 1 - 2 * (np.arange(D) % 2)
    visits = 0 * cells
    for _ in range(D.bit_length() - 1):
        entering = (visits[..., at] + signs * cells[..., at] for at in (sources, sources + D // 2))
        visits = sum(entering) / 2
    return visits


def continuum_time(cells: NDArray[np.float64]) -> NDArray[np.float64]:
    """The time from far away: just enough whole periods that no edge count is negative."""
    return cells.shape[-1] * (np.abs(cells) - balancing_visits(cells)).max(axis=-1)


@cache
def continuum_forms(D: int) -> tuple[sp.Expr, ...]:
    """The linear forms whose maximum is `continuum_time`."""
    x = cell_symbols(D)
    visits = balancing_visits(np.array(x))
    forms = (sp.expand(D * (sign * x[i] - visits[i])) for i in range(D) for sign in (1, -1))
    return tuple(dict.fromkeys(forms))


@cache
def large_rho_law() -> sp.Expr:
    """The Gaussian average of the continuum time on the plane, in polar coordinates."""
    theta = sp.Symbol("theta", real=True)
    x0, x1 = cell_symbols(2)
    forms = continuum_forms(2)
    borders = {sp.S.Zero, 2 * sp.pi}
    for one, other in combinations(forms, 2):
        angle = sp.atan2((one - other).coeff(x0), (other - one).coeff(x1)) % sp.pi
        borders |= {angle, angle + sp.pi}
    on_circle = [form.xreplace({x0: sp.cos(theta), x1: sp.sin(theta)}) for form in forms]
    angular = sp.S.Zero
    for start, end in pairwise(sorted(borders)):
        midway = {form.subs(theta, (start + end) / 2): form for form in on_circle}
        largest = midway[max(midway)]
        primitive = sp.integrate(largest, theta)
        angular += primitive.subs(theta, end) - primitive.subs(theta, start)
    # The radial integral of r² exp(−r²/2) is a gamma function, by u = r²/2.
    radial = sp.sqrt(2) * sp.gamma(sp.Rational(3, 2))
    return sp.expand(sp.sqrt(START_VARIANCE / rho) * radial * angular / (2 * sp.pi)) * sp.sqrt(rho)
