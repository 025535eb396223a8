"""The game as Sec. II of the paper states it, agent by agent."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from mganalytic.simulation.stopping import checkpoint

Integers = NDArray[np.int64]

COINS_PER_DRAW = 52
BLOCK = 2**14

_SLAB = 2**20


@dataclass(frozen=True)
class Rules:
    m: int
    N: int
    R: int
    s: int = 2
    payoff: str = "step"
    history: str = "endogenous"

    @property
    def D(self) -> int:
        return 2**self.m

    @property
    def largest_gain(self) -> int:
        return self.N if self.payoff == "linear" else 1

    @property
    def can_tie(self) -> bool:
        return self.s > 2 or self.R % 2 == 0

    @property
    def deterministic(self) -> bool:
        return self.history == "endogenous" and not self.can_tie


def slabs(length: int, cost: int = 1) -> Iterator[slice]:
    """`length` items in pieces, since nothing can interrupt one call of NumPy or numba."""
    size = max(1, _SLAB // max(1, cost))
    for start in range(0, length, size):
        checkpoint()
        yield slice(start, min(start + size, length))


def draw_agents(rules: Rules, rng: np.random.Generator) -> tuple[NDArray[np.int8], Integers]:
    """Random decisions ξ = ±1, indexed [state, strategy, agent], and biases that sum to R."""
    decisions = np.empty(rules.D * rules.s * rules.N, np.int8)
    for part in slabs(decisions.size):
        size = part.stop - part.start
        words = rng.bit_generator.random_raw(-(-size // 64)).astype("<u8", copy=False)
        bits = np.unpackbits(words.view(np.uint8), count=size).view(np.int8)
        np.add(bits, bits - 1, out=decisions[part])
    biases = np.empty((rules.s, rules.N), np.int64)
    left = biases[-1]
    left[:] = rules.R
    for strategy in range(rules.s - 1):
        for part in slabs(rules.N):
            points = left[part] if strategy else rules.R
            drawn = rng.binomial(points, 1 / (rules.s - strategy), part.stop - part.start)
            biases[strategy, part] = drawn
            left[part] -= drawn
    return decisions.reshape(rules.D, rules.s, rules.N), biases


class Game:
    """`scores` are the strategies' cumulative payoffs, indexed [strategy, agent].

    They are always the biases plus k·ξ, so `k` and `state` fix the whole position. `switched`
    marks the agents whose set of best strategies has changed.
    """

    def __init__(
        self,
        rules: Rules,
        decisions: NDArray[np.int8],
        biases: Integers,
        state: int,
        rng: np.random.Generator,
    ) -> None:
        self.rules, self.decisions, self.scores = rules, decisions, biases.copy()
        self.state, self.rng = state, rng
        self.k = np.zeros(rules.D, np.int64)
        self.switched = np.zeros(rules.N, bool)

    @classmethod
    def random(cls, rules: Rules, rng: np.random.Generator) -> Self:
        decisions, biases = draw_agents(rules, rng)
        return cls(rules, decisions, biases, int(rng.random() * rules.D), rng)

    def copy(self) -> Self:
        twin = object.__new__(type(self))  # several times as quick as copy.copy
        vars(twin).update(vars(self))
        twin.scores, twin.k, twin.switched = self.scores.copy(), self.k.copy(), self.switched.copy()
        return twin

    def is_at(self, other: "Game") -> bool:
        return self.state == other.state and self.k.tobytes() == other.k.tobytes()

    def best(self) -> NDArray[np.bool_]:
        return self.scores == self.scores.max(axis=0)

    def play(self, steps: int, until: "Game | None" = None) -> Integers:
        """The states and the values of N·A, in two rows; stops on reaching `until`."""
        record = []
        best = self.best()
        for _ in range(steps):
            checkpoint()
            decisions = self.decisions[self.state]
            attendance = 2 * self._number_choosing_one(best, decisions) - self.rules.N
            record.append((self.state, attendance))
            gain = -attendance if self.rules.payoff == "linear" else 1 if attendance < 0 else -1
            self.scores += np.int64(gain) * decisions
            self.k[self.state] += gain
            best, before = self.best(), best
            self.switched |= (best != before).any(axis=0)
            if self.rules.history == "endogenous":
                self.state = (2 * self.state + (attendance < 0)) % self.rules.D
            else:
                self.state = int(self.rng.random() * self.rules.D)
            if until is not None and self.is_at(until):
                break
        return np.array(record, np.int64).reshape(-1, 2).T

    def blocks(self, steps: int, until: "Game | None" = None) -> Iterator[Integers]:
        """Play in blocks, so that memory stays bounded and a block's squares fit in 64 bits."""
        block = max(1, min(BLOCK, 2**62 // self.rules.N**2))
        for start in range(0, steps, block):
            yield self.play(min(block, steps - start), until)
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

    def _number_choosing_one(self, best: NDArray[np.bool_], decisions: NDArray[np.int8]) -> int:
        """Each agent follows her best strategy, or a random one of those that tie for best."""
        says_one = best & (decisions > 0)
        if not self.rules.can_tie:
            return int(np.count_nonzero(says_one))
        chance = says_one.sum(axis=0) / best.sum(axis=0)
        uneven = chance[(chance > 0) & (chance < 1) & (chance != 0.5)]
        ones = int(np.count_nonzero(chance == 1) + (self.rng.random(uneven.size) < uneven).sum())
        # Fair coins are the common case, so each draw supplies many of them.
        for coins in range(np.count_nonzero(chance == 0.5), 0, -COINS_PER_DRAW):
            ones += int(self.rng.random() * 2 ** min(coins, COINS_PER_DRAW)).bit_count()
        return ones
