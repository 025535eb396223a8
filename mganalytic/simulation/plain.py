"""This is the game as Sec. II of the paper states it, played agent by agent."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from mganalytic.game.rules import Rules
from mganalytic.simulation.biases import Distances, Sampler, distances, sampler
from mganalytic.simulation.stopping import checkpoint

Integers = NDArray[np.int64]

COINS_PER_DRAW = 52
BLOCK = 2**14

_SLAB = 2**20


@dataclass(frozen=True)
class Setup:
    """A setup describes a game of N agents whose biases have the variance R.

    For a user's own law of biases, R is their mean square, rounded.
    """

    rules: Rules
    N: int
    R: int

    @property
    def m(self) -> int:
        """Return the memory size."""
        assert self.rules.m is not None
        return self.rules.m

    @property
    def D(self) -> int:
        """Return the number of states, 2^m."""
        return 2**self.m

    @property
    def largest_gain(self) -> int:
        """Return the most that a strategy can gain in one step."""
        return self.N if self.rules.payoff == "linear" else 1

    @property
    def can_tie(self) -> bool:
        """Return whether two strategies of one agent can have the same score."""
        return self.rules.s > 2 or (self.rules.bias == "binomial" and self.R % 2 == 0)

    @property
    def deterministic(self) -> bool:
        """Return whether the game needs no random number once its agents are drawn."""
        return self.rules.history == "endogenous" and not self.can_tie

    @cached_property
    def draw_biases(self) -> Sampler:
        """Return the function that draws the biases, for any law but the binomial."""
        return sampler(self.rules.bias, self.R)

    @cached_property
    def distances(self) -> Distances:
        """Return how far k must go to cancel the biases."""
        return distances(self.rules.bias, self.D, self.N, self.R)


def slabs(length: int, cost: int = 1) -> Iterator[slice]:
    """Yield slices that cover `length` items, with a checkpoint before each.

    Nothing can interrupt one call of NumPy or numba, so each call must be short.
    """
    size = max(1, _SLAB // max(1, cost))
    for start in range(0, length, size):
        checkpoint()
        yield slice(start, min(start + size, length))


def draw_agents(setup: Setup, rng: np.random.Generator) -> tuple[NDArray[np.int8], Integers]:
    """Return random decisions ξ = ±1, indexed [state, strategy, agent], and the biases."""
    decisions = np.empty(setup.D * setup.rules.s * setup.N, np.int8)
    for part in slabs(decisions.size):
        size = part.stop - part.start
        words = rng.bit_generator.random_raw(-(-size // 64)).astype("<u8", copy=False)
        bits = np.unpackbits(words.view(np.uint8), count=size).view(np.int8)
        np.add(bits, bits - 1, out=decisions[part])
    return decisions.reshape(setup.D, setup.rules.s, setup.N), _draw_biases(setup, rng)


def _draw_biases(setup: Setup, rng: np.random.Generator) -> Integers:
    """Return each strategy's starting score.

    The paper shares out R points at random. In any other law the first strategy leads by ω.
    """
    biases = np.zeros((setup.rules.s, setup.N), np.int64)
    if setup.rules.bias != "binomial":
        for part in slabs(setup.N):
            biases[0, part] = setup.draw_biases(rng, part.stop - part.start)
        return biases
    left = biases[-1]
    left[:] = setup.R
    for strategy in range(setup.rules.s - 1):
        for part in slabs(setup.N):
            points = left[part] if strategy else setup.R
            drawn = rng.binomial(points, 1 / (setup.rules.s - strategy), part.stop - part.start)
            biases[strategy, part] = drawn
            left[part] -= drawn
    return biases


class Game:
    """A game holds its agents' strategies and scores, and the historical state.

    `scores` are the strategies' cumulative payoffs, indexed [strategy, agent]. They are always the
    biases plus k·ξ, so `k` and `state` fix the whole position. `switched` marks the agents whose
    set of best strategies has changed. A `listener` is given the record of each block that this
    game plays, but not those of its copies.
    """

    def __init__(
        self,
        setup: Setup,
        decisions: NDArray[np.int8],
        biases: Integers,
        state: int,
        rng: np.random.Generator,
    ) -> None:
        self.setup, self.decisions, self.scores = setup, decisions, biases.copy()
        self.state, self.rng = state, rng
        self.k = np.zeros(setup.D, np.int64)
        self.switched = np.zeros(setup.N, bool)
        self.listener: Callable[[Integers], None] | None = None

    @classmethod
    def random(cls, setup: Setup, rng: np.random.Generator) -> Self:
        """Return a new game, with its agents and its first state drawn from `rng`."""
        decisions, biases = draw_agents(setup, rng)
        return cls(setup, decisions, biases, int(rng.random() * setup.D), rng)

    def copy(self) -> Self:
        """Return a game at the same position, which shares the strategies and the random stream."""
        twin = object.__new__(type(self))  # several times as quick as copy.copy
        vars(twin).update(vars(self))
        twin.scores, twin.k, twin.switched = self.scores.copy(), self.k.copy(), self.switched.copy()
        twin.listener = None
        return twin

    def is_at(self, other: "Game") -> bool:
        """Return whether this game has the same k and the same state as the other."""
        return self.state == other.state and self.k.tobytes() == other.k.tobytes()

    def best(self) -> NDArray[np.bool_]:
        """Return a mask of each agent's best strategies, indexed [strategy, agent]."""
        return self.scores == self.scores.max(axis=0)

    def play(self, steps: int, until: "Game | None" = None) -> Integers:
        """Play `steps`, or until the game is at the position of `until`, and return the record.

        A record has two rows: the historical state at each step, and the value of N·A.
        """
        record = []
        best = self.best()
        for _ in range(steps):
            checkpoint()
            decisions = self.decisions[self.state]
            attendance = 2 * self._number_choosing_one(best, decisions) - self.setup.N
            record.append((self.state, attendance))
            gain = (
                -attendance if self.setup.rules.payoff == "linear" else 1 if attendance < 0 else -1
            )
            self.scores += np.int64(gain) * decisions
            self.k[self.state] += gain
            best, before = self.best(), best
            self.switched |= (best != before).any(axis=0)
            if self.setup.rules.history == "endogenous":
                self.state = (2 * self.state + (attendance < 0)) % self.setup.D
            else:
                self.state = int(self.rng.random() * self.setup.D)
            if until is not None and self.is_at(until):
                break
        return np.array(record, np.int64).reshape(-1, 2).T

    def blocks(self, steps: int, until: "Game | None" = None) -> Iterator[Integers]:
        """Yield the record of `play` in blocks, so that memory is bounded and sums fit 64 bits."""
        block = max(1, min(BLOCK, 2**62 // self.setup.N**2))
        for start in range(0, steps, block):
            record = self.play(min(block, steps - start), until)
            if self.listener is not None:
                self.listener(record)
            yield record
            if until is not None and self.is_at(until):
                return

    @staticmethod
    def add_up(record: Integers, left: int, sums: Integers) -> int:
        """Add to each state's visits, N·A and wins; return the sum of the squares of N·A.

        A win counts once for each later step of the `left` that begin with this record.
        """
        states, attendance = record
        later = np.arange(left - 1, left - 1 - len(states), -1)
        for row, terms in zip(sums, (1, attendance, -np.sign(attendance) * later), strict=True):
            np.add.at(row, states, terms)
        return int(attendance @ attendance)

    @staticmethod
    def cross_off(record: Integers, unwon: NDArray[np.bool_]) -> int:
        """Clear `unwon[2μ + bit]` for each win in the record.

        Return the number of steps after which none was left, or 0 if some still are.
        """
        states, attendance = record
        wins, first_steps = np.unique(2 * states + (attendance < 0), return_index=True)
        new = first_steps[unwon[wins]]
        unwon[wins] = False
        return 0 if unwon.any() else int(new.max()) + 1

    def _number_choosing_one(self, best: NDArray[np.bool_], decisions: NDArray[np.int8]) -> int:
        """Count the agents who choose 1. Each follows her best strategy, or draws lots in a tie."""
        says_one = best & (decisions > 0)
        if not self.setup.can_tie:
            return int(np.count_nonzero(says_one))
        chance = says_one.sum(axis=0) / best.sum(axis=0)
        uneven = chance[(chance > 0) & (chance < 1) & (chance != 0.5)]
        ones = int(np.count_nonzero(chance == 1) + (self.rng.random(uneven.size) < uneven).sum())
        # Fair coins are the common case, so each draw supplies many of them.
        for coins in range(np.count_nonzero(chance == 0.5), 0, -COINS_PER_DRAW):
            ones += int(self.rng.random() * 2 ** min(coins, COINS_PER_DRAW)).bit_count()
        return ones
