"""The relaxation time of the payoff walk, against its definition and against games."""

from itertools import count

import numpy as np
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.game.basins import all_walks, random_walks, settle_all
from mganalytic.game.parameters import Sampling
from mganalytic.theory.transient import relaxation
from mganalytic.theory.transient.relaxation import relaxation_times
from mganalytic.theory.transient.sampled_starts import starting_cells


def literal_time(cells, state):
    cells, won, D = list(cells), set(), len(cells)
    for t in count():
        if len(won) == 2 * D:
            return t - 2 * D
        bit = int(cells[state] < 0)
        won.add((state, bit))
        cells[state] += 1 if bit else -1
        state = (2 * state + bit) % D


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_both_ways_of_walking_follow_the_definition(m):
    rng, D = np.random.default_rng(m), 2**m
    cells, states = rng.integers(-12, 12, (60, D)), rng.integers(D, size=60)
    starts = list(zip(map(tuple, cells.tolist()), states.tolist(), strict=True))
    times = [literal_time(*start) for start in starts]
    assert relaxation_times(cells, states).tolist() == times
    assert [relaxation.from_cells(*start).expr for start in starts] == times
    assert set(settle_all(cells, states).times - times) <= set(range(2 * D))


@pytest.mark.parametrize("m", [1, 2, 3, 4, 6, 8])
def test_next_to_the_origin_it_is_the_convergence_time(m):
    for x in all_walks(m) if m <= 3 else random_walks(m, 2**14 >> m, np.random.default_rng(m)):
        assert np.array_equal(relaxation_times(x.cells, x.first_states), x.times)


def test_the_multinomial_values_are_exact():
    found = [mg.relaxation(m, "multinomial").exact for m in (1, 2, 3)]
    assert found == [sp.Rational(3, 4), sp.Rational(83, 32), sp.Rational(6757, 1024)]


def test_a_walk_from_very_far_is_not_followed_step_by_step():
    assert literal_time((1000, 0), 0) == 1002
    assert mg.relaxation(1, cell=(10**12, 0)).exact == 10**12 + 2


def test_carrying_the_walks_in_changes_the_time_by_less_than_its_error():
    sampling, width = Sampling(1000, 1), 150
    (start,) = starting_cells(3, width, sampling)
    found = relaxation.sampled_scaling(3, 2 * width**2 / np.pi, sampling)
    assert found.working.carried
    assert abs(found.draws.mean - relaxation_times(*start).mean()) < found.draws.stderr / 4


def test_it_is_the_time_of_games_whose_convergence_is_far_longer():
    games = mg.simulate(5, 3301, rho=20, samples=200, steps=1, seed=3, workers=1).relaxation
    found = mg.relaxation(5, N=3301, rho=20, samples=2000)
    assert abs(found.value - games.mean) < 0.06 * games.mean
    assert found.warnings == []


def test_it_stays_finite_past_the_transition_and_warns():
    found = mg.relaxation(4, N=31, rho=1, samples=100)
    assert np.isfinite(found.value)
    assert [warning["kind"] for warning in found.warnings] == ["out-of-range"]
