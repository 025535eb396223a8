"""The fewest agents that can carry a whole attractor, and the attractors that they carry."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, count, product
from typing import NamedTuple

from mganalytic.game.sequences import States, attractor_sequences, conjugacy_classes, visits
from mganalytic.game.strategies import Vector
from mganalytic.theory.kinetic.classes import FickleClass, counted_gaps, fickle_classes


class Carried(NamedTuple):
    """One attractor: its fickle agents, and N·A at each historical state."""

    sequence: States
    agents: tuple[FickleClass, ...]
    attendance: tuple[int, ...]

    @property
    def variance(self) -> Fraction:
        return period_variance(self.attendance)


def period_variance(attendance: tuple[int, ...]) -> Fraction:
    """σ² of the number choosing 1, from the values of N·A over a period."""
    mean = Fraction(sum(attendance), len(attendance))
    return sum(((value - mean) ** 2 for value in attendance), Fraction(0)) / (4 * len(attendance))


def strategy_pair(d: Vector) -> tuple[int, int]:
    """The lowest labels a < b with direction d."""
    a, b = (int("".join("01"[x == sign] for x in d), 2) for sign in (1, -1))
    return a, b


def _gaps(agents: tuple[FickleClass, ...], sequence: States) -> list[int]:
    times = visits(sequence)
    return [sum(gap) for gap in zip(*(counted_gaps(x, times) for x in agents), strict=True)]


def _teams(
    by_steps: dict[int, list[FickleClass]], missing: int, size: int
) -> Iterator[tuple[FickleClass, ...]]:
    """Teams of `size` agents among whom someone switches at each missing step."""
    if size == 0:
        if missing == 0:
            yield ()
        return
    needed = missing if size == 1 else missing & -missing
    for steps, agents in by_steps.items():
        if steps & needed == needed:
            for rest in _teams(by_steps, missing & ~steps, size - 1):
                yield from ((agent, *rest) for agent in agents)


@cache
def fewest_agents(m: int) -> tuple[States, tuple[FickleClass, ...]]:
    """A sequence, and a smallest team that makes every step of it and opens every gap."""
    pools: dict[States, dict[int, list[FickleClass]]] = {}
    for sequence in conjugacy_classes(m):
        for agent in fickle_classes(sequence):
            pools.setdefault(sequence, {}).setdefault(agent.switches, []).append(agent)
    return next(
        (sequence, team)
        for size in count(1)
        for sequence, by_steps in pools.items()
        for team in _teams(by_steps, 2 ** len(sequence) - 1, size)
        if min(_gaps(team, sequence)) > 0
    )


def attractors_of(m: int, size: int) -> Iterator[Carried]:
    """Every attractor of period 2D that has exactly `size` fickle agents."""
    for sequence in attractor_sequences(m):
        times = visits(sequence)
        for team in combinations_with_replacement(fickle_classes(sequence), size):
            gaps = _gaps(team, sequence)
            for highs in product(*(range(1, gap, 2) for gap in gaps)):
                values = {}
                for (zero, one), high, gap in zip(times, highs, gaps, strict=True):
                    values[zero], values[one] = high, high - gap
                yield Carried(sequence, team, tuple(values[t] for t in sorted(values)))


def least_variance() -> Fraction:
    """No attractor has a smaller σ² than one on which N·A is always ±1."""
    return period_variance((1, -1))
