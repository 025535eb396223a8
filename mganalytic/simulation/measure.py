"""Measuring one game: exactly over its cycle if it has one, and otherwise over time."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from mganalytic.simulation.plain import Game, Integers, Rules

_BLOCK = 2**14


@dataclass(frozen=True)
class Schedule:
    """Play `burn_in` steps and average over `steps`, unless a cycle is sought and found first."""

    burn_in: int
    steps: int
    seek_cycle: bool

    @classmethod
    def choose(cls, rules: Rules) -> "Schedule":
        # Transients last about 3D times the spread of the starting cells, plus many visits to
        # every state.
        burn_in = rules.D * (200 + int(16 * _cell_spread(rules)))
        return cls(burn_in, max(2048, burn_in // 2), rules.deterministic)


class Outcome(NamedTuple):
    """`period` and `convergence` are None without a cycle, and `wealth` for linear payoffs."""

    variance: Fraction
    fickle: Fraction
    convergence: int | None
    wealth: Fraction | None
    period: int | None


def _cell_spread(rules: Rules) -> float:
    return sqrt(pi * rules.R / (2 * rules.N))


def _play(game: Game, steps: int, until: Game | None = None) -> Iterator[Integers]:
    """Play in blocks, so that memory stays bounded and a block's squares fit in 64 bits."""
    block = max(1, min(_BLOCK, 2**62 // game.rules.N**2))
    for start in range(0, steps, block):
        yield game.play(min(block, steps - start), until)
        if until is not None and game.is_at(until):
            return


def advance(game: Game, steps: int, until: Game | None = None) -> int:
    return sum(record.shape[1] for record in _play(game, steps, until))


def find_cycle(game: Game, schedule: Schedule) -> tuple[int, Game, int] | None:
    """Leave the game on its cycle, by Brent's method; None if the schedule runs out first.

    Returns the period, and a copy of the game, with its time, from no later than its arrival.
    """
    anchor = start = game.copy()
    earlier, earlier_time, earlier_window = start, 0, 0
    time, window = 0, game.rules.D * (8 + int(2 * _cell_spread(game.rules)))
    while True:
        last_try = time >= schedule.burn_in
        window = schedule.steps if last_try else min(window, schedule.burn_in - time)
        played = advance(game, window, until=anchor)
        if game.is_at(anchor):
            return (
                (played, earlier, earlier_time) if played <= earlier_window else (played, start, 0)
            )
        if last_try:
            return None
        earlier, earlier_time, earlier_window = anchor, time, window
        anchor, time, window = game.copy(), time + window, 2 * window


def _steps_to_cycle(trailing: Game, period: int, stride: int) -> int:
    """The transient ends after the last step that differs from the one a period later."""
    leading, elapsed = trailing.copy(), 0
    advance(leading, period)
    while not trailing.is_at(leading):
        differs = (trailing.play(stride) != leading.play(stride)).any(axis=0)
        if trailing.is_at(leading):
            return elapsed + int(np.flatnonzero(differs)[-1]) + 1
        elapsed += stride
        stride = min(2 * stride, _BLOCK)
    return 0


def _average(game: Game, steps: int) -> tuple[Fraction, Fraction, Fraction | None]:
    """The variance, the fickle fraction and the wealth spread over the next `steps`."""
    rules, start = game.rules, game.k.tolist()
    game.switched[:] = False
    total = squares = 0
    k_sums, left = np.zeros(rules.D, np.int64), steps
    for states, attendance in _play(game, steps):
        total += int(attendance.sum())
        squares += int(attendance @ attendance)
        # A win stays in k for all the later steps.
        later = np.arange(left - 1, left - 1 - len(states), -1)
        np.add.at(k_sums, states, -np.sign(attendance) * later)
        left -= len(states)
    variance = Fraction(steps * squares - total**2, 4 * rules.N * steps**2)
    spread = sum((k * steps + gain) ** 2 for k, gain in zip(start, k_sums.tolist(), strict=True))
    wealth = Fraction(spread, steps**2) if rules.payoff == "step" else None
    return variance, Fraction(int(np.count_nonzero(game.switched)), rules.N), wealth


def measure(game: Game, schedule: Schedule) -> Outcome:
    period = convergence = None
    if not schedule.seek_cycle:
        advance(game, schedule.burn_in)
    elif cycle := find_cycle(game, schedule):
        period, earlier, time = cycle
        stride = min(_BLOCK, 8 * game.rules.D + time // 4)
        convergence = time + _steps_to_cycle(earlier, period, stride)
    variance, fickle, wealth = _average(game, period or schedule.steps)
    return Outcome(variance, fickle, convergence, wealth, period)
