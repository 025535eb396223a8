"""The simulated games that judge the theory: where they are played, and a cache of their sums."""

import json
import time
import zlib
from dataclasses import asdict, dataclass, field, replace
from math import pi, sqrt
from pathlib import Path

import numpy as np

from mganalytic.game.rules import LINEAR, Rules
from mganalytic.simulation.ensemble import fastest_game, stream
from mganalytic.simulation.measure import Schedule, measure
from mganalytic.simulation.plain import Setup
from mganalytic.trust.accuracy import game_name

CACHE = Path(__file__).parents[2] / "build" / "accuracy-games.jsonl"
MEMORIES = range(1, 9)
ALPHAS = (4, 2, 1, 0.5, 0.41, 0.34, 0.25, 0.18, 0.125, 1 / 16)
SIZES = {"step": (63, 255, 1023, 4095, 16383), "linear": (63, 255, 1023, 4095)}
LEAST_DELTA = 0.03
# The linear payoff feels diversity only through Δ, and has a transition at Δ = 2.
LINEAR_DELTAS = (16, 6, 3.5, 2.6, 2, 1.6, 1.2, 0.7, 0.3, 0.1, LEAST_DELTA)
MOST_CYCLING_M = 5
# By the name that the table gives each. Those past the first two have a coarser grid.
GAMES = {
    game_name(rules): rules
    for rules in (
        Rules(),
        Rules(payoff="linear"),
        Rules(history="exogenous"),
        Rules(payoff="linear", history="exogenous"),
        *(Rules(s=s) for s in (3, 4, 8)),
        *(Rules(bias=bias) for bias in ("gaussian", "uniform")),
    )
}


def setup_of(game, m, N, R):
    return Setup(replace(GAMES[game], m=m), N, R)


def sizes(payoff, m):
    by_alpha = {2 * int((2**m / alpha - 0.5) / 2) + 1 for alpha in ALPHAS}
    return sorted({N for N in by_alpha if N >= 7} | {N for N in SIZES[payoff] if 16 * 2**m < N})


def odd_R(N, delta):
    return 2 * int(N**2 / (pi * delta**2)) + 1


def schedule(setup):
    """Longer than the default of `simulate` near and above the transition, where games are slow."""
    alpha, spread = setup.D / setup.N, sqrt(pi * setup.R / (2 * setup.N))
    if setup.rules.payoff == "linear":
        spread /= sqrt(setup.N)  # its steps are that much longer
    slowing = 1 if alpha < 0.1 else 2 if alpha < 0.2 else 5 if alpha < 0.3 else 20
    burn_in = setup.D * slowing * (200 + int(16 * spread))
    if setup.rules.traits - LINEAR and setup.m <= 3 and alpha < 0.1 and not setup.deterministic:
        # These differ more from game to game than in time, so many short games serve best.
        return Schedule(burn_in - 150 * setup.D, 256 * setup.m, False)
    cycles = setup.deterministic and setup.m <= MOST_CYCLING_M
    return Schedule(burn_in, max(2048, burn_in // 2), cycles)


def diversities(payoff, m, N):
    alpha, top = 2**m / N, odd_R(N, LEAST_DELTA)
    if payoff == "linear":
        deltas = LINEAR_DELTAS[1::3] if alpha > 0.45 else LINEAR_DELTAS
        return sorted({0, 1, *(odd_R(N, delta) for delta in deltas)})
    found, R = [0, 1], 3
    while top > 2 * R:
        found.append(R)
        smooth = ((m >= 5 or 16 * 2**m > N or N > 4095) and R > N) or alpha > 0.3
        R = (R + 1) * (16 if smooth else 4) - 1
    return [*found, top]


def coarse_nodes(game, m):
    """Few agents are measured only where the mean field may serve."""
    rules = GAMES[game]
    few = [2**m * n - 1 for n in (1, 2, 4, 8) if m >= 6 and rules.history == "exogenous"]
    for N in sorted({255, 1023, 4095, *few}) if m <= 7 else ():
        if rules.payoff == "linear":
            deltas = (1.2, 0.3) if 4 * 2**m > N + 1 else (16, 6, 3.5, 2.6, 2, 1.2, 0.3)
            yield from ((N, R) for R in (1, *(odd_R(N, delta) for delta in deltas)))
        elif 8 * 2**m - 1 <= N or N in few:
            top = odd_R(N, 0.3 if m <= 4 else 2) * (rules.s - 1)
            ladder = [1, 5, *(2 * 8**n - 1 for n in range(1, 12) if 4 * 8**n < top), top | 1]
            yield from ((N, R) for R in (ladder[::3] if 4 * 2**m > N + 1 else ladder))


def nodes(game):
    """Every point of a game's grid, but for those that take too long to settle."""
    for m in MEMORIES:
        if game in SIZES:
            points = [(N, R) for N in sizes(game, m) for R in diversities(game, m, N)]
        else:
            points = coarse_nodes(game, m)
        for N, R in points:
            longest = 10**7 if 2**m / N < 0.3 and N <= 4095 else 3 * 10**6
            if schedule(setup_of(game, m, N, R)).burn_in <= (longest if game in SIZES else 10**6):
                yield game, m, N, R


def observe(game, plan):
    """One game's measurements. A second window gives H, and the drift of the variance."""
    outcome, N, D = measure(game, plan), game.setup.N, game.setup.D
    names = ("variance", "fickle", "convergence", "wealth")
    seen = {name: getattr(outcome, name) for name in names}
    states, attendance = game.play(outcome.period or min(plan.steps, 2**19))
    visits = np.bincount(states, minlength=D)
    means = np.bincount(states, attendance, D)[visits > 0] / visits[visits > 0]
    later = attendance.var() / (4 * N)
    seen["predictability"] = (means**2).mean() / (4 * N)
    # What H would be if the steps of this window were independent, with no signal at all.
    seen["overstated"] = 0 if outcome.period else later * (1 / visits[visits > 0]).mean()
    seen["drift"] = later - float(outcome.variance)
    return {name: float(value) for name, value in seen.items() if value is not None}


@dataclass
class Games:
    """The games played so far at one point: a count, a sum and a sum of squares by quantity."""

    game: str
    m: int
    N: int
    R: int
    games: int = 0
    seconds: float = 0
    sums: dict = field(default_factory=dict)

    @property
    def key(self):
        return self.game, self.m, self.N, self.R

    @property
    def setup(self):
        return setup_of(*self.key)

    def count(self, name):
        return self.sums.get(name, [0])[0]

    def average(self, name):
        """The mean and its standard error, or None."""
        if self.count(name) < 2:
            return None
        count, total, squares = self.sums[name]
        mean = total / count
        return mean, sqrt(max(0, squares / count - mean**2) / (count - 1))

    def play(self, enough):
        """Add games until `enough(self)`, and keep them. Game i is the same in every run."""
        setup, before = self.setup, self.games
        plan, seed = schedule(setup), zlib.crc32(repr(self.key).encode())
        while not enough(self):
            start = time.process_time()
            game = fastest_game().random(setup, stream(seed, self.games))
            for name, value in observe(game, plan).items():
                count, total, squares = self.sums.get(name, (0, 0, 0))
                self.sums[name] = [count + 1, total + value, squares + value**2]
            self.games += 1
            self.seconds += time.process_time() - start
        if self.games > before:
            means = {name: self.average(name) for name in self.sums}
            CACHE.parent.mkdir(exist_ok=True)
            with CACHE.open("a") as file:
                print(json.dumps(asdict(self) | {"mean": means}), file=file)


def load(keys=None):
    """Every point of the grid, or those with these `keys`, with the games that the cache holds."""
    lines = CACHE.read_text().splitlines() if CACHE.exists() else []
    kept = ("game", "m", "N", "R", "games", "seconds", "sums")
    records = (json.loads(line) for line in lines if line.endswith("}}"))
    cached = {x.key: x for x in (Games(*(record[name] for name in kept)) for record in records)}
    keys = keys or (key for game in GAMES for key in nodes(game))
    return [cached.get(key) or Games(*key) for key in keys]


def fill(points, seconds, fewest=6, precision=0.008):
    """Play for that many CPU `seconds` at each point, or until its variance is precise."""

    def enough(point):
        if point.games < fewest:
            return False
        mean, error = point.average("variance")
        return point.seconds >= seconds or (point.games >= 24 and error <= precision * mean)

    for point in points:
        point.play(enough)
