"""What SymPy is told about c, p, f, V and τ: values at the ends, expansions, and how they print."""

import math
import pickle

import mpmath
import pytest
import sympy as sp

from mganalytic.errors import InputError
from mganalytic.render.formula import inline
from mganalytic.symbolic import binomials, gaussian_sums, unfolding
from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.gaussian_sums import n
from mganalytic.symbolic.symbols import N, R, alpha, rho
from mganalytic.theory.mean_field.functions import mean_field
from mganalytic.theory.scaling import f
from mganalytic.theory.transient.mean_time_at_m1 import tau
from mganalytic.theory.transient.wealth import V

x = sp.Symbol("x", positive=True)


def direct_f(diversity):
    """Eq. (34) at D = 2."""
    waves = (sp.exp(-(sp.pi**3) * k**2 * diversity) / (sp.pi * k) ** 2 for k in range(1, 30))
    return sp.Rational(7, 24) + sp.Add(*waves) / 2


@pytest.mark.parametrize(
    ("call", "text", "latex"),
    [
        (c(R + 1), "c(R + 1)", "c_{R + 1}"),
        (p(R, 3), "p(3)", "p_{3}"),
        (f(rho, 4), "f(ρ)", r"f\left(\rho\right)"),
        (tau(rho), "tau(ρ)", r"\bar\tau\left(\rho\right)"),
        (mean_field(alpha, rho), "M(α, ρ)", r"M\left(\alpha, \rho\right)"),
    ],
)
def test_each_function_shows_as_the_papers_symbol(call, text, latex):
    assert (inline(call), sp.latex(call), sp.latex(call**2)) == (text, latex, latex + "^{2}")


def test_a_derivative_shows_the_place_of_each_variable():
    shown = r"\partial_{1}\partial_{2}\partial_{2} M\left(\alpha, \rho\right)"
    rate = mean_field(alpha, rho).diff(alpha, rho, rho)
    assert (sp.latex(rate), sp.latex(rate**2)) == (shown, rf"\left({shown}\right)^{{2}}")
    assert pickle.loads(pickle.dumps(rate)) == rate
    assert rate.doit() == rate


def test_signs_are_known():
    assert all(call.is_positive for call in (c(R), f(rho, 2), V(rho), tau(rho), N, R, rho, alpha))
    assert p(R, 3).is_nonnegative and n.is_integer and n.is_positive
    assert sp.Symbol("rho", positive=True) == rho == sp.Symbol("rho", positive=True)


def test_values_at_the_ends_and_past_them():
    assert (f(0, 2), f(sp.oo, 2)) == (sp.Rational(3, 8), sp.Rational(7, 24))
    assert (V(0), V(sp.oo), c(sp.oo), p(sp.oo, -1)) == (sp.Rational(1, 4), sp.oo, 0, 0)
    assert f(sp.nan, 2) is f(1, sp.nan) is sp.nan
    for call in (lambda: V(-1), lambda: f(1, -2), lambda: c(sp.I), lambda: p(1, sp.I)):
        with pytest.raises(InputError, match="not negative"):
            call()
    with pytest.raises(NotImplementedError, match="expansion at 0"):
        mean_field.asymptote(x, False, 1)
    with pytest.raises(NotImplementedError, match="expansion at ∞"):
        mean_field.asymptote(x, True, 1)
    assert mean_field(0, 1).func is mean_field
    as_float = sp.lambdify(rho, V(rho), "math")
    assert (as_float(0), as_float(math.inf)) == (0.25, math.inf)
    with pytest.raises(InputError, match="not negative"):
        as_float(-0.5)


def test_only_a_whole_R_of_the_right_parity_gives_a_fraction():
    for bias, omega in [(3, 0), (4, 1), (sp.Rational(7, 2), sp.Rational(3, 2)), (3, sp.S.Half)]:
        assert p(bias, omega).func is p
    assert float(c(1)) == pytest.approx(2 / math.pi)
    unfolded = binomials.unfold(p(R, 3) * c(R))
    assert unfolded.has(c, sp.binomial) and not unfolded.has(p, sp.Max)
    assert c(R) in unfolded.args


def test_a_float_argument_keeps_its_precision():
    precise = f(sp.Float("0.25", 40), sp.Float(2))
    assert abs(precise / direct_f(sp.Rational(1, 4)).evalf(50) - 1) < 1e-38
    assert f(0.25, x).func is f and f(x, 2).evalf().func is f
    with mpmath.workdps(30):
        found = sp.lambdify((rho, N), f(rho, N), "mpmath")(0.25, 2)
        assert abs(sp.Float(found, 40) / precise - 1) < 1e-30


def test_a_tiny_derivative_keeps_its_digits():
    for diversity in (sp.Rational(1, 3), 10**6 + sp.Rational(1, 3)):
        expected = direct_f(rho).diff(rho).subs(rho, diversity).evalf(40)
        assert abs(f(rho, 2).diff(rho).subs(rho, diversity).evalf(30) / expected - 1) < 1e-29
    assert c(R).diff(R).doit().has(sp.polygamma)


@pytest.mark.parametrize("order", [1, 2])
def test_the_slopes_of_tau_are_those_of_its_expansion(order):
    expected = tau.asymptote(rho, True, 3).diff(rho, order)
    assert float(tau(rho).diff(rho, order).subs(rho, 900)) == pytest.approx(
        float(expected.subs(rho, 900)), rel=1e-9
    )
    series = tau(1 / x).diff(x, order).nseries(x, n=1).removeO()
    exact = tau.asymptote(rho, True, 4).subs(rho, 1 / x).diff(x, order).nseries(x, n=1).removeO()
    assert sp.expand(series - exact) == 0


@pytest.mark.parametrize("diversity", [0.04, 0.06, 4.9, 5.1, 1e6])
def test_the_finite_formulas_hold_on_both_sides_of_their_switch(diversity):
    for call in (tau(rho), V(rho)):
        found = sp.lambdify(rho, call.for_doubles(rho), "math", docstring_limit=0)(diversity)
        assert found == pytest.approx(float(call.subs(rho, diversity)), rel=1e-13)


def test_expansions_go_to_the_order_asked_at_any_speed():
    stirling = 1 - x / 4 + x**2 / 32 + 5 * x**3 / 128
    for speed in (sp.S.Half, 2):
        found = (c(x**-speed) / sp.sqrt(2 * x**speed / sp.pi)).nseries(x, n=4 * speed - speed / 2)
        assert sp.expand(found.removeO() - stirling.subs(x, x**speed)).subs(x, 1) == 0
    third = V(1 + sp.sqrt(x)).nseries(x, n=2).removeO().coeff(x ** sp.Rational(3, 2))
    assert third == V(rho).diff(rho, 3).subs(rho, 1) / 6
    both = f(1 + x, 2 + x**2).nseries(x, n=2).removeO()
    assert both.coeff(x) == f(rho, 2).diff(rho).subs(rho, 1)
    assert len(sp.Add.make_args(tau.asymptote(rho, True, 4))) > 8


def test_leading_terms():
    assert c(1 / x).as_leading_term(x) == sp.sqrt(2 * x / sp.pi)
    assert (V(x).as_leading_term(x), V(1 + x).as_leading_term(x)) == (sp.Rational(1, 4), V(1))
    assert V(1 / x).as_leading_term(x) == sp.pi / (2 * x)
    assert c(x).nseries(x, n=2).removeO().subs(x, 1).evalf() == pytest.approx(1 - math.log(2))
    assert p(x, 1).nseries(x, n=1).removeO().evalf() == pytest.approx(2 / math.pi)
    assert p(x, -3).nseries(x, n=2) == 0
    for call in (f(x, 1 / x), V(sp.log(x) ** 2 / x)):
        with pytest.raises(NotImplementedError, match="no known expansion"):
            call.nseries(x, n=2)
    with pytest.raises(InputError, match="not negative"):
        V(sp.Symbol("y", real=True)).nseries(sp.Symbol("y", real=True), n=1, cdir=-1)


def test_a_limit_sees_the_third_wave():
    two_waves = sp.Add(*sorted(direct_f(x).args, key=lambda term: -term.subs(x, 1))[:3])
    growth = sp.exp(9 * sp.pi**3 * x)
    assert sp.limit((f(x, 2) - two_waves) * growth, x, sp.oo) == 1 / (18 * sp.pi**2)
    assert tau.exponentials(True, x) is None and tau.exponentials(False, x) is not None


@pytest.mark.parametrize("diversity", ["1/50", "1/8", "1/2", "3"])
def test_an_unfolded_sum_keeps_its_digits(diversity):
    (whole,) = f(rho, 2).doit().atoms(sp.Sum)
    found = whole.subs(rho, sp.Rational(diversity)).evalf(20)
    expected = 2 * (direct_f(sp.Rational(diversity)) - sp.Rational(7, 24))
    assert abs(found / expected.evalf(30) - 1) < 1e-19
    assert whole.doit() == whole == whole.subs(n, 3)
    assert gaussian_sums.Sum(n * rho, (n, 1, 3)).doit() == 6 * rho


@pytest.mark.parametrize(("power", "sign"), [(-1, -1), (1, -1), (2, 1)])
def test_from_the_left_only_odd_powers_change_sign(power, sign):
    assert unfolding.from_side(sp.S.One, sp.Integer(power), -1) == sign


def test_the_rest_of_a_sum_is_as_large_as_its_first_term():
    rest = unfolding._Onward(1 / x)
    assert rest.is_positive and rest.nseries(x, n=2) == 1 + sp.Order(x)


def test_an_argument_that_vanishes_like_a_root_is_small():
    assert f(sp.sqrt(x), 2).as_leading_term(x) == f(0, 2)


@pytest.mark.parametrize("expr", [f(-sp.log(x), 2), f(rho, 2).diff(rho).subs(rho, 1 / x)])
def test_a_leading_term_that_is_no_power_is_refused(expr):
    with pytest.raises(NotImplementedError):
        expr.as_leading_term(x)


@pytest.mark.parametrize(("at", "order"), [(sp.Rational(1, 10**40), 1), (10**30, 5)])
def test_numerical_derivatives_keep_their_digits_at_extreme_arguments(at, order):
    with mpmath.workdps(100 + 30 * order):
        exact = mpmath.diff(lambda y: mpmath.binomial(y, y / 2) / 2**y, mpmath.mpf(1) * at, order)
    assert float(c.rate(at, order)) == pytest.approx(float(exact), rel=1e-14, abs=0)


def test_the_derivative_of_a_scaled_argument_unfolds():
    folded = c(2 * R).diff(R)
    unfolded = folded.doit()
    assert not unfolded.has(c.rate)
    assert float(unfolded.subs(R, 3)) == pytest.approx(float(folded.subs(R, 3)), rel=1e-13)


def test_a_float_beside_a_symbol_waits_for_its_value():
    assert p(5.0, x).subs(x, 1) == pytest.approx(10 / 32)


def test_one_argument_from_mpmath_gives_an_answer_in_mpmath():
    assert isinstance(p._imp_(mpmath.mpf(5.5), 1), mpmath.mpf)


def test_a_derivative_at_a_number_is_printed_as_one_of_the_function():
    assert sp.latex(c.rate(4, 1)) == r"\partial_{1} c_{4}"


def test_an_exponentially_small_derivative_keeps_its_digits():
    slope = f.rate(10**15, 2, 1, 0)
    assert abs(slope.evalf(15) / slope.evalf(60) - 1) < 1e-14
