"""The measurements of Sec. IX: the relaxation time, the Nash share and the long cycles."""

import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given, strategies as st
from matplotlib.figure import Figure

import mganalytic as mg
from mganalytic.game.rules import Rules
from mganalytic.simulation.ensemble import stream
from mganalytic.simulation.kernel import CompiledGame
from mganalytic.simulation.measure import Schedule, measure
from mganalytic.simulation.plain import Game, Setup
from mganalytic.simulation.relaxation import relaxation_time

NEW = ("relaxation", "nash", "long_cycles")
setups = st.builds(
    Setup,
    rules=st.builds(
        Rules,
        m=st.integers(1, 4),
        s=st.sampled_from([2, 2, 3]),
        payoff=st.sampled_from(["step", "linear"]),
        history=st.sampled_from(["endogenous", "endogenous", "exogenous"]),
    ),
    N=st.sampled_from([3, 31, 255]),
    R=st.sampled_from([0, 1, 101, 20001]),
)


def by_definition(states, attendance, D):
    won = set()
    for steps, (state, margin) in enumerate(zip(states, attendance, strict=True), 1):
        won.add((state, margin < 0))
        if len(won) == 2 * D:
            return steps - 2 * D
    return None


@given(setups, st.integers(0, 10**6), st.sampled_from([Game, CompiledGame]), st.booleans())
def test_each_measurement_is_its_definition_on_the_time_series(setup, seed, kind, seek):
    def new(kind):
        return kind.random(setup, stream(seed, 0))

    schedule = Schedule(100, 41, seek and setup.deterministic)
    found, (states, attendance) = measure(new(kind), schedule), new(Game).play(schedule.end)
    assert found.relaxation == by_definition(states, attendance, setup.D)
    assert found.relaxation == relaxation_time(new(kind), schedule.end)
    if found.period is None:
        assert found.nash is found.long_cycles is None
    else:
        assert found.nash == (set(attendance[found.convergence :]) == {-1, 1})
        assert found.long_cycles == (found.period != 2 * setup.D)
        assert found.relaxation <= found.convergence + found.period - 2 * setup.D


@pytest.mark.parametrize(("m", "exact"), [(1, 3 / 4), (2, 83 / 32)])
def test_many_agents_at_low_diversity_relax_as_the_ideal_walk_does(m, exact):
    mean, error = mg.simulate(m, 4095, R=1, samples=1500, seed=2, workers=1).relaxation
    assert abs(mean - exact) < 4 * error < exact / 4


def test_a_game_that_does_not_relax_is_counted_and_stays_in_the_mean():
    with pytest.warns(mg.ValidityWarning, match="lower bound"):
        found = mg.simulate(2, 31, R=1, samples=300, seed=1, workers=1, burn_in=100, steps=100)
    times = found.games["relaxation"]
    assert 0 < found.unrelaxed == np.isnan(times).sum() == found.to_dict()["unrelaxed"]
    assert found.relaxation.mean == pytest.approx((np.nansum(times) + found.unrelaxed * 192) / 300)
    assert found.nash is found.long_cycles is None


def test_no_mean_is_given_where_many_games_do_not_relax():
    found = mg.simulate(6, 31, R=1, samples=10, seed=1, workers=1)
    assert (found.relaxation, found.unrelaxed) == (None, 10)
    assert "not-relaxed" in [warning["kind"] for warning in found.warnings]


def test_the_relaxation_time_survives_where_the_convergence_time_is_censored():
    found = mg.simulate(5, 501, rho=20, samples=12, seed=1, workers=1)
    assert found.convergence is None
    assert found.unrelaxed == 0 < found.relaxation.stderr < found.relaxation.mean / 5
    (censored,) = (x["text"] for x in found.warnings if x["kind"] == "censored")
    assert "relaxation time" in censored


def test_the_shares_are_of_the_games_that_found_a_cycle():
    found = mg.simulate(2, 15, R=301, samples=200, seed=1, workers=1)
    cycles = sum(found.periods.values())
    assert 0 < cycles < 200 and "censored" in [warning["kind"] for warning in found.warnings]
    share = 1 - found.periods[8] / cycles
    assert found.long_cycles == pytest.approx((share, (share * (1 - share) / (cycles - 1)) ** 0.5))
    assert found.nash.mean == np.nansum(found.games["nash"]) / cycles > 0


def test_a_sweep_gives_them_in_every_format(run):
    command = "simulate --m 1 --N 101 --delta 0.1,3 --samples 40 --seed 1 --workers 1 --format"
    sweep = mg.simulate(1, 101, delta=[0.1, 3], samples=40, seed=1, workers=1)
    rows = list(csv.DictReader(io.StringIO(run(f"{command} csv").out)))
    points = json.loads(run(f"{command} json").out)
    for name in NEW:
        means = sweep.to_numpy(name).tolist()
        assert means == [float(row[name]) for row in rows] == [x[name]["mean"] for x in points]
        errors = sweep.to_frame()[f"{name}_stderr"].tolist()
        assert errors == [x[name]["stderr"] for x in points]
        (line, *_) = sweep.plot(Figure().subplots(), quantity=name).lines
        assert line.get_ydata().tolist() == means
    for format in ("text", "markdown", "latex"):
        assert all(name[:4] in run(f"{command} {format}").out for name in NEW)
