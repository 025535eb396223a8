"""How often a settled ensemble is said to drift or to grow.

Run from the checkout: python tests/benchmarks/false_alarms.py
"""

import numpy as np

from mganalytic.simulation import settling
from mganalytic.simulation.ensemble import measure_games
from mganalytic.simulation.measure import Outcome, Schedule
from mganalytic.simulation.plain import Rules

POOL, DRAWS, SIZES = 3000, 2000, (2, 3, 5, 10, 30, 100)
SETTLED = [
    (Rules(2, 101, 0), Schedule(5000, 2048, False)),
    (Rules(2, 255, 255), Schedule(1000, 101, False)),
    (Rules(3, 1023, 1023), Schedule(2000, 1000, False)),
    (Rules(2, 255, 255, history="exogenous"), Schedule(5000, 2048, False)),
    (Rules(3, 127, 1, s=3), Schedule(2000, 1000, False)),
    (Rules(4, 255, 1, payoff="linear"), Schedule(5000, 2048, False)),
    (Rules(5, 255, 255), Schedule(50000, 3000, False)),
]


def alarmed(outcomes, rules, schedule):
    games = dict(zip(Outcome._fields, outcomes.T, strict=True))
    return bool(
        settling.drifts(games, rules)
        or settling.in_transient(games, rules, schedule)
        or settling.wealth_grows(games, schedule)
    )


if __name__ == "__main__":
    rng, total = np.random.default_rng(0), 0
    print(f"Alarms in {DRAWS} ensembles of each of {SIZES} games, drawn from {POOL}:")
    for rules, schedule in SETTLED:
        pool = measure_games(rules, schedule, POOL, seed=0)
        alarms = [
            sum(alarmed(rng.choice(pool, size, False), rules, schedule) for _ in range(DRAWS))
            for size in SIZES
        ]
        total += sum(alarms)
        print(rules, alarms, "and in the whole pool:", alarmed(pool, rules, schedule), flush=True)
    print(f"{total} in {DRAWS * len(SIZES) * len(SETTLED)}")
