"""Damaged caches, small memories, other ways of starting workers, and failing clusters."""

import _thread
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import mganalytic as mg
from mganalytic.simulation import cluster, stopping, workers

GAME = {"m": 2, "N": 101, "R": 101, "samples": 70, "seed": 7}
ENDLESS = "simulate --m 2 --N 100001 --R 1 --steps 1e7 --samples 2"


def python(script, **settings):
    return subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, **settings
    )


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_a_damaged_or_unwritable_cache_costs_only_a_recompile(tmp_path, monkeypatch, damaged):
    import numba

    from mganalytic.simulation import kernel

    compiled = getattr(kernel, "_compiled", None) or kernel.loops.compiled
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def hits():
        dispatcher = compiled(double)
        assert dispatcher(21) == 42
        return sum(dispatcher.stats.cache_hits.values())

    def damage():
        (file,) = tmp_path.rglob(damaged)
        file.write_bytes(file.read_bytes()[:40])

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    assert (hits(), hits()) == (0, 1)
    damage()
    assert (hits(), hits()) == (0, 1)
    damage()
    monkeypatch.setattr(os, "replace", full_disk)
    assert (hits(), hits()) == (0, 0)


def test_the_cache_notices_a_change_in_any_file_that_the_kernel_is_made_from(tmp_path):
    package = tmp_path / "mganalytic"
    shutil.copytree(Path(mg.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    lanes = package / "simulation/lanes.py"
    # A small function of the same making as the kernel, which takes seconds to compile.
    (package / "simulation/probe.py").write_text(
        "from mganalytic.simulation import compiling, lanes\n"
        "bits = compiling.compiled(lambda mask: lanes.count(mask))\n"
    )

    def bits():
        script = "from mganalytic.simulation.probe import bits; print(bits(7))"
        return python(script, cwd=tmp_path).stdout

    assert bits() == "3\n"
    lanes.write_text(lanes.read_text().replace("builder.ctpop(*values)", "builder.neg(*values)"))
    assert bits() == "-7\n"


def double(x):
    return 2 * x


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("simulate --m 10 --N 1000001 --R 1", "--N"),
        ("simulate --m 1 --N 101 --R 1:999:50 --samples 1e7", "--samples"),
        ("trajectory --m 1 --N 101 --R 1 --steps 1e8", "--steps"),
    ],
)
def test_a_run_past_the_limit_on_memory_is_refused_with_the_estimate(arguments, advice):
    done = python(
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9,) * 2)\n"
        f"from mganalytic.cli import main; main({arguments.split()})",
        timeout=60,
    )
    assert (done.returncode, done.stdout) == (2, "")
    assert all(part in done.stderr for part in ("needs about", "1.5 GB", advice))


@pytest.mark.parametrize(
    ("line", "file"),
    [("0::/jobs/7/step", "jobs/7/memory.max"), ("4:memory:/7", "memory/7/memory.limit_in_bytes")],
)
def test_a_batch_jobs_limit_on_memory_counts(tmp_path, monkeypatch, line, file):
    for name, text in {"proc/self/cgroup": line, f"sys/fs/cgroup/{file}": "200000000"}.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr("mganalytic.simulation.memory._ROOT", tmp_path)
    with pytest.raises(mg.LimitError, match=r"limit of 0\.1 GB"):
        mg.simulate(6, 1_000_001, R=1)


@pytest.mark.parametrize(("m", "N", "s"), [(1, 200_001, 2), (7, 60_001, 2), (7, 40_001, 3)])
def test_the_estimate_of_memory_is_above_what_a_game_takes_but_not_far(m, N, s):
    from mganalytic.game.rules import Rules
    from mganalytic.simulation.memory import game_bytes
    from mganalytic.simulation.plain import Setup

    schedule = {} if m == 1 else {"burn_in": 0, "steps": 2}
    mg.simulate(1, 257, R=1, s=s, samples=1)
    tracemalloc.start()
    mg.simulate(m, N, rho=9, s=s, samples=3, seed=0, workers=1, **schedule)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 0.25 < peak / game_bytes(Setup(Rules(m, s), N, 1)) < 1


def test_workers_start_as_the_program_chose(monkeypatch):
    def no_fork():
        raise OSError("this system cannot fork")

    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none=False: "spawn")
    monkeypatch.setattr(os, "fork", no_fork, raising=False)
    assert mg.simulate(**GAME, workers=2) == mg.simulate(**GAME, workers=1)


def script(tmp_path, text):
    without_numba = "import sys; sys.modules['numba'] = None"  # it is slow to import
    (tmp_path / "script.py").write_text(without_numba + text)
    found = {"PYTHONPATH": str(Path(mg.__file__).parents[1])}
    command = [sys.executable, tmp_path / "script.py"]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | found)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a script needs its guard")
def test_a_script_that_made_a_lock_still_needs_no_guard(tmp_path):
    done = script(
        tmp_path,
        f"""
import multiprocessing
import mganalytic as mg
if sys.version_info < (3, 14):  # from which this is the default
    default = multiprocessing.context._default_context
    default._default_context = multiprocessing.get_context("forkserver")
    multiprocessing.get_all_start_methods = lambda: ["forkserver", "fork", "spawn"]
multiprocessing.Lock()
print(mg.simulate(**{GAME}, workers=2).variance)
""",
    )
    assert done.stdout == f"{mg.simulate(**GAME, workers=1).variance}\n", done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="it has no fork server")
def test_the_programs_own_processes_still_hear_ctrl_c_after_a_run(tmp_path):
    done = script(
        tmp_path,
        f"""
import multiprocessing, signal
if __name__ == "__main__":
    import mganalytic as mg
    multiprocessing.set_start_method("forkserver")
    mg.simulate(**{GAME}, workers=2)
    with multiprocessing.Pool(1) as pool:
        print(pool.apply(signal.pthread_sigmask, (signal.SIG_BLOCK, [])))
""",
    )
    assert done.stdout == "set()\n", done.stderr


def test_windows_gets_at_most_61_workers(monkeypatch):
    asked = []

    def pool(count, *_):
        asked.append(count)
        return ThreadPoolExecutor(1)

    expected = mg.simulate(**GAME, workers=1)
    monkeypatch.setattr(workers, "ProcessPoolExecutor", pool)
    monkeypatch.setattr(workers, "sys", type("sys", (), {"platform": "win32"}))
    assert mg.simulate(**GAME, workers=64) == expected
    assert asked == [61]


@pytest.fixture
def dask():
    from distributed import LocalCluster

    private = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **private) as local:
        yield local


def test_a_dask_client_serves_as_an_executor(dask):
    from distributed import Client

    with Client(dask, set_as_default=False) as client:
        assert mg.simulate(**GAME, executor=client) == mg.simulate(**GAME, workers=1)
        assert client.submit(int).result() == 0
    with pytest.raises(mg.InputError, match="still running"):
        mg.simulate(**GAME, executor=client)
    for wrong in (dask, 4, "tcp://127.0.0.1:8786", ThreadPoolExecutor):
        with pytest.raises(mg.InputError, match="executor takes a running pool"):
            mg.simulate(**GAME, executor=wrong)


def once_busy(dask, act):
    def wait_and_act():
        while not dask.workers[0].state.executing:
            time.sleep(0.01)
        act()

    threading.Thread(target=wait_and_act, daemon=True).start()


def assert_one_clear_line(done, advice):
    assert (done.status, done.out) == (2, "")
    assert done.err.splitlines()[-1].startswith("Error: the Dask cluster")
    assert advice in done.err


def test_a_task_that_fails_on_dask_is_one_clear_line(run, dask, monkeypatch):
    def missing(*_):
        raise ModuleNotFoundError("No module named 'mganalytic'")

    monkeypatch.setattr("mganalytic.simulation.measure.find_cycle", missing)
    done = run(f"check --m 1 --N 101 --R 1 --samples 30 --scheduler {dask.scheduler_address}")
    assert_one_clear_line(done, "install the same mganalytic")


def test_losing_every_worker_is_one_clear_line(run, dask, monkeypatch):
    monkeypatch.setattr(cluster, "_WORKER_SECONDS", 0.5)
    ended, watched = threading.Event(), stopping.watching

    @contextmanager
    def watching(look):
        try:
            with watched(look):
                yield
        finally:
            ended.set()

    monkeypatch.setattr(stopping, "watching", watching)
    once_busy(dask, lambda: dask.loop.add_callback(dask.workers[0].close, executor_wait=False))
    done = run(f"{ENDLESS} --scheduler {dask.scheduler_address}")
    assert_one_clear_line(done, "no workers")
    assert ended.wait(20)  # the closed worker's task does not play on


def test_ctrl_c_frees_the_cluster(run, dask):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    once_busy(dask, _thread.interrupt_main)
    done = run(f"{ENDLESS} --scheduler {dask.scheduler_address}")
    signal.signal(signal.SIGINT, previous)
    assert done.status == 130
    deadline = time.monotonic() + 20
    while dask.workers[0].state.executing:
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_cluster_that_never_had_a_worker_is_one_clear_line(run, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr(cluster, "_WORKER_SECONDS", 0.3)
    private = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, processes=False, **private) as empty:
        done = run(f"{ENDLESS} --scheduler {empty.scheduler_address}")
    assert_one_clear_line(done, "dask worker ADDRESS")
