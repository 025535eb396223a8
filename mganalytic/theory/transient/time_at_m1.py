"""The convergence time on the phase plane (D = 2), as a piecewise affine function of the cells.

Walks that enter the attractor at the same step have used the same edges, so their times obey
one affine formula. Formulas and borders are read off the exact walks near the origin, and
confirmed on a window twice as wide.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.strategies import Vector, dot
from mganalytic.game.walk import settle
from mganalytic.symbolic.symbols import cell_symbols

_NORMALS = ((1, 0), (0, 1), (1, 1), (-1, 0), (0, -1), (-1, -1))
_WINDOW = 4

Border = tuple[Vector, int]  # the cells with normal·x ≥ bound


@dataclass(frozen=True)
class Piece:
    """The time is slopes·x + constant within the borders, unless an earlier piece applies."""

    slopes: Vector
    constant: int
    borders: tuple[Border, ...]

    def holds(self, cells: Vector) -> bool:
        return all(dot(normal, cells) >= bound for normal, bound in self.borders)


def _times_by_entry(reach: int) -> dict[int, dict[Vector, int]]:
    groups: dict[int, dict[Vector, int]] = defaultdict(dict)
    for cells in product(range(-reach, reach + 1), repeat=2):
        arrival = settle(cells, state=0)
        groups[arrival.entry][cells] = arrival.time
    return groups


def _borders(near: dict[Vector, int], far: dict[Vector, int]) -> tuple[Border, ...]:
    """The bounds that stay put when the window grows, less those implied by the others."""
    bounds = {
        normal: bound
        for normal in _NORMALS
        if (bound := min(dot(normal, x) for x in near)) == min(dot(normal, x) for x in far)
    }
    return tuple(
        ((u, v), bound)
        for (u, v), bound in bounds.items()
        if not (u and v and (u, 0) in bounds and (0, v) in bounds)
    )


@cache
def pieces() -> tuple[Piece, ...]:
    """The pieces for walks that start in state 0. The last covers all remaining cells."""
    near, far = _times_by_entry(_WINDOW), _times_by_entry(2 * _WINDOW)
    found = []
    # Step 0 comes last, since the walk that starts on it makes its region the only concave one.
    for entry in sorted(near, reverse=True):
        system = sp.Matrix(
            [[*cells[:1], 1, *cells[1:], time] for cells, time in near[entry].items()]
        )
        reduced, pivots = system.rref()
        solution = dict(zip(pivots, map(int, reduced[:, -1]), strict=False))
        borders = _borders(near[entry], far[entry]) if entry else ()
        found.append(Piece((solution.get(0, 0), solution.get(2, 0)), solution.get(1, 0), borders))
    for cells, time in (item for group in far.values() for item in group.items()):
        piece = next(piece for piece in found if piece.holds(cells))
        if dot(piece.slopes, cells) + piece.constant != time:
            raise ArithmeticError(f"the convergence time is not piecewise affine at {cells}")
    return tuple(found)


def piecewise_time() -> sp.Expr:
    """The convergence time from state 0, in the starting cells x0 and x1."""
    x = cell_symbols(2)

    def condition(normal: Vector, bound: int, piece: Piece) -> Any:
        if (tuple(-n for n in normal), -bound) in piece.borders:
            sign = sum(normal) // abs(sum(normal))
            return sp.Eq(sign * dot(normal, x), sign * bound)
        if sum(normal) < 0:
            return -dot(normal, x) <= -bound
        return dot(normal, x) >= bound

    return sp.Piecewise(
        *(
            (
                dot(piece.slopes, x) + piece.constant,
                sp.And(*(condition(*b, piece) for b in piece.borders)),
            )
            for piece in pieces()
        )
    )


class TailWeights(NamedTuple):
    """The mean time, in the chances E(k) that a cell lies k or more cells out from the middle two.

    It is Σ first[j, k] E(j) E(k) + Σ E(k) (Σ fixed[j] E(j) + Σ lagging[lag] E(k − lag)), k ≥ 1.
    """

    first: dict[tuple[int, int], Fraction]
    fixed: dict[int, Fraction]
    lagging: dict[int, Fraction]


@cache
def _folded_time(j: int, k: int) -> Fraction:
    """The mean time over the four cells that lie j and k cells out."""
    if min(j, k) < 0:
        return Fraction(0)
    total = 0
    for cells in product((j, -1 - j), (k, -1 - k)):
        piece = next(piece for piece in pieces() if piece.holds(cells))
        total += dot(piece.slopes, cells) + piece.constant
    return Fraction(total, 4)


def _weight(j: int, k: int) -> Fraction:
    """The mixed difference, which summing by parts puts before E(j) E(k), in either order."""
    corners = product({(j, k), (k, j)}, (0, 1), (0, 1))
    return Fraction(sum((-1) ** (a + b) * _folded_time(u - a, v - b) for (u, v), a, b in corners))


@cache
def tail_weights() -> TailWeights:
    """Within a piece the weights vanish, so far out they repeat along the axes and diagonals."""
    far = 2 * _WINDOW
    fixed = {j: w for j in range(_WINDOW) if (w := _weight(j, far))}
    lagging = {lag: w for lag in range(_WINDOW) if (w := _weight(far - lag, far))}
    first = {(j, k): _weight(j, k) for k in range(2 * far) for j in range(k + 1)}
    for k in range(1, 2 * far):
        for j, w in [*fixed.items(), *((k - lag, w) for lag, w in lagging.items())]:
            first[min(j, k), max(j, k)] -= w
    first = {pair: w for pair, w in first.items() if w}
    if any(k >= far for _, k in first):
        raise ArithmeticError("the weights of the convergence time do not repeat")
    return TailWeights(first, fixed, lagging)
