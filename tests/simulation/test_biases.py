"""Biases other than the paper's: their laws, their games, and how long those take to settle."""

import json
from collections import Counter
from math import erf, sqrt

import numpy as np
import pytest

import mganalytic as mg

KINDS = ["gaussian", "uniform", "bimodal"]
QUICK = {"seed": 1, "workers": 1}


def kinds(simulation):
    return {warning["kind"]: warning["text"] for warning in simulation.warnings}


def nearest_to_gaussian(R):
    def below(x):
        return (1 + erf(x / sqrt(2 * R))) / 2

    return {omega: below(omega + 1) - below(omega - 1) for omega in range(-21, 22, 2)}


@pytest.mark.parametrize(
    ("law", "chances"),
    [
        ({"bias": "gaussian", "R": 6}, nearest_to_gaussian(6)),
        ({"bias": "uniform", "R": 5}, dict.fromkeys([-3, -1, 1, 3], 1 / 4)),
        ({"bias": "uniform", "R": 1}, dict.fromkeys([-1, 1], 1 / 2)),
        ({"bias": "bimodal", "R": 50}, dict.fromkeys([-7, 7], 1 / 2)),
        ({"bias": {-1: 0.1, 3: "3/5", 5: 0, 9: 0.3}}, {-1: 0.1, 3: 0.6, 9: 0.3}),
    ],
)
def test_biases_follow_their_law(law, chances):
    N = 100_001
    counts = Counter(mg.trajectory(1, N, steps=1, seed=1, **law).preferences[0].tolist())
    assert counts.keys() <= chances.keys()
    for omega, p in chances.items():
        assert abs(counts[omega] - N * p) <= 4 * sqrt(N * p * (1 - p)) + 1


@pytest.mark.parametrize("bias", KINDS)
def test_the_variance_of_the_biases_is_R_however_large(bias):
    omegas = mg.trajectory(1, 100_001, R=10**15, bias=bias, steps=1, seed=1).preferences[0]
    assert (omegas % 2 == 1).all()
    assert np.mean(omegas.astype(float) ** 2) == pytest.approx(1e15, rel=0.02)


@pytest.mark.parametrize("bias", KINDS)
def test_an_even_R_brings_no_ties_and_so_every_game_has_its_cycle(bias):
    found = mg.simulate(1, 255, R=100, bias=bias, samples=20, **QUICK)
    assert (found.aperiodic, found.warnings) == (0, [])
    assert found.parameters["bias"] == bias
    assert f"{bias} biases" in found.render()


def test_the_binomial_law_typed_out_plays_like_the_binomial_game():
    own = mg.simulate(2, 1023, bias={-3: "1/8", -1: "3/8", 1: "3/8", 3: "1/8"}, **QUICK)
    usual = mg.simulate(2, 1023, R=3, seed=2, workers=1)
    assert own.parameters["R"] == 3
    for name in ("variance", "fickle", "convergence"):
        (a, da), (b, db) = getattr(own, name), getattr(usual, name)
        assert abs(a - b) < 4 * np.hypot(da, db)


def test_an_own_law_is_reported_and_survives_the_journey_to_a_worker():
    game = {"m": [1, 2], "N": 101, "bias": {1: 0.75, -3: 0.125, 5: 0.125}, "samples": 40}
    sweep = mg.simulate(**game, **QUICK)
    assert sweep == mg.simulate(**game, seed=1, workers=2)
    parameters = json.loads(sweep.render("json"))[0]["parameters"]
    assert (parameters["R"], parameters["bias"]) == (5, {"-3": 0.125, "1": 0.75, "5": 0.125})
    assert list(sweep.to_frame()["bias"]) == ["custom"] * 2
    assert mg.simulate(1, 11, bias={1: 0.9, 3: 0.1}, samples=1).parameters["R"] == 1.8


@pytest.mark.parametrize(
    ("game", "advice"),
    [
        ({"bias": "uniform", "R": 0}, "leave out --bias"),
        ({"bias": "gaussian", "rho": 0}, "leave out --bias"),
        ({"bias": "uniform"}, "give one of --R"),
        ({"bias": {1: 1}, "R": 1}, "fix the diversity"),
        ({"bias": {2: 1}}, "odd"),
        ({"bias": "bimodal", "R": 9, "s": 3}, "two strategies"),
    ],
)
def test_a_law_that_cannot_be_played_is_refused(game, advice):
    with pytest.raises(mg.InputError, match=advice):
        mg.simulate(2, 101, **game)


def test_the_commands_take_a_bias(run):
    game = "--m 1 --N 101 --R 9 --bias Bimodal --seed 1"
    header, row = run(f"simulate {game} --samples 3 --format csv").out.splitlines()
    assert dict(zip(header.split(","), row.split(","), strict=True))["bias"] == "bimodal"
    printed = json.loads(run(f"trajectory {game} --steps 9 --format json").out)
    played = mg.trajectory(1, 101, R=9, bias="bimodal", seed=1, steps=9)
    assert [row[2] for row in printed["rows"]] == played.attendance.tolist()
    assert set(played.preferences[0]) == {-3, 3}


@pytest.mark.parametrize(
    "law",
    [
        {"bias": "bimodal", "R": 2001**2},
        {"bias": {1: 0.02, 2001: 0.98}},
        {"bias": "uniform", "R": 10**10},
    ],
)
def test_the_schedule_outlasts_the_drift_to_a_far_crowd(law):
    found = mg.simulate(1, 4095, samples=60, **law, **QUICK)
    assert (found.aperiodic, found.warnings) == (0, [])
    assert 2000 < np.max(found.games["convergence"]) < found.parameters["burn_in"] / 2


def test_an_average_taken_before_the_crowd_switches_says_so():
    game = {"m": 1, "N": 4095, "R": 2001**2, "bias": "bimodal", "samples": 20, **QUICK}
    early = mg.simulate(**game, burn_in=100, steps=200)
    assert early.variance.mean < mg.simulate(**game).variance.mean / 10
    assert "leave it out" in kinds(early)["not-equilibrated"]


def test_games_that_outrun_the_near_agents_are_told_of_the_far_crowd():
    game = {"m": 2, "N": 31, "bias": {1: 0.95, 10**6 + 1: 0.05}, "samples": 200, **QUICK}
    warning = kinds(mg.simulate(**game))["not-equilibrated"]
    assert warning.endswith("can take up to 16000016 steps. Raise --burn-in to that.")


def test_the_slow_walk_between_crowds_is_warned_of_until_it_is_over():
    game = {"m": 1, "N": 255, "R": 501**2, "bias": "bimodal", "history": "exogenous", **QUICK}
    early = mg.simulate(**game, samples=100)
    late = mg.simulate(**game, samples=100, burn_in=501**2, steps=2048)
    assert late.wealth.mean - early.wealth.mean > 4 * late.wealth.stderr
    assert "251001 steps" in kinds(early)["wandering"]
    assert late.warnings == []


def test_games_that_share_the_phase_of_their_cycles_are_not_said_to_drift():
    game = {"m": 2, "N": 255, "R": 441, "bias": "bimodal", "samples": 3000, **QUICK}
    cut = mg.simulate(**game, burn_in=2000, steps=1000)
    assert cut.variance.mean == pytest.approx(mg.simulate(**game).variance.mean, rel=1e-3)
    assert cut.warnings == []
