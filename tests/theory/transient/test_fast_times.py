from itertools import product

import naive
import numpy as np
import pytest

from mganalytic.game.basins import settle_all
from mganalytic.game.walk import settle
from mganalytic.theory.transient.fast_times import arrival_times


@pytest.mark.parametrize(("m", "reach"), [(1, 9), (2, 3)])
def test_flow_balance_gives_the_literal_walks_time_from_every_nearby_start(m, reach):
    starts = list(product(product(range(-reach, reach), repeat=2**m), range(2**m)))
    cells, states = map(np.array, zip(*starts, strict=True))
    assert arrival_times(cells, states).tolist() == [naive.walk(*start)[0] for start in starts]


@pytest.mark.parametrize("m", [2, 3])
def test_flow_balance_gives_the_walks_time_from_random_starts(m):
    rng, D = np.random.default_rng(m), 2**m
    cells, states = rng.integers(-20, 20, (2000, D)), rng.integers(D, size=2000)
    assert np.array_equal(arrival_times(cells, states), settle_all(cells, states).times)
    far = rng.integers(-(10**6), 10**6, (5, D))
    assert arrival_times(far, states[:5]).tolist() == [
        settle(tuple(x), state).time
        for x, state in zip(far.tolist(), states.tolist(), strict=False)
    ]
