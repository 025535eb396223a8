from itertools import product
from math import exp, factorial, prod

import pytest
import sympy as sp
from hypothesis import given, strategies as st
from sympy import stats

import mganalytic as mg
from mganalytic.theory.kinetic.weighted_moments import moment_polynomials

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


def test_moment_equals_sympy_stats():
    X, Y = stats.Poisson("X", a), stats.Poisson("Y", b)
    expected = sp.simplify(stats.E(sp.expand((X + Y) * (X - 2 * Y))).doit())
    assert sp.expand(mg.poisson_moment({0: a, 1: b}, {0, 1}, {0: 1, 1: -2}) - expected) == 0


def test_high_powers_give_the_bell_numbers():
    assert mg.poisson_moment({"x": 1}, *[{"x"}] * 40) == sp.bell(40)


def test_means_and_coefficients_may_be_any_expression():
    moment = mg.poisson_moment({"x": sp.sqrt(a) / b}, {"x": sp.pi}, {"x": 0.5})
    assert sp.expand(moment - sp.pi / 2 * (a / b**2 + sp.sqrt(a) / b)) == 0


adds = st.integers(0, 2)


@given(st.integers(0, 3), st.tuples(*[st.integers(0, 3)] * 2), st.data())
def test_packed_polynomials_equal_the_symbolic_ones(D, powers, data):
    rows = st.tuples(st.tuples(*[adds] * D), st.tuples(adds, adds))
    classes = data.draw(st.dictionaries(rows, st.integers(1, 99), min_size=1, max_size=5))
    (packed,) = moment_polynomials(classes, [powers])
    gaps = [{row: row[0][state] for row in classes} for state in range(D)]
    forms = [{row: row[1][i] for row in classes} for i in (0, 1) for _ in range(powers[i])]
    symbolic = mg.poisson_moment({row: n * a for row, n in classes.items()}, *gaps, *forms)
    assert sum(n * a**power for power, n in enumerate(packed)) == symbolic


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
