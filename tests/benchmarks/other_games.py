"""Hold the other games' variance against fresh games, as any_memory.py does for the paper's.

Run from the checkout: python tests/benchmarks/other_games.py [SECONDS FOR EACH POINT]
"""

import sys

from any_memory import report
from grid import odd_R

import mganalytic as mg
from mganalytic.game.rules import Rules
from mganalytic.simulation.plain import Setup

N = 1023


def linear(sizes, deltas):
    for m, agents in sizes:
        for delta in deltas if m < 6 or agents < 10**4 else deltas[::2]:
            yield Setup(Rules(m, payoff="linear"), agents, odd_R(agents, delta) - 2)


def strategies():
    for s in (3, 5, 8):
        widening = 1001 / mg.variance(1, N=N, R=1001, s=s).to_dict()["R_eff"]
        for m in (1, 2, 3, 4):
            for R in (241, 4 * N, odd_R(N, 3.01)):
                yield Setup(Rules(m, s), N, int(widening * R) | 1)


def by_diversity(rhos, **game):
    for m in (1, 2, 3, 4):
        for R in (*(int(rho * N) + 1 | 1 for rho in rhos), odd_R(N, 10), odd_R(N, 3) - 2):
            yield Setup(Rules(m, **game), N, R)


DENSE = [(m, 500 * 2**m + 1) for m in range(1, 8)]
OTHERS = [(m, n) for m in range(2, 8) for n in {max(255, 4 * 2**m + 1), 1023, 2047}]
NARROW = [Setup(Rules(m, history="exogenous"), n, R) for m, n in DENSE[:6] for R in (1, 5)]
ROWS = [
    ("linear payoff, Δ ≥ 3, N ≥ 500 D, m ≤ 7", 0.05, linear(DENSE, (3, 6, 40))),
    ("linear payoff, Δ ≥ 3, N ≥ 255, α ≤ 0.25, m = 2 to 7", 0.12, linear(OTHERS, (3, 6, 40))),
    ("s = 3 to 8, m ≤ 4, R_eff ≥ 240, Δ_eff ≥ 3", 0.10, strategies()),
    ("exogenous, m ≤ 4, ρ ≥ 1, Δ ≥ 3", 0.10, by_diversity([1], history="exogenous")),
    ("exogenous, multinomial, R ≤ 5, m ≤ 6, N ≥ 500 D", 0.10, NARROW, "multinomial"),
    ("Gaussian biases, m ≤ 4, ρ ≥ 0.1, Δ ≥ 3", 0.12, by_diversity([0.1, 1], bias="gaussian")),
    ("uniform biases, m ≤ 4, ρ ≥ 0.1, Δ ≥ 3", 0.12, by_diversity([0.1, 1], bias="uniform")),
]

if __name__ == "__main__":
    sys.exit(report(ROWS))
