from collections import Counter
from itertools import islice, takewhile

import naive
import numpy as np
from hypothesis import given, strategies as st

from mganalytic.game.basins import basin_weights, settle_all
from mganalytic.game.sequences import relabel
from mganalytic.game.walk import _leaps, settle, walk

starts = st.sampled_from([2, 4, 8, 16]).flatmap(
    lambda D: st.tuples(st.tuples(*[st.integers(-40, 40)] * D), st.integers(0, D - 1))
)


@given(starts)
def test_jumping_walk_equals_the_literal_one(start):
    time, cycle = naive.walk(*start)
    arrival = settle(*start)
    path, entry = arrival.attractor.payoffs(), arrival.entry
    assert arrival.time == time
    assert path[entry:] + path[:entry] == [k for k, _, _ in cycle]


@given(starts)
def test_batched_walk_equals_the_literal_one(start):
    time, cycle = naive.walk(*start)
    walks = settle_all(np.array([start[0]]), np.array([start[1]]))
    assert walks.times[0] == time
    assert tuple(walks.states[0]) == relabel([state for _, state, _ in cycle])


def test_basins_are_equal_to_m2_and_unequal_at_m3():
    assert set(basin_weights(2).values()) == {2}
    expected = Counter(relabel([state for _, state, _ in cycle]) for _, cycle in naive.all_walks(3))
    found = Counter(attractor.sequence for attractor in basin_weights(3).elements())
    assert found == expected
    assert len(set(found.values())) > 1


@given(st.lists(st.integers(-30, 30), min_size=4, max_size=4), st.integers(0, 3))
def test_the_leaps_land_only_where_the_plain_walk_goes(cells, state):
    plain = list(islice(walk(tuple(cells), state), 1000))
    leaps = list(takewhile(lambda leap: leap[0] < 1000, _leaps(tuple(cells), state)))
    assert all(plain[time] == position for time, position in leaps)
