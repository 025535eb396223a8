from collections import Counter
from itertools import islice, product

import naive
import numpy as np
from hypothesis import given, strategies as st

from mganalytic.game.basins import basin_weights, settle_all
from mganalytic.game.sequences import relabel
from mganalytic.game.walk import initial_conditions, settle, walk
from mganalytic.theory.multinomial import follow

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


def test_distant_starts_settle_as_the_plain_walk_does():
    for cells, state in product([*product(range(-5, 5), repeat=2), (-1, -2, 4, -3)], range(2)):
        plain = list(islice(walk(cells, state), 60))
        time = next(t for t, position in enumerate(plain) if position in plain[t + 1 :])
        wins = [(mu, now[mu] < 0) for now, mu in plain]
        all_won = next(t for t in range(60) if len(set(wins[:t])) == 2 * len(cells))
        arrival = settle(cells, state)
        assert (arrival.time, arrival.all_won) == (time, all_won)
    assert settle((10**12, 0), 0).time == 10**12 + 2


def test_there_is_an_initial_condition_for_each_orthant_and_state():
    assert len(set(initial_conditions(3))) == follow(3)[1].total == 256 * 8
