"""How long Ctrl-C takes to end a run, at several moments of it. Exits with 1 past two seconds.

Run from the checkout, on Linux or macOS, with 16 GB of memory: python tests/benchmarks/stops.py
"""

import os
import signal
import subprocess
import sys
import tempfile
import time

HEARING = "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
COMMAND = "from mganalytic.cli import main; main({!r}.split())"
LONG = "simulate --R 1 --steps 1e9 --samples 2 "
POOL = """
import mganalytic as mg, concurrent.futures as futures
with futures.{}PoolExecutor(1) as pool:
    mg.simulate(2, 100001, R=1, steps=10**9, samples=8, executor=pool)
"""


def command(options):
    return COMMAND.format(LONG + options)


RUNS = {
    "compiling": (command("--m 2 --N 1023 --s 3"), (0.5, 1, 1.5, 2, 2.5, 3)),
    "two workers": (command("--m 2 --N 1023 --workers 2"), (4,)),
    "N = 2e7": (command("--m 1 --N 20000001 --workers 1"), (2, 4, 8)),
    "N = 2e7, linear": (command("--m 1 --N 20000001 --payoff linear --workers 1"), (4, 8)),
    "m = 16, N = 20001": (command("--m 16 --N 20001 --workers 1"), (3, 8, 14)),
    "s = 1000": (command("--m 1 --N 20001 --s 1000 --workers 1"), (3, 8)),
    "without numba": ("sys.modules['numba'] = None\n" + command("--m 1 --N 5000001"), (2, 5)),
    "threads": (POOL.format("Thread"), (4,)),
    "processes": (POOL.format("Process"), (4,)),
}


def seconds_to_stop(script, moment, environment):
    process = subprocess.Popen(
        [sys.executable, "-c", HEARING + script],
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        env=os.environ | environment,
    )
    time.sleep(moment)
    assert process.poll() is None, script
    start = time.perf_counter()
    os.killpg(process.pid, signal.SIGINT)
    try:
        assert process.wait(30) in (130, -signal.SIGINT), script
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
    return time.perf_counter() - start


def noisy_starts(command, moments):
    """The moments at which a Ctrl-C gives anything but one line, or a silent death."""
    for moment in moments:
        process = subprocess.Popen(
            [*command, *f"{LONG}--m 2 --N 1023 --workers 1".split()],
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        time.sleep(moment)
        process.send_signal(signal.SIGINT)
        if process.communicate(timeout=30)[1] not in ("", "Error: interrupted\n"):
            yield round(moment, 3)


if __name__ == "__main__":
    # Python takes its first hundredths of a second to start, before any of this package runs.
    noisy = noisy_starts([sys.executable, "-m", "mganalytic"], [0.01 * 1.2**n for n in range(28)])
    print("a traceback after these seconds:", *noisy, flush=True)
    slowest = 0
    for name, (script, moments) in RUNS.items():
        times = []
        for moment in moments:
            with tempfile.TemporaryDirectory() as empty:
                cache = {"NUMBA_CACHE_DIR": empty} if name == "compiling" else {}
                times.append(seconds_to_stop(script, moment, cache))
        print(f"{name}: {max(times):.2f} s", flush=True)
        slowest = max(slowest, *times)
    sys.exit(slowest > 2)
