"""These are our values for Sec. V, on kinetic sampling."""

from itertools import product

import sympy as sp

from mganalytic.game import sequences
from mganalytic.paper.derived.shared import Values, first_sequence, for_both_memories
from mganalytic.symbolic.symbols import N, rational
from mganalytic.theory.kinetic import kinetic_sampling, smallest_attractors
from mganalytic.theory.kinetic.classes import (
    gap_names,
    identical_steps,
    merged_classes,
    shared_means,
)
from mganalytic.theory.kinetic.poisson import poisson_means


def count_positions(up: int, down: int) -> int:
    """Return the number of ways in which a step `up` and a step `down` can share a midpoint.

    N·A is odd, and a step points towards zero: up from below it, and down from above.
    """
    reach = range(-(up + down), up + down + 1)
    return sum(
        low < 0 < high and low + (low + up) == high + (high - down)
        for low, high in product((value for value in reach if value % 2), repeat=2)
    )


def _positions_per_step() -> sp.Expr:
    """Return the positions over the sum of two steps, which must be the same for all steps."""
    pairs = ((up, down) for up, down in product(range(2, 21, 2), repeat=2) if (up - down) % 4 == 0)
    (positions,) = {sp.Rational(count_positions(up, down), up + down) for up, down in pairs}
    return positions


def _averages(m: int) -> kinetic_sampling.AttractorAverage:
    return kinetic_sampling.variance(m).working


def _shared(*times: int) -> sp.Expr:
    return shared_means(first_sequence(2))[times].as_expr()


def _class_means() -> tuple[sp.Expr, ...]:
    classes = merged_classes(first_sequence(1), "midpoint", gap_names(2))
    means = {tuple(each.adds.values()): each.mean.as_expr() for each in classes}
    return means[2, 2], means[2, 0], means[0, 2]


def _in_gaps(m: int) -> sp.Expr:
    squares = sp.Add(*((N * gap) ** 2 for gap in sp.symbols(f"G:{2**m}")))
    return sp.factor(kinetic_sampling.variance_from_gaps(2**m, squares) / N)


def _both_sequences_agree() -> bool:
    gaps = gap_names(4)
    one, other = (
        poisson_means({sequence: 1}, "midpoint", [(), *((G, G) for G in gaps)], times=gaps)
        for sequence in sequences.attractor_sequences(2)
    )
    return (one[0], sum(one[1:])) == (other[0], sum(other[1:]))


VALUES: Values = {
    "switchers-per-step": lambda: _shared(0),
    "class-means-m1": _class_means,
    "poisson-weight-m1": lambda: _averages(1).weight / N**2,
    "poisson-numerator-m1": lambda: _averages(1).numerator / (2 * N**4),
    "attdelta": lambda: sp.factor(_averages(1).average / (2 * N**2)),
    "attvar": lambda: _in_gaps(1),
    "m2var": lambda: _in_gaps(2),
    "lone-agent-strategies": lambda: tuple(
        smallest_attractors.strategy_pair(alone.agents[0].direction)
        for alone in smallest_attractors.attractors_of(1, 1)
    ),
    "lowest-variance": lambda: (
        rational(min(alone.variance for alone in smallest_attractors.attractors_of(1, 1))) / N
    ),
    "positions-per-step-sum": _positions_per_step,
    "positions-restated": _positions_per_step,
    "step-6-formula": lambda: _shared(6),
    "b2-b6-b26": lambda: (_shared(2), _shared(6), _shared(2, 6)),
    "identical-steps": lambda: tuple(identical_steps(first_sequence(2))),
    # The paper's weight has the sums of the steps along A¹ and A², which are twice the gaps.
    "poisson-weight-m2": lambda: 4 * _averages(2).weight / N**4,
    "both-sequences-agree": _both_sequences_agree,
} | for_both_memories(
    {
        "m{}kinetic": lambda m: kinetic_sampling.variance(m).expr,
        "kinetic-large-delta-m{}": lambda m: kinetic_sampling.variance(m).limits["Delta -> oo"],
        "kinetic-small-delta-m{}": lambda m: kinetic_sampling.variance(m).limits["Delta -> 0"],
    }
)
