"""These simulations lie behind the paper's figures, and the audit shares them."""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from mganalytic import inputs
from mganalytic.api.simulate import read_workers, simulate
from mganalytic.game.rules import Rules
from mganalytic.game.sequences import States, attractor_sequences, origin, relabel
from mganalytic.game.strategies import decisions
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_SAMPLES
from mganalytic.results.simulation import Average, Simulation, average
from mganalytic.simulation.ensemble import observe_games
from mganalytic.simulation.measure import Schedule, advance, find_cycle
from mganalytic.simulation.plain import Game, Setup

PREFERENCES = range(-15, 16, 2)

_DEFAULT_SHARE = 4  # by default, a quarter of the paper's games


@dataclass(frozen=True)
class Effort:
    """How the games are played. `samples` is a number for every point, 'paper', or None."""

    samples: int | str | None = None
    seed: int = 0
    workers: int | None = None

    @classmethod
    def read(cls, samples: Number | None, seed: Number | None, workers: Number | None) -> "Effort":
        """Return the effort that these options ask for, having checked them."""
        count: int | str | None = None
        if inputs.as_text(samples).lower() == "paper":
            count = "paper"
        elif samples is not None:
            count = inputs.integer("samples", samples, 2, MAX_SAMPLES)
        return cls(count, inputs.seed(seed, default=0), read_workers(workers))

    def games(self, in_paper: int) -> int:
        """Return how many games to play for a point at which the paper played so many."""
        if isinstance(self.samples, int):
            return self.samples
        return in_paper if self.samples == "paper" else in_paper // _DEFAULT_SHARE


@lru_cache(maxsize=512)
def ensemble(
    effort: Effort,
    games: int,
    m: int,
    N: int,
    R: int,
    history: str = "endogenous",
    payoff: str = "step",
    bias: str = "binomial",
) -> Simulation:
    """Return so many games at one point, played once however many figures and claims use them."""
    # Each point has its own seed, so that neighbouring error bars are independent.
    seed = int(np.random.SeedSequence([effort.seed, m, N, R]).generate_state(1)[0])
    result = simulate(
        m,
        N,
        R=R,
        samples=games,
        seed=seed,
        workers=effort.workers,
        history=history,
        payoff=payoff,
        bias=bias,
    )
    assert isinstance(result, Simulation)
    return result


def biases(N: int, beyond: int = 64) -> list[int]:
    """Return R = 1, 3, 5, then odd values a factor of four apart up to `beyond` times N²."""
    return [1, 3, 5, *(4**n - 1 for n in range(2, 30) if 4**n <= beyond * (N + 1) ** 2)]


def by_diversity(
    effort: Effort, quantity: str, m: int, N: int, unit: int, beyond: int = 64
) -> dict[float, Average]:
    """Return a simulated quantity against R/`unit`."""
    games = effort.games(1024)
    means = {
        R / unit: getattr(ensemble(effort, games, m, N, R), quantity) for R in biases(N, beyond)
    }
    return {x: mean for x, mean in means.items() if mean}


def variance_by_complexity(effort: Effort, N: int, R: int) -> dict[float, Average]:
    """Return the simulated σ²/N against α = D/N."""
    points = {2**m / N: ensemble(effort, effort.games(128), m, N, R).variance for m in range(1, 11)}
    return {alpha: variance for alpha, variance in points.items() if variance}


@dataclass(frozen=True)
class Probe:
    """A probe counts the holders of `strategy` and its complement by preference, before `t`."""

    setup: Setup
    sequence: States
    t: int
    strategy: int
    games: int


def probe(m: int) -> Probe:
    """Return one of the paper's two probes: the identity strategy at m = 1, and XOR at m = 2."""
    N, t, games = {1: (1023, 0, 100_000), 2: (511, 4, 50_000)}[m]
    parity = int("".join(str(state.bit_count() % 2) for state in range(2**m)), 2)
    return Probe(Setup(Rules(m), N, N * N), list(attractor_sequences(m))[-1], t, parity, games)


def _count_holders(probe: Probe, game: Game) -> list[int | None]:
    period, cycle = len(probe.sequence), find_cycle(game, Schedule.choose(game.setup))
    states = game.play(period)[0].tolist()
    if cycle is None or cycle[0] != period or relabel(states) != probe.sequence:
        return [None] * len(PREFERENCES)
    advance(game, (origin(states) + probe.t - 1) % period)
    xi = np.array(decisions(probe.strategy, game.setup.D), np.int8)
    overlaps = np.einsum("d,dsn->sn", xi, game.decisions)
    holders = overlaps[0] * overlaps[1] == -(game.setup.D**2)
    preferences = (np.sign(overlaps[0]) * (game.scores[0] - game.scores[1]))[holders].tolist()
    return [preferences.count(value) for value in PREFERENCES]


def holders_by_preference(effort: Effort, probe: Probe) -> dict[int, Average]:
    """Return the mean count at each preference, over the games that end on the probe's sequence."""
    observer, games = partial(_count_holders, probe), effort.games(probe.games)
    counts = observe_games(observer, probe.setup, games, effort.seed, effort.workers)
    means = dict(zip(PREFERENCES, map(average, counts.T), strict=True))
    return {preference: mean for preference, mean in means.items() if mean}
