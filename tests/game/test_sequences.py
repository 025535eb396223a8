from collections import Counter
from itertools import combinations, islice
from random import Random

import networkx as nx
import pytest
from hypothesis import given, strategies as st
from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

from mganalytic.game import sequences


def de_bruijn_graph(m):
    return nx.DiGraph([(at, (2 * at + bit) % 2**m) for at in range(2**m) for bit in (0, 1)])


def is_circuit(sequence, m):
    edges = list(zip(sequence, sequence[1:] + sequence[:1], strict=True))
    return sequence[:2] == (0, 1) and sorted(edges) == sorted(de_bruijn_graph(m).edges)


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_the_cycles_of_the_line_graph_are_the_circuits_of_the_trees_in_the_same_order(m):
    assert list(sequences.attractor_sequences(m)) == list(sequences._first_sequences(m))


@pytest.mark.parametrize("m", [1, 2, 3])
def test_sequences_are_the_rings_of_bits_that_hold_every_word_once(m):
    period, found = 2 ** (m + 1), set()
    for ones in combinations(range(m + 2, period), period // 2 - 1):
        bits = "".join("01"[t in (m + 1, *ones)] for t in range(period)) * 2
        if len({bits[t : t + m + 1] for t in range(period)}) == period:
            found.add(tuple(int(bits[t + 1 : t + m + 1], 2) for t in range(period)))
    assert sorted(sequences.attractor_sequences(m)) == sorted(found)


@given(st.integers(1, 6), st.integers(0, 10**6))
def test_the_graph_shifts_in_the_winning_bit_and_its_steps_follow_the_sequence(m, seed):
    sequence = sequences.random_sequence(m, Random(seed))
    graph = sequences.de_bruijn_graph(m, sequence)
    assert nx.utils.edges_equal(graph.edges, de_bruijn_graph(m).edges)
    bits = dict(graph.nodes.data("bits"))
    assert [int(word, 2) for word in bits.values()] == list(graph) == list(range(2**m))
    assert all(bits[v] == bits[u][1:] + str(bit) for u, v, bit in graph.edges.data("bit"))
    assert tuple(u for u, _, t in sorted(graph.edges.data("t"), key=lambda x: x[2])) == sequence


def test_all_sequences_at_m4_are_distinct_circuits():
    found = set(sequences.attractor_sequences(4))
    assert len(found) == 2048
    assert all(is_circuit(sequence, 4) for sequence in found)


def test_listing_is_lazy_at_large_m():
    first = list(islice(sequences.attractor_sequences(10), 20))
    assert len(set(first)) == 20
    assert all(is_circuit(sequence, 10) for sequence in first)


@pytest.mark.parametrize("m", range(1, 13))
def test_count_is_two_to_the_D_over_2D(m):
    assert sequences.count_sequences(m) * 2 * 2**m == 2 ** (2**m)


@pytest.mark.parametrize("m", range(1, 7))
def test_count_is_the_matrix_tree_determinant(m):
    graph, rest = de_bruijn_graph(m), range(1, 2**m)
    laplacian = [[2 * (i == j) - graph.has_edge(i, j) for j in rest] for i in rest]
    assert DomainMatrix.from_list(laplacian, ZZ).det() == sequences.count_sequences(m)


@given(st.integers(1, 7), st.integers(0, 10**6))
def test_random_sequences_and_their_conjugates_are_circuits(m, seed):
    sequence = sequences.random_sequence(m, Random(seed))
    partner = sequences.conjugate(sequence)
    assert is_circuit(sequence, m) and is_circuit(partner, m)
    assert sequences.conjugate(partner) == sequence


def test_random_sequences_are_uniform():
    rng = Random(1)
    counts = Counter(sequences.random_sequence(3, rng) for _ in range(16000))
    assert len(counts) == 16
    assert sum((n - 1000) ** 2 / 1000 for n in counts.values()) < 37.7  # chi-squared at 0.1%
