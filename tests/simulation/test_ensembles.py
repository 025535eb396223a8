import json
import multiprocessing
import socket
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import mganalytic as mg
from mganalytic.game.rules import Rules
from mganalytic.simulation.ensemble import measure_games
from mganalytic.simulation.measure import Schedule
from mganalytic.simulation.plain import Setup

GAME = {"m": 2, "N": 101, "R": 101, "samples": 40, "seed": 7}
OPTIONS = " ".join(f"--{name} {value}" for name, value in GAME.items())


def test_results_do_not_depend_on_where_the_games_run():
    expected = mg.simulate(**GAME, workers=1).to_dict()
    assert mg.simulate(**GAME, workers=3).to_dict() == expected
    for pool in (
        ThreadPoolExecutor(2),
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")),
    ):
        with pool:
            assert mg.simulate(**GAME, executor=pool).to_dict() == expected


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its workers")
def test_ctrl_c_during_a_fork_is_not_lost():
    script = """
import os, signal
from mganalytic.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)
os.register_at_fork(after_in_parent=lambda: signal.raise_signal(signal.SIGINT))
main()
"""
    command = [sys.executable, "-c", script, *f"simulate {OPTIONS} --workers 2".split()]
    done = subprocess.run(command, capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (130, b"Error: interrupted\n")


def test_a_game_does_not_depend_on_the_others():
    setup = Setup(Rules(2), 101, 0)
    few, many = (measure_games(setup, Schedule(50, 50, False), n, 1, 1) for n in (5, 70))
    assert np.array_equal(few, many[:5], equal_nan=True)


def test_an_unseeded_run_reports_a_seed_that_repeats_it():
    first = mg.simulate(1, 11, R=3, samples=9)
    assert mg.simulate(1, 11, R=3, samples=9, seed=first.parameters["seed"]) == first


def test_without_numba_the_plain_game_gives_the_same_output(run):
    script = "import sys; sys.modules['numba'] = None; from mganalytic.cli import main; main()"
    arguments = f"simulate {OPTIONS} --format json"
    plain = subprocess.run(
        [sys.executable, "-c", script, *arguments.split()], capture_output=True, check=True
    )
    assert json.loads(plain.stdout) == json.loads(run(arguments).out)


def test_undefined_quantities_are_null():
    assert mg.simulate(2, 11, R=0, samples=2).convergence is None
    assert mg.simulate(2, 11, R=1, samples=2, history="exogenous").convergence is None
    assert mg.simulate(2, 11, R=1, samples=2, payoff="linear").wealth is None
    assert mg.simulate(2, 11, R=1, samples=1).variance.stderr is None


def test_steps_and_burn_in_play_exactly_that_window():
    attendance = mg.trajectory(3, 51, R=4, steps=90, seed=2).attendance
    found = mg.simulate(3, 51, R=4, burn_in=20, steps=70, samples=1, seed=2)
    assert found.variance.mean == pytest.approx(attendance[20:].var() / (4 * 51))


def test_a_local_dask_cluster_gives_the_same_results(run):
    from distributed import LocalCluster

    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        remote = run(f"simulate {OPTIONS} --format json --scheduler {cluster.scheduler_address}")
        ran = cluster.scheduler.n_tasks
    assert json.loads(remote.out) == mg.simulate(**GAME).to_dict()
    assert ran > 1


@pytest.mark.parametrize(
    ("address", "listening", "advice"),
    [
        ("tcp://127.0.0.1:{}", False, "dask scheduler"),
        ("127.0.0.1:{}", True, "dask scheduler"),
        ("nonsense://127.0.0.1:{}", False, "tcp://HOST"),
        ("tcp://127.0.0.1", False, "tcp://HOST"),
        ("127.0.0.1:99999", False, "tcp://HOST"),
    ],
)
def test_an_unreachable_scheduler_is_one_clear_line(address, listening, advice):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        if listening:
            reserved.listen()
        arguments = f"simulate {OPTIONS} --scheduler {address.format(reserved.getsockname()[1])}"
        command = [sys.executable, "-m", "mganalytic", *arguments.split()]
        done = subprocess.run(command, capture_output=True, text=True, timeout=40)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert advice in done.stderr


def test_workers_beside_an_executor_get_a_note():
    with ThreadPoolExecutor(1) as pool:
        assert "no effect" in mg.simulate(**GAME, executor=pool, workers=2).notes[-1]
