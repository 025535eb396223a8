"""Poisson moments that hold the attractor's weight ΠG as a factor (Eqs. (38) and (49)).

This is the recursion of `poisson`, arranged for many moments that share the D gaps. Each cumulant
and moment is a list, with an entry for every set of gaps that may multiply it; a set is a bit mask.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from math import comb, prod
from operator import mul, sub

from mganalytic.game.strategies import Vector

Classes = Mapping[tuple[Vector, Vector], int]  # what an agent adds to the gaps and to other forms


@cache
def _subsets(D: int) -> list[list[int]]:
    """Those of each set, in rising order; read backwards, they are their complements."""
    found = [[0]]
    for state in range(D):
        found += [[*parts, *(part | 1 << state for part in parts)] for parts in found]
    return found


def _paired(parts: Sequence[int], left: Sequence[int], right: Sequence[int]) -> int:
    """The sum over the ways to share a set of gaps between two factors."""
    return sum(map(mul, map(left.__getitem__, parts), map(right.__getitem__, reversed(parts))))


def _blocks(powers: Vector) -> Iterator[tuple[Vector, int]]:
    """Each group that holds one chosen factor, with the number of ways to pick it."""
    chosen = powers.index(max(powers))
    others = [power - (i == chosen) for i, power in enumerate(powers)]
    for taken in product(*(range(power + 1) for power in others)):
        block = (*taken[:chosen], taken[chosen] + 1, *taken[chosen + 1 :])
        yield block, prod(map(comb, others, taken))


def _cumulants(classes: Classes, products: Sequence[Vector]) -> dict[Vector, list[int]]:
    """Those of every part of each product. They travel together, as the fields of one integer."""
    D = len(next(iter(classes))[0])
    wanted = list({x for powers in products for x in product(*(range(n + 1) for n in powers))})
    size = (sum(classes.values()) << D + max(map(sum, products))).bit_length() // 8 + 1
    used = [[(i, power) for i, power in enumerate(powers) if power] for powers in wanted]
    sums: dict[int, int] = {}
    for (gaps, forms), weight in classes.items():
        fields = []
        for factors in used:
            field = weight
            for i, power in factors:
                field *= forms[i] ** power
            fields.append(field.to_bytes(size))
        key = sum(gap << 2 * state for state, gap in enumerate(gaps))
        sums[key] = sums.get(key, 0) + int.from_bytes(b"".join(fields))
    # State by state, the two bits that say what a class adds become the bit of a mask.
    for _ in range(D):
        before, sums, bit = sums, {}, 4 ** (D - 1)
        for key, weight in before.items():
            rest = key >> 2
            sums[rest] = sums.get(rest, 0) + weight
            if gap := key & 3:
                sums[rest | bit] = sums.get(rest | bit, 0) + weight * gap
    rows = [sums.get(key, 0).to_bytes(size * len(wanted)) for key in _spread(D)]
    return {
        powers: [int.from_bytes(row[size * i : size * (i + 1)]) for row in rows]
        for i, powers in enumerate(wanted)
    }


class _Moments:
    """Each class has the mean `scale` times its weight."""

    def __init__(self, classes: Classes, products: Sequence[Vector], scale: int) -> None:
        self._scale, self._D = scale, len(next(iter(classes))[0])
        self._cumulants = _cumulants(classes, products)
        self._moments: dict[Vector, list[int]] = {}

    def with_all_gaps(self, powers: Vector) -> int:
        if not any(powers):
            return self._moment(powers)[-1]
        return self._split(powers, _subsets(self._D)[-1:])[0]

    def _moment(self, powers: Vector) -> list[int]:
        if powers not in self._moments:
            sets = _subsets(self._D)
            self._moments[powers] = self._split(powers, sets) if any(powers) else self._gaps(powers)
        return self._moments[powers]

    def _gaps(self, nothing: Vector) -> list[int]:
        """The moments of the gaps alone, splitting off the group that holds the last of them."""
        cumulants, moments = self._cumulants[nothing], [1]
        for state in range(self._D):
            with_it = cumulants[1 << state :]
            earlier = _subsets(state)
            moments += [self._scale * _paired(parts, with_it, moments) for parts in earlier]
        return moments

    def _split(self, powers: Vector, sets: Sequence[Sequence[int]]) -> list[int]:
        pairs = [
            (ways, self._cumulants[block], self._moment(tuple(map(sub, powers, block))))
            for block, ways in _blocks(powers)
        ]
        return [
            self._scale * sum(ways * _paired(parts, group, rest) for ways, group, rest in pairs)
            for parts in sets
        ]


@cache
def _spread(D: int) -> list[int]:
    """Each mask, with its bits two places apart."""
    return [int(f"{mask:b}", 4) for mask in range(2**D)]


def moment_polynomials(classes: Classes, products: Sequence[Vector]) -> list[list[int]]:
    """E[ΠG × each product of the forms], in powers of x, when each mean is its weight times x.

    An agent adds 0, 1 or 2 to each gap and form. Setting x to a power of two above every
    coefficient of the answer lets one long integer carry a whole polynomial. Eq. (41), for x = Δ/8:

    >>> moment_polynomials({((2, 0), ()): 3, ((0, 2), ()): 3, ((2, 2), ()): 1}, [()])
    [[0, 4, 64]]
    """
    order = len(next(iter(classes))[0]) + max(map(sum, products))
    bits = ((2 * order * sum(classes.values())) ** order).bit_length()
    moments = _Moments(classes, products, scale=1 << bits)
    return [
        [packed >> bits * power & (1 << bits) - 1 for power in range(order + 1)]
        for packed in map(moments.with_all_gaps, products)
    ]
