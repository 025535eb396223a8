"""Measure the crossover against simulation, and rewrite the table that notes and `check` read.

Run from the checkout: python tests/benchmarks/accuracy.py
"""

import csv
import sys
from math import ceil, hypot
from pathlib import Path

import mganalytic as mg
from mganalytic.catalogue import ENTRIES, QUANTITIES, waiting_edge

TABLE = Path(__file__).parents[2] / "mganalytic" / "results" / "accuracy.csv"
GAMES = {"multinomial": 8000, "scaling": 8000, "kinetic": 20000, "waiting": 4000}
SEED = 2005


def zones(m, N):
    """The diversities tried in each zone, including its two ends."""
    edge = waiting_edge(m)
    between = [{"rho": rho} for rho in (0.1, 0.4) if 51 < rho * N < N**2 / 1414]
    return {
        "multinomial": [{"R": R} for R in (1, 3, 15, 49)],
        "scaling": [{"R": 51}, *between, {"delta": 30}],
        "kinetic": [{"delta": delta} for delta in sorted({29, 15, 9, 6, edge})],
        "waiting": [{"delta": delta} for delta in (0.9 * edge, 1, 0.3, 0.03)],
    }


def bound(quantity, regime, simulation):
    """The relative difference plus two standard errors, in per cent."""
    m, N, R = (simulation.parameters[name] for name in ("m", "N", "R"))
    theory = getattr(mg, quantity)(m, regime, N=N, R=R)
    mean, stderr = getattr(simulation, quantity)
    difference, error = theory.value / mean - 1, hypot(stderr, theory.stderr or 0) / mean
    print(f"{regime} m={m} N={N} R={R} {quantity} {difference:+.2%} ± {error:.2%}", file=sys.stderr)
    return ceil(1000 * (abs(difference) + 2 * error)) / 10


def rows(m, N):
    for zone, diversities in zones(m, N).items():
        runs = [mg.simulate(m, N, **at, samples=GAMES[zone], seed=SEED) for at in diversities]
        has_waiting = zone == "waiting" and m <= ENTRIES["variance"]["waiting"].reach.most
        for regime in ["crossover", *["waiting"] * has_waiting]:
            worst = [max(bound(name, regime, run) for run in runs) for name in QUANTITIES]
            yield [regime, m, N, zone, *worst]


if __name__ == "__main__":
    measured = [row for m in (1, 2, 3) for N in (255, 1023, 4095) for row in rows(m, N)]
    with TABLE.open("w", newline="") as file:
        header = ["regime", "m", "N", "zone", *QUANTITIES]
        csv.writer(file, lineterminator="\n").writerows([header, *measured])
