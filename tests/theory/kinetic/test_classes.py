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


def in_agents(counts, D):
    """Each bias is held by Δ agents, who share the 4^D ordered pairs of strategies evenly."""
    return {key: n * classes.DELTA / 4**D for key, n in counts.items()}


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_each_class_acts_as_its_agents_do(sequence):
    path, D, means = payoff_path(sequence), len(sequence) // 2, Counter()
    for member in classes.fickle_classes(sequence):
        agent = (*smallest_attractors.strategy_pair(member.direction), member.bias)
        assert sorted(member.switches) == switching_steps(agent, path)
        choices = [naive.choice(agent, k) for k in (*path, path[0])]
        assert member.plays_a == {
            t for t in range(2 * D) if choices[t] == naive.strategy(agent[0], D)
        }
        for t, state in enumerate(sequence):
            step = abs(choices[t + 1][state] - choices[t][state])
            assert classes.contribution(member, f"S{t}", sequence, "midpoint") == step
        means[tuple(sorted(member.switches))] += member.mean
    assert means == in_agents(Counter(map(tuple, switchers(sequence))), D)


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
    shared = Counter(
        part for steps in distinct for n in range(period) for part in combinations(steps, n + 1)
    )
    assert classes.shared_means(sequence) == in_agents(shared, period // 2)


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


@pytest.mark.parametrize("m", [1, 2])
def test_someone_in_the_smallest_team_switches_at_every_step(m):
    sequence, team = fewest_agents(m)
    assert {t for agent in team for t in agent.switches} == set(range(len(sequence)))
