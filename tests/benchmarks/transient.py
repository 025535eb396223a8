"""Hold the default wealth and the relaxation time to games, at random points off the table's grid.

    python tests/benchmarks/transient.py wealth      2 ≤ m ≤ 5, ρ ≥ 1, 0.02 < α < 0.1 and N ≥ 63
    python tests/benchmarks/transient.py relaxation  m ≤ 7 and N ≥ 100 D, from R = 1 to 100 N

A point fails if theory/games − 1 is beyond its target by more than two standard errors. A seed
after the name gives other points.
"""

import random
import sys
import warnings
from math import exp, hypot, log

import grid

import mganalytic as mg

TARGETS = {"wealth": 0.1, "relaxation": 0.06}
SECONDS = 2  # of CPU time, at one point


def between(draw, low, high):
    """Return an odd number whose logarithm is drawn evenly between those of the two ends."""
    return int(exp(draw.uniform(log(low), log(high)))) | 1


def points(quantity, draw):
    if quantity == "wealth":
        for m in [2, 3, 4, 5] * 10:
            N = between(draw, max(63, 10 * 2**m + 1), 50 * 2**m - 1)
            yield m, N, between(draw, N, 1000 * N)
    else:
        for m in [1, 2, 3, 4, 5, 6, 7] * 6:
            N = between(draw, 100 * 2**m, 400 * 2**m)
            yield m, N, between(draw, 1, 100 * N)


def main(quantity, seed=0):
    warnings.simplefilter("ignore", mg.ValidityWarning)
    failures = 0
    for m, N, R in sorted(points(quantity, random.Random(int(seed)))):
        games = grid.Games(("step", m, N, R), (quantity,))
        games.fill(SECONDS, fewest=24)
        mean, theory = games.mean(quantity), getattr(mg, quantity)(m, N=N, R=R)
        error = theory.value / mean.value - 1
        spread = hypot(mean.error, (theory.stderr or 0) / theory.value) * (1 + error)
        fails = abs(error) - 2 * spread > TARGETS[quantity]
        failures += fails
        remarks = [warning["kind"] for warning in theory.warnings] + ["FAILS"] * fails
        if left := games.games - games.sums[quantity][0]:
            remarks.append(f"{left} did not finish")
        line = f"m = {m}, N = {N}, R = {R}: {error:+.1%} ± {spread:.1%}, {games.games} games"
        print(line, *remarks, flush=True)
    return failures


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) > 0)
