"""Reading the description of a simulated game, and playing one game with everything recorded."""

import numpy as np

from mganalytic import inputs, limits
from mganalytic.errors import InputError, LimitError
from mganalytic.game.points import Limits, read_grid
from mganalytic.inputs import Number
from mganalytic.results.moves import to_odd_R
from mganalytic.results.notes import texts
from mganalytic.results.trajectory import Trajectory
from mganalytic.simulation.ensemble import stream
from mganalytic.simulation.plain import Game, Rules
from mganalytic.simulation.workers import games_that_fit

MOST_STEPS = 10**9
_MOST_AGENTS = 10**9  # so that the square of N·A fits in 64 bits
_MOST_STRATEGIES = 1000


def read_games(
    m: Number,
    N: Number,
    R: Number | None,
    rho: Number | None,
    delta: Number | None,
    s: Number = 2,
    payoff: str = "step",
    history: str = "endogenous",
) -> list[tuple[Rules, list[str]]]:
    """The rules at each point of a sweep, with a note wherever R was rounded."""
    memory = inputs.integer("m", m, 1, limits.MAX_SIMULATED_M, "variance --regime scaling goes on")
    agents = inputs.integer("N", N, 1, _MOST_AGENTS, "use the theory, such as variance --N")
    strategies = inputs.integer("s", s, 2, _MOST_STRATEGIES)
    variant = (
        inputs.choice("payoff", payoff, ("step", "linear")),
        inputs.choice("history", history, ("endogenous", "exogenous")),
    )
    games = []
    for point in read_grid(Limits(zero=True), N=agents, R=R, rho=rho, delta=delta).points:
        if point.name is None:
            raise InputError("give one of --R, --rho and --delta; --R 0 is the classic game")
        notes: list[str] = []
        if point.name != "R" or point.swept:
            point, moves = to_odd_R(point)
            notes = texts(moves)
        if point.value > limits.MAX_R:
            raise LimitError(
                f"a simulation is limited to R = {inputs.short(limits.MAX_R)}, and this is "
                f"R = {float(point.value):.3g}; use --regime waiting of the theory"
            )
        games.append((Rules(memory, agents, int(point.value), strategies, *variant), notes))
        games_that_fit(games[-1][0])
    return games


def trajectory(
    m: Number,
    N: Number,
    *,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    steps: Number = 100,
    seed: Number | None = None,
    s: Number = 2,
    payoff: str = "step",
    history: str = "endogenous",
) -> Trajectory:
    """Record the first game that `simulate` would play with this seed.

    >>> trajectory(m=2, N=101, R=1, steps=50, seed=1).A.shape
    (50, 4)
    """
    (rules, _), *others = read_games(m, N, R, rho, delta, s, payoff, history)
    if others:
        raise InputError("trajectory takes one diversity, not a sweep")
    length, used = inputs.integer("steps", steps, 1, MOST_STEPS), inputs.seed(seed)
    games_that_fit(rules, extra_bytes=8 * length * (rules.N + 2 * rules.D + 2))
    game = Game.random(rules, stream(used, 0))
    A, k = np.empty((length, rules.D)), np.empty((length, rules.D), np.int64)
    played, preferences = np.empty((2, length), np.int64), np.empty((length, rules.N), np.int64)
    for t in range(length):
        best = game.best()
        A[t] = np.einsum("dsn,sn->d", game.decisions, best / best.sum(axis=0)) / rules.N
        k[t], preferences[t] = game.k, game.scores[0] - game.scores[1:].max(axis=0)
        played[:, t] = game.play(1)[:, 0]
    return Trajectory(A, k, played[0], played[1], preferences, game.decisions.T, rules.R, used)
