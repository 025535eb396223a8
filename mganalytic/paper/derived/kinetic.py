"""Sec. V: kinetic sampling."""

from itertools import product

import sympy as sp
from sympy.utilities.iterables import multiset_partitions

from mganalytic.game import sequences
from mganalytic.paper.derived.shared import Values, first_sequence, for_both_memories
from mganalytic.symbolic.symbols import Delta, N, rational
from mganalytic.theory.kinetic import kinetic_sampling, smallest_attractors
from mganalytic.theory.kinetic.classes import gap_classes, identical_steps, shared_agents


def _set_identity_holds() -> bool:
    from mganalytic.api.moments import poisson_moment

    regions = {bits: sp.Symbol(f"r{bits}") for bits in range(1, 8)}
    sets = [{bits for bits in regions if bits >> i & 1} for i in range(3)]
    by_partitions = sum(
        sp.prod(
            sum(map(regions.get, set.intersection(*(sets[i] for i in block)))) for block in blocks
        )
        for blocks in multiset_partitions(3)
    )
    return sp.expand(by_partitions) == poisson_moment(regions, *sets)


def count_positions(up: int, down: int) -> int:
    """In how many ways a step `up` and a step `down` in N·A can have the same midpoint.

    N·A is odd, and a step points towards zero: up from below it, and down from above.
    """
    reach = range(-(up + down), up + down + 1)
    return sum(
        low < 0 < high and low + (low + up) == high + (high - down)
        for low, high in product((value for value in reach if value % 2), repeat=2)
    )


def _positions_per_step() -> sp.Expr:
    """A single ratio must serve for every pair of steps that can share a midpoint."""
    pairs = ((up, down) for up, down in product(range(2, 21, 2), repeat=2) if (up - down) % 4 == 0)
    (positions,) = {sp.Rational(count_positions(up, down), up + down) for up, down in pairs}
    return positions


def _averages(m: int) -> kinetic_sampling.PoissonAverages:
    return kinetic_sampling.poisson_averages(first_sequence(m), "midpoint")


def _shared(*times: int) -> sp.Expr:
    return Delta * shared_agents(first_sequence(2))[times] / 4**4


def _class_means() -> tuple[sp.Expr, ...]:
    classes = gap_classes(first_sequence(1), "midpoint")
    return tuple(Delta * classes[gaps] / 16 for gaps in ((2, 2), (2, 0), (0, 2)))


def _mean_square_step() -> sp.Expr:
    one = _averages(1)
    return sp.factor(one.gap_squares.as_expr() / (2 * N**2 * one.weight.as_expr()))


def _in_gaps(m: int) -> sp.Expr:
    squares = sp.Add(*((N * gap) ** 2 for gap in sp.symbols(f"G:{2**m}")))
    return sp.factor(kinetic_sampling.variance_from_gaps(2**m, squares) / N)


def _both_sequences_agree() -> bool:
    one = _averages(2)
    other = kinetic_sampling.poisson_averages(sequences.conjugate(first_sequence(2)), "midpoint")
    return (one.weight, one.gap_squares) == (other.weight, other.gap_squares)


VALUES: Values = {
    "switchers-per-step": lambda: _shared(0),
    "class-means-m1": _class_means,
    "poisson-weight-m1": lambda: _averages(1).weight.as_expr() / N**2,
    "poisson-numerator-m1": lambda: _averages(1).gap_squares.as_expr() / (2 * N**4),
    "attdelta": _mean_square_step,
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
    "set-identity": _set_identity_holds,
    "step-6-formula": lambda: _shared(6),
    "b2-b6-b26": lambda: (_shared(2), _shared(6), _shared(2, 6)),
    "identical-steps": lambda: tuple(identical_steps(first_sequence(2))),
    # The paper's weight has the sums of the steps along A¹ and A², which are twice the gaps.
    "poisson-weight-m2": lambda: 4 * _averages(2).weight.as_expr() / N**4,
    "both-sequences-agree": _both_sequences_agree,
} | for_both_memories(
    {
        "m{}kinetic": lambda m: kinetic_sampling.variance(m).expr,
        "kinetic-large-delta-m{}": lambda m: kinetic_sampling.variance(m).limits["Delta -> oo"],
        "kinetic-small-delta-m{}": lambda m: kinetic_sampling.variance(m).limits["Delta -> 0"],
    }
)
