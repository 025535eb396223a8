"""Reading the description of a simulated game, and playing one game with everything recorded."""

from dataclasses import asdict
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from mganalytic import inputs
from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import Point
from mganalytic.inputs import Number, limits
from mganalytic.inputs.lists import Numbers
from mganalytic.inputs.points import Limits, read_grid
from mganalytic.results.rows import as_asked
from mganalytic.results.trajectory import TimeSeries, Trajectory
from mganalytic.simulation.ensemble import fastest_game, stream
from mganalytic.simulation.memory import game_bytes, games_that_fit
from mganalytic.simulation.plain import Game, Rules
from mganalytic.trust.moved_points import to_odd_R, to_whole_N
from mganalytic.trust.notes import Note, texts

MOST_STEPS = 10**9
_MOST_STRATEGIES = 1000
_STEPS = 100
_BYTES_PRINTED = 500  # for each step
_LIMITS = Limits(
    m=limits.MAX_SIMULATED_M,
    past_m="variance --regime scaling goes on",
    N=10**9,  # so that the square of N·A fits in 64 bits
    past_N="use the theory, such as variance --N",
    points=limits.MAX_SAMPLED_SWEEP,
    zero=True,
)


class Setting(NamedTuple):
    """One point: its rules, a note wherever N or R was rounded, and its options as given."""

    rules: Rules
    notes: list[str]
    asked: dict[str, Any]


def read_settings(
    m: Numbers,
    N: Numbers | None,
    *,
    s: Number = 2,
    payoff: str = "step",
    history: str = "endogenous",
    **options: Numbers | None,
) -> tuple[list[Setting], bool]:
    """Every combination of m, N and the `options` α, R, ρ and Δ; and whether any was a list."""
    grid = read_grid(_LIMITS, m=m, N=N, **options)
    strategies = inputs.integer("s", s, 2, _MOST_STRATEGIES)
    variant = (
        inputs.choice("payoff", payoff, ("step", "linear")),
        inputs.choice("history", history, ("endogenous", "exogenous")),
    )
    settings = []
    for memory, asked in product(grid.memories, grid.points):
        point, moves = to_whole_N(memory, asked, _LIMITS.N)
        if memory is None or point.N is None:
            raise InputError("a simulation needs --m, and either --N or --alpha")
        R, more = _bias(point)
        rules = Rules(memory, point.N, R, strategies, *variant)
        settings.append(Setting(rules, texts([*moves, *more]), as_asked(memory, asked)))
    games_that_fit(max((setting.rules for setting in settings), key=game_bytes))
    return settings, grid.many


def _bias(point: Point) -> tuple[int, tuple[Note, ...]]:
    """R as it was typed, or no diversity at all; otherwise the nearest odd R."""
    if point.name is None:
        raise InputError("give one of --R, --rho and --delta; --R 0 is the classic game")
    exact = not point.value or (point.name == "R" and not point.swept)
    point, moves = (point, ()) if exact else to_odd_R(point)
    if point.value > limits.MAX_R:
        raise LimitError(
            f"a simulation is limited to R = {inputs.short(limits.MAX_R)}, and this is "
            f"R = {float(point.value):.3g}; use --regime waiting of the theory"
        )
    return int(point.value), moves


def _one_game(
    m: Number, N: Number, steps: Number, seed: Number | None, **options: Any
) -> tuple[Setting, dict[str, Any]]:
    settings, many = read_settings(m, N, **options)
    if many:
        raise InputError("trajectory takes one m, one N and one diversity, not a sweep")
    run = {"seed": inputs.seed(seed), "steps": inputs.integer("steps", steps, 1, MOST_STEPS)}
    return settings[0], asdict(settings[0].rules) | run


def time_series(
    m: Number, N: Number, steps: Number = _STEPS, seed: Number | None = None, **options: Any
) -> TimeSeries:
    """The part of a `trajectory` that is printed, without the time and memory of the rest."""
    (rules, notes, _), parameters = _one_game(m, N, steps, seed, **options)
    games_that_fit(rules, _BYTES_PRINTED * parameters["steps"], "--steps")
    if seed is None:
        notes = [*notes, f"--seed {parameters['seed']} repeats this game."]
    game = fastest_game().random(rules, stream(parameters["seed"], 0))
    mu, attendance = np.concatenate(list(game.blocks(parameters["steps"])), axis=1)
    return TimeSeries(mu=mu, attendance=attendance, parameters=parameters, notes=notes)


def trajectory(
    m: Number,
    N: Number,
    *,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    steps: Number = _STEPS,
    seed: Number | None = None,
    s: Number = 2,
    payoff: str = "step",
    history: str = "endogenous",
) -> Trajectory:
    """Record the first game that `simulate` would play with this seed.

    >>> trajectory(m=2, N=101, R=1, steps=50, seed=1).A.shape
    (50, 4)
    """
    (rules, notes, _), parameters = _one_game(
        m, N, steps, seed, R=R, rho=rho, delta=delta, s=s, payoff=payoff, history=history
    )
    length, used = parameters["steps"], parameters["seed"]
    games_that_fit(rules, 8 * length * (rules.N + 2 * rules.D + 2), "--steps")
    game = Game.random(rules, stream(used, 0))
    A, k = np.empty((length, rules.D)), np.empty((length, rules.D), np.int64)
    played, preferences = np.empty((2, length), np.int64), np.empty((length, rules.N), np.int64)
    for t in range(length):
        best = game.best()
        A[t] = np.einsum("dsn,sn->d", game.decisions, best / best.sum(axis=0)) / rules.N
        k[t], preferences[t] = game.k, game.scores[0] - game.scores[1:].max(axis=0)
        played[:, t] = game.play(1)[:, 0]
    return Trajectory(
        A=A,
        k=k,
        mu=played[0],
        attendance=played[1],
        preferences=preferences,
        strategies=game.decisions.T,
        R=rules.R,
        seed=used,
        parameters=parameters,
        notes=notes,
    )
