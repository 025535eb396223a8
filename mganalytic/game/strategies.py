"""A pair of strategies acts on the game through its direction, d = (ξ_a − ξ_b)/2.

An agent prefers strategy a while ω + 2 k·d > 0, so her pair matters only through d.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from operator import mul
from typing import Any

Vector = tuple[int, ...]


def decisions(strategy: int, D: int) -> Vector:
    """Return the decisions ξ = ±1 of the strategy with this label, whose digits they are, Eq. (2).

    >>> decisions(1, D=2)
    (-1, 1)
    """
    return tuple(2 * int(digit) - 1 for digit in f"{strategy:0{D}b}")


def label(choices: Sequence[int]) -> int:
    """Return the label of the strategy that makes these choices, 0 or 1, in each state, Eq. (2)."""
    return sum(choice * 2 ** (len(choices) - 1 - state) for state, choice in enumerate(choices))


def direction(a: int, b: int, D: int) -> Vector:
    """Return the direction d = (ξ_a − ξ_b)/2 of the strategies with the labels a and b."""
    return tuple((x - y) // 2 for x, y in zip(decisions(a, D), decisions(b, D), strict=True))


def directions(D: int) -> Iterator[Vector]:
    """Yield the directions of all pairs a < b, in each of which the first nonzero entry is −1."""
    for zeros in range(D):
        for rest in product((-1, 0, 1), repeat=D - 1 - zeros):
            yield (0,) * zeros + (-1, *rest)


def pair_count(d: Vector) -> int:
    """Return how many pairs a < b have the direction d. Where d is 0, both say 0 or both say 1."""
    return 2 ** d.count(0)


def dot(k: Sequence[Any], d: Sequence[Any]) -> Any:
    """Return the scalar product k·d, which is half of Ω_a − Ω_b by Eq. (16)."""
    return sum(map(mul, k, d))
