"""This module is an optimisation: it gives `poisson.moment` without listing the partitions.

It serves m = 3, and products of high degree. No result of the paper comes through here, and the
tests hold it equal to the plain way. Four things make it quick:

1. The sum over partitions is a recursion, which splits off the group that holds one chosen factor.
2. Every moment has the attractor's weight ΠG as a factor. So each cumulant and moment is kept as a
   list, with an entry for each set of gaps that may multiply it. A set of gaps is a bit mask.
3. A polynomial in Δ travels as one long integer, which is its value at a large power of two.
4. At m = 3 the 3280 directions are handled as strings of bytes, with one byte for each step.
"""

import struct
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product
from math import comb, prod
from operator import add, itemgetter, mul, sub
from typing import Any

import sympy as sp

from mganalytic.game.sequences import States, payoff_path, visits
from mganalytic.game.strategies import Vector
from mganalytic.theory.kinetic.classes import POLYNOMIALS, InDelta, merged_classes

LONGEST_PLAIN_PERIOD = 8  # that of m = 2

Row = tuple[Any, ...]  # what an agent adds to each of the weight's gaps, then to each other factor
Subsets = Callable[[Sequence[Any]], Sequence[Any]]

_MIDDLE = 128  # the byte that stands for 0


class Recursion:
    """This class finds moments of linear forms in Poisson counts, times the product of some gaps.

    `classes` gives the mean of the class with each row, in units of `scale`, and the first `gaps`
    entries of a row are for the gaps. Without gaps, any commutative numbers will do.

    >>> Recursion({(1, 0): 3, (0, 1): 3, (1, 1): 1}).moment((1, 1))
    17
    """

    def __init__(self, classes: Mapping[Row, Any], gaps: int = 0, scale: int = 1) -> None:
        self._classes, self._gaps, self._scale = list(classes.items()), gaps, scale
        self._terms = lru_cache(maxsize=256)(self._nonzero_terms)
        self._cumulants: dict[Vector, Sequence[Any]] = {}
        self._moments: dict[Vector, list[Any]] = {}

    def moment(self, powers: Vector) -> Any:
        """Return the mean product of all the gaps, and of the other forms to these powers."""
        if not any(powers):
            return self._moment_list(powers)[-1]
        return self._split(powers, _subsets(self._gaps)[-1:])[0]

    def _moment_list(self, powers: Vector) -> list[Any]:
        """Return the moment of this product times each set of gaps."""
        if powers not in self._moments:
            every_set = _subsets(self._gaps)
            found = self._split(powers, every_set) if any(powers) else self._of_gaps(powers)
            self._moments[powers] = found
        return self._moments[powers]

    def _of_gaps(self, no_powers: Vector) -> list[Any]:
        """Return the moment of each set of gaps, splitting off the group with its last gap."""
        cumulants, moments = self._cumulant_list(no_powers), [1]
        for gap in range(self._gaps):
            with_gap = cumulants[2**gap :]
            moments += [self._scale * _shared(parts, with_gap, moments) for parts in _subsets(gap)]
        return moments

    def _split(self, powers: Vector, sets: Sequence[Subsets]) -> list[Any]:
        """Return the moments for these sets of gaps, as sums of a cumulant times a lower moment."""
        splits = [
            (ways, self._cumulant_list(group), self._moment_list(tuple(map(sub, powers, group))))
            for group, ways in _groups(powers)
            if any(self._cumulant_list(group))
        ]
        return [
            self._scale * sum(ways * _shared(parts, group, rest) for ways, group, rest in splits)
            for parts in sets
        ]

    def _cumulant_list(self, powers: Vector) -> Sequence[Any]:
        """Return the cumulant of this group of factors together with each set of gaps."""
        if powers not in self._cumulants:
            by_gaps: dict[Row, Any] = defaultdict(int)
            for row, weight in self._terms(powers):
                by_gaps[row[: self._gaps]] += weight
            total = sum(weight * _gap_products(gaps) for gaps, weight in by_gaps.items())
            size = 2**self._gaps
            self._cumulants[powers] = (
                list(struct.unpack(f"<{size}Q", total.to_bytes(8 * size, "little")))
                if self._gaps
                else [total]
            )
        return self._cumulants[powers]

    def _nonzero_terms(self, powers: Vector) -> list[tuple[Row, Any]]:
        """Return each row with its mean times this product of its entries, unless that is zero."""
        if not any(powers):
            return self._classes
        form = powers.index(max(powers))
        lower, at = (*powers[:form], powers[form] - 1, *powers[form + 1 :]), self._gaps + form
        return [(row, weight * row[at]) for row, weight in self._terms(lower) if row[at]]


@cache
def _subsets(size: int) -> list[Subsets]:
    """Return, for each set of gaps, a function that picks the entries of its subsets from a list.

    The subsets come in rising order, so that read backwards they are their own complements.
    """
    found = [[0]]
    for gap in range(size):
        found += [[*parts, *(part + 2**gap for part in parts)] for parts in found]
    return [itemgetter(slice(1)), *(itemgetter(*parts) for parts in found[1:])]


def _shared(parts: Subsets, left: Sequence[Any], right: Sequence[Any]) -> Any:
    """Return the sum of left × right over the ways to share a set of gaps between the two."""
    return sum(map(mul, parts(left), reversed(parts(right))))


def _groups(powers: Vector) -> Iterator[tuple[Vector, int]]:
    """Yield each group of factors that holds one chosen factor, with the ways to pick the group."""
    chosen = powers.index(max(powers))
    others = [power - (i == chosen) for i, power in enumerate(powers)]
    for taken in product(*(range(power + 1) for power in others)):
        group = (*taken[:chosen], taken[chosen] + 1, *taken[chosen + 1 :])
        yield group, prod(map(comb, others, taken))


@lru_cache(maxsize=4096)
def _gap_products(adds: Vector) -> int:
    """Return what an agent adds to the product of each set of gaps, in fields of 64 bits.

    No cumulant overflows a field: the weights total under 2^20, and each factor at most doubles.
    """
    if not adds:
        return 1
    without_last = _gap_products(adds[:-1])
    return without_last + (adds[-1] * without_last << 64 * 2 ** (len(adds) - 1))


@lru_cache(maxsize=16)
def _switching_weights(sequence: States) -> dict[bytes, int]:
    """Return the mean number of agents with each pattern of switches, in units of Δ/4^D.

    Byte t of a pattern is 1 if the agents switch at step t. By Eq. (58) they do so if their bias
    is −[k(t) + k(t + 1)]·d, which must be odd.
    """
    path, period = payoff_path(sequence), len(sequence)
    midway = [map(add, k, later) for k, later in zip(path, path[1:] + path[:1], strict=True)]
    sums, weights = [int.from_bytes(bytes([_MIDDLE] * period))], [2]
    for component in zip(*midway, strict=True):
        shift = sum(k << 8 * t for t, k in enumerate(component))
        sums = [x for before in sums for x in (before + shift, before, before - shift)]
        weights = [x for before in weights for x in (before, 2 * before, before)]
    marking = [bytes(value) + b"\1" + bytes(255 - value) for value in range(256)]
    even = bytes(range(0, 256, 2))
    found: dict[bytes, int] = defaultdict(int)
    # The first half of the directions are those of the pairs a < b.
    for total, weight in zip(sums[: len(sums) // 2], weights, strict=False):
        biases = total.to_bytes(period, "little")
        for bias in set(biases.translate(None, even)):
            found[biases.translate(marking[bias])] += weight
    return found


def rules_out_one_agent(sequence: States) -> bool:
    """Return True if m is past 2 and no agent switches at every step, without listing classes."""
    every_step = bytes([1] * len(sequence))
    return len(sequence) > LONGEST_PLAIN_PERIOD and every_step not in _switching_weights(sequence)


def _rows(sequence: States, method: str, names: Sequence[str]) -> dict[Row, int]:
    """Return `merged_classes` as rows, each with its mean in units of Δ/4^D."""
    rows: dict[Row, int] = defaultdict(int)
    if len(sequence) <= LONGEST_PLAIN_PERIOD or method == "counted":
        for mean, adds in merged_classes(sequence, method, names):
            rows[tuple(adds[name] for name in names)] = int(mean.LC * 2 ** len(sequence))
        return rows
    weights = _switching_weights(sequence)
    switches = list(zip(*weights, strict=True))
    steps = {f"S{t}": (t, t) for t in range(len(sequence))}
    steps |= {f"G{state}": both for state, both in enumerate(visits(sequence))}
    columns = [
        [1] * len(weights) if name == "F" else map(add, *(switches[t] for t in steps[name]))
        for name in names
    ]
    for weight, *row in zip(weights.values(), *columns, strict=True):
        rows[tuple(row)] += weight
    return rows


def moments(
    sequence: States, method: str, terms: Sequence[tuple[str, ...]], gaps: Sequence[str]
) -> list[InDelta]:
    """Return the Poisson average of each term times the product of the `gaps`, on one sequence.

    >>> moments((0, 1, 1, 0), "midpoint", [()], ["G0", "G1"])  # N² times Eq. (41)
    [Delta**2 + 1/2*Delta]
    """
    names = sorted({name for term in terms for name in term})
    rows, order = _rows(sequence, method, [*gaps, *names]), len(gaps) + max(map(len, terms))
    # An agent adds 0, 1 or 2 to each factor, so no coefficient needs more bits than these.
    bits = ((2 * order * sum(rows.values())) ** order).bit_length()
    recursion, unit = Recursion(rows, len(gaps), scale=2**bits), 2 ** len(sequence)
    values = (recursion.moment(tuple(map(term.count, names))) for term in terms)
    return [
        POLYNOMIALS({(n,): sp.QQ((x >> bits * n) % 2**bits, unit**n) for n in range(order + 1)})
        for x in values
    ]
