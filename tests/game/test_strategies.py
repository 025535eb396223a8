from collections import Counter
from itertools import combinations

import naive
import pytest

from mganalytic.game import strategies


@pytest.mark.parametrize("D", [2, 4])
def test_directions_and_their_counts_are_those_of_all_pairs(D):
    found = Counter()
    for a, b in combinations(range(2**D), 2):
        one, other = naive.strategy(a, D), naive.strategy(b, D)
        d = strategies.direction(a, b, D)
        assert list(strategies.decisions(a, D)) == one
        assert [y + 2 * x for x, y in zip(d, other, strict=True)] == one
        found[d] += 1
    assert sorted(found.items()) == sorted(
        (d, strategies.pair_count(d)) for d in strategies.directions(D)
    )
