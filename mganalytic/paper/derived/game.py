"""These are our values for Sec. II, on the game, its attractor sequences and its steps."""

from itertools import product

import sympy as sp

from mganalytic.game import sequences
from mganalytic.game.walk import settle
from mganalytic.paper.derived.shared import A, Values, first_sequence, pair_share, x
from mganalytic.symbolic.binomials import p
from mganalytic.symbolic.symbols import N, R, in_terms_of, rho
from mganalytic.theory import steps


def _prefer_ones(m: int) -> sequences.States:
    states = [0]
    while len(states) < 2 ** (m + 1):
        states.append(sequences.successor(states[-1], int(states[-1] not in states[:-1]), 2**m))
    return tuple(states)


def _mean_and_variance(trials: sp.Symbol, chance: sp.Rational) -> tuple[sp.Expr, ...]:
    """Return the mean and the variance of a binomial count, from its generating function."""
    cumulants = sp.log((chance * sp.exp(x) + 1 - chance) ** trials)
    return tuple(cumulants.diff(x, n).subs(x, 0) for n in (1, 2))


def _switching_signs() -> int:
    """Return preference × (ξ_a − ξ_b) × sgn A, which is the same for every agent who switches."""
    (signs,) = {
        preference * difference * sign
        for preference, difference, sign in product((-1, 1), (-2, 0, 2), (-1, 1))
        if preference * (preference - difference * sign) < 0
    }
    return signs


def _second_sequence() -> sequences.States:
    _, second = sequences.attractor_sequences(2)
    return second


VALUES: Values = {
    "bias-moments-s3": lambda: _mean_and_variance(R, sp.Rational(1, 3)),
    "type-population-m2": lambda: N * pair_share(2) * p(R, 1),
    "period": lambda: tuple(len(settle((0,) * 2**m, 0).attractor.sequence) for m in (1, 2, 3)),
    "sequence-m1": lambda: first_sequence(1),
    "sequence-m2-first": lambda: first_sequence(2),
    "sequence-m2-second": _second_sequence,
    "sequences-conjugate": lambda: sequences.conjugate(first_sequence(2)) == _second_sequence(),
    "prefer-ones-rule": lambda: all(_prefer_ones(m) == first_sequence(m) for m in range(1, 6)),
    "sequence-count": lambda: tuple(sequences.count_sequences(m) for m in range(1, 6)),
    "agents-choosing-1": lambda: sp.solve(x - (N - x) - N * A, x)[0],
    "random-variance": lambda: _mean_and_variance(N, sp.Rational(1, 2))[1] / N,
    "step-size": lambda: in_terms_of(
        N * steps.large_R_limit(steps.mean_position((1, 0), 0), 2), rho
    ),
    "switching-signs": _switching_signs,
}
