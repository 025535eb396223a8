"""Slow, literal versions of the game, written without the package, to judge it by."""

from fractions import Fraction
from itertools import product
from math import comb


def strategy(label, D):
    return [1 if bit == "1" else -1 for bit in f"{label:0{D}b}"]


def choice(agent, k):
    """The strategy that agent (a, b, omega) plays at payoff components k."""
    a, b, omega = agent
    xa, xb = strategy(a, len(k)), strategy(b, len(k))
    return xa if omega + sum(n * (x - y) for n, x, y in zip(k, xa, xb, strict=True)) > 0 else xb


def follow(margin, k, state, limit=10**6):
    """Play until (k, state) recurs: the arrival time and the cycle of (k, state, margin)."""
    k, seen, history = list(k), {}, []
    while (tuple(k), state) not in seen:
        if len(history) == limit:
            return None, []
        seen[tuple(k), state] = len(history)
        history.append((tuple(k), state, margin(k, state)))
        bit = int(history[-1][2] < 0)
        k[state] += 2 * bit - 1
        state = (2 * state + bit) % len(k)
    arrival = seen[tuple(k), state]
    return arrival, history[arrival:]


def walk(cells, state):
    return follow(lambda k, mu: cells[mu] + k[mu], [0] * len(cells), state)


def all_walks(m):
    return [walk(cells, state) for cells in product((0, -1), repeat=2**m) for state in range(2**m)]


def mean(values):
    values = list(values)
    return sum(values, Fraction(0)) / len(values)


def variance(values):
    return mean(x * x for x in values) - mean(values) ** 2


def wealth(cycle):
    return sum(mean(k) ** 2 for k in zip(*(k for k, _, _ in cycle), strict=True))


def play(agents, D, state, limit=10**6):
    """Variance, fickle fraction, convergence time, wealth and period of an explicit population."""
    margin = lambda k, mu: sum(choice(agent, k)[mu] for agent in agents)  # noqa: E731
    arrival, cycle = follow(margin, [0] * D, state, limit)
    if arrival is None:
        return None
    fickle = sum(len({tuple(choice(agent, k)) for k, _, _ in cycle}) > 1 for agent in agents)
    spread = variance([value for _, _, value in cycle]) / (4 * len(agents))
    return spread, Fraction(fickle, len(agents)), arrival, wealth(cycle), len(cycle)


def all_agents(D, R):
    """Every (a, b, omega), with its probability."""
    for a, b, heads in product(range(2**D), range(2**D), range(R + 1)):
        yield (a, b, 2 * heads - R), Fraction(comb(R, heads), 2**R * 4**D)


def mean_position(k, R):
    D = len(k)
    plays = [(choice(agent, k), chance) for agent, chance in all_agents(D, R)]
    return [sum(chance * xi[mu] for xi, chance in plays) for mu in range(D)]
