"""The fickle classes and the smallest attractors, against explicit agents."""

from collections import Counter
from itertools import combinations, product

import naive
import pytest

from mganalytic.game.sequences import attractor_sequences, payoff_path
from mganalytic.game.strategies import direction, directions
from mganalytic.theory.kinetic import classes, smallest_attractors
from mganalytic.theory.kinetic.smallest_attractors import fewest_agents

SEQUENCES = [*attractor_sequences(1), *attractor_sequences(2)]


def switching_steps(agent, path):
    plays = [naive.choice(agent, k) for k in (*path, path[0])]
    return [t for t in range(len(path)) if plays[t] != plays[t + 1]]


def switchers(sequence):
    """The steps at which each fickle (a, b, omega) switches."""
    labels, path = range(2 ** (len(sequence) // 2)), payoff_path(sequence)
    agents = product(labels, labels, range(-9, 10, 2))
    return [steps for agent in agents if (steps := switching_steps(agent, path))]


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_each_class_acts_as_its_agents_do(sequence):
    path, weights = payoff_path(sequence), Counter()
    for member in classes.fickle_classes(sequence):
        a, b = smallest_attractors.strategy_pair(member.direction)
        assert member.steps() == switching_steps((a, b, member.bias), path)
        for t, state in product(range(len(path)), range(len(path) // 2)):
            mean = naive.mean(naive.strategy(x, len(path) // 2)[state] for x in (a, b))
            assert (
                member.shift(state, t) == naive.choice((a, b, member.bias), path[t])[state] - mean
            )
        weights[tuple(member.steps())] += member.weight
    assert weights == Counter(map(tuple, switchers(sequence)))


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_identical_and_shared_steps_are_those_of_explicit_agents(sequence):
    everyone, period = switchers(sequence), len(sequence)
    same = [
        (t, u)
        for t, u in combinations(range(period), 2)
        if all((t in steps) == (u in steps) for steps in everyone)
    ]
    found = classes.identical_steps(sequence)
    assert sorted(tuple(sorted(pair)) for pair in found) == same
    assert all((later - earlier) % period <= period // 2 for earlier, later in found)
    distinct = ([t for t in steps if t not in dict(same).values()] for steps in everyone)
    assert classes.shared_agents(sequence) == Counter(
        part for steps in distinct for n in range(period) for part in combinations(steps, n + 1)
    )


def test_strategy_pairs_are_the_lowest_labels():
    lowest = {direction(a, b, 4): (a, b) for a, b in reversed(list(combinations(range(16), 2)))}
    assert {d: smallest_attractors.strategy_pair(d) for d in directions(4)} == lowest


@pytest.mark.parametrize("size", [1, 2, 3])
def test_each_listed_attractor_has_odd_totals_that_pick_its_winners(size):
    found = list(smallest_attractors.attractors_of(1, size))
    assert found
    for sequence, agents, attendance in found:
        assert [x % 2 for x in attendance] == [1] * 4
        assert [int(x < 0) for x in attendance] == [*sequence[1:], sequence[0]]
        team = [(*smallest_attractors.strategy_pair(x.direction), x.bias) for x in agents]
        frozen = {
            (state, total - sum(naive.choice(agent, k)[state] for agent in team))
            for k, state, total in zip(payoff_path(sequence), sequence, attendance, strict=True)
        }
        assert len(frozen) == 2
    assert all(x.variance == naive.variance(x.attendance) / 4 for x in found)
    assert min(x.variance for x in found) >= smallest_attractors.least_variance() == 1 / 4


@pytest.mark.parametrize("size", [0, 1, 2, 3])
def test_the_search_for_teams_finds_those_that_make_every_step(size):
    pool = {steps: [steps] for steps in (0b0011, 0b0110, 0b1100, 0b1001, 0b1111, 0b0111)}
    covering = {
        frozenset(team)
        for team in product(pool, repeat=size)
        if all(any(steps >> t & 1 for steps in team) for t in range(4))
    }
    assert set(map(frozenset, smallest_attractors._teams(pool, 0b1111, size))) == covering


@pytest.mark.parametrize("m", [1, 2])
def test_someone_in_the_smallest_team_switches_at_every_step(m):
    sequence, team = fewest_agents(m)
    assert {t for agent in team for t in agent.steps()} == set(range(len(sequence)))
