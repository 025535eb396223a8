"""This module averages products of steps and gaps by the paper's identity, Eqs. (49) and (51).

The paper states the identity for the sizes of sets, with the mean size b of an intersection for
each group of factors. Here an agent may add any amount to a factor, so each b becomes a joint
cumulant. When every amount is 0 or 1, the cumulant is the paper's b.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache, partial
from math import prod

import sympy as sp
from sympy.utilities.iterables import multiset_partitions

from mganalytic.game.sequences import States
from mganalytic.progress import track
from mganalytic.theory.kinetic import fast_moments
from mganalytic.theory.kinetic.classes import POLYNOMIALS, InDelta, MergedClass, merged_classes

Factors = tuple[str, ...]  # a product, such as ("G0", "G0", "F") for G₀²F

_MOST_PARTITIONS = 1000  # Eq. (56) takes 827; listing many more is slow


def cumulant(classes: Sequence[MergedClass], factors: Factors) -> InDelta:
    """Return the joint cumulant of these factors.

    Each class of fickle agents is an independent Poisson count. It contributes its mean, times
    what one of its agents adds to each factor.

    >>> classes = merged_classes((0, 1, 3, 3, 2, 1, 2, 0), "midpoint", ["G0", "G1"])
    >>> cumulant(classes, ("G0",)), cumulant(classes, ("G0", "G1"))
    (Delta, 7/16*Delta)
    """
    return sum(c.mean * prod(c.adds[name] for name in factors) for c in classes)


def partitions(factors: Factors) -> list[list[Factors]]:
    """Return every way to divide the factors into groups. Each way is a term of Eq. (49).

    >>> partitions(("G0", "G1"))
    [[('G0', 'G1')], [('G0',), ('G1',)]]
    """
    ways = multiset_partitions(len(factors)) if factors else [[]]
    return [[tuple(factors[i] for i in group) for group in groups] for groups in ways]


def moment(classes: Sequence[MergedClass], factors: Factors) -> InDelta:
    """Return the Poisson average of the product of these factors, by Eq. (49).

    There is one term for each way to divide the factors into groups, and it is the product of the
    groups' cumulants.

    >>> classes = merged_classes((0, 1, 1, 0), "midpoint", ["G0", "G1"])
    >>> moment(classes, ("G0", "G1"))  # N² times Eq. (41)
    Delta**2 + 1/2*Delta
    """
    cumulant_of = cache(partial(cumulant, classes))
    return sum(prod(cumulant_of(group) for group in groups) for groups in partitions(factors))


def poisson_means(
    sequences: Mapping[States, int], method: str, terms: Sequence[Factors], times: Factors = ()
) -> list[InDelta]:
    """Return the Poisson average of each term `times` some gaps, as a mean over the sequences.

    `sequences` says how many attractor sequences each one stands for. Every result of the paper
    takes the first branch below. The second gives the same polynomials more quickly, and serves
    m = 3 and products of high degree.
    """
    names = sorted({*times, *(name for term in terms for name in term)})
    few_partitions = sum(sp.bell(len(term + times)) for term in terms) <= _MOST_PARTITIONS
    means = [POLYNOMIALS.zero] * len(terms)
    for sequence, count in track(sequences.items(), len(sequences), "Summing over sequences"):
        if few_partitions and len(sequence) <= fast_moments.LONGEST_PLAIN_PERIOD:
            classes = merged_classes(sequence, method, names)
            moments = [moment(classes, term + times) for term in terms]
        else:
            moments = fast_moments.moments(sequence, method, terms, times)
        share = sp.QQ(count, sum(sequences.values()))
        means = [mean + share * x for mean, x in zip(means, moments, strict=True)]
    return means


def distinct_partitions(factors: Factors) -> list[tuple[tuple[Factors, ...], int]]:
    """Return the partitions that differ, each with how often it occurs, most groups first.

    >>> distinct_partitions(("F", "F", "F"))
    [((('F',), ('F',), ('F',)), 1), ((('F',), ('F', 'F')), 3), ((('F', 'F', 'F'),), 1)]
    """
    counts = Counter(tuple(sorted(groups)) for groups in partitions(factors))
    return sorted(counts.items(), key=lambda item: (-len(item[0]), item[0]))
