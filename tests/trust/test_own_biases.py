"""A user's own law of biases gives a value that games confirm, or a warning."""

import math
import random

import pytest
import random_laws

import mganalytic as mg

CROWD_AT_NINE = {sign * x: 0.46 if x == 9 else 0.01 for x in (1, 3, 5, 7, 9) for sign in (1, -1)}


@pytest.mark.parametrize("regime", [None, "scaling", "kinetic"])
def test_a_crowd_that_the_game_drifts_to_is_warned_of(regime):
    with pytest.warns(mg.ValidityWarning):
        assert mg.variance(2, regime, N=1023, bias=CROWD_AT_NINE).in_range is False


def test_the_same_crowd_does_not_matter_if_the_game_starts_too_close_to_reach_it():
    case = random_laws.Case(1, 200_001, CROWD_AT_NINE)
    assert case.theory().in_range and case.excess(samples=40, seed=1) < 0.15


def test_gaps_in_the_law_are_warned_of():
    """The biases up to 7 are even, but from there three in four are missing."""
    biases = [x for x in range(1, 900, 2) if x < 9 or x % 8 == 1]
    case = random_laws.Case(2, 1023, dict.fromkeys(biases, 1 / len(biases)))
    assert case.theory().in_range is False and case.excess(samples=200, seed=1) > 0.15


def test_laws_near_the_binomial_do_not_warn():
    rng = random.Random(7)
    cases = [random_laws.draw(rng, "near the binomial", (1, 2, 4, 6)) for _ in range(20)]
    assert [case.theory().warnings for case in cases] == [[]] * 20


@pytest.mark.parametrize("shape", random_laws.SHAPES)
def test_a_random_law_is_close_to_its_games_or_warns(shape):
    rng = random.Random(shape)
    cases = (random_laws.draw(rng, shape, (1, 2)) for _ in range(100))
    trusted = (case for case in cases if not case.theory().warnings)
    assert next(trusted).excess(samples=250, seed=3) < 0.15


@pytest.mark.parametrize("m", [1, 2, 6])
def test_a_tiny_chance_overflows_nothing(m):
    with pytest.warns(mg.ValidityWarning, match="no value: use simulate"):
        none = mg.variance(m, N=1023, bias={1: 1e-200, 3: 1})
    assert none.value is None and none.to_dict()["R_eff"] is None
    with pytest.warns(mg.ValidityWarning, match="use simulate"):
        assert math.isfinite(mg.variance(m, N=1023, bias={1: 1e-90, 3: 1}).value)
    far, plain = (mg.variance(m, N=1023, bias=x) for x in ({1: 1, 101: 1e-200}, {1: 1}))
    assert far.value == pytest.approx(plain.value) and far.in_range
