"""This module finds three terms of the kinetic variance at large Δ, without listing the classes.

This is ours, and reaches m = 4, where the whole formula is out of reach. Each cumulant in Eq. (49)
is proportional to Δ, so a group of r factors costs r − 1 powers of Δ, and three terms need only
pairs and triples of steps. An agent shares several steps when k·d has one value midway through them
all, Eq. (58), and the chance of that factorises over the states. The counting is done in NumPy
arrays, and the tests hold it equal to the plain formula up to m = 3.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations

import numpy as np
import sympy as sp

from mganalytic.game.basins import Integers
from mganalytic.game.sequences import States, conjugacy_classes, payoff_path, winning_bits
from mganalytic.progress import track
from mganalytic.symbolic.symbols import Delta, N, in_terms_of, rational, rho
from mganalytic.theory.derivation import Derivation, Sequences
from mganalytic.theory.kinetic.kinetic_sampling import leading_term, variance_from_gaps

# Twice the midway value of one k differs between two steps by at most 2. A "column" holds those
# differences from the first step to the second and third, up to an overall sign.
_COLUMNS = [(x, y) for x in range(3) for y in range(-2, 3) if (x, y) >= (0, 0) and abs(x - y) < 3]


@dataclass(frozen=True)
class LeadingTerms:
    """This working has the leading terms of ⟨ΠG⟩_Poi and of ⟨ΣG²⟩_att."""

    m: int
    sequences: Sequences
    weight: sp.Expr
    gap_squares: sp.Expr


@cache
def _sharing_weight(own: int, columns: tuple[int, ...]) -> int:
    """Return 4^D times the chance that an agent who could make one step shares two other steps.

    `columns` has the number in `_COLUMNS` of each state's column, and `own` is that of the first
    step's state. The chance is the constant term of a Laurent polynomial with a factor for each
    of the other states.
    """
    # One exponent stands for both of a column's, and each state gives (1 + z^shift)²/z^shift.
    shifts = [(4 * len(columns) + 1) * x + y for x, y in _COLUMNS]
    factors = [shifts[column] for column in columns]
    factors.remove(shifts[own])
    wanted = sum(factors) - shifts[own]
    if wanted < 0:
        return 0
    terms = np.zeros(wanted + 1, np.int64)
    terms[0] = 2
    for shift in 2 * factors:
        terms[shift:] += terms[: max(0, terms.size - shift)]
    return int(terms[-1])


def _cumulants(sequence: States, triples: Integers) -> tuple[Integers, Integers]:
    """Return the joint cumulants of two and of three midpoint gaps, in units of Δ/4^D."""
    D, states, times = len(sequence) // 2, np.array(sequence), np.arange(len(sequence))
    midway = 2 * np.array(payoff_path(sequence))
    midway[times, states] += 2 * np.array(winning_bits(sequence)) - 1
    column_of = np.zeros((5, 5), np.int64)
    for number, (x, y) in enumerate(_COLUMNS):
        column_of[x, y] = column_of[-x, -y] = number
    first, second, third = midway[triples]
    columns = column_of[second - first, third - first]
    own = columns[np.arange(len(columns)), states[triples[0]]]
    # Only the count of each column matters, so one triple can stand for all that are alike.
    # NumPy sorts integers far faster than rows, so the counts become the digits of an integer.
    kinds = ((D + 1) ** np.arange(len(_COLUMNS)))[columns].sum(axis=1) * len(_COLUMNS) + own
    _, examples, kind = np.unique(kinds, return_index=True, return_inverse=True)
    rows = map(tuple, np.sort(columns[examples]).tolist())
    weights = np.array(list(map(_sharing_weight, own[examples].tolist(), rows)))[kind]
    shared = np.zeros((2 * D,) * 3, np.int64)
    for order in permutations(triples):
        shared[order] = weights
    by_state = np.argsort(states)
    shared = shared[np.ix_(by_state, by_state, by_state)]
    pairs = shared[times, times].reshape(D, 2, D, 2).sum(axis=(1, 3))
    return pairs, shared.reshape(D, 2, D, 2, D, 2).sum(axis=(1, 3, 5))


def _series(factors: list[int], pairs: Integers, triples: Integers) -> tuple[int, int]:
    """Return a and b in ⟨product of these gaps⟩_Poi = Δ^n (1 + a/(4^D Δ) + b/(4^D Δ)² + ...).

    Here a sums over single pairs, and b over single triples and disjoint pairs of pairs.
    """
    D = len(pairs)
    counts = np.bincount(factors)
    # Sums over distinct factors, from sums over all of them by inclusion and exclusion.
    within, twice = pairs.diagonal(), np.einsum("iij->ij", triples)
    rows = (pairs @ counts - within).tolist()
    n, squares = counts.tolist(), (pairs.astype(object) ** 2)
    one_pair = sum(k * row for k, row in zip(n, rows, strict=True)) // 2
    pair_squares = (n @ squares @ n - n @ squares.diagonal()) // 2
    two_pairs = (
        one_pair**2 + pair_squares - sum(k * r * r for k, r in zip(n, rows, strict=True))
    ) // 2
    one_triple = (
        triples @ counts @ counts @ counts
        - 3 * counts @ twice @ counts
        + 2 * counts @ twice.diagonal()
    ) // 6
    return one_pair, two_pairs + 4**D * int(one_triple)


@cache
def variance(m: int) -> Derivation[LeadingTerms]:
    """Return the terms of `kinetic_sampling.variance` in Δ², Δ and 1, with midpoint gaps.

    >>> variance(1).expr  # Eq. (46) at large Δ
    (14*Delta**2 + 98*Delta + 83)/(192*N)
    """
    D, sequences = 2**m, conjugacy_classes(m)
    triples = np.array(list(combinations_with_replacement(range(2 * D), 3))).T
    states = list(range(D))
    weight, squares = np.zeros(2, object), np.zeros(2, object)
    for sequence in track(sequences, len(sequences), "Summing over sequences"):
        cumulants = _cumulants(sequence, triples)
        share = Fraction(sequences[sequence], sequences.total())
        weight += [share * term for term in _series(states, *cumulants)]
        for state in states:
            squares += [share / D * x for x in _series([*states, state, state], *cumulants)]
    units = np.array([4**D, 16**D], object)
    (w1, w2), (s1, s2) = map(rational, weight / units), map(rational, squares / units)
    gap_squares = D * (Delta**2 + (s1 - w1) * Delta + s2 - w2 - w1 * (s1 - w1))
    expr = sp.factor_terms(sp.expand(variance_from_gaps(D, gap_squares)) / N, clear=True)
    leading = Delta**D + w1 * Delta ** (D - 1) + w2 * Delta ** (D - 2)
    series = LeadingTerms(
        m, Sequences.listed(m, sequences.total()), leading, sp.expand(gap_squares)
    )
    return Derivation(
        expr,
        series,
        {"Delta -> oo": in_terms_of(leading_term(expr), rho)},
        remainder=1 / (N * Delta),
    )
