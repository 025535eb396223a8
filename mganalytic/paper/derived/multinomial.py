"""These are our values for Sec. III, on the multinomial regime."""

import sympy as sp

from mganalytic.api.attractors import numbered_attractors
from mganalytic.game.basins import basin_weights
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import settle
from mganalytic.paper.derived.shared import Values, first_sequence, for_both_memories, pair_share
from mganalytic.symbolic.binomials import p
from mganalytic.symbolic.symbols import N
from mganalytic.theory import multinomial, steps


def _first_quadrant_payoffs() -> tuple[Vector, ...]:
    arrival = settle((0, 0), state=0)
    path = [k[::-1] for k in arrival.attractor.payoffs()]
    return tuple(path[arrival.entry :] + path[: arrival.entry])


def _periodic_average_of_a() -> sp.Expr:
    return multinomial.period_means(numbered_attractors(first_sequence(1))["(a)"])[0]


VALUES: Values = {
    "cluster-sizes": lambda: (N * pair_share(1), N * pair_share(1) * p(1, 1)),
    "first-quadrant-payoffs": _first_quadrant_payoffs,
    "unit-position": lambda: steps.in_central_binomials(steps.mean_position((-1, 1, 0, -1), 0), 4),
    "periodic-average-a": _periodic_average_of_a,
    "periodic-average-mean": lambda: sum(
        n * multinomial.period_means(a)[0] for a, n in basin_weights(2).items()
    ),
} | for_both_memories(
    {
        "attractor-count-m{}": lambda m: sum(
            a.sequence == first_sequence(m) for a in basin_weights(m)
        ),
        "multinomial-variance-m{}": lambda m: multinomial.variance(m).expr,
        "multinomial-limit-m{}": lambda m: multinomial.variance(m).limits["R -> oo"],
    }
)
