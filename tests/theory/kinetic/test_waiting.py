from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

import mganalytic as mg
from mganalytic.game.rules import Rules
from mganalytic.game.strategies import directions, dot
from mganalytic.simulation.ensemble import measure_games
from mganalytic.simulation.measure import Outcome, Schedule
from mganalytic.simulation.plain import Setup
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic import kinetic_sampling, waiting


@pytest.mark.slow
def test_the_trap_does_not_depend_on_the_crossing_before_the_last():
    """Put a third line across the route, in every way, and start beyond it."""
    tried = 0
    for field in waiting.last_crossings():
        start = waiting.approach(field)
        expected = sorted(waiting.traps(field, start, 0))
        for d, offset in product(directions(2), range(4)):
            line = waiting.Line(d, dot(start, d) + offset)
            if abs(line.level) < 8:
                continue  # it runs beside the route, and not across it
            if len(expected) > 1 and line.side((0, 0)) != line.side((99, -99)):
                continue  # it would also cut the slide that follows the last crossing
            rest = tuple(
                x - n * line.side((0, 0)) for x, n in zip(field.background, d, strict=True)
            )
            wider = waiting.Field((*field.lines, line), rest)
            k0 = next(x for x in range(-60, 60) if wider.attendance((x, 24))[0] > 0)
            for shift, state in product((-1, 0, 1), (0, 1)):
                assert sorted(waiting.traps(wider, (k0 + shift, 24), state)) == expected
                tried += 1
    assert tried > 500


@pytest.mark.slow
def test_exact_weights_agree_with_games_at_small_delta():
    N, games = 1023, 8000
    setup = Setup(Rules(1), N, 5 * 10**9 + 1)
    outcomes = measure_games(setup, Schedule.choose(setup), games, seed=1)
    found = Counter((round(16 * N * x), round(N * f)) for x, f in outcomes[:, :2])
    expected = Counter()
    for trap, weight in waiting.trap_weights().items():
        expected[16 * trap.variance, len(trap.agents)] += weight
    assert expected.total() == 1
    for kind, weight in expected.items():
        # Games at this finite N and Δ end on other attractors about once in a hundred.
        assert abs(found[kind] / games - weight) < 0.01 + 4 * np.sqrt(float(weight) / games)
    for column, quantity in enumerate((mg.variance, mg.fickle)):
        values = outcomes[:, column]
        limit = quantity(1, "waiting", N=N).value
        assert abs(values.mean() - limit) < 4 * values.std() / games**0.5


def test_the_nash_share_agrees_with_games_at_small_delta():
    setup, games = Setup(Rules(1), 255, 10**8 + 1), 1500  # Δ = 0.02
    outcomes = measure_games(setup, Schedule.choose(setup), games, seed=1)
    nash = outcomes[:, Outcome._fields.index("nash")]
    limit = waiting.nash_share_limit().expr
    assert 16 * limit == 9
    assert abs(nash.mean() - limit) < 4 * nash.std() / games**0.5 < 1 / 16


@pytest.mark.parametrize(("quantity", "outside"), [(mg.variance, 0.57), (mg.fickle, 3.3)])
def test_sampled_limit_at_m2_agrees_with_an_outside_measurement(quantity, outside):
    result = quantity(2, "waiting", N=1, samples=600)
    assert result.exact is None
    assert abs(result.value - outside) < 4 * result.stderr < outside / 8


@pytest.mark.parametrize("quantity", [mg.variance, mg.fickle])
def test_finite_delta_formula_joins_the_limit_to_the_kinetic_result(quantity):
    at = {"N": 10**9 + 1, "delta": "1e-9"}
    limit = quantity(1, "waiting", N=at["N"]).value
    assert quantity(1, "waiting", **at).value == pytest.approx(limit, rel=1e-6, abs=0)
    assert quantity(1, "crossover", **at).value == pytest.approx(limit, rel=1e-6, abs=0)
    wide = {"N": 1, "delta": 1000}
    assert quantity(1, "waiting", **wide).value == pytest.approx(
        quantity(1, "kinetic", **wide).value, rel=1e-5
    )


def test_the_limits_are_those_that_the_games_above_confirm():
    assert sum(waiting.trap_weights().values()) == 1
    assert waiting.variance_limit().expr * mg.N * 256 == 113
    assert waiting.fickle_limit().expr * mg.N * 16 == 31


def test_each_last_crossing_is_a_tile_of_odd_corners_around_the_point_beside_the_origin():
    crossings = waiting.last_crossings()
    expected = {}
    for d, e in combinations(directions(2), 2):
        area = abs(d[0] * e[1] - d[1] * e[0])
        for centre in product(range(-4, 5), repeat=2):
            along = np.linalg.solve(np.array([d, e]).T, np.array([0, 0.01]) - centre)
            if (np.sum([centre, d, e], axis=0) % 2).all() and np.abs(along).max() < 1:
                expected[d, e, centre] = area * 2 ** (d + e).count(0)
    found = Counter()
    for field, chance in crossings.items():
        found[*(line.direction for line in field.lines), field.background] += chance
        before, after = ((k0, 12) for k0 in waiting.approach(field)[0] + np.array([-1, 0]))
        assert field.attendance(before)[0] < 0 < field.attendance(after)[0]
    assert found == {key: Fraction(n, sum(expected.values())) for key, n in expected.items()}


def test_a_sampled_limit_passes_on_its_share_of_the_error():
    counted = kinetic_sampling.variance(1, "counted")
    moved, unsure = (
        waiting.corrected(counted, counted, Derivation(value, None, error=mg.N / 7))
        for value in (1, 0)
    )
    assert (moved.expr - unsure.expr).equals(unsure.error * 7 / mg.N)
