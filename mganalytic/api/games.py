"""This module reads the description of a simulated game, and records one game step by step."""

from dataclasses import fields, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from mganalytic import inputs
from mganalytic.catalogue.moved_points import to_odd_R, to_whole_N
from mganalytic.errors import InputError, LimitError
from mganalytic.game.biases import mean_square
from mganalytic.game.parameters import Point
from mganalytic.inputs import Number, limits
from mganalytic.inputs.lists import Numbers
from mganalytic.inputs.points import Allowed, read_grid
from mganalytic.inputs.rules import TypedBias, read_rules
from mganalytic.notes import Note, texts
from mganalytic.results.rows import as_asked
from mganalytic.results.trajectory import TimeSeries, Trajectory
from mganalytic.simulation.ensemble import fastest_game, stream
from mganalytic.simulation.memory import game_bytes, games_that_fit
from mganalytic.simulation.plain import Game, Setup

MOST_STEPS = limits.MAX_STEPS
_STEPS = 100
_BYTES_PRINTED = 500  # for each step
_LIMITS = Allowed(
    m=limits.MAX_SIMULATED_M,
    past_m="variance --regime scaling goes on",
    N=limits.MAX_SIMULATED_N,
    past_N="use the theory, such as variance --N",
    points=limits.MAX_SAMPLED_SWEEP,
    zero=True,
)


class AskedGame(NamedTuple):
    """One point to simulate has a setup, a note if N or R was rounded, and its options as given."""

    setup: Setup
    notes: list[str]
    asked: dict[str, Any]


def read_settings(
    m: Numbers,
    N: Numbers | None,
    *,
    s: Number | None = None,
    payoff: str | None = None,
    history: str | None = None,
    bias: TypedBias | None = None,
    **options: Numbers | None,
) -> tuple[list[AskedGame], bool]:
    """Return every combination of m, N and the `options` α, R, ρ and Δ, and if any is a list."""
    grid = read_grid(_LIMITS, m=m, N=N, **options)
    rules = read_rules(s, payoff, history, bias)
    own_R = None if isinstance(rules.bias, str) else round(mean_square(rules.bias))
    settings = []
    for memory, asked in product(grid.memories, grid.points):
        point, moves = to_whole_N(memory, asked, _LIMITS.N)
        if memory is None or point.N is None:
            raise InputError("a simulation needs --m, and either --N or --alpha")
        if own_R and point.name:
            raise InputError("biases with their own chances fix the diversity, so give no other")
        R, more = (own_R, ()) if own_R else _diversity(point)
        if not R and rules.bias != "binomial":
            raise InputError(f"{rules.bias} biases need R ≥ 1; for R = 0, leave out --bias")
        setup = Setup(replace(rules, m=memory), point.N, R)
        given = as_asked(memory, asked) | rules.departures()
        settings.append(AskedGame(setup, texts([*moves, *more]), given))
    games_that_fit(max((setting.setup for setting in settings), key=game_bytes))
    return settings, grid.many


def described(setup: Setup) -> dict[str, Any]:
    """Return a result's `parameters`. A user's own law shows its chances, and its mean ω² as R."""
    rules, shown = setup.rules, {"m": setup.m, "N": setup.N, "R": setup.R}
    game: dict[str, Any] = shown | {x.name: getattr(rules, x.name) for x in fields(rules)}
    if not isinstance(rules.bias, str):
        R = mean_square(rules.bias)
        game["R"] = int(R) if R.denominator == 1 else float(R)
        game["bias"] = {str(omega): float(chance) for omega, chance in rules.bias}
    return game


def _diversity(point: Point) -> tuple[int, tuple[Note, ...]]:
    """Return R, with a note if it was moved. A typed R and zero stay; any other becomes odd."""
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
) -> tuple[AskedGame, dict[str, Any]]:
    settings, many = read_settings(m, N, **options)
    if many:
        raise InputError("trajectory takes one m, one N and one diversity, not a sweep")
    run = {"seed": inputs.seed(seed), "steps": inputs.integer("steps", steps, 1, MOST_STEPS)}
    return settings[0], described(settings[0].setup) | run


def time_series(
    m: Number, N: Number, steps: Number = _STEPS, seed: Number | None = None, **options: Any
) -> TimeSeries:
    """Return the part of a `trajectory` that is printed, without the cost of the rest."""
    (setup, notes, _), parameters = _one_game(m, N, steps, seed, **options)
    games_that_fit(setup, _BYTES_PRINTED * parameters["steps"], "--steps")
    if seed is None:
        notes = [*notes, f"--seed {parameters['seed']} repeats this game."]
    game = fastest_game().random(setup, stream(parameters["seed"], 0))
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
    bias: TypedBias = "binomial",
) -> Trajectory:
    """Record the first game that `simulate` would play with this seed.

    >>> trajectory(m=2, N=101, R=1, steps=50, seed=1).A.shape
    (50, 4)
    """
    rules = {"s": s, "payoff": payoff, "history": history, "bias": bias}
    (setup, notes, _), parameters = _one_game(m, N, steps, seed, R=R, rho=rho, delta=delta, **rules)
    length, used = parameters["steps"], parameters["seed"]
    games_that_fit(setup, 8 * length * (setup.N + 2 * setup.D + 2), "--steps")
    game = Game.random(setup, stream(used, 0))
    A, k = np.empty((length, setup.D)), np.empty((length, setup.D), np.int64)
    played, preferences = np.empty((2, length), np.int64), np.empty((length, setup.N), np.int64)
    for t in range(length):
        best = game.best()
        A[t] = np.einsum("dsn,sn->d", game.decisions, best / best.sum(axis=0)) / setup.N
        k[t], preferences[t] = game.k, game.scores[0] - game.scores[1:].max(axis=0)
        played[:, t] = game.play(1)[:, 0]
    return Trajectory(
        A=A,
        k=k,
        mu=played[0],
        attendance=played[1],
        preferences=preferences,
        strategies=game.decisions.T,
        R=parameters["R"],
        seed=used,
        parameters=parameters,
        notes=notes,
    )
