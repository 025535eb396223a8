"""The formula of a distribution, evaluated in floats and by SymPy, against its table."""

import pickle

import numpy as np
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.symbolic.poisson_chances import poisson_tail


def symbols_of(expr):
    return sorted(expr.free_symbols, key=str)[::-1]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("name", ["gap", "attendance", "fickle"])
def test_the_formula_survives_lambdify_with_scipy(name, m):
    pytest.importorskip("scipy")
    expr = mg.distribution(name, m).expr
    chance = sp.lambdify(symbols_of(expr), expr, "scipy")
    for delta in (0.01, 3, 400, 1000):
        values, table = np.array(mg.distribution(name, m, delta=delta).rows).T
        assert chance(values, delta) == pytest.approx(table, rel=1e-9, abs=0)
        assert chance(np.arange(-3000, 3000), delta).sum() == pytest.approx(1, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "x", "delta", "chance"),
    [("gap", 302, 300, 0.0325554), ("attendance", 351, 400, 0.00240218)],
)
@pytest.mark.parametrize("module", ["scipy", "mpmath"])
def test_the_formula_survives_lambdify_with_the_value_put_in(name, x, delta, chance, module):
    pytest.importorskip(module)
    expr = mg.distribution(name, 1).expr
    whole = sp.lambdify(symbols_of(expr), expr, module)(x, delta)
    at_x = sp.lambdify(mg.Delta, expr.subs("x", x), module)(delta)
    assert [float(whole), float(at_x)] == pytest.approx([chance] * 2, rel=2e-6)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("x", "delta"), [(-8889, 10**4), (10101, 10**4), (3, 10**4), (21, 1)])
def test_sympy_evaluates_the_attendance_at_any_step_size(x, delta, order):
    law = mg.distribution("attendance", 1, delta=delta)
    found = sp.N(law.expr.subs([("x", x), ("Delta", delta)][::order]))
    assert float(found) == pytest.approx(dict(law.rows)[x], rel=1e-12, abs=0)


@pytest.mark.parametrize(("name", "x"), [("gap", 14), ("attendance", 13), ("attendance", 1)])
def test_the_formula_is_written_in_sympys_own_functions(name, x):
    expr = mg.distribution(name, 1).expr
    assert (expr.subs("x", x) == expr.subs("x", x).doit()) == (x == 1)
    assert pickle.loads(pickle.dumps(expr)) == expr
    closed = expr.subs("x", x).doit()
    assert {type(f) for f in closed.atoms(sp.Function)} == {sp.exp}
    read_back = sp.sympify(str(expr)).subs({"x": x, "Delta": 5})
    assert float(read_back) == pytest.approx(float(closed.subs(mg.Delta, 5)), rel=1e-12)
    slopes = (float(f.diff(mg.Delta).subs(mg.Delta, 5)) for f in (expr.subs("x", x), closed))
    assert next(slopes) == pytest.approx(next(slopes), rel=1e-12)
    assert "poisson" not in sp.latex(expr)


def test_a_tiny_chance_keeps_every_digit_that_is_asked_for():
    tail = poisson_tail(4, sp.Rational(1, 1000))
    assert abs(sp.N(tail, 300) / sp.N(tail.doit(), 400, maxn=1000) - 1) < sp.Rational(1, 10**298)
