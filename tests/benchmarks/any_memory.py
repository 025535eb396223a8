"""Hold the default variance against fresh games, and exit with 1 if a row misses its target.

A point's excess is |theory/simulation − 1| less two standard errors. Each game is measured in two
windows in turn, and the second is used; `drift` shows that the first agreed with it.

Run from the checkout: python tests/benchmarks/any_memory.py [SECONDS FOR EACH POINT]
"""

import sys
import time
import warnings
import zlib
from math import sqrt
from statistics import fmean, stdev
from typing import NamedTuple

from grid import odd_R, schedule

import mganalytic as mg
from mganalytic.game.rules import Rules, in_words
from mganalytic.simulation.ensemble import fastest_game, stream
from mganalytic.simulation.measure import measure
from mganalytic.simulation.plain import Setup

FEWEST_GAMES, MOST_GAMES = 8, 3000


def below(sizes, payoff="step"):
    """From ρ = 0.1 to Δ = 0.03. The linear payoff is hardest near its transition at Δ = 2."""
    deltas = (12, 3, 1.5, 0.4, 0.03) if payoff == "step" else (12, 3, 1.8, 0.4, 0.03)
    for m, N in sizes:
        for R in (2 * (N // 20) + 3, *(odd_R(N, delta) for delta in deltas)):
            yield Setup(Rules(m, 2, payoff, "endogenous"), N, R)


def above(payoff, history):
    for m, N in [(7, 255), (7, 127), (7, 63), (8, 511), (8, 171), (8, 63), (9, 127), (10, 63)]:
        for R in (1, 2 * N + 1):
            yield Setup(Rules(m, 2, payoff, history), N, R)


LARGE = [(6, 257), (6, 767), (6, 3001), (7, 515), (7, 1501), (8, 1025)]
SPARSE = [(6, 257), (6, 767), (7, 515), (7, 1501), (8, 1025), (8, 3001)]
ROWS = [
    ("α ≤ 0.25, m ≥ 6", 0.05, below(LARGE)),
    ("α ≤ 0.25, m = 5", 0.08, below([(5, 257), (5, 767), (5, 3001)])),
    ("α ≤ 0.25, m ≤ 4", 0.10, below([(m, N) for m in (1, 2, 3, 4) for N in (257, 1501)])),
    ("1/12 ≤ α ≤ 0.25, m ≥ 6, linear payoff", 0.08, below(SPARSE, "linear")),
    ("α ≥ 0.5, m ≥ 7", 0.12, above("step", "endogenous")),
    ("α ≥ 0.5, m ≥ 7, linear payoff, exogenous", 0.03, above("linear", "exogenous")),
    (
        "R = 1, α ≤ 0.25, m = 5 to 10",
        None,
        (Setup(Rules(m), n * 2**m + 1, 1) for m in range(5, 11) for n in (4, 8, 16)),
    ),
]


class Compared(NamedTuple):
    setup: Setup
    error: float
    stderr: float
    drift: float
    warned: bool

    @property
    def excess(self):
        return abs(self.error) - 2 * self.stderr

    def __str__(self):
        setup, mark = self.setup, ", with a warning" if self.warned else ""
        mark = "".join(f", {x}" for x in in_words(setup.rules.described())) + mark
        return (
            f"{self.error:+.1%} ± {self.stderr:.1%} at m = {setup.m}, N = {setup.N}, "
            f"R = {setup.R}{mark}"
        )


def two_windows(setup, seed, index):
    game, plan = fastest_game().random(setup, stream(seed, index)), schedule(setup)
    first = measure(game, plan)
    attendance = game.play(first.period or plan.steps)[1]
    return float(first.variance), attendance.var() / (4 * setup.N)


def compare(setup, seconds, regime=None):
    seed, games = zlib.crc32(f"any memory {setup}".encode()), []
    end = time.process_time() + seconds
    while len(games) < FEWEST_GAMES or (len(games) < MOST_GAMES and time.process_time() < end):
        games.append(two_windows(setup, seed, len(games)))
    early, late = zip(*games, strict=True)
    theory = mg.variance(setup.m, regime, N=setup.N, R=setup.R, **setup.rules.departures())
    ratio = theory.value / fmean(late)
    stderr = ratio * stdev(late) / sqrt(len(late)) / fmean(late)
    return Compared(setup, ratio - 1, stderr, fmean(late) / fmean(early) - 1, bool(theory.warnings))


def report(rows):
    """Print the table, and say if a target was missed. A row may end with a regime to ask for."""
    warnings.simplefilter("ignore", mg.ValidityWarning)
    seconds, missed = float(sys.argv[1]) if sys.argv[1:] else 1, False
    print("| where | target | points over it | largest excess | there | mean drift |")
    print("| --- | --- | --- | --- | --- | --- |")
    for name, target, games, *regime in rows:
        points = []
        for setup in games:
            points.append(compare(setup, seconds, *regime))
            print(points[-1], f"drift {points[-1].drift:+.1%}", file=sys.stderr, flush=True)
        worst = max(points, key=lambda point: point.excess)
        over = sum(point.excess > target for point in points) if target else 0
        cells = (f"{target:.0%}", f"{over} of {len(points)}") if target else ("none", "")
        drift = fmean(point.drift for point in points)
        print(
            f"| {name} | {' | '.join(cells)} | {worst.excess:.1%} | {worst} | {drift:+.1%} |",
            flush=True,
        )
        missed |= over > 0
    return missed


if __name__ == "__main__":
    sys.exit(report(ROWS))
