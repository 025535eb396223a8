from itertools import product
from math import erf, pi, sqrt

import mpmath
import naive
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, strategies as st

import mganalytic as mg
from mganalytic.game.parameters import Sampling
from mganalytic.game.walk import settle
from mganalytic.symbolic.gaussian_sums import n
from mganalytic.symbolic.symbols import cell_symbols
from mganalytic.theory.scaling import f
from mganalytic.theory.starting_position import (
    CELL,
    FRACTION,
    X,
    over_cells as cell_series,
    over_waves,
)
from mganalytic.theory.transient import convergence, flow_balance, wealth
from mganalytic.theory.transient.flow_balance import large_rho_law
from mganalytic.theory.transient.mean_time_at_m1 import tau

huge = st.integers(-(10**12), 10**12) | st.integers(-5, 5)


def over_cells(value, D, rho, reach):
    """The mean of value(time, cycle) over Gaussian cells and all initial states."""
    width = sqrt(pi * rho)
    chance = {x: (erf((x + 1) / width) - erf(x / width)) / 2 for x in range(-reach, reach)}
    return sum(
        np.prod([chance[x] for x in cells]) * float(value(*naive.walk(cells, state))) / D
        for cells in product(chance, repeat=D)
        for state in range(D)
    )


@pytest.mark.parametrize("rho", ["1/1000", "1/10", "101/1000", "3"])
def test_f_equals_quadrature_to_forty_digits(rho):
    rho = sp.Rational(rho)
    with mpmath.workdps(50):
        width = mpmath.sqrt(mpmath.pi * rho / 2)
        cells = range(-int(16 * width) - 2, int(16 * width) + 2)
        density = lambda u: sum(mpmath.npdf(u + r, 0, width) for r in cells)  # noqa: E731
        second = mpmath.quad(lambda u: density(u) * u**2, [0, 0.1, 0.5, 0.9, 1])
        assert abs(f(rho, 8).evalf(45) - (second * 7 / 8 + mpmath.mpf(1) / 32)) < 1e-40


def test_f_reaches_its_limits_at_the_ends_of_its_range():
    tiny = sp.Rational(1, 10**12)
    expected = sp.Rational(3, 8) - sp.sqrt(tiny) / 2 + sp.pi * tiny / 4
    assert abs(f(tiny, 2).evalf(200) - expected.evalf(200)) < 1e-195
    assert abs(f(10**12, 2).evalf(200) - sp.Rational(7, 24)) < 1e-195


@pytest.mark.parametrize("quantity", ["variance", "wealth", "convergence"])
def test_unfolded_formula_has_the_same_value(quantity):
    result = getattr(mg, quantity)(1, "scaling", rho="1/5")
    unfolded = sp.parse_expr(result.to_dict()["expression"], {"rho": sp.Rational(1, 5)})
    cut = unfolded.xreplace({sp.oo: sp.Integer(6), -sp.oo: sp.Integer(-6)})
    assert float(cut.doit()) == pytest.approx(result.value, rel=1e-12)


@given(huge, huge)
def test_piecewise_time_holds_far_from_the_origin(x0, x1):
    at = dict(zip(cell_symbols(2), map(sp.Integer, (x0, x1)), strict=True))
    assert mg.convergence(1, "scaling").by_cell.xreplace(at) == settle((x0, x1), 0).time


@given(st.lists(st.integers(-9, 9), min_size=4, max_size=4), st.integers(0, 3))
def test_values_from_a_cell_equal_the_literal_walk(cells, state):
    time, cycle = naive.walk(cells, state)
    assert mg.convergence(2, cell=cells, mu=state).exact == time
    assert mg.wealth(2, cell=cells, mu=state).exact == naive.wealth(cycle)


@pytest.mark.parametrize("rho", [0.01, 0.09, 0.3, 2])
def test_gaussian_averages_equal_the_sum_over_cells(rho):
    time = over_cells(lambda time, _: time, 2, rho, 14)
    spread = over_cells(lambda _, cycle: naive.wealth(cycle), 2, rho, 14)
    assert mg.convergence(1, "scaling", rho=rho).value == pytest.approx(time, rel=1e-10)
    assert mg.wealth(1, "scaling", rho=rho).value == pytest.approx(spread, rel=1e-10)


def test_wealth_at_m2_equals_the_sum_over_cells():
    spread = over_cells(lambda _, cycle: naive.wealth(cycle), 4, 0.15, 3)
    assert mg.wealth(2, "scaling", rho=0.15).value == pytest.approx(spread, rel=1e-7)


@pytest.mark.parametrize(("rho", "digits"), [(6, 5), (12, 17), (70, 50)])
def test_expanded_time_equals_the_direct_sum(rho, digits):
    head, term, _ = (part.subs(mg.rho, rho) for part in tau.series_at(True))
    with mpmath.workdps(digits + 10):
        direct = mpmath.fsum(map(sp.lambdify(n, term, "mpmath"), range(1, 4 * rho + 20)))
        direct += head.evalf(digits + 10)
        assert abs(tau(rho).evalf(digits + 3) / direct - 1) < 10**-digits


def test_the_expansion_starts_with_the_continuum_law():
    assert sp.limit(tau(mg.rho) / large_rho_law(), mg.rho, sp.oo).equals(1)


@pytest.mark.parametrize("polynomial", [CELL, CELL**4, X * FRACTION**2, FRACTION**3 + X**2])
def test_both_series_of_a_gaussian_mean_equal_quadrature(polynomial):
    value = sp.lambdify((X, FRACTION), polynomial)
    nodes, weights = np.polynomial.legendre.leggauss(20)
    u, cells = (nodes + 1) / 2, np.arange(-6, 6)[:, None]
    density = np.exp(-((cells + u) ** 2) / (0.1 * pi)) / sqrt(0.1 * pi * pi)
    expected = (value(cells + u, u) * density * weights / 2).sum()
    for head, term, _ in (cell_series(polynomial), over_waves(polynomial)):
        total = head + sum(term.subs(n, k) for k in range(1, 6))
        assert float(total.subs(mg.rho, 0.1)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_flow_balance_gives_the_time_from_far_away(m):
    cells = np.random.default_rng(m).integers(-(10**9), 10**9, 2**m)
    exact = settle(tuple(cells.tolist()), 0).time
    assert abs(flow_balance.continuum_time(cells.astype(float)) - exact) < 6 * m * 2**m


@pytest.mark.parametrize("rho", [0.2, 30, 1e10])
def test_sampled_averages_agree_with_the_exact_ones(rho):
    sampling, at = Sampling(40000, 1), {mg.rho: sp.Rational(rho)}
    for sampled, exact in [
        (convergence.sampled_scaling(1, rho, sampling), convergence.scaling(1)),
        (wealth.sampled_scaling(2, rho, sampling), wealth.scaling(2)),
    ]:
        assert abs(float((sampled.expr - exact.expr).subs(at))) < 4 * sampled.error


def test_kinetic_transients_are_the_scaling_ones_and_say_why():
    for quantity in (mg.convergence, mg.wealth):
        assert quantity(1, "kinetic").expr == quantity(1, "scaling").expr
        assert any("not the transient" in note for note in quantity(1, "kinetic").notes)
