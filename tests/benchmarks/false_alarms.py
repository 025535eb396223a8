"""How often a settled ensemble is said to drift or to grow.

Run from the checkout: python tests/benchmarks/false_alarms.py
"""

import numpy as np

from mganalytic.game.rules import Rules
from mganalytic.simulation import settling
from mganalytic.simulation.ensemble import measure_games
from mganalytic.simulation.measure import Outcome, Schedule
from mganalytic.simulation.plain import Setup

POOL, DRAWS, SIZES = 3000, 2000, (2, 3, 5, 10, 30, 100)
SETTLED = [
    (Setup(Rules(2), 101, 0), Schedule(5000, 2048, False)),
    (Setup(Rules(2), 255, 255), Schedule(1000, 101, False)),
    (Setup(Rules(3), 1023, 1023), Schedule(2000, 1000, False)),
    (Setup(Rules(2, history="exogenous"), 255, 255), Schedule(5000, 2048, False)),
    (Setup(Rules(3, s=3), 127, 1), Schedule(2000, 1000, False)),
    (Setup(Rules(4, payoff="linear"), 255, 1), Schedule(5000, 2048, False)),
    (Setup(Rules(5), 255, 255), Schedule(50000, 3000, False)),
    (Setup(Rules(2, bias="bimodal"), 255, 441), Schedule(2000, 1000, False)),
    (Setup(Rules(3, history="exogenous", bias="bimodal"), 255, 441), Schedule(5000, 2048, False)),
]


def alarmed(outcomes, setup, schedule):
    games = dict(zip(Outcome._fields, outcomes.T, strict=True))
    return bool(
        settling.drifts(games, setup, schedule)
        or settling.in_transient(games, setup, schedule)
        or settling.wealth_grows(games, schedule)
    )


if __name__ == "__main__":
    rng, total = np.random.default_rng(0), 0
    print(f"Alarms in {DRAWS} ensembles of each of {SIZES} games, drawn from {POOL}:")
    for setup, schedule in SETTLED:
        pool = measure_games(setup, schedule, POOL, seed=0)
        alarms = [
            sum(alarmed(rng.choice(pool, size, False), setup, schedule) for _ in range(DRAWS))
            for size in SIZES
        ]
        total += sum(alarms)
        print(setup, alarms, "and in the whole pool:", alarmed(pool, setup, schedule), flush=True)
    print(f"{total} in {DRAWS * len(SIZES) * len(SETTLED)}")
