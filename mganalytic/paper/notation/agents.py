"""This module follows every pair of strategies round an attractor, to find who switches."""

from collections import Counter
from collections.abc import Callable
from functools import cache
from itertools import combinations, pairwise
from typing import Any

import sympy as sp

from mganalytic.game.sequences import States, payoff_path, winning_bits
from mganalytic.game.strategies import Vector, decisions, direction, dot
from mganalytic.paper.notation.formulas import Meanings
from mganalytic.paper.notation.signs import A, Omega, S, mu, sigma, state, strategies, t

Kind = tuple[int, int, int]  # the strategies a < b and the bias ω


@cache
def switches(sequence: States, start: Vector | None = None) -> dict[Kind, frozenset[int]]:
    """Return the steps at which each fickle type switches, if k begins at `start` or at zero."""
    path, D = payoff_path(sequence, start), len(sequence) // 2
    found = {}
    for a, b in combinations(range(2**D), 2):
        d = direction(a, b, D)
        leads = [2 * dot(k, d) for k in (*path, path[0])]
        for omega in range(1 - max(leads), -min(leads), 2):
            plays_a = pairwise(omega + lead > 0 for lead in leads)
            found[a, b, omega] = frozenset(i for i, (x, y) in enumerate(plays_a) if x != y)
    return found


def population(*kind: int) -> sp.Symbol:
    """Return a symbol for the number of agents of one type."""
    return sp.Symbol(f"S{kind}")


def switching_at(sequence: States, *times: int) -> sp.Expr:
    """Return the number of agents who switch at all of these steps, as a sum of populations."""
    kinds = (kind for kind, own in switches(sequence).items() if own.issuperset(times))
    return sp.Add(*(population(*kind) for kind in kinds))


def merged(sequence: States, adds: Callable[[frozenset[int]], Any]) -> Counter[Any]:
    """Return how many fickle types give each value of `adds`, a function of a type's steps."""
    return Counter(map(adds, switches(sequence).values()))


def on_sequence(sequence: States, now: int) -> Meanings:
    """Return the meanings at one step of a sequence, with a symbol for each type's population."""
    path, bits, D = payoff_path(sequence), winning_bits(sequence), len(sequence) // 2
    return strategies(D) | {
        t: now,
        mu: sequence[now],
        S: population,
        Omega: lambda label, time=now: dot(path[time], decisions(label, D)),
        A: lambda _, time: 1 - 2 * bits[time],  # only the historical component's sign is known
        state: sequence.__getitem__,
        sigma: bits.__getitem__,
    }
