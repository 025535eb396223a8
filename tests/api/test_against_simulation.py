"""The theory beside games, at parameters well inside each regime."""

from collections import Counter

import numpy as np
import pytest

import mganalytic as mg
from mganalytic.game.rules import Rules
from mganalytic.game.sequences import relabel
from mganalytic.simulation.ensemble import observe_games
from mganalytic.simulation.measure import Schedule, find_cycle
from mganalytic.simulation.plain import Setup


def assert_agrees(quantity, regime, games, accuracy):
    m, N, R = (games.parameters[name] for name in ("m", "N", "R"))
    theory = getattr(mg, quantity)(m, regime, N=N, R=R)
    mean, stderr = getattr(games, quantity)
    allowed = 4 * np.hypot(stderr, theory.stderr or 0) + accuracy * mean
    assert abs(theory.value - mean) < allowed < mean / 4, quantity


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize(
    ("regime", "N", "diversity", "accuracy"),
    [
        ("multinomial", 16383, {"R": 3}, 0.04),
        ("scaling", 32767, {"rho": 0.25}, 0.04),
        ("kinetic", 2047, {"delta": 8}, 0.04),
    ],
)
def test_each_of_the_papers_regimes(m, regime, N, diversity, accuracy):
    games = mg.simulate(m, N, **diversity, samples=1000, seed=1)
    for quantity in ("variance", "fickle", "wealth"):
        assert_agrees(quantity, regime, games, accuracy)
    if regime != "multinomial":
        assert_agrees("convergence", regime, games, 0.08)


@pytest.mark.parametrize(("m", "delta"), [(1, 3), (2, 3), (3, 6), (3, 40), (1, 0.5), (1, 0.1)])
def test_crossover_variance_is_within_five_per_cent(m, delta):
    mean, stderr = mg.simulate(m, 1023, delta=delta, samples=5000, seed=2).variance
    assert abs(mg.variance(m, N=1023, delta=delta).value - mean) < 0.05 * mean + stderr


@pytest.mark.slow
def test_results_at_larger_memories():
    assert_agrees("variance", "multinomial", mg.simulate(4, 16383, R=15, samples=200, seed=1), 0.04)
    assert_agrees("variance", "multinomial", mg.simulate(5, 32767, R=63, samples=100, seed=1), 0.08)
    games = mg.simulate(4, 16383, rho=2, samples=300, seed=1)
    assert_agrees("variance", "kinetic", games, 0.03)
    assert_agrees("wealth", "scaling", games, 0.02)


def sequence_number(game):
    cycle = find_cycle(game, Schedule.choose(game.setup))
    states = game.play(16)[0].tolist()
    known = list(mg.attractor_sequences(3))
    return [known.index(relabel(states)) if cycle and cycle[0] == 16 else -1]


def test_scaling_games_reach_the_sequences_equally_often():
    numbers = observe_games(sequence_number, Setup(Rules(3), 8191, 16383), 6000, seed=1).ravel()
    counts = np.array(list(Counter(numbers[numbers >= 0]).values()))
    assert len(counts) == 16
    assert np.sum((counts - counts.mean()) ** 2 / counts.mean()) < 37.7  # chi-squared at 0.1%


def test_scaling_fickle_fraction_at_m3():
    assert_agrees("fickle", "scaling", mg.simulate(3, 200_001, rho=1, samples=60, seed=1), 0.02)
