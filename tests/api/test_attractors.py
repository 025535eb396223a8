"""The graph and the count, as other programs read them."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import mganalytic as mg


def circuit(graph):
    return tuple(state for state, _, _ in sorted(graph.edges.data("t"), key=lambda x: x[2]))


def test_the_graph_has_steps_only_for_a_numbered_sequence():
    plain = mg.de_bruijn_graph(3)
    assert type(plain) is nx.DiGraph and nx.is_eulerian(plain)
    assert {key for *_, edge in plain.edges.data() for key in edge} == {"bit"}
    assert [circuit(mg.de_bruijn_graph(3, n)) for n in range(1, 17)] == mg.attractors(3).sequences


@pytest.mark.parametrize(("m", "sequence"), [(0, None), (17, None), (2, 3), (2, 0), (16, 10**9)])
def test_a_graph_or_sequence_out_of_reach_is_refused(m, sequence):
    with pytest.raises(mg.InputError, match="takes a whole number"):
        mg.de_bruijn_graph(m, sequence)


@pytest.mark.parametrize("options", ["--m 3", "--m 6 --random 2 --seed 5"])
def test_graphml_holds_the_first_sequence_listed(run, options):
    graph = nx.parse_graphml(run(f"attractors {options} --format graphml").out, node_type=int)
    listed = json.loads(run(f"attractors {options} --format json").out)["sequences"]
    assert graph.is_directed() and list(circuit(graph)) == listed[0]
    assert all(bit == state % 2 for _, state, bit in graph.edges.data("bit"))


def test_graphml_is_for_attractors_alone(run):
    assert run("variance --m 1 --format graphml").status == 2


@pytest.mark.parametrize("m", [2, 7, 11, 16])
def test_every_reader_takes_the_count_as_records(run, m):
    text = run(f"attractors --m {m} --count --format records").out
    expected = [{"m": m, "log2_count": 2**m - m - 1}]
    assert pd.read_json(io.StringIO(text)).to_dict("records") == expected
    assert json.loads(text, parse_int=float) == expected  # as JavaScript reads numbers


def test_records_hold_the_sequences_and_the_json_keeps_its_count(run):
    done = run(f"attractors --m 7 --random 2 --seed {2**100} --format records")
    drawn = mg.attractors(7, random=2, seed=2**100)
    assert list(map(tuple, pd.read_json(io.StringIO(done.out)).states)) == drawn.sequences
    assert str(2**100) in done.err
    assert json.loads(run("attractors --m 7 --count --format json").out)["count"] == 2**120


def test_networkx_is_loaded_for_sequences_and_only_then():
    code = """
import contextlib, sys
from mganalytic.cli import main
for line in ("--help", "attractors --m 9 --count", "variance --m 2 --regime scaling",
             "variance --m 2 --regime kinetic"):
    with contextlib.suppress(SystemExit):
        main(line.split())
    print("networkx" in sys.modules, "sympy" in sys.modules, file=sys.stderr)
"""
    environment = os.environ | {"PYTHONPATH": str(Path(mg.__file__).parents[1])}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert done.stderr.decode().splitlines() == [
        "False False",
        "False False",
        "False True",
        "True True",
    ]


@pytest.mark.parametrize(
    ("asked", "idle"), [("--count", "--limit 1"), ("--count", "--random 2"), ("", "--seed 3")]
)
def test_an_option_without_effect_is_named_in_a_note(run, asked, idle):
    alone, done = (run(f"attractors --m 2 {asked} {more}") for more in ("", idle))
    assert done.out == alone.out and not alone.err
    assert f"{idle.split()[0]} has no effect" in done.err
