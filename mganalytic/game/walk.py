"""The payoff walk is the mean dynamics of the game, a rotor walk on the de Bruijn graph.

Each state has an integer cell, ⌊A(0)/step⌋ + k, with the k of Eq. (16). Bit 1 wins when the
historical state's cell is negative, and that cell then moves by one towards the boundary between −1
and 0. This is Eqs. (5) and (6), with A replaced by its mean.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from mganalytic.game.sequences import States, origin, payoff_path, relabel, successor, visits
from mganalytic.game.strategies import Vector


@dataclass(frozen=True)
class Attractor:
    """An attractor is a `sequence` as it is reached from the states' starting `cells`."""

    sequence: States
    cells: Vector

    def payoffs(self) -> list[Vector]:
        """Return the payoff components k(t) at each step of the period, as in Tables I and II."""
        # A state whose next winner is bit 1 must be in cell −1, and otherwise in cell 0.
        now = (-int(one < zero) for zero, one in visits(self.sequence))
        return payoff_path(
            self.sequence, tuple(x - y for x, y in zip(now, self.cells, strict=True))
        )

    def mean_payoffs(self) -> tuple[Fraction, ...]:
        """Return the payoff components averaged over the period."""
        period = len(self.sequence)
        return tuple(Fraction(sum(k), period) for k in zip(*self.payoffs(), strict=True))

    def wealth_spread(self) -> Fraction:
        """Return the variance, over the strategies, of their payoffs averaged over the period."""
        return sum((k * k for k in self.mean_payoffs()), Fraction(0))


@dataclass(frozen=True)
class Arrival:
    """A walk from `state` reaches `attractor` after `time` steps, at the step labelled `entry`.

    `all_won` is the number of steps until every state has been won by both bits.
    """

    time: int
    attractor: Attractor
    entry: int
    state: int
    all_won: int


def initial_conditions(m: int) -> Iterator[tuple[Vector, int]]:
    """Yield the 2^D·D starts of Sec. III: each sign of each A(0), with each first state.

    The cell of a state is 0 if its A starts positive, and −1 if it starts negative.
    """
    for cells, state in product(product((0, -1), repeat=2**m), range(2**m)):
        yield cells[::-1], state


def walk(cells: Vector, state: int) -> Iterator[tuple[Vector, int]]:
    """Yield the cells and the historical state at t = 0, 1, 2, ..."""
    now = list(cells)
    while True:
        yield tuple(now), state
        bit = int(now[state] < 0)
        now[state] += 2 * bit - 1
        state = successor(state, bit, len(now))


def settle(cells: Vector, state: int) -> Arrival:
    """Return the walk's arrival at its attractor, jumping over stretches that only repeat.

    >>> settle((10**12, 0), state=0).time
    1000000000002
    """
    start, time, steps = state, 0, walk(cells, state)
    seen: dict[tuple[Vector, int], tuple[int, Vector]] = {}
    first_wins: dict[tuple[int, bool], int] = {}
    while True:
        now, state = next(steps)
        # Cells beyond −1 and 0 all behave alike, until they arrive.
        pattern = (tuple(max(-2, min(1, cell)) for cell in now), state)
        if pattern in seen:
            then, before = seen[pattern]
            drift = [x - y for x, y in zip(now, before, strict=True)]
            if not any(drift):
                cycle = [next(steps)[1] for _ in range(time - then)]
                entry = (-1 - origin(cycle)) % len(cycle)
                all_won = max(first_wins.values()) + 1
                return Arrival(then, Attractor(relabel(cycle), cells), entry, start, all_won)
            room = (max(cell - 1, -2 - cell) for cell in now)
            laps = min(free // abs(move) for free, move in zip(room, drift, strict=True) if move)
            if laps:
                time += laps * (time - then)
                steps = walk(tuple(x + laps * v for x, v in zip(now, drift, strict=True)), state)
                seen.clear()
                continue
        first_wins.setdefault((state, now[state] < 0), time)
        seen[pattern] = time, now
        time += 1
