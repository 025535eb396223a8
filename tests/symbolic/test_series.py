"""The series behind f, V, τ, c and p, against direct sums and quadrature."""

import math
from itertools import product
from types import SimpleNamespace

import mpmath
import numpy as np
import pytest
import sympy as sp

from mganalytic.game.walk import settle
from mganalytic.symbolic import binomials
from mganalytic.symbolic.arithmetic import fraction, working
from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.symbols import R, cell_symbols, rho
from mganalytic.theory import scaling, starting_position
from mganalytic.theory.starting_position import FRACTION, X
from mganalytic.theory.transient import time_at_m1, wealth
from mganalytic.theory.transient.mean_time_at_m1 import tau

NODES, WEIGHTS = np.polynomial.legendre.leggauss(30)


def gaussian_mean(function, diversity):
    """Of function(X, frac X), by Gauss's rule in each cell."""
    u = (NODES + 1) / 2
    x = np.arange(-40, 40)[:, None] + u
    return np.average(
        function(x, u) + 0 * x, weights=WEIGHTS * np.exp(-(x**2) / (np.pi * diversity))
    )


def time_over_cells(diversity):
    width = math.sqrt(math.pi * diversity)
    reach = int(6 * width) + 1
    x = np.arange(-reach, reach)
    chances = np.diff([math.erf(edge / width) / 2 for edge in range(-reach, reach + 1)])
    times = sp.lambdify(cell_symbols(2), time_at_m1.piecewise_time())(*np.meshgrid(x, x))
    return chances @ times @ chances


@pytest.mark.parametrize("expand", [starting_position.over_waves, starting_position.over_cells])
@pytest.mark.parametrize("polynomial", [X * FRACTION**2 + FRACTION, X**4 + X**3 * FRACTION])
def test_both_series_give_the_mean_of_any_polynomial(expand, polynomial):
    head, term, factor = (
        sp.lambdify((rho, starting_position.n), x, "math") for x in expand(polynomial)
    )
    found = head(0.15, 0) + factor(0.15, 0) * sum(term(0.15, n) for n in range(1, 7))
    assert found == pytest.approx(gaussian_mean(sp.lambdify((X, FRACTION), polynomial), 0.15))


@pytest.mark.parametrize("diversity", [0.04, 0.06, 3])
def test_f_and_V_are_their_defining_means(diversity):
    square = gaussian_mean(lambda _, u: (u - 0.5) ** 2, diversity)
    assert float(scaling.f(diversity, 8)) == pytest.approx(1 / 4 + 7 / 8 * square, rel=1e-13)
    spread = gaussian_mean(lambda x, u: (x - u + 0.5) ** 2, diversity)
    assert float(wealth.V(diversity)) == pytest.approx(spread, rel=1e-13)


def test_the_scaling_results_at_m3_have_eight_states():
    found = scaling.variance(3)
    assert found.expr == scaling.f(rho, 8) / (2 * sp.pi * rho)
    for end, square in [("rho -> 0", sp.Rational(1, 4)), ("rho -> oo", sp.Rational(1, 12))]:
        assert found.limits[end] * 2 * sp.pi * rho == sp.Rational(1, 4) + square * 7 / 8
    assert wealth.scaling(3).expr.coeff(wealth.V(rho)) == 8
    assert wealth.scaling(2).limits["rho -> 0"] == wealth.multinomial(2).expr


def test_each_infimum_is_the_value_at_the_lower_end():
    for call, end in [(scaling.f(1, 4), 1e9), (wealth.V(1), 1e-9), (tau(1), 1e-9)]:
        assert float(call.infimum()) == pytest.approx(call.func(end, *call.args[1:]))


def test_the_pieces_give_the_walks_time_beyond_their_window():
    time = sp.lambdify(cell_symbols(2), time_at_m1.piecewise_time(), "math")
    for start in product([-30, -11, -3, -2, -1, 0, 1, 2, 10, 29], repeat=2):
        assert time(*start) == settle(start, 0).time


@pytest.mark.parametrize("diversity", [0.3, 4.9, 30])
def test_tau_is_the_mean_over_cells_by_either_series(diversity):
    expected = time_over_cells(diversity)
    assert float(tau(diversity)) == pytest.approx(expected, rel=1e-13)
    if diversity > 5:
        assert float(tau.asymptote(rho, True, 4).subs(rho, diversity)) == pytest.approx(expected)


@pytest.mark.parametrize("omega", [0, 1, -2, 5])
def test_every_form_of_p_is_the_binomial(omega):
    bias = 400 + abs(omega)
    expected = math.comb(bias, (bias - omega) // 2) / 2**bias
    w = sp.Integer(omega)
    forms = [p(R, w), p.spelled(R, w), p.portable(R, w), p.for_doubles(R, w)]
    forms += [
        binomials.from_neighbour(p(R, w)),
        p.asymptote(R, True, 8, w),
        binomials.unfold(p(R, w)),
    ]
    forms += [binomials.standalone(p(R, w), odd_R) for odd_R in (True, False)]
    for form, at in product(forms, (bias, float(bias))):
        assert float(form.subs(R, at)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("omega", [5, -5, 19])
def test_p_vanishes_past_its_cut_off_and_not_before(omega):
    w, edge = sp.Integer(omega), abs(omega) - 2
    forms = [p(R, w), p.portable(R, w), binomials.standalone(p(R, w), False)]
    if omega > 0:
        forms += [p.spelled(R, w), binomials.unfold(p(R, w), odd_R=False)]
    for form in forms:
        assert [form.subs(R, edge - short) for short in (0, sp.S.Half, 1, 2)] == [0] * 4
        expected = mpmath.binomial(edge + 0.5, -0.75) / 2 ** (edge + 0.5)
        assert float(form.subs(R, edge + sp.S.Half)) == pytest.approx(float(expected))
    with working(53) as ctx:
        assert [p.numeric(ctx, ctx.mpf(edge - short), omega) for short in (0, 0.5)] == [0, 0]


@pytest.mark.parametrize("n", [0, 6, 98, 100, 3000])
def test_every_form_of_c_is_the_central_binomial(n):
    forms = [c(R), c.spelled(R), c.portable(R), c.for_doubles(R)]
    for form in [*forms, binomials.from_neighbour(c(R + 4)).subs(R, R - 4)] if n > 4 else forms:
        assert float(form.subs(R, n)) == pytest.approx(math.comb(n, n // 2) / 2**n, rel=1e-14)


def test_a_precision_is_lent_and_given_back():
    with working(200) as ctx:
        with working(20):
            rough = fraction(ctx.mpf(1) / 3)
        assert 2**-23 < abs(3 * rough - 1) < 2**-19
        assert abs(3 * fraction(ctx.mpf(1) / 3) - 1) < 2**-199


def test_the_pieces_are_written_in_their_simplest_form():
    x0, x1 = cell_symbols(2)
    assert [set(sp.And.make_args(where)) for _, where in time_at_m1.piecewise_time().args] == [
        {sp.Eq(x1, -1), x0 >= 0},
        {x1 >= 0, x0 + x1 >= -1},
        {x0 >= -1, x1 <= -2},
        {sp.true},
    ]
    (waves,) = scaling.f(rho, 2).doit().atoms(sp.Sum)
    assert (
        waves.function
        == sp.exp(-(sp.pi**3) * starting_position.n**2 * rho) / (sp.pi * starting_position.n) ** 2
    )


def test_times_that_are_not_piecewise_affine_are_refused(monkeypatch):
    def bent(start, state):
        arrival = settle(start, state)
        return SimpleNamespace(entry=arrival.entry, time=arrival.time + (start == (7, 7)))

    monkeypatch.setattr(time_at_m1, "settle", bent)
    with pytest.raises(ArithmeticError, match=r"\(7, 7\)"):
        time_at_m1.pieces.__wrapped__()


def test_weights_that_do_not_repeat_are_refused(monkeypatch):
    monkeypatch.setattr(time_at_m1, "_weight", lambda j, k: int((j, k) in [(0, 1), (5, 12)]))
    with pytest.raises(ArithmeticError, match="do not repeat"):
        time_at_m1.tail_weights.__wrapped__()


@pytest.mark.parametrize("omega", [1, 3, -3])
def test_an_unfolded_p_folds_back_into_itself(omega):
    unfolded = binomials.unfold(p(R, omega), odd_R=False)
    assert unfolded.rewrite("tractable").subs(R, 5) == p(5, omega)


def test_p_of_a_bias_that_is_not_whole_is_not_written_in_c():
    half = sp.S.Half
    assert p.portable(R, half).subs(R, 5).evalf() == pytest.approx(float(p(5, half)))


@pytest.mark.parametrize(("bits", "diversity"), [(53, 1.3), (53, 5.2), (130, 22), (300, 12)])
def test_tau_takes_its_expansion_only_where_that_gives_every_bit(bits, diversity):
    ctx, wide = mpmath.MPContext(), mpmath.MPContext()
    ctx.prec, wide.prec = bits, bits + 20
    exact = super(tau, tau).numeric_rate(wide, (wide.mpf(diversity),), [0])
    found = wide.mpf(tau.numeric_rate(ctx, (ctx.mpf(diversity),), [0]))
    assert abs(found / exact - 1) < 2.0 ** (6 - bits)


@pytest.mark.parametrize("scale", [-1, 1 + rho])
def test_an_unfolded_sum_keeps_its_value_however_its_term_is_written(scale):
    (waves,) = scaling.f(rho, 2).doit().atoms(sp.Sum)
    rewritten = waves.func(sp.expand(scale * waves.function), *waves.limits)
    at = {rho: sp.Rational(1, 100)}
    terms = [(scale * waves.function).subs(at).subs(starting_position.n, k) for k in range(1, 20)]
    assert float(rewritten.subs(at)) == pytest.approx(float(sum(terms)), rel=1e-13)
    folded = rewritten.diff(rho).subs(at)
    assert float(folded) == pytest.approx(float((scale * waves).diff(rho).subs(at)), rel=1e-13)
