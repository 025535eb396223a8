"""At m = 1 the time from given cells is piecewise affine: the five cases before Eq. (68).

Walks that enter the attractor at the same step have used the same edges, so their times obey one
affine formula. The formulas and their borders are read off the exact walks near the origin, and
confirmed on a window twice as wide. That gives four pieces; the paper's case (c) should end in +1.
"""

from collections import defaultdict
from collections.abc import Iterable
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
    """Within a piece the time from cells x is slopes·x + constant, unless an earlier one holds."""

    slopes: Vector
    constant: int
    borders: tuple[Border, ...]

    def holds(self, cells: Vector) -> bool:
        """Return whether the cells lie within the borders of this piece."""
        return all(dot(normal, cells) >= bound for normal, bound in self.borders)


def _time(among: Iterable[Piece], cells: Vector) -> int:
    """Return the time that the first piece to hold gives for these cells."""
    piece = next(piece for piece in among if piece.holds(cells))
    return dot(piece.slopes, cells) + piece.constant


def _times_by_entry(reach: int) -> dict[int, dict[Vector, int]]:
    """Return the time from each pair of cells within `reach`, grouped by the step of entry."""
    groups: dict[int, dict[Vector, int]] = defaultdict(dict)
    for cells in product(range(-reach, reach + 1), repeat=2):
        arrival = settle(cells, state=0)
        groups[arrival.entry][cells] = arrival.time
    return groups


def _borders(near: dict[Vector, int], far: dict[Vector, int]) -> tuple[Border, ...]:
    """Return the bounds of a region that stay put as the window grows, less redundant ones."""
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
    """Return the pieces for walks that start in state 0. The last covers all remaining cells."""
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
        if _time(found, cells) != time:
            raise ArithmeticError(f"the convergence time is not piecewise affine at {cells}")
    return tuple(found)


def piecewise_time() -> sp.Expr:
    """Return the time from state 0 in the cells x0 and x1, which are the paper's y and x."""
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
    """These weights write the mean time in the tails of the Gaussian start.

    Let E(k) be the chance that a cell lies k or more cells out from the middle two. The mean time
    is Σ first[j, k] E(j) E(k), plus the sum over k ≥ 1 of

        E(k) (Σ fixed[j] E(j) + Σ lagging[lag] E(k − lag)).
    """

    first: dict[tuple[int, int], Fraction]
    fixed: dict[int, Fraction]
    lagging: dict[int, Fraction]


@cache
def _folded_time(j: int, k: int) -> Fraction:
    """Return the mean time over the four pairs of cells that lie j and k cells out."""
    if min(j, k) < 0:
        return Fraction(0)
    return Fraction(sum(_time(pieces(), x) for x in product((j, -1 - j), (k, -1 - k))), 4)


def _weight(j: int, k: int) -> Fraction:
    """Return the mixed difference of the time, which summing by parts puts before E(j) E(k)."""
    corners = product({(j, k), (k, j)}, (0, 1), (0, 1))
    return Fraction(sum((-1) ** (a + b) * _folded_time(u - a, v - b) for (u, v), a, b in corners))


@cache
def tail_weights() -> TailWeights:
    """Return the weights of the mean time in the Gaussian tails.

    Within a piece the weights vanish, so far out they repeat along the axes and the diagonals.
    """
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
