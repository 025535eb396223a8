import tracemalloc
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement
from math import factorial, prod

import naive
import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import mganalytic as mg
from mganalytic.game.rules import Rules
from mganalytic.results.simulation import average
from mganalytic.simulation.ensemble import stream
from mganalytic.simulation.kernel import CompiledGame
from mganalytic.simulation.measure import Schedule, advance, measure
from mganalytic.simulation.plain import Game, Setup

seeds = st.integers(0, 10**6)
sizes = st.sampled_from([1, 3, 11, 127, 129, 701])
any_setup = st.builds(
    Setup,
    rules=st.builds(
        Rules,
        m=st.integers(1, 5),
        s=st.sampled_from([2, 2, 3, 5]),
        payoff=st.sampled_from(["step", "linear"]),
        history=st.sampled_from(["endogenous", "exogenous"]),
    ),
    N=sizes,
    R=st.sampled_from([0, 1, 2, 5, 100, 1001, 10**7, 10**7 + 1, 10**15]),
)


OTHER_BIASES = ["gaussian", "uniform", "bimodal", ((-3, Fraction(1, 4)), (1001, Fraction(3, 4)))]
any_setup |= st.builds(
    lambda setup, bias: Setup(replace(setup.rules, s=2, bias=bias), setup.N, max(1, setup.R)),
    any_setup,
    st.sampled_from(OTHER_BIASES),
)


def twins(setup, seed):
    return [kind.random(setup, stream(seed, 0)) for kind in (Game, CompiledGame)]


def assert_same(plain, compiled):
    assert plain.is_at(compiled)
    assert np.array_equal(np.diff(plain.scores, axis=0), np.diff(compiled.scores, axis=0))
    assert np.array_equal(plain.switched, compiled.switched)
    assert plain.rng.random() == compiled.rng.random()


@settings(max_examples=150)
@given(any_setup, seeds, st.lists(st.integers(0, 150), min_size=1, max_size=3))
def test_kernel_plays_the_plain_game(setup, seed, stretches):
    plain, compiled = twins(setup, seed)
    for steps in stretches:
        assert np.array_equal(plain.play(steps), compiled.play(steps))
        assert_same(plain, compiled)


@given(any_setup, seeds)
def test_kernel_measures_what_the_plain_game_measures(setup, seed):
    plain, compiled = twins(setup, seed)
    schedule = Schedule(300, 100, setup.deterministic)
    assert measure(plain, schedule) == measure(compiled, schedule)


@pytest.mark.parametrize(
    ("setup", "steps"),
    [
        (Setup(Rules(1), 3, 1), 60_000),  # k drifts far past the 16-bit range
        (Setup(Rules(2), 1001, 10**10 + 1), 30_000),  # distant agents come within reach
        (Setup(Rules(2), 1001, 10**10), 10_000),
        (Setup(Rules(1), 200_001, 0), 20),  # sums past the 16-bit range
    ],
)
def test_nothing_overflows(setup, steps):
    for seed in range(40):
        plain, compiled = twins(setup, seed)
        record = compiled.play(steps)
        if setup.N > 3 or np.abs(compiled.scores).max() > 2**16:
            break
    assert setup.N > 3 or np.abs(compiled.scores).max() > 2**16
    assert np.array_equal(plain.play(steps), record)
    assert_same(plain, compiled)


@given(st.integers(1, 3), st.sampled_from([3, 11, 31]), st.sampled_from([1, 9, 3001]), seeds)
def test_measurement_equals_the_literal_game(m, N, R, seed):
    setup = Setup(Rules(m), N, R)
    game = CompiledGame.random(setup, stream(seed, 0))
    labels = (game.decisions.T > 0) @ 2 ** np.arange(setup.D)[::-1]
    agents = [
        (*pair, omega)
        for pair, omega in zip(labels.tolist(), -np.diff(game.scores, axis=0)[0], strict=True)
    ]
    expected = naive.play(agents, setup.D, game.state, limit=600)
    found = measure(game, Schedule(600, 600, True))
    assert (
        found[:5] == expected
        if expected
        else found.period is None or found.convergence + found.period >= 600
    )


@pytest.mark.slow
def test_ensemble_agrees_with_all_populations_of_a_tiny_game():
    kinds, total, periodic, time, periods = (
        [agent for agent, _ in naive.all_agents(2, 1)],
        0,
        0,
        0,
        Counter(),
    )
    sums = np.zeros(2)
    for agents in combinations_with_replacement(kinds, 3):
        ways = factorial(3) // prod(map(factorial, Counter(agents).values()))
        # State 1 is the mirror image of state 0.
        outcome = naive.play(agents, 2, 0, limit=30)
        total += ways
        if outcome:
            periodic, time = periodic + ways, time + ways * outcome[2]
            periods[outcome[4]] += ways
            sums += ways * np.array(outcome[:2], float)
        else:
            sums += ways * np.array(drifting(agents))
    games = 6000
    found = mg.simulate(1, 3, R=1, samples=games, seed=5)
    expected = (*(sums / total), time / periodic)
    for (mean, stderr), value in zip(
        (found.variance, found.fickle, average(found.games["convergence"])), expected, strict=True
    ):
        assert abs(mean - value) < 4 * stderr < value / 6
    assert set(found.periods) == set(periods)
    share = 1 - periodic / total
    assert abs(found.aperiodic / games - share) < 4 * (share * (1 - share) / games) ** 0.5
    assert found.aperiodic + sum(found.periods.values()) == games


def drifting(agents):
    """Variance and fickle fraction of a game whose k drifts while its decisions repeat."""
    k, state, plays, values = [0, 0], 0, [], []
    for _ in range(24):
        plays.append([tuple(naive.choice(agent, k)) for agent in agents])
        values.append(sum(xi[state] for xi in plays[-1]))
        k[state] += 1 if values[-1] < 0 else -1
        state = int(values[-1] < 0)
    fickle = sum(len(set(own)) > 1 for own in zip(*plays[12:], strict=True))
    return float(naive.variance(values[12:])) / 12, fickle / 3


@pytest.mark.parametrize(("m", "outside", "error"), [(2, 1.51, 0.08), (6, 0.0625, 0.002)])
def test_classic_game_agrees_with_a_public_simulator(m, outside, error):
    """The values are from sztal/finabm, which also breaks ties by a coin."""
    mean, stderr = mg.simulate(m, 101, R=0, steps=2000, burn_in=2000, samples=200, seed=1).variance
    assert abs(mean - outside) < 3 * np.hypot(stderr, error)


@pytest.mark.parametrize(("s", "R"), [(2, 10**15), (3, 10**15), (4, 7)])
def test_biases_are_multinomial(s, R):
    scores = Game.random(Setup(Rules(1, s), 40001, R), stream(0, 0)).scores
    assert (scores.sum(axis=0) == R).all()
    assert (scores - R // s).var(axis=1) == pytest.approx([R * (s - 1) / s**2] * s, rel=0.04)


@pytest.mark.parametrize("s", [2, 3])
def test_tied_agents_choose_fairly_among_their_strategies(s):
    game = Game.random(Setup(Rules(1, s), 301, 0), stream(0, 0))
    chances = (game.decisions[game.state] > 0).mean(axis=0)
    ones = np.array([(game.copy().play(1)[1, 0] + 301) / 2 for _ in range(3000)])
    spread = np.sum(chances * (1 - chances))
    assert abs(ones.mean() - chances.sum()) < 4 * (spread / 3000) ** 0.5
    assert ones.var() == pytest.approx(spread, rel=0.12)


@pytest.mark.parametrize("payoff", ["step", "linear"])
def test_trajectory_obeys_the_rules(payoff):
    game = mg.trajectory(2, 101, R=5, steps=40, seed=3, payoff=payoff)
    times = np.arange(40)
    assert np.allclose(101 * game.A[times, game.mu], game.attendance)
    assert (game.mu[1:] == (2 * game.mu + (game.attendance < 0))[:-1] % 4).all()
    gains = -game.attendance if payoff == "linear" else -np.sign(game.attendance)
    assert (np.diff(game.k, axis=0).sum(axis=1) == gains[:-1]).all()
    differences = game.strategies[:, 0] - game.strategies[:, 1]
    assert (game.preferences == game.preferences[0] + game.k @ differences.T).all()


def test_memory_does_not_grow_with_the_steps():
    def peak(steps):
        game = CompiledGame.random(Setup(Rules(2), 101, 1), stream(0, 0))
        advance(game, 1)
        tracemalloc.start()
        measure(game, Schedule(steps, steps, False))
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(2_000_000) < 1.2 * peak(100_000)
