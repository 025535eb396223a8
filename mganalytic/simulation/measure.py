"""One game is measured exactly over its cycle if it has one, and otherwise over time."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mganalytic.simulation.averages import Tally
from mganalytic.simulation.plain import BLOCK, Game, Setup
from mganalytic.simulation.relaxation import Stopwatch

_RANDOM_WALKS = 3  # k runs away if it goes this many times as far as a random walk would


@dataclass(frozen=True)
class Schedule:
    """A game plays `burn_in` steps and is averaged over `steps`, unless it finds a cycle first."""

    burn_in: int
    steps: int
    seek_cycle: bool

    @classmethod
    def choose(cls, setup: Setup) -> "Schedule":
        """Return the default schedule, which seeks a cycle if the game is deterministic."""
        burn_in = transient(setup) + 200 * setup.D  # then many visits to every state
        return cls(burn_in, max(2048, burn_in // 2), setup.deterministic)

    @property
    def start(self) -> int:
        """Return the step at which a time average begins."""
        return self.burn_in + self.steps if self.seek_cycle else self.burn_in

    @property
    def end(self) -> int:
        """Return the number of steps played by a game that finds no cycle."""
        return self.start + self.steps


class Outcome(NamedTuple):
    """An outcome holds the measurements of one game.

    Without a cycle, `period`, `convergence`, `nash` and `long_cycles` are None. So is `wealth` for
    the linear payoff, and `relaxation` if the game has not relaxed by the end of its schedule.
    A change is the second half of a time average less its first half; on a cycle there is none.
    """

    variance: Fraction
    fickle: Fraction
    convergence: int | None
    wealth: Fraction | None
    period: int | None
    predictability: float
    variance_change: Fraction | int = 0
    fickle_change: Fraction | int = 0
    wealth_change: Fraction | int = 0
    runs_away: bool = False
    relaxation: int | None = None
    nash: bool | None = None
    long_cycles: bool | None = None


def transient(setup: Setup, worst: bool = False) -> int:
    """Return ample steps for k to cancel the biases, which takes about 3D times their spread.

    At `worst`, k has to reach the farthest crowd of a lumpy law.
    """
    return setup.D * int(16 * (setup.distances.farthest if worst else setup.distances.spread))


def advance(game: Game, steps: int, until: Game | None = None) -> int:
    """Play `steps`, or until the game is at the position of `until`; return the steps played."""
    return sum(record.shape[1] for record in game.blocks(steps, until))


def find_cycle(game: Game, schedule: Schedule) -> tuple[int, Game, int] | None:
    """Leave the game on its cycle, by Brent's method, or return None if the schedule runs out.

    Return the period, a copy of the game from no later than its arrival, and the copy's time.
    """
    anchor = start = game.copy()
    earlier, earlier_time, earlier_window = start, 0, 0
    time, window = 0, game.setup.D * (8 + int(2 * game.setup.distances.spread))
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
    """Return the steps until the cycle: up to the last that differs from the one a period later."""
    leading, elapsed = trailing.copy(), 0
    advance(leading, period)
    while not trailing.is_at(leading):
        behind, ahead = next(trailing.blocks(stride)), next(leading.blocks(stride))
        if trailing.is_at(leading):
            return elapsed + int(np.flatnonzero((behind != ahead).any(axis=0))[-1]) + 1
        elapsed += behind.shape[1]
        stride = min(2 * stride, BLOCK)
    return 0


def _fickle(switched: NDArray[np.bool_]) -> Fraction:
    return Fraction(int(np.count_nonzero(switched)), len(switched))


def _watch(game: Game, steps: int) -> tuple[Tally, NDArray[np.bool_]]:
    """Play `steps`, and return their sums and a mask of the agents who switch in them."""
    game.switched[:] = False
    return Tally.over(game, steps), game.switched.copy()


def _outcome(tally: Tally, switched: NDArray[np.bool_]) -> Outcome:
    return Outcome(
        tally.variance(), _fickle(switched), None, tally.wealth(), None, tally.predictability()
    )


def _cycle_average(game: Game, period: int, arrival: int) -> Outcome:
    """Measure a game that is on its cycle, which it reached at the step `arrival`."""
    tally, switched = _watch(game, period)
    return _outcome(tally, switched)._replace(
        convergence=arrival,
        period=period,
        nash=tally.squares == period,  # N·A is odd, so each of its squares must be 1
        long_cycles=period != 2 * game.setup.D,
    )


def _time_average(game: Game, steps: int) -> Outcome:
    """Measure a game over its next `steps`, in two halves so that a drift shows."""
    if steps == 1:
        return _outcome(*_watch(game, steps))
    k_before = game.k.copy()
    (first, early), (second, late) = _watch(game, steps // 2), _watch(game, steps // 2)
    # The halves must be of one length, since more agents switch in a longer one.
    odd_step, last = _watch(game, steps % 2)
    whole = first + second + odd_step
    squared_gains = steps if game.setup.rules.payoff == "step" else whole.squares
    travelled = sum(move * move for move in (game.k - k_before).tolist())
    return _outcome(whole, early | late | last)._replace(
        variance_change=second.variance() - first.variance(),
        fickle_change=_fickle(late) - _fickle(early),
        wealth_change=(second.wealth() or 0) - (first.wealth() or 0),
        runs_away=travelled > _RANDOM_WALKS**2 * squared_gains,
    )


def _play_out(game: Game, schedule: Schedule) -> Outcome:
    """Return every measurement of a new game but its relaxation time."""
    if not schedule.seek_cycle:
        advance(game, schedule.burn_in)
    elif cycle := find_cycle(game, schedule):
        period, earlier, time = cycle
        stride = min(BLOCK, 8 * game.setup.D + time // 4)
        arrival = time + _steps_to_cycle(earlier, period, stride)
        return _cycle_average(game, period, arrival)
    return _time_average(game, schedule.steps)


def measure(game: Game, schedule: Schedule) -> Outcome:
    """Play a new game by the schedule, and return its measurements."""
    stopwatch = Stopwatch(game)
    return _play_out(game, schedule)._replace(relaxation=stopwatch.time)
