import inspect
import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from math import pi

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, strategies as st

import mganalytic as mg
from mganalytic import errors
from mganalytic.catalogue import ENTRIES, QUANTITIES
from mganalytic.cli.commands import program

PROGRAM = [sys.executable, "-m", "mganalytic"]


def data(run, arguments):
    done = run(
        [*(arguments.split() if isinstance(arguments, str) else arguments), "--format", "json"]
    )
    assert done.status == 0
    assert all(line.startswith("Warning: ") for line in done.err.splitlines())
    return json.loads(done.out)


@pytest.mark.parametrize("typed", ["0.1", "1/10", "1e-1", " .1 ", "1E-01", "2 / 20", "+0.10"])
def test_a_tenth_is_exactly_a_tenth(run, typed):
    found = data(run, ["variance", "--m", "1", "--regime", "scaling", "--rho", typed])
    assert found["parameters"] == {"rho": "1/10"}


@pytest.mark.parametrize(
    "value", [0.1, np.float64(0.1), np.float32(0.1), Fraction(1, 10), sp.Rational(1, 10)]
)
def test_a_tenth_in_python(value):
    assert mg.variance(1, "scaling", rho=value).parameters == {"rho": "1/10"}


@given(st.fractions(Fraction(1, 10**9), 10**9))
def test_any_fraction_stays_as_typed(value):
    assert mg.variance(1, "kinetic", delta=str(value)).parameters == {"Delta": str(value)}


def test_relaxed_spellings(run):
    found = data(
        run, ["variance", "--m", " 1", "--n", "1_023 ", "--r", "1e6", "--regime", " Kinetic"]
    )
    assert (found["regime"], found["parameters"]) == ("kinetic", {"N": 1023, "R": 10**6})


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("variance --m 1 --rho 0,5", ["--rho", "comma"]),
        ("variance --m 1 --N 1,023", ["--N", "comma"]),
        ("variance --m 1 --N 1024", ["--N", "1023", "1025"]),
        ("variance --m 1 --N 1e3", ["999", "1001"]),
        ("variance --m 1 --regime multinomial --R 1e6", ["--R", "999999", "1000001"]),
        ("steps --k=1,0 --R 4", ["3 or 5"]),
        ("simulate --m 1 --N 10 --R 1", ["9 or 11"]),
        ("variance --m 1 --R 3 --rho 1", ["--R and --rho"]),
        ("variance --m 1 --rho 0", ["--rho", "positive"]),
        ("variance --m 1 --delta -1", ["--delta", "positive"]),
        ("variance --m 1 --rho nan", ["--rho", "positive"]),
        ("variance --m 1 --rho inf", ["--rho", "positive"]),
        ("variance --m 1 --rho 1/0", ["--rho"]),
        ("variance --m 1 --rho 1e999999999", ["--rho"]),
        ("variance --m 1 --rho 1e99", ["--rho", "1e18"]),
        ("variance --m 1 --rho pi/2", ["--rho"]),
        ("variance --m 1 --R 0", ["--R", "from 1"]),
        ("variance --m 1 --R 2.5", ["--R", "whole"]),
        ("variance --m 1 --R 1e16", ["--R", "1e15"]),
        ("variance --m 1 --rho 1:2", ["FIRST:LAST:POINTS"]),
        ("variance --m 1 --rho 1:2:1e9", ["200000"]),
        ("variance --m 0", ["--m"]),
        ("variance --m 1e9", ["--m", "1000"]),
        ("variance --m 1 --regime kinetik", ["--regime", "kinetic"]),
        ("variance --m 1 --method exact", ["--method", "counted"]),
        ("variance --m 3 --method counted", ["2", "midpoint"]),
        ("variance --m 1 --regime scaling --method counted", ["kinetic"]),
        ("variance --m 1 --format yaml", ["--format", "json"]),
        ("variance --m 1 --digits 0", ["--digits"]),
        ("variance --m 5 --regime kinetic", ["limited to 4", "crossover"]),
        ("variance --m 5 --regime multinomial", ["--R"]),
        ("variance --m 1 --N 1e20", ["--N", "1e15"]),
        ("variance", ["--m"]),
        ("variance --m 1 --regim kinetic", ["--regime"]),
        ("varience", ["varience"]),
        ("convergence --m 1 --cell 1,2,3", ["--cell", "2 numbers"]),
        ("wealth --m 5 --cell 101" + ",0" * 31, ["--cell", "100"]),
        ("convergence --m 1 --mu 1", ["--cell"]),
        ("attractors --m 5", ["4", "--count"]),
        ("attractors --m 17 --count", ["16"]),
        ("attractors --m 8 --random 1e9", ["--random", "4096"]),
        ("attractors --m 2 --random 1 --limit 1", ["only one"]),
        ("steps --k=1,2,3", ["--k", "not 3"]),
        ("steps --k=1,2 --m 2", ["--k", "(4)"]),
        ("steps --k=1,2 --mu 2", ["--mu"]),
        ("steps --k=1,x", ["--k"]),
        ("steps --k=1e9,2", ["--k", "limited"]),
        ("table nonesuch", ["nonesuch", "shared-agents"]),
        ("table wealth --m 4", ["limited to 3", "`wealth`"]),
        ("table historical-states --m 4", ["limited to 3", "--attractor"]),
        ("table I --attractor 9", ["--attractor", "4"]),
        ("figure nonesuch --out x.png", ["nonesuch"]),
        ("figure 3 --out x.jpg", [".png"]),
        ("figure 3", ["--out"]),
        ("reproduce --figures", ["--out"]),
        ("simulate --m 2 --N 101", ["--R"]),
        ("simulate --m 16 --N 999999999 --R 1", ["GB", "lower"]),
        ("simulate --m 2 --N 101 --R 1 --samples 1e12", ["--samples", "1e7"]),
        ("simulate --m 2 --N 101 --delta 1e-9", ["1e15", "waiting"]),
        ("simulate --m 9 --N 3 --R 1e15", ["1e9 steps"]),
        ("simulate --m 2 --N 101 --R 1 --s 1", ["--s"]),
        ("simulate --m 2 --N 101 --R 1 --payoff sign", ["step or linear"]),
        ("check --samples 3", ["--samples", "30"]),
    ],
)
def test_bad_input_gets_one_line(run, arguments, words):
    done = run(arguments)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert all(word in done.err for word in words), done.err


def test_python_raises_the_message_that_the_command_prints(run):
    with pytest.raises(ValueError) as raised:
        mg.variance(1, N=1024)
    assert run("variance --m 1 --N 1024").err == f"Error: {raised.value}\n"


@pytest.mark.parametrize(
    "value", [True, [[1]], 10**5000, float("nan"), 1j, "1\n2", b"3"], ids=lambda x: type(x).__name__
)
def test_odd_python_values_are_refused(value):
    with pytest.raises(ValueError, match="--N"):
        mg.variance(1, N=value)


def test_typed_text_is_never_run(run, tmp_path):
    marker = tmp_path / "ran"
    assert run(["variance", "--m", "1", "--rho", f"open('{marker}'+'','w')"]).status == 2
    assert not marker.exists()


@pytest.mark.parametrize("R", [0, 4])
def test_simulate_takes_even_R(run, R):
    assert data(run, f"simulate --m 1 --N 11 --R {R} --samples 2")["parameters"]["R"] == R


@pytest.mark.parametrize(
    ("diversity", "R"), [("--rho 0.01", 11), ("--delta 200", 17), ("--rho 1e-9", 1)]
)
def test_the_nearest_odd_R_is_used_with_a_note(run, diversity, R):
    for command in ("variance --regime multinomial", "simulate --samples 2"):
        found = data(run, f"{command} --m 1 --N 1023 {diversity}")
        assert found["parameters"]["R"] == R
        assert sum(f"nearest odd R = {R}" in note for note in found["notes"]) == 1


@pytest.mark.parametrize("R", [1, 1099, 2093, 2101, 20001, 10**6 + 1, 10**15 - 1, 10**15 + 1])
def test_any_R_gives_a_correct_value(run, R):
    found = data(run, f"variance --m 2 --regime multinomial --N 1 --R {R}")
    assert found["value"] == pytest.approx(7 / (32 * pi * R), rel=5 / R + 1e-14, abs=0)
    assert (found["exact"] is None) == any("too long" in note for note in found["notes"])
    for quantity in QUANTITIES:
        assert data(run, f"{quantity} --m 1 --N 1023 --R {R}")["value"] > 0
        assert run(f"{quantity} --m 1 --R {R}").status == 0


@pytest.mark.parametrize(
    ("regime", "at", "fits"),
    [
        ("kinetic", "--R 1", "multinomial"),
        ("multinomial", "--R 101", "scaling"),
        ("scaling", "--delta 8", "kinetic"),
        ("kinetic", "--delta 0.1", "waiting"),
    ],
)
def test_outside_a_regime_a_note_names_the_one_that_fits(run, regime, at, fits):
    found = data(run, f"variance --m 2 --N 1023 --regime {regime} {at}")
    assert found["value"] > 0
    assert f"the {fits} regime fits" in found["notes"][0]
    assert (
        "Warning: Outside"
        in run(f"variance --m 2 --N 1023 --regime {regime} {at} --format csv").err
    )


@pytest.mark.parametrize(
    "arguments", ["variance --m 2 --explain", "table I", "table VII", "steps --k=1,2", "reproduce"]
)
def test_output_without_greek_letters_is_readable(arguments):
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [*PROGRAM, *arguments.split()], env=environment, capture_output=True, check=True
    )
    text = done.stdout.decode("ascii")
    assert "\\u" not in text and "\\x" not in text and "?" not in text
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("form", ["text", "markdown", "csv", "latex"])
def test_a_streamed_sweep_is_the_table_that_python_renders(run, form):
    printed = run(f"simulate --m 1 --N 101 --R 1:1e11:3 --samples 9 --seed 1 --format {form}").out
    table = mg.simulate(1, 101, R="1:1e11:3", samples=9, seed=1).render(form)
    lines = [line.split() for line in printed.splitlines()]
    assert all(line.split() in lines for line in table.splitlines() if "──" not in line)
    assert form != "text" or max(map(len, printed.splitlines())) <= 80


def test_a_closed_pipe_is_silent():
    process = subprocess.Popen(
        [*PROGRAM, "attractors", "--m", "4"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    process.stdout.close()
    assert process.stderr.read() == b""
    assert process.wait() == 141


@pytest.mark.parametrize("form", ["csv", "json"])
def test_an_interrupted_sweep_keeps_its_finished_rows(form):
    arguments = f"simulate --m 2 --N 1023 --R 1:1e15:2 --samples 2000 --format {form}".split()
    process = subprocess.Popen(
        [*PROGRAM, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    start = os.read(process.stdout.fileno(), 10**6)
    process.send_signal(signal.SIGINT)
    try:
        rest, error = process.communicate(timeout=60)
    finally:
        process.kill()
    assert (process.returncode, error) == (130, b"Error: interrupted\n")
    if form == "json":
        assert [row["parameters"]["R"] for row in json.loads(start + rest)] == [1]
    else:
        assert len((start + rest).splitlines()) == 2


@pytest.mark.parametrize(
    ("arguments", "extra"),
    [
        ("figure 3 --out x.png", "all"),
        ("variance --m 2 --regime waiting --seed 99", "all"),
        ("simulate --m 1 --N 3 --R 1 --scheduler tcp://127.0.0.1:1", "cluster"),
    ],
)
def test_a_missing_extra_says_how_to_install_it(run, monkeypatch, arguments, extra):
    monkeypatch.setattr(errors, "find_spec", lambda _: None)
    done = run(arguments)
    assert (done.status, done.err.count("\n")) == (2, 1)
    assert f'pip install ".[{extra}]"' in done.err


@pytest.mark.parametrize("name", program.commands)
def test_each_command_has_examples_and_a_function_with_its_arguments(run, name):
    text = run(f"{name} --help").out
    assert f"mganalytic {name}" in text.split("Examples:")[1]
    assert all(str(entry.reach) in text for entry in ENTRIES.get(name, {}).values())
    functions = getattr(mg, name), mg.Result.render
    accepted = {argument for f in functions for argument in inspect.signature(f).parameters}
    assert {option.name for option in program.commands[name].params} <= accepted


def test_help_does_not_import_the_mathematics():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *PROGRAM[1:], "--help"], capture_output=True, text=True
    )
    assert "variance" in done.stdout
    assert not any(name in done.stderr for name in ("sympy", "numpy", "networkx"))


def test_version_and_attractors(run):
    assert run("--version").out == f"mganalytic {mg.__version__}\n"
    listed = {"m": 1, "count": 1, "log2_count": 0, "sequences": [[0, 1, 1, 0]]}
    assert data(run, "attractors --m 1") == listed
    assert data(run, "attractors --m 6 --count") == {"m": 6, "count": 2**57, "log2_count": 57}
    assert data(run, "attractors --m 15 --count")["count"] == "2**32752"
    drawn = "attractors --m 6 --random 2 --seed 1"
    assert data(run, drawn) == data(run, drawn) != data(run, drawn + "1")
