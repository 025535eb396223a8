"""The convergence time on the phase plane (D = 2), as a piecewise affine function of the cells.

Walks that enter the attractor at the same step have used the same edges, so their times obey
one affine formula. Formulas and borders are read off the exact walks near the origin, and
confirmed on a window twice as wide.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

import mpmath
import sympy as sp

from mganalytic.game.strategies import Vector, dot
from mganalytic.game.walk import settle
from mganalytic.theory.symbols import cell_symbols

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


def gaussian_average(width: Any) -> Any:
    """The mean time when both positions have standard deviation `width`, in steps."""
    reach = int(width * mpmath.sqrt(2 * mpmath.ln2 * mpmath.mp.prec)) + 3
    tails = [mpmath.ncdf(-x / width) for x in range(reach + 1)]
    chance = {}
    for x in range(reach):
        chance[x] = chance[-1 - x] = tails[x] - tails[x + 1]
    mass, moment = {-reach: mpmath.mpf(0)}, {-reach: mpmath.mpf(0)}
    for x in range(-reach, reach):
        mass[x + 1], moment[x + 1] = mass[x] + chance[x], moment[x] + x * chance[x]
    *bounded, otherwise = pieces()
    # Average the last formula everywhere, with E[x] = −1/2, then correct it on each other piece.
    total = otherwise.constant - mpmath.mpf(sum(otherwise.slopes)) / 2
    for piece, x1 in product(bounded, chance):
        low, high = -reach, reach
        for (u, v), bound in piece.borders:
            rest = bound - v * x1
            if u > 0:
                low = max(low, rest)
            elif u < 0:
                high = min(high, 1 - rest)
            elif rest > 0:
                high = -reach
        if low < high:
            along, across = (a - b for a, b in zip(piece.slopes, otherwise.slopes, strict=True))
            level = across * x1 + piece.constant - otherwise.constant
            total += chance[x1] * (
                level * (mass[high] - mass[low]) + along * (moment[high] - moment[low])
            )
    return total
