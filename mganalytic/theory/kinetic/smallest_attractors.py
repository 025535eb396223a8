"""This module finds the fewest agents who can carry an attractor, and the attractors they carry.

The paper names these agents at the ends of Secs. V and VI, to judge its limits as Δ → 0.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, count, product
from typing import NamedTuple

from mganalytic.game.sequences import States, attractor_sequences, conjugacy_classes, visits
from mganalytic.game.strategies import Vector, label
from mganalytic.theory.kinetic import fast_moments
from mganalytic.theory.kinetic.classes import FickleClass, contribution, fickle_classes, gap_names

Team = tuple[FickleClass, ...]  # the class of each fickle agent


class Carried(NamedTuple):
    """These fickle agents carry one attractor, which has this historical N·A at each step."""

    sequence: States
    agents: Team
    attendance: tuple[int, ...]

    @property
    def variance(self) -> Fraction:
        """Return the σ² of this attractor."""
        return period_variance(self.attendance)


def period_variance(attendance: tuple[int, ...]) -> Fraction:
    """Return σ² by Eq. (10), from the historical values of N·A over a period."""
    mean = Fraction(sum(attendance), len(attendance))
    return sum(((value - mean) ** 2 for value in attendance), Fraction(0)) / (4 * len(attendance))


def least_variance() -> Fraction:
    """Return the least σ² of any attractor, which has N·A = ±1 at every step."""
    return period_variance((1, -1))


def strategy_pair(d: Vector) -> tuple[int, int]:
    """Return the lowest labels a < b of two strategies with the direction d."""
    return label([x == 1 for x in d]), label([x == -1 for x in d])


def counted_gaps(team: Team, sequence: States) -> list[int]:
    """Return the gap of each state when these are the only fickle agents."""
    return [
        sum(contribution(agent, gap, sequence, "counted") for agent in team)
        for gap in gap_names(len(sequence) // 2)
    ]


def _teams(sequence: States, size: int) -> Iterator[Team]:
    """Yield the teams of `size` agents among whom someone switches at every step."""
    if size == 1 and fast_moments.rules_out_one_agent(sequence):
        return
    alike: dict[frozenset[int], list[FickleClass]] = defaultdict(list)
    for agent in fickle_classes(sequence):
        alike[agent.switches].append(agent)
    for switches in product(alike, repeat=size):
        if 0 in switches[0] and len(frozenset().union(*switches)) == len(sequence):
            yield from product(*(alike[steps] for steps in switches))


@cache
def fewest_agents(m: int) -> tuple[States, Team]:
    """Return a sequence, and a smallest team that makes every step of it and opens every gap.

    >>> [len(fewest_agents(m)[1]) for m in (1, 2)]
    [1, 2]
    """
    return next(
        (sequence, team)
        for size in count(1)
        for sequence in conjugacy_classes(m)
        for team in _teams(sequence, size)
        if min(counted_gaps(team, sequence)) > 0
    )


def attractors_of(m: int, size: int) -> Iterator[Carried]:
    """Yield every attractor of period 2D that has exactly `size` fickle agents."""
    for sequence in attractor_sequences(m):
        times = visits(sequence)
        for team in combinations_with_replacement(fickle_classes(sequence), size):
            gaps = counted_gaps(team, sequence)
            for highs in product(*(range(1, gap, 2) for gap in gaps)):
                values = {}
                for (zero, one), high, gap in zip(times, highs, gaps, strict=True):
                    values[zero], values[one] = high, high - gap
                yield Carried(sequence, team, tuple(values[t] for t in sorted(values)))
