"""Strategies, and the direction d = (ξ_a − ξ_b)/2 through which a pair of them acts.

An agent prefers strategy a while ω + 2 k·d > 0, so her pair matters only through d.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

Vector = tuple[int, ...]


def decisions(label: int, D: int) -> Vector:
    """The decisions ξ = ±1 of a strategy; state 0 is its label's leading bit.

    >>> decisions(1, D=2)
    (-1, 1)
    """
    return tuple(2 * (label >> (D - 1 - state) & 1) - 1 for state in range(D))


def direction(a: int, b: int, D: int) -> Vector:
    return tuple((x - y) // 2 for x, y in zip(decisions(a, D), decisions(b, D), strict=True))


def directions(D: int) -> Iterator[Vector]:
    """The directions of all pairs a < b: those whose first nonzero component is −1."""
    for zeros in range(D):
        for rest in product((-1, 0, 1), repeat=D - 1 - zeros):
            yield (0,) * zeros + (-1, *rest)


def pair_count(d: Vector) -> int:
    """How many pairs a < b have direction d. Each is drawn with probability 2/4^D."""
    return 2 ** d.count(0)


def dot(k: Sequence[Any], d: Sequence[Any]) -> Any:
    return sum(x * y for x, y in zip(k, d, strict=True))
