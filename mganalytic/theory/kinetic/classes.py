"""The fickle classes of an attractor sequence, and what each adds to the steps (Sec. V).

A class is a direction d and a threshold between the least and greatest k(t)·d. At large R it
holds a Poisson number of agents with mean Δ·weight/4^D.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from mganalytic.game.sequences import States, payoff_path, visits
from mganalytic.game.strategies import Vector, directions, pair_count

_Fields = tuple[Vector, int, int, int, int]  # of a FickleClass; a plain tuple is quicker to make


class FickleClass(NamedTuple):
    """Agents who play strategy a while k·d > `level`, with k = 0 at t = 0."""

    direction: Vector
    level: int
    weight: int
    plays_a: int  # bit t is set if they play a at step t
    switches: int  # bit t is set if they switch between steps t and t + 1

    @property
    def bias(self) -> int:
        return -2 * self.level - 1

    def steps(self) -> list[int]:
        return [t for t in range(self.switches.bit_length()) if self.switches >> t & 1]

    def shift(self, state: int, t: int) -> int:
        """What one such agent adds to N·A at step t, above its mean over her strategies."""
        return self.direction[state] * (2 * (self.plays_a >> t & 1) - 1)


def _heights(sequence: States) -> list[int]:
    """For each direction in order, the steps at each value of k·d, in one integer.

    Bit t of field h + D is set if k(t)·d = h, a field being a period long. A component of k is 0
    or one other value, so bringing in a state moves some steps up or down by one field.
    """
    period, D = len(sequence), len(sequence) // 2
    every_field = sum(1 << period * field for field in range(2 * D + 1))
    found = [(1 << period) - 1 << period * D]
    for component in zip(*payoff_path(sequence), strict=True):
        moved = every_field * sum(1 << t for t, k in enumerate(component) if k)
        sign, before, found = sum(set(component)), found, []
        for heights in before:
            part = heights & moved
            rest = heights ^ part
            found += (rest | part >> period, heights, rest | part << period)[::sign]
    return found[: len(found) // 2]


@lru_cache(maxsize=4)
def _weighted_directions(D: int) -> list[tuple[Vector, int]]:
    return [(d, 2 * pair_count(d)) for d in directions(D)]


def _classes(sequence: States) -> Iterator[_Fields]:
    period, D = len(sequence), len(sequence) // 2
    always = (1 << period) - 1
    for (d, weight), heights in zip(_weighted_directions(D), _heights(sequence), strict=True):
        field = (heights.bit_length() - 1) // period
        above = heights >> period * field
        while above != always:
            field -= 1
            a_step_later = above >> 1 | (above & 1) << period - 1
            yield d, field - D, weight, above, above ^ a_step_later
            above |= heights >> period * field & always


@lru_cache(maxsize=16)
def fickle_classes(sequence: States) -> tuple[FickleClass, ...]:
    return tuple(map(FickleClass._make, _classes(sequence)))


def counted_gaps(agent: FickleClass, times: list[tuple[int, int]]) -> Vector:
    """What one agent adds to each gap: N·A when bit 0 wins, less N·A when bit 1 wins."""
    return tuple(
        agent.shift(state, zero) - agent.shift(state, one)
        for state, (zero, one) in enumerate(times)
    )


def midpoint_gaps(switches: int, times: list[tuple[int, int]]) -> Vector:
    """A switch moves N·A by 2, so it adds 1 to the mean of its state's two steps."""
    return tuple((switches >> zero & 1) + (switches >> one & 1) for zero, one in times)


def weights_by_steps(classes: Iterable[_Fields]) -> Counter[int]:
    weights: dict[int, int] = {}
    for _, _, weight, _, switches in classes:
        weights[switches] = weights.get(switches, 0) + weight
    return Counter(weights)


def gap_classes(sequence: States, method: str) -> Counter[Vector]:
    """The total weight of the classes that add each vector to the gaps."""
    times = visits(sequence)
    weights: Counter[Vector] = Counter()
    if method == "counted":
        for agent in fickle_classes(sequence):
            weights[counted_gaps(agent, times)] += agent.weight
    else:
        for steps, weight in weights_by_steps(_classes(sequence)).items():
            weights[midpoint_gaps(steps, times)] += weight
    return weights


def identical_steps(sequence: States) -> list[tuple[int, int]]:
    """The pairs of steps that the very same agents make, in the order that they are played."""
    patterns, period = weights_by_steps(fickle_classes(sequence)), len(sequence)
    return [
        (t, u) if u - t <= period // 2 else (u, t)
        for u in range(period)
        for t in range(u)
        if all(steps >> t & 1 == steps >> u & 1 for steps in patterns)
    ]


def shared_agents(sequence: States) -> dict[tuple[int, ...], int]:
    """The weight of the agents common to each set of distinct steps, where there are any."""
    distinct = ~sum(1 << t for t in set(map(max, identical_steps(sequence))))
    shared: Counter[int] = Counter()
    for steps, weight in weights_by_steps(fickle_classes(sequence)).items():
        subset = whole = steps & distinct
        while subset:
            shared[subset] += weight
            subset = (subset - 1) & whole
    times = range(len(sequence))
    return {tuple(t for t in times if subset >> t & 1): w for subset, w in shared.items()}
