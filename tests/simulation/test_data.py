"""The data behind an average, sweeps of simulations, and results that can be kept."""

import copy
import csv
import io
import json
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure

import mganalytic as mg

RUN = {"samples": 6, "seed": 3, "workers": 1}
OPTIONS = "--samples 6 --seed 3 --workers 1"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def predictability(game, start, stop):
    mu, A = game.mu[start:stop], game.attendance[start:stop] / game.parameters["N"]
    return game.parameters["N"] / 4 * np.mean([A[mu == state].mean() ** 2 for state in set(mu)])


@pytest.mark.parametrize("payoff", ["step", "linear"])
def test_predictability_is_the_mean_over_the_visited_states(payoff):
    game = {"m": 5, "N": 31, "R": 2, "seed": 4, "payoff": payoff}
    found = mg.simulate(**game, burn_in=30, steps=41, samples=1)
    expected = predictability(mg.trajectory(**game, steps=71), 30, 71)
    assert found.predictability.mean == pytest.approx(expected, rel=1e-12)


def test_predictability_is_exact_on_a_cycle():
    games = mg.simulate(2, 255, R=255, samples=1, seed=5).games
    start, period = int(games["convergence"][0]), int(games["period"][0])
    game = mg.trajectory(2, 255, R=255, seed=5, steps=start + 3 * period)
    assert games["predictability"][0] == pytest.approx(predictability(game, start, None), rel=1e-12)


def test_predictability_above_the_transition_is_the_replica_theorys():
    """Challet, Marsili and Zecchina give 0.14825 at α = 1, in units four times ours."""
    variant = {"payoff": "linear", "history": "exogenous"}
    mean, error = mg.simulate(7, alpha=1, R=1, samples=60, seed=1, **variant).predictability
    assert abs(mean - 0.14825 / 4) < 4 * error < mean / 5


def test_the_means_are_those_of_the_games(run):
    found = mg.simulate(2, 31, R=1, samples=100, seed=1)
    assert np.isnan(found.games["period"]).sum() == found.aperiodic > 0
    printed = rows(
        run("simulate --m 2 --N 31 --R 1 --samples 100 --seed 1 --per-game --format csv").out
    )
    for name, values in found.games.items():
        assert np.array_equal(
            [float(row[name] or "nan") for row in printed], values, equal_nan=True
        )
        if name not in ("period", "relaxation"):
            assert np.nanmean(values) == pytest.approx(getattr(found, name).mean)


@pytest.mark.parametrize("more", ["", "--per-game"])
@pytest.mark.parametrize("format", ["json", "csv", "markdown", "latex"])
def test_a_streamed_sweep_is_the_whole_sweep(run, format, more):
    whole = mg.simulate([1, 2], "11:101:2", R=[0, 3], per_game=bool(more), **RUN)
    out = run(f"simulate --m 1:2 --N 11:101:2 --R 0,3 {OPTIONS} {more} --format {format}").out
    assert out.startswith(whole.render(format) + "\n")
    assert len(whole.to_frame()) == (48 if more else 8)


def test_each_point_of_a_sweep_is_that_point_alone():
    sweep = mg.simulate(range(1, 3), np.array([11, 31]), rho=(0, 1), **RUN)
    alone = [mg.simulate(m, N, R=R, **RUN) for m in (1, 2) for N in (11, 31) for R in (0, N)]
    assert sweep == alone
    assert sweep.to_numpy().tolist() == [point.variance.mean for point in alone]
    assert np.isnan(sweep[:1].to_numpy("convergence")).all()
    assert sweep.to_frame()["fickle"].tolist() == [point.fickle.mean for point in alone]
    assert mg.simulate(1, [11], R=0, **RUN) == alone[:1]


def test_alpha_sets_the_nearest_odd_N_and_is_the_axis_of_a_plot():
    sweep = mg.simulate(3, alpha=[0.05, 0.3, 2], rho=[1, 9], **RUN)
    assert [point.parameters["N"] for point in sweep[::2]] == [161, 27, 5]
    ax = sweep.plot(Figure().subplots(), quantity="fickle")
    assert "alpha" in ax.get_xlabel() and "fickle" in ax.get_ylabel()
    points, _, (bars,) = ax.containers[0]
    assert points.get_xdata().tolist() == [8 / 161, 8 / 27, 8 / 5]
    drawn = [((low + high) / 2, (high - low) / 2) for (_, low), (_, high) in bars.get_segments()]
    assert np.allclose(drawn, [tuple(point.fickle) for point in sweep[::2]])


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("simulate --m 2 --R 1", "--alpha"),
        ("simulate --m 2 --N 11 --alpha 1 --R 1", "at most two"),
        ("simulate --m 16 --alpha 1e-9 --R 1", "raise --alpha"),
        ("simulate --m 2 --N 11,12 --R 1", "item 2"),
        ("simulate --m 1:16 --N 11:99:999 --R 1", "limited to"),
        ("trajectory --m 1,2 --N 11 --R 1", "not a sweep"),
        ("trajectory --m 1 --N 11 --R 1 --steps 0", "--steps"),
    ],
)
def test_bad_input_is_refused_before_any_row(run, arguments, advice):
    done = run(arguments)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert advice in done.err


@pytest.mark.parametrize("format", ["text", "json", "csv", "markdown", "latex"])
def test_the_trajectory_command_prints_the_trajectory(run, format):
    game = mg.trajectory(3, 51, R=4, steps=40, seed=2, s=3)
    done = run(f"trajectory --m 3 --N 51 --R 4 --steps 40 --seed 2 --s 3 --format {format}")
    assert (done.out, done.err) == (game.render(format) + "\n", "")
    assert game.to_frame().to_dict("list") == {
        "t": list(range(40)),
        "mu": game.mu.tolist(),
        "attendance": game.attendance.tolist(),
    }


def test_an_unseeded_trajectory_says_how_to_repeat_it(run):
    arguments = "trajectory --m 2 --N 51 --R 1 --format csv"
    first = run(arguments)
    assert run([*arguments.split(), *first.err.split()[1:3]]).out == first.out


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: mg.simulate(2, 11, R=0, samples=3, seed=seed, workers=1),
        lambda seed: mg.simulate(2, 11, R=[0, 1], samples=3, seed=seed, workers=1, per_game=True),
        lambda seed: mg.trajectory(2, 11, R=1, seed=seed),
    ],
)
def test_a_result_can_be_kept_and_names_its_versions(make):
    result = make(1)
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result), copy.copy(result)):
        assert twin == result != make(2)
        assert twin.render("csv") == result.render("csv")
    data = json.loads(result.render("json"))
    versions = (data[0] if isinstance(data, list) else data)["versions"]
    assert versions == {"mganalytic": mg.__version__, "numpy": np.__version__}
