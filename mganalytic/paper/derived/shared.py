"""These helpers serve the values of several sections."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import sympy as sp

from mganalytic.game import sequences

Values = dict[str, Callable[[], Any]]

A, D, x, y = sp.symbols("A D x y")


def first_sequence(m: int) -> sequences.States:
    """Return the attractor sequence that prefers ones: Eq. (7) at m = 1, and Eq. (8) at m = 2."""
    return next(sequences.attractor_sequences(m))


def pair_share(m: int) -> sp.Expr:
    """Return the chance of holding strategies 0 and 1, in either order."""
    draws = list(product(range(2 ** (2**m)), repeat=2))
    return sp.Rational(sum(set(draw) == {0, 1} for draw in draws), len(draws))


def for_both_memories(values: dict[str, Callable[[int], Any]]) -> Values:
    """Return each value at m = 1 and at m = 2, with m put into the braces of its name."""
    return {name.format(m): partial(value, m) for name, value in values.items() for m in (1, 2)}
