"""The simulated games that judge the theory: where they are played, and for how long."""

import time
import zlib
from dataclasses import dataclass, field, replace
from math import pi, sqrt

import numpy as np
from means import Mean

from mganalytic.game.rules import LINEAR, Rules
from mganalytic.simulation.ensemble import fastest_game, stream
from mganalytic.simulation.measure import Schedule, measure
from mganalytic.simulation.plain import Setup
from mganalytic.simulation.relaxation import relaxation_time
from mganalytic.trust.accuracy import game_name

QUANTITIES = ("variance", "fickle", "convergence", "wealth", "predictability", "relaxation")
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


def observe(game, plan, wanted):
    """Return one game's measurements. A second window gives H."""
    if set(wanted) == {"relaxation"}:
        return {"relaxation": relaxation_time(game, plan.end)}
    outcome, N, D = measure(game, plan), game.setup.N, game.setup.D
    seen = {name: getattr(outcome, name) for name in wanted}
    if outcome.runs_away:  # it never reaches the origin, so its wealth grows for ever
        seen["wealth so far"] = seen.pop("wealth", None)
    if "predictability" in wanted:
        states, attendance = game.play(outcome.period or min(plan.steps, 2**19))
        visits = np.bincount(states, minlength=D)
        means = np.bincount(states, attendance, D)[visits > 0] / visits[visits > 0]
        seen["predictability"] = (means**2).mean() / (4 * N)
        # What H would be if the steps of this window were independent, with no signal at all.
        noise = attendance.var() / (4 * N) * (1 / visits[visits > 0]).mean()
        seen["overstated"] = 0 if outcome.period else noise
    return seen


@dataclass
class Games:
    """The games played at one site: a count, a sum and a sum of squares for each quantity."""

    site: tuple
    wanted: tuple = QUANTITIES
    games: int = 0
    seconds: float = 0
    sums: dict = field(default_factory=dict)

    def play(self, more):
        """Add so many games. Game i at a site is the same in every run."""
        setup, start = setup_of(*self.site), time.process_time()
        plan, seed = schedule(setup), zlib.crc32(repr(tuple(self.site)).encode())
        for i in range(self.games, self.games + more):
            seen = observe(fastest_game().random(setup, stream(seed, i)), plan, self.wanted)
            for name, value in ((name, float(x)) for name, x in seen.items() if x is not None):
                count, total, squares = self.sums.get(name, (0, 0, 0))
                self.sums[name] = (count + 1, total + value, squares + value**2)
        self.games += more
        self.seconds += time.process_time() - start

    def fill(self, seconds, fewest=6, precision=0.008):
        """Play for so many CPU `seconds`, or until every mean has this relative `precision`."""
        self.play(max(0, fewest - self.games))
        while self.seconds < seconds:
            if self.games >= 24 and all(self.mean(x).error <= precision for x in self.wanted):
                break
            self.play(1 + self.games // 10)

    def mean(self, name):
        """Return the mean of a quantity over the games; its value is 0 if they cannot tell it.

        Games that did not finish are left out. If they are over 1%, the mean is a lower bound.
        """
        count, total, squares = self.sums.get(name, (0, 0, 0))
        plan, unfinished = schedule(setup_of(*self.site)), 1 - count / self.games
        # A time average of pure noise would show about as much H as was overstated.
        noise = name == "predictability" and total < 2 * self.sums["overstated"][1]
        timed = name == "relaxation" or (name == "convergence" and plan.seek_cycle)
        if timed and unfinished > 0.1:
            return Mean(total / self.games + unfinished * plan.burn_in, 0, self.games, True)
        if name == "wealth" and unfinished > 0.01 and "wealth so far" in self.sums:
            return Mean((total + self.sums["wealth so far"][1]) / self.games, 0, self.games, True)
        if count < 2 or not total or noise:
            return Mean(0, 0, self.games)
        value = total / count
        error = sqrt(max(0, squares / count - value**2) / (count - 1))
        return Mean(value, error / value, self.games, unfinished > 0.01)
