"""The `steps` command gives the mean position, and the mean steps from it."""

from collections.abc import Iterable

import sympy as sp

from mganalytic import inputs
from mganalytic.catalogue.moved_points import to_odd_R
from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import Point
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_COMPONENT
from mganalytic.inputs.points import Allowed, read_point
from mganalytic.results.steps import PARTS, Steps
from mganalytic.theory import steps as theory

_MOST_M = 6
_MOST_IN_C = 100  # the sum of |k| up to which formulas are written in c(R + j)


def steps(
    k: str | Iterable[Number], mu: Number = 0, *, R: Number | None = None, m: Number | None = None
) -> Steps:
    """Return the mean position at payoffs `k`, and the mean steps when state `mu` is historical.

    These are Eqs. (22) to (24). `k` lists the payoff components of states 0, 1, ..., so its length
    fixes m; if `m` is given, the two must agree.

    >>> steps(k=(1, 1), mu=0).position
    [c(R + 3), c(R + 3)]
    """
    payoffs = inputs.integers("k", k, MAX_COMPONENT)
    D = len(payoffs)
    memories = range(1, _MOST_M + 1) if m is None else [inputs.integer("m", m, 1, _MOST_M)]
    if D not in (lengths := [2**memory for memory in memories]):
        allowed = ", ".join(map(str, lengths))
        raise InputError(f"--k takes one number for each of the 2^m states ({allowed}), not {D}")
    state = inputs.integer("mu", mu, 0, D - 1)
    point = read_point(Allowed(), "--R takes one odd number here, not a sweep", R=R)
    bias = None if point == Point() else int(to_odd_R(point)[0].value)
    try:
        means = {
            part: [
                theory.mean_position(payoffs, axis, bias)
                if bit is None
                else theory.mean_step(payoffs, state, bit, axis, bias)
                for axis in range(D)
            ]
            for part, bit in PARTS.items()
        }
    except theory.TooManyTermsError:
        raise LimitError(
            f"--k is limited to about {theory.MOST_TERMS} terms in a formula; "
            "use smaller components, or give a small --R"
        ) from None

    def written(mean: theory.Combination) -> sp.Expr:
        if bias is not None:
            return theory.in_biases(mean, D, sp.Integer(bias))
        short = sum(map(abs, payoffs)) <= _MOST_IN_C
        return (theory.in_central_binomials if short else theory.in_biases)(mean, D)

    position, zero, one = ([written(mean) for mean in part] for part in means.values())
    limits = {part: [theory.large_R_limit(x, D) for x in means[part]] for part in means}
    return Steps(payoffs, state, bias, position, (zero, one), None if bias else limits)
