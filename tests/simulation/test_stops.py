"""Runs end when they are told to, and leave nothing running.

Each run here would take hours, so the generous waits still tell a stop from none on a busy
machine. tests/benchmarks/stops.py measures how long the stops take.
"""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import psutil
import pytest

import mganalytic as mg
from mganalytic.game.rules import Rules
from mganalytic.simulation import ensemble, stopping
from mganalytic.simulation.plain import Game, Setup

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these are POSIX signals")

WAIT = 20
ENDLESS = "simulate --m 2 --N 100001 --R 1 --steps 1e9 --samples 8"
# A shell starts background jobs with Ctrl-C ignored.
HEARING = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"


@contextmanager
def started(arguments, prelude="", script="from mganalytic.cli import main; main()"):
    command = [sys.executable, "-c", f"{HEARING}{prelude}\n{script}", *arguments.split()]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def until(condition, seconds=WAIT):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def children_of(process, count):
    parent = psutil.Process(process.pid)
    until(lambda: process.poll() is not None or len(parent.children()) >= count, 120)
    return parent.children()


def gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize(("number", "status"), [(signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_no_worker_outlives_its_parent(number, status):
    with started(f"{ENDLESS} --workers 2") as process:
        workers = children_of(process, 2)
        process.send_signal(number)
        until(lambda: all(map(gone, workers)))
        assert process.wait(WAIT) == status


def test_ctrl_c_is_silent_in_workers_that_are_still_being_spawned():
    spawn = "import multiprocessing; multiprocessing.set_start_method('spawn')"
    with started(f"{ENDLESS} --workers 2", spawn) as process:
        children_of(process, 3)  # one of them tracks resources
        time.sleep(0.1)
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=WAIT) == ("", "Error: interrupted\n")


def test_a_terminated_sweep_keeps_its_finished_points():
    with started("simulate --m 2 --N 101 --R 1:1e15:2 --samples 400 --format json") as process:
        first = os.read(process.stdout.fileno(), 1).decode()
        process.terminate()
        out, _ = process.communicate(timeout=WAIT)
    assert [point["parameters"]["R"] for point in json.loads(first + out)] == [1]


@contextmanager
def ctrl_c_after(seconds):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(seconds, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("plain", [False, True])
def test_ctrl_c_ends_the_tasks_of_an_executor(plain, monkeypatch):
    if plain:
        monkeypatch.setattr(ensemble, "fastest_game", lambda: Game)
    mg.simulate(2, 101, R=1, samples=1)
    with ThreadPoolExecutor(1) as pool:
        with ctrl_c_after(0.3):
            mg.simulate(2, 100_001, R=1, steps=10**7, samples=4, executor=pool)
        assert pool.submit(int).result(WAIT) == 0


@pytest.mark.parametrize("variant", [{}, {"payoff": "linear"}, {"s": 3}])
def test_a_huge_game_returns_to_python_often(variant):
    """Signals are handled only between calls. CPU time is not stretched by a busy machine."""
    kind, setup = ensemble.fastest_game(), Setup(Rules(1, **variant), 2_000_001, 1)
    game = kind.random(setup, ensemble.stream(0, 0))
    game.play(1)
    start = time.process_time()
    with ctrl_c_after(0.05):
        game.play(2**14)
    assert time.process_time() - start < 2


def test_a_ctrl_c_that_the_compiler_swallows_is_repeated():
    """LLVM calls back into Python, where an exception is printed and then dropped."""
    prelude = """
import ctypes, time
from numba.core.dispatcher import Dispatcher
def compile(self, signature):
    ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))()
    while True:
        a_pass_of_the_compiler()
def a_pass_of_the_compiler():
    time.sleep(0.01)
Dispatcher.compile = compile
"""
    with started(ENDLESS, prelude) as process:
        assert process.communicate(timeout=WAIT) == ("", "Error: interrupted\n")


@pytest.mark.parametrize("at_once", [False, True])
def test_in_python_a_swallowed_ctrl_c_comes_back(at_once):
    with ctrl_c_after(WAIT), stopping.interrupts_kept(at_once), suppress(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)
