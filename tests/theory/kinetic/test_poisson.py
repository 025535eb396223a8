from itertools import product
from math import exp, factorial, prod
from random import Random

import pytest
import sympy as sp
from hypothesis import given, strategies as st
from sympy import stats

import mganalytic as mg
from mganalytic.game.sequences import attractor_sequences, random_sequence
from mganalytic.theory.kinetic import fast_moments, kinetic_sampling, poisson
from mganalytic.theory.kinetic.classes import (
    DELTA,
    MergedClass,
    fickle_classes,
    gap_names,
    merged_classes,
)

a, b = sp.symbols("a b", positive=True)
forms = st.lists(st.tuples(*[st.integers(-2, 2)] * 3), max_size=5)


@given(st.tuples(*[st.fractions(0, 1, max_denominator=8)] * 3), forms)
def test_moment_equals_the_direct_sum(means, rows):
    chances = [[exp(-x) * float(x) ** n / factorial(n) for n in range(18)] for x in means]
    direct = sum(
        chances[0][i]
        * chances[1][j]
        * chances[2][k]
        * prod(x * i + y * j + z * k for x, y, z in rows)
        for i, j, k in product(range(18), repeat=3)
    )
    exact = mg.poisson_moment(dict(enumerate(means)), *(dict(enumerate(row)) for row in rows))
    assert float(exact) == pytest.approx(direct, rel=1e-8, abs=1e-8)
    factors = tuple(map(str, range(len(rows))))
    classes = [
        MergedClass(mean, {name: row[i] for name, row in zip(factors, rows, strict=True)})
        for i, mean in enumerate(means)
    ]
    assert poisson.moment(classes, factors) == exact


def test_moment_equals_sympy_stats():
    X, Y = stats.Poisson("X", a), stats.Poisson("Y", b)
    expected = sp.simplify(stats.E(sp.expand((X + Y) * (X - 2 * Y))).doit())
    assert sp.expand(mg.poisson_moment({0: a, 1: b}, {0, 1}, {0: 1, 1: -2}) - expected) == 0


def test_high_powers_give_the_bell_numbers():
    assert mg.poisson_moment({"x": 1}, *[{"x"}] * 40) == sp.bell(40)


def test_means_and_coefficients_may_be_any_expression():
    moment = mg.poisson_moment({"x": sp.sqrt(a) / b}, {"x": sp.pi}, {"x": 0.5})
    assert sp.expand(moment - sp.pi / 2 * (a / b**2 + sp.sqrt(a) / b)) == 0


def test_the_board_at_m2_has_fifteen_classes_and_these_cumulants():
    board = merged_classes((0, 1, 3, 3, 2, 1, 2, 0), "midpoint", gap_names(4))
    assert sorted(256 * c.mean.LC for c in board) == [4] * 3 + [12] * 5 + [
        20,
        20,
        36,
        36,
        60,
        60,
        84,
    ]
    # By Table IV, the gaps of states 1 and 2 share b₁₄ + b₁₆ + b₄₅ + b₅₆ agents.
    assert poisson.cumulant(board, ("G1", "G2")) == 4 * DELTA / 8
    assert poisson.cumulant(board, ("G0", "G3")) == 4 * 3 * DELTA / 32


def test_the_distinct_partitions_of_a_moment_add_up_to_it():
    factors = ("G0", "G0", "G0", "G1")
    classes = merged_classes((0, 1, 1, 0), "midpoint", factors)
    found = poisson.distinct_partitions(factors)
    assert [len(groups) for groups, _ in found] == [4, 3, 3, 2, 2, 2, 1]
    terms = (n * prod(poisson.cumulant(classes, x) for x in groups) for groups, n in found)
    assert sum(terms) == poisson.moment(classes, factors)


@pytest.mark.parametrize("method", ["midpoint", "counted"])
@pytest.mark.parametrize("sequence", [(0, 1, 1, 0), *attractor_sequences(2)])
def test_the_fast_way_equals_the_plain_way(sequence, method):
    rng, gaps = Random(f"{sequence}{method}"), gap_names(len(sequence) // 2)
    names = [*gaps, "F", *(f"S{t}" for t in range(len(sequence)))]
    classes = merged_classes(sequence, method, names)
    for times in (gaps, ()):
        terms = [tuple(sorted(rng.choices(names, k=n))) for n in range(7 - len(times))]
        plain = [poisson.moment(classes, term + times) for term in terms]
        assert fast_moments.moments(sequence, method, terms, times) == plain


def test_the_fast_way_equals_the_plain_way_at_m3():
    sequence, gaps = random_sequence(3, Random(1)), ("G1", "G4", "G6")
    terms = [(), ("F",), ("G4", "S0"), ("S15", "S15")]
    classes = merged_classes(sequence, "midpoint", [*gaps, "F", "S0", "S15"])
    plain = [poisson.moment(classes, term + gaps) for term in terms]
    assert fast_moments.moments(sequence, "midpoint", terms, gaps) == plain


@pytest.mark.parametrize("sequence", [(0, 1, 1, 0), *attractor_sequences(2)])
def test_the_fast_listing_finds_the_plain_classes(sequence, monkeypatch):
    monkeypatch.setattr(fast_moments, "LONGEST_PLAIN_PERIOD", 0)
    alone = any(len(c.switches) == len(sequence) for c in fickle_classes(sequence))
    assert fast_moments.rules_out_one_agent(sequence) != alone
    terms, gaps = [("F", "S1"), ("S2", "S3")], gap_names(len(sequence) // 2)
    for method in ("midpoint", "counted"):
        classes = merged_classes(sequence, method, [*gaps, "F", "S1", "S2", "S3"])
        plain = [poisson.moment(classes, term + gaps) for term in terms]
        assert fast_moments.moments(sequence, method, terms, gaps) == plain


def test_the_fast_way_has_room_for_the_highest_degree():
    """Half a step is a Poisson count of mean Δ/2, whose moments are Touchard's polynomials."""
    (found,) = fast_moments.moments((0, 1, 1, 0), "midpoint", [("S0",) * 19], ["G0"])
    stirling = sp.functions.combinatorial.numbers.stirling
    assert found == 2**20 * sum(int(stirling(20, n)) * (DELTA / 2) ** n for n in range(21))


def test_every_result_of_the_paper_takes_the_plain_way(monkeypatch):
    monkeypatch.setattr(fast_moments, "Recursion", None)
    for derive, m in product((kinetic_sampling.variance, kinetic_sampling.fickle), (1, 2)):
        assert derive.__wrapped__(m) == derive(m)
    with pytest.raises(TypeError):
        kinetic_sampling.variance.__wrapped__(3)


@pytest.mark.parametrize(
    ("means", "factors", "message"),
    [
        ({"x": 1}, [{"y"}], "no mean"),
        ({"x": -1}, [{"x"}], "negative"),
        ({"x": "a + b"}, [{"x"}], "SymPy expressions"),
        ({"x": 1}, ["x"], "a set"),
        (dict.fromkeys(range(13), 1), [{i} for i in range(13)], "limited"),
    ],
)
def test_bad_moments_are_refused(means, factors, message):
    with pytest.raises(ValueError, match=message):
        mg.poisson_moment(means, *factors)
