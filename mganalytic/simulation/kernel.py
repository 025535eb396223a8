"""The kernel plays exactly the game of `plain`, but by the compiled `loops`."""

import ctypes
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mganalytic.simulation import loops
from mganalytic.simulation.lanes import LANES
from mganalytic.simulation.plain import Game, Integers, Setup, slabs
from mganalytic.simulation.stopping import checkpoint

_STRETCH = 4096
_BYTES_PER_CALL = 2**31  # of scores played, so that a call ends within a fraction of a second
# Leaving out the frozen agents saves time from this many steps for each state, and agent-steps.
_GATHERING_STEPS, _GATHERING_WORK = 32, 2**20


@cache
def _narrowest(largest_gain: int) -> tuple[np.signedinteger[Any], int]:
    """Return the bound at which to clip scores, and how many steps may be played on them.

    The bound is a number of the narrowest integer type in which the scores can be played.
    """
    for kind in (np.int16, np.int32, np.int64):
        clip = (int(np.iinfo(kind).max) + 1) // 2
        # Two scores part by twice the gain in a step, and may do so by half of the clip.
        stretch = min(_STRETCH, clip // (4 * largest_gain))
        if stretch >= _STRETCH // 16:
            break
    return kind(clip), stretch


def _padded(agents: int) -> int:
    return -(-agents // LANES) * LANES


def _votes(directions: NDArray[np.int8]) -> Integers:
    """Return the masks that `loops.mask_votes` makes from the agents' directions."""
    votes = np.empty((len(directions), directions.shape[1] // LANES, 2), np.int64)
    for rows in slabs(*directions.shape):
        loops.mask_votes(directions[rows], votes[rows])
    return votes


@dataclass(slots=True)
class _Run:
    """A run is one call of `play`: its record so far, and whether it has reached `until`."""

    record: Integers
    until: Game | None
    t: int = 0
    arrived: bool = False


class CompiledGame(Game):
    """This is the plain game made fast, with the same results from the same random stream.

    With two strategies, only the difference of an agent's scores is kept, as her first score.
    """

    def __init__(self, setup: Setup, *arguments: Any) -> None:
        super().__init__(setup, *arguments)
        dropped_bits = 0 if setup.rules.payoff == "linear" else 63
        self._variant = (dropped_bits, setup.rules.history == "exogenous", setup.can_tie)
        self._narrow = _narrowest(setup.largest_gain)
        if setup.rules.s == 2:
            self.scores[0] -= self.scores[1]
            self.scores[1] = 0
            self._directions = np.zeros((setup.D, _padded(setup.N)), np.int8)
            self._both_one = np.empty(setup.D, np.int64)
            for rows in slabs(setup.D, setup.N):
                loops.pair_up(self.decisions[rows], self._directions[rows], self._both_one[rows])
            self._votes = _votes(self._directions)
        else:
            decisions = self.decisions.reshape(-1)
            self._flat = np.zeros(decisions.size + LANES, np.int8)
            for part in slabs(decisions.size):
                self._flat[part] = decisions[part]
            self.decisions = self._flat[:-LANES].reshape(self.decisions.shape)

    add_up = staticmethod(loops.add_up)
    cross_off = staticmethod(loops.cross_off)

    def play(self, steps: int, until: Game | None = None) -> Integers:
        """Do what `Game.play` does."""
        agents: tuple[Any, ...]
        run = _Run(np.empty((2, steps), np.int64), until)
        while run.t < steps and not run.arrived:
            if self.setup.rules.s > 2:
                agents = (self._flat, self.scores, self.switched)
                # Agents torn among three strategies or more are played one by one.
                cost = self.setup.N * self.setup.rules.s * min(self.setup.rules.s, 32)
                self._call(loops.play_groups, agents, cost, run, steps)
            elif not self._play_near(run, min(_STRETCH, steps - run.t)):
                table = (self._directions, self._votes, self._both_one)
                agents = (*table, self.setup.N, self.scores[0], self.switched)
                self._call(loops.play_pairs, agents, self.setup.N, run, steps)
        # A slice would be another type to numba, and so another compilation of `add_up`.
        return np.ascontiguousarray(run.record[:, : run.t])

    def _play_near(self, run: _Run, steps: int) -> bool:
        """If few agents could switch within `steps`, play with them alone and return True."""
        D, N, preferences = self.setup.D, self.setup.N, self.scores[0]
        if N < 2 * LANES or steps < _GATHERING_STEPS * D or steps * N < _GATHERING_WORK:
            return False
        reach = 2 * self.setup.largest_gain * steps
        near = loops.count_within(preferences, reach)
        if 2 * _padded(near) > N:
            return False
        who, frozen = loops.select(preferences, reach, near)
        directions, sure_ones = np.zeros((D, _padded(near)), np.int8), self._both_one.copy()
        for rows in slabs(D, N):
            loops.gather(self._directions[rows], who, frozen, directions[rows], sure_ones[rows])
        switched, before = np.zeros(near, bool), self.k.copy()
        agents = (directions, _votes(directions), sure_ones, N, preferences[who], switched)
        self._call(loops.play_pairs, agents, near, run, run.t + steps)
        self.switched[who[switched]] = True
        for rows in slabs(D, N):
            loops.pay_all(self._directions[rows], preferences, self.k[rows] - before[rows])
        return True

    def _call(self, loop: Any, agents: tuple[Any, ...], cost: int, run: _Run, stop: int) -> None:
        """Play to step `stop`, in calls short enough to interrupt; a step plays `cost` scores."""
        goal = (self.k, -1) if run.until is None else (run.until.k, run.until.state)
        settings = (self._variant, self._source(), *self._narrow)
        most = max(1, _BYTES_PER_CALL // ((cost + LANES) * self._narrow[0].itemsize))
        while run.t < stop and not run.arrived:
            checkpoint()
            course = (self.k, self.state, *goal, run.record, run.t, min(stop, run.t + most))
            run.t, self.state, run.arrived = loop(*agents, *course, *settings)

    def _source(self) -> tuple[int, int]:
        """Return the random stream in the form that `lanes.uniform` takes."""
        if self.setup.deterministic:
            return 0, 0
        interface: Any = self.rng.bit_generator.ctypes
        function = ctypes.cast(interface.next_double, ctypes.c_void_p)
        return function.value or 0, interface.state_address
