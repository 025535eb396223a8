"""`diversity` undoes `variance`, and says when it cannot."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import mganalytic as mg
from mganalytic.theory.inversion import Curve


@settings(max_examples=12)
@given(
    st.sampled_from([(1, 255), (2, 61), (2, 1023), (3, 4095), (4, 511), (9, 10**6 + 1)]),
    st.floats(0, 2.3),
)
def test_it_finds_the_diversity_that_a_variance_came_from(game, power):
    m, N = game
    rho = float(f"{N ** (power - 1) * 1.001:.6g}")
    forward = mg.variance(m, N=N, rho=rho)
    found = mg.diversity(m, N, forward.value)
    assert found.value == pytest.approx(rho, rel=1e-7)
    assert found.R == pytest.approx(rho * N)  # noqa: SIM300
    assert found.Delta == pytest.approx((2 * N / (np.pi * rho)) ** 0.5)
    assert found.accuracy == forward.accuracy
    assert [x for x in found.warnings if x["kind"] != "insensitive"] == forward.warnings


def test_games_at_that_diversity_have_that_variance():
    found = mg.diversity(2, 1023, 0.02)
    mean, error = mg.simulate(
        2, 1023, R=round(found.R) | 1, samples=800, seed=1, workers=1
    ).variance
    assert abs(mean - 0.02) < found.accuracy * mean + 3 * error < 0.002


def test_the_json_has_all_three_measures_and_the_calibration(run):
    data = json.loads(run("diversity --m 2 --N 1023 --variance 0.001 --format json").out)
    assert mg.variance(2, N=1023, delta=data["Delta"]).value == pytest.approx(0.001, rel=1e-9)
    assert data["R"] == pytest.approx(1023 * data["value"])
    assert any("calibrated" in note for note in data["notes"])
    assert "calibrated" in run("diversity --m 2 --N 1023 --variance 0.001 --format csv").err
    assert not any("calibrated" in note for note in mg.diversity(2, 1023, 0.05).notes)


@pytest.mark.parametrize("target", [1e-6, 20])
def test_a_variance_out_of_reach_gets_the_range_that_is_not(target):
    with pytest.raises(mg.InputError, match="no diversity gives") as refusal:
        mg.diversity(1, 1023, target)
    ends = re.search(r"from (\S+) \(ρ → ∞\) to (\S+) \(R = 1\)", str(refusal.value)).groups()
    most = mg.variance(1, N=1023, R=1).value
    assert list(map(float, ends)) == pytest.approx([113 / 256 / 1023, most], rel=1e-5)
    assert mg.diversity(1, 1023, most).R == 1


def test_above_the_transition_diversity_changes_nothing(run):
    done = run("diversity --m 8 --N 255 --variance 0.05")
    assert (done.status, done.out) == (2, "") and "changes nothing" in done.err
    assert f"{mg.variance(8, N=255, rho=1).value:.6g} at any ρ" in done.err


def test_two_diversities_with_one_variance_are_both_given():
    with pytest.warns(mg.ValidityWarning, match="gives it too"):
        found = mg.diversity(1, 3, 0.23)
    (other,) = re.findall(r"ρ = (\S+) gives it too", " ".join(found.notes))
    assert float(other) < found.value
    assert mg.variance(1, N=3, rho=[other, found.value]).to_numpy() == pytest.approx(0.23, rel=1e-6)


def test_a_variance_next_to_its_limit_does_not_pin_the_diversity_down():
    with pytest.warns(mg.ValidityWarning, match="hardly changes"):
        assert not mg.diversity(1, 1023, 1.001 * 113 / 256 / 1023).in_range


@pytest.mark.parametrize("typed", ["0", "-1", "nan", "0,5", "1e999", "0.1:1:3"])
def test_a_bad_variance_gets_one_line(run, typed):
    done = run(f"diversity --m 1 --N 101 --variance {typed}")
    assert (done.status, done.err.count("\n")) == (2, 1) and "--variance takes" in done.err


def test_a_peak_between_the_nodes_is_found():
    curve = Curve(lambda x: x / (1 + x * x), [0.01, 0.3, 7, 1000])
    assert curve.extreme(max) == pytest.approx((1, 0.5), rel=1e-4)
    assert curve.inverse(0.4).roots == pytest.approx((0.5, 2))
    assert curve.inverse(0.4).slope == pytest.approx(-0.6, rel=1e-2)
    assert curve.inverse(0.51) is None
