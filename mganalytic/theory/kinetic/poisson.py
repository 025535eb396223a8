"""Moments of linear forms in independent Poisson counts (the paper's set identity, Sec. V).

The joint cumulant of linear forms is the sum over classes of the mean times the product of the
coefficients. A moment is a sum over set partitions of products of cumulants; splitting off the
block that holds one chosen factor turns that sum into a recursion.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from math import comb, prod
from typing import Any, NamedTuple

from sympy.utilities.iterables import multiset_partitions

Coefficients = tuple[Any, ...]

_BITS = 8

# A product of the forms, with one byte for each form's power. Multiplying two products is then
# one addition, which the recursion at m = 3 does in its innermost loop.
Product = int


def _product(powers: Sequence[int]) -> Product:
    return int.from_bytes(bytes(powers), "little")


def _powers(product: Product) -> bytes:
    return product.to_bytes(-(-product.bit_length() // _BITS), "little")


def _power_of(form: int, power: int = 1) -> Product:
    return power << _BITS * form


class JointMoments:
    """`classes` maps a class's coefficients, one for each form, to its mean.

    Every mean is multiplied by `scale`. Any commutative numbers will do.

    >>> JointMoments({(1, 0): 3, (0, 1): 3, (1, 1): 1}).moment((1, 1))
    17
    """

    def __init__(self, classes: Mapping[Coefficients, Any], scale: Any = 1) -> None:
        self._scale = scale
        self._terms = {0: list(classes.items())}
        self._cumulants: dict[Product, Any] = {}
        self._moments: dict[Product, Any] = {0: 1}

    def moment(self, powers: Sequence[int]) -> Any:
        """The mean of the product of the forms, each raised to its power."""
        return self._moment(_product(powers))

    def _moment(self, key: Product) -> Any:
        if key not in self._moments:
            powers = _powers(key)
            chosen = _power_of(powers.index(max(powers)))
            blocks = [(chosen, 1)]
            for i, power in enumerate(_powers(key - chosen)):
                if power:
                    takes = [(_power_of(i, n), comb(power, n)) for n in range(power + 1)]
                    blocks = [(block + n, ways * w) for block, ways in blocks for n, w in takes]
            self._moments[key] = self._scale * sum(
                ways * cumulant * self._moment(key - block)
                for block, ways in blocks
                if (cumulant := self._cumulant(block))
            )
        return self._moments[key]

    def _cumulant(self, key: Product) -> Any:
        if key not in self._cumulants:
            self._cumulants[key] = sum(weight for _, weight in self._nonzero_terms(key))
        return self._cumulants[key]

    def _nonzero_terms(self, key: Product) -> list[tuple[Coefficients, Any]]:
        if key not in self._terms:
            last = len(_powers(key)) - 1
            self._terms[key] = [
                (row, weight * row[last])
                for row, weight in self._nonzero_terms(key - _power_of(last))
                if row[last]
            ]
        return self._terms[key]


class Grouping(NamedTuple):
    """Factors split into `groups`, in so many `ways`, with each group's cumulant."""

    groups: tuple[tuple[int, ...], ...]
    ways: int
    cumulants: tuple[int, ...]


def groupings(classes: Mapping[Coefficients, int], factors: Sequence[int]) -> Iterator[Grouping]:
    """The terms of one moment, written out; `factors` are the numbers of the forms.

    >>> [x.cumulants for x in groupings({(1, 0): 3, (0, 1): 3, (1, 1): 1}, [0, 1])]
    [(4, 4), (1,)]
    """
    splits = Counter(
        tuple(sorted(tuple(factors[i] for i in block) for block in partition))
        for partition in multiset_partitions(len(factors))
    )
    for groups in sorted(splits, key=lambda groups: (-len(groups), groups)):
        cumulants = (
            sum(mean * prod(row[form] for form in group) for row, mean in classes.items())
            for group in groups
        )
        yield Grouping(groups, splits[groups], tuple(cumulants))
