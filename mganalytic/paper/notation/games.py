"""Small seeded games, played agent by agent, give the notation its meanings at each step."""

from collections import Counter
from functools import cache
from random import Random

import sympy as sp

from mganalytic.game.strategies import decisions
from mganalytic.paper.notation.formulas import Meanings, notation
from mganalytic.paper.notation.signs import (
    A,
    Omega,
    S,
    dA,
    held,
    mu,
    nu,
    sigma,
    state,
    strategies,
    t,
)
from mganalytic.symbolic.symbols import N, R

AGENTS, POINTS, STEPS = 15, 3, 8
GAMES = (
    f"We play two seeded games agent by agent, at $m = 1$ and $m = 2$, with $N = {AGENTS}$ and "
    f"$R = {POINTS}$, for {STEPS} steps each."
)

twins = notation("S_{#0}")  # the number of agents who hold one strategy twice


def _play(D: int, seed: int) -> list[Meanings]:
    """Play one game, and return the meanings at each of its steps."""
    rng, xi = Random(seed), [decisions(label, D) for label in range(2**D)]
    agents = [
        (
            *sorted(rng.getrandbits(D) for _ in "ab"),
            2 * rng.getrandbits(POINTS).bit_count() - POINTS,
        )
        for _ in range(AGENTS)
    ]
    payoffs, states, positions, bits = [[0] * 2**D], [0], [], []
    for _ in range(STEPS + 1):
        now, historical = payoffs[-1], states[-1]
        played = [xi[x] if bias + now[x] > now[y] else xi[y] for x, y, bias in agents]
        positions.append([sp.Rational(sum(votes), AGENTS) for votes in zip(*played, strict=True)])
        bits.append(1 if positions[-1][historical] < 0 else 0)
        winner = 2 * bits[-1] - 1
        payoffs.append([x + winner * own[historical] for x, own in zip(now, xi, strict=True)])
        states.append((2 * historical + bits[-1]) % D)
    counts = Counter(agents)
    game = strategies(D) | {
        N: AGENTS,
        R: POINTS,
        held: sorted({(x, y) for x, y, _ in agents if x < y}),
        S: lambda *kind: counts[kind],
        twins: lambda label: sum(x == y == label for x, y, _ in agents),
        Omega: lambda label, time: payoffs[time][label],
        A: lambda where, time: positions[time][where],
        dA: lambda where, time: positions[time + 1][where] - positions[time][where],
        state: states.__getitem__,
        sigma: bits.__getitem__,
    }
    return [game | {t: time, mu: x, nu: (x + 1) % D} for time, x in enumerate(states[:STEPS])]


@cache
def moments() -> list[Meanings]:
    """Return the meanings at each step of two games. State μ is historical, and state ν is not."""
    return _play(2, seed=1) + _play(4, seed=1)
