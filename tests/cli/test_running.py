"""Repeated options, and Ctrl-C before a command has begun."""

import signal
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("repeated", "last", "said"),
    [
        ("--rho 1 --rho 2", "--rho 2", "--rho is given 2 times, and only the last, 2, is used. A"),
        ("--R 1 --r=3 --R 5", "--R 5", "--R is given 3 times, and only the last, 5,"),
        ("--R 1 --format csv --format json", "--R 1 --format json", "the last, json, is used.\n"),
    ],
)
def test_of_a_repeated_option_the_last_counts_and_that_is_said(run, repeated, last, said):
    twice, once = (run(f"variance --m 1 --N 1023 {options}") for options in (repeated, last))
    assert (twice.status, twice.out) == (0, once.out)
    assert said in twice.err
    assert "given" not in once.err


def test_a_repeated_flag_loses_nothing_and_needs_no_word(run):
    assert run("attractors --m 2 --count --count").err == ""


STARTS = {
    "python -m": "import runpy; runpy.run_module('mganalytic', run_name='__main__')",
    "console script": "from mganalytic.cli import main; sys.exit(main())",
}
# What an import can do with an interrupt: pass it on, swallow it, drop it, or disguise it.
PRELUDE = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def plain():
    signal.raise_signal({number})
def swallowed():
    try:
        plain()
    except BaseException:
        pass
def dropped():
    type("Short", (), dict(__del__=lambda self: plain()))()
def disguised():
    try:
        plain()
    except BaseException:
        raise ImportError("initialization failed")
class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            {how}()
sys.meta_path.insert(0, Finder())
"""


def interrupted(start, module, how, number=signal.SIGINT):
    script = PRELUDE.format(module=module, how=how, number=int(number)) + STARTS[start]
    command = [sys.executable, "-c", script, "variance", "--m", "3", "--regime", "kinetic"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    ("start", "module", "how"),
    [
        *((start, "click", "plain") for start in STARTS),
        *(("console script", "mpmath", how) for how in ("swallowed", "dropped", "disguised")),
    ],
)
def test_ctrl_c_during_an_import_is_one_line(start, module, how):
    assert interrupted(start, module, how) == (130, "", "Error: interrupted\n")


@pytest.mark.skipif(sys.platform == "win32", reason="it has no SIGTERM to catch")
def test_so_is_sigterm():
    found = interrupted("python -m", "click", "plain", signal.SIGTERM)
    assert found == (143, "", "Error: terminated\n")


def test_ctrl_c_in_a_finalizer_is_not_lost():
    script = PRELUDE.format(module="", how="plain", number=int(signal.SIGINT)) + (
        "from mganalytic.cli import main, running\n"
        "running.run = lambda _: dropped() or running._fail('went on')\n"
        "main()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "Error: interrupted\n")
