"""Calibrate the shift that the default variance adds to the mean field's σ at m = 2, 3 and 4.

Each is the one number that minimises the squared relative error of σ over the games below. No other
measurement in the project uses their N or their seed.

Run from the checkout: python tests/benchmarks/calibrate.py
"""

import csv
import warnings
from math import hypot, sqrt
from pathlib import Path

import mganalytic as mg

TABLE = Path(__file__).parents[2] / "mganalytic" / "theory" / "default" / "calibrated.csv"
MEMORIES, N, DELTAS, GAMES, SEED = (2, 3, 4), 401, (0.06, 0.25, 0.7, 1.4), 2000, 20050606


def shortfall(m, delta):
    """The simulated σ, its standard error, and how far the mean field falls short of it."""
    games = mg.simulate(m, N, delta=delta, samples=GAMES, seed=SEED, workers=1)
    theory = mg.variance(m, "mean-field", N=N, R=games.parameters["R"]).value
    mean, stderr = games.variance
    sigma = sqrt(N * mean)
    return sigma, N * stderr / (2 * sigma), sigma - sqrt(N * theory)


def shift(m):
    points = [shortfall(m, delta) for delta in DELTAS]
    total = sum(sigma**-2 for sigma, _, _ in points)
    best = sum(short / sigma**2 for sigma, _, short in points) / total
    error = hypot(*(stderr / sigma**2 for sigma, stderr, _ in points)) / total
    return [m, f"{best:.3f}", f"{error:.3f}"]


if __name__ == "__main__":
    warnings.simplefilter("ignore", mg.ValidityWarning)
    rows = [["m", "shift", "stderr"], *map(shift, MEMORIES)]
    with TABLE.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    print(TABLE.read_text(), end="")
