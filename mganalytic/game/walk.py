"""The payoff walk is the game's mean dynamics, which needs only the sign of each A.

At large R a step moves the historical A by √(2/πR), Eq. (29), so cut each axis into cells of that
length. A state is in the cell ⌊A(0)/√(2/πR)⌋ + k, with the k of Eq. (16). Bit 1 wins when the
historical state's cell is negative, and that cell then moves by one towards the boundary between −1
and 0. This is Eqs. (5) and (6), with A replaced by its mean. In Sec. III only the sign of A(0)
matters, so every state starts in cell 0 or −1.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from mganalytic.game.sequences import States, origin, payoff_path, relabel, successor, visits
from mganalytic.game.strategies import Vector

Position = tuple[Vector, int]  # the cell of each state, and the historical state


@dataclass(frozen=True)
class Attractor:
    """An attractor is a `sequence` as it is reached from the states' starting `cells`."""

    sequence: States
    cells: Vector

    def payoffs(self) -> list[Vector]:
        """Return the payoff components k(t) at each step of the period, as in Tables I and II.

        State 0 comes first here, although Table I prints k₁ first. A state's k is its present cell
        less its starting cell.
        """
        # At t = 0 a state is in cell −1 if bit 1 is the next to win there, and otherwise in cell 0.
        times = visits(self.sequence)
        present = [-1 if one_wins < zero_wins else 0 for zero_wins, one_wins in times]
        k = tuple(cell - start for cell, start in zip(present, self.cells, strict=True))
        return payoff_path(self.sequence, k)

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


def initial_conditions(m: int) -> Iterator[Position]:
    """Yield the 2^D·D starts of Sec. III: each sign of each A(0), with each first state.

    The cell of a state is 0 if its A starts positive, and −1 if it starts negative.
    """
    for cells, state in product(product((0, -1), repeat=2**m), range(2**m)):
        yield cells[::-1], state


def walk(cells: Vector, state: int) -> Iterator[Position]:
    """Yield the cells and the historical state at t = 0, 1, 2, ..."""
    now = list(cells)
    while True:
        yield tuple(now), state
        bit = int(now[state] < 0)
        now[state] += 2 * bit - 1
        state = successor(state, bit, len(now))


def settle(cells: Vector, state: int) -> Arrival:
    """Return the walk's arrival at its attractor, by walking until the cells and state repeat.

    >>> settle((0, 0), state=0).attractor.sequence, settle((10**12, 0), state=0).time
    ((0, 1, 1, 0), 1000000000002)
    """
    is_near = set(cells) <= {0, -1}
    times: dict[Position, int] = {}
    for time, position in enumerate(walk(cells, state)) if is_near else _leaps(cells, state):
        if position in times:
            break
        times[position] = time
    arrival = times[position]
    cycle = [mu for (_, mu), t in times.items() if t >= arrival]
    first_wins = {(mu, now[mu] < 0): t for (now, mu), t in reversed(times.items())}
    entry = -origin(cycle) % len(cycle)
    all_won = max(first_wins.values()) + 1
    return Arrival(arrival, Attractor(relabel(cycle), cells), entry, state, all_won)


def _leaps(cells: Vector, state: int) -> Iterator[tuple[int, Position]]:
    """Yield the times and positions of `walk`, leaping over stretches that only repeat.

    This is an optimisation for distant starts. Cells beyond −1 and 0 all behave alike until they
    arrive, so once a pattern of signs recurs, the laps that follow are known.
    """
    time, steps = 0, walk(cells, state)
    seen: dict[Position, tuple[int, Vector]] = {}
    while True:
        now, state = next(steps)
        pattern = (tuple(max(-2, min(1, cell)) for cell in now), state)
        if pattern in seen:
            then, before = seen[pattern]
            drift = [x - y for x, y in zip(now, before, strict=True)]
            room = (max(cell - 1, -2 - cell) for cell in now)
            if laps := min((x // abs(v) for x, v in zip(room, drift, strict=True) if v), default=0):
                time += laps * (time - then)
                steps = walk(tuple(x + laps * v for x, v in zip(now, drift, strict=True)), state)
                seen.clear()
                continue
        yield time, (now, state)
        seen[pattern] = time, now
        time += 1
