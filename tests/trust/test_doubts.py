"""An average that should not be trusted says so, and a settled one says nothing."""

import json
import warnings

import pytest

import mganalytic as mg


def kinds(simulation):
    return {warning["kind"]: warning["text"] for warning in simulation.warnings}


def test_a_slow_drift_near_the_transition_is_noticed_and_a_longer_burn_in_cures_it():
    with pytest.warns(mg.ValidityWarning) as caught:
        early = mg.simulate(8, 601, R=1, samples=60, seed=1)
    late = mg.simulate(8, 601, R=1, samples=20, seed=1, burn_in=10**6)
    assert len(caught) == 1
    assert early.variance.mean == pytest.approx(0.03808, abs=1e-5)
    assert early.variance.mean - late.variance.mean > 4 * late.variance.stderr
    assert "--burn-in" in kinds(early)["not-equilibrated"]
    assert "without bound" in kinds(early)["unbounded"]
    assert set(kinds(early).values()) <= set(early.notes)
    assert list(kinds(late)) == ["unbounded"]
    assert late.wealth.mean > 50 * early.wealth.mean


@pytest.mark.parametrize("payoff", ["step", "linear"])
def test_a_transient_that_looks_steady_is_noticed_even_in_one_game(payoff):
    found = mg.simulate(
        2, 255, R=10**13 + 1, burn_in=99, steps=200, samples=1, seed=1, payoff=payoff
    )
    assert list(kinds(found)) == ["not-equilibrated", "not-relaxed"]


def test_a_few_games_whose_k_runs_away_spoil_the_wealth():
    found = mg.simulate(2, 31, R=1, samples=200, seed=1)
    assert 0 < found.aperiodic < 10
    assert list(kinds(found)) == ["censored", "unbounded", "not-relaxed"]
    assert f"{found.aperiodic} found no cycle" in kinds(found)["censored"]
    assert found.convergence.mean < 10


@pytest.mark.parametrize(
    "game",
    [
        {"m": 2, "N": 255, "rho": 1},
        {"m": 2, "N": 255, "rho": 1, "burn_in": 500, "steps": 501},
        {"m": 2, "N": 101, "R": 0},
        {"m": 3, "N": 127, "R": 1, "s": 3},
        {"m": 2, "N": 255, "rho": 1, "history": "exogenous"},
        {"m": 4, "N": 255, "R": 1, "payoff": "linear", "burn_in": 3000},
    ],
)
def test_a_settled_run_gets_no_warning(game):
    with warnings.catch_warnings(action="error"):
        for seed, samples in enumerate([1, 2, 2, 3, 5, 10, 100]):
            assert mg.simulate(**game, samples=samples, seed=seed, workers=1).warnings == []


@pytest.mark.parametrize("format", ["text", "json", "csv", "markdown", "latex"])
def test_the_time_of_the_few_games_that_converged_is_not_given_as_the_mean(run, format):
    done = run(
        f"simulate --m 6 --N 1023 --rho 1 --samples 60 --seed 1 --workers 1 --format {format}"
    )
    assert done.status == 0
    assert "2 of the 60 games converged" in done.err
    assert "censored" in done.out
    assert not any(shown in done.out for shown in ("12634", "12633", "1.263"))
    if format == "json":
        assert json.loads(done.out)["convergence"] is None


def test_too_short_a_window_for_the_predictability_is_noticed():
    found = mg.simulate(7, 1023, rho=1, steps=128, samples=5, seed=1)
    assert "--steps" in kinds(found)["short-window"]
    assert found.predictability.mean > found.variance.mean / 4  # it should be near zero


def test_a_sweep_warns_once_and_names_the_point(run):
    with pytest.warns(mg.ValidityWarning) as caught:
        sweep = mg.simulate([2, 6], 1023, rho=1, samples=5, seed=1, workers=1)
    assert len(caught) == 1
    assert kinds(sweep)["censored"].startswith("1 of 2 points are in doubt. The first is at m = 6")
    for format in ("text", "json", "csv", "markdown", "latex"):
        done = run(f"simulate --m 2,6 --N 1023 --rho 1 --samples 5 --seed 1 --format {format}")
        assert done.err.startswith("Warning: at m = 6, R = 1023: ")
