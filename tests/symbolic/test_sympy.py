import math
import pickle
import re
import shutil
import subprocess

import mpmath
import numpy as np
import oracle
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic import Delta, N, R, c, rho

FORMULAS = {
    "c": (mg.variance, 1, "multinomial"),
    "p": (mg.fickle, 2, "multinomial"),
    "f": (mg.variance, 1, "scaling"),
    "V": (mg.wealth, 1, "scaling"),
    "tau": (mg.convergence, 1, "scaling"),
}
each_function = pytest.mark.parametrize("name", FORMULAS)


def formula(name):
    """A result that holds this function, with only its diversity free."""
    quantity, m, regime = FORMULAS[name]
    return quantity(m, regime).expr.subs(N, 101)


def variable(name):
    return R if name in "cp" else rho


def expected(name, x):
    return oracle.value(formula(name), {variable(name).name: x}, 0)


def test_limits_at_infinity():
    assert sp.limit(formula("V") / rho, rho, sp.oo) == sp.pi
    assert sp.limit(formula("tau") / sp.sqrt(rho), rho, sp.oo) == 2 + sp.sqrt(2)
    assert sp.limit(c(R + 1) * sp.sqrt(R), R, sp.oo) == sp.sqrt(2 / sp.pi)
    assert sp.Limit(c(R + 1) * sp.sqrt(R), R, sp.oo).doit() == sp.sqrt(2 / sp.pi)


@each_function
def test_limits_are_those_that_the_result_states(name):
    quantity, m, regime = FORMULAS[name]
    for where, law in quantity(m, regime).limits.items():
        law = law.subs(rho, R / N).subs(N, 101) if variable(name) == R else law
        end = sp.oo if where.endswith("oo") else 0
        assert sp.limit(formula(name) / law, variable(name), end).equals(1)


def test_limits_see_exponentially_small_terms():
    f = 2 * sp.pi * rho * formula("f")
    growth = sp.exp(sp.pi**3 * rho)
    assert sp.limit((f - sp.Rational(7, 24)) * growth, rho, sp.oo) == 1 / (2 * sp.pi**2)
    assert sp.limit(f.diff(rho) * growth, rho, sp.oo) == -sp.pi / 2
    excess = (formula("V") - sp.Rational(5, 8)) * sp.exp(1 / (sp.pi * rho))
    assert sp.limit(excess / sp.sqrt(rho), rho, 0) == 4


def test_a_probability_is_zero_on_one_side_of_its_cut_off():
    (p,) = (x for x in formula("p").atoms(sp.Function) if x.args[1] == 3)
    assert sp.limit(p / (R - 1), R, 1, "+") == c(2) / 4
    assert sp.limit(p / (R - 1), R, 1, "-") == 0
    assert float(formula("p").doit().subs(R, 2)) == pytest.approx(float(expected("p", 2)))


@each_function
@pytest.mark.parametrize(("centre", "x"), [(sp.oo, "100000"), (9, "9.001"), (0, "0.0001")])
def test_series_approach_the_value(name, centre, x):
    if centre == 0 and name == "p":
        centre, x = 1, "1.0001"
    series = sp.series(
        formula(name), variable(name), centre, 4 if (name, centre) == ("c", sp.oo) else 3
    )
    found = series.removeO().subs(variable(name), sp.Rational(x))
    assert float(found) == pytest.approx(float(expected(name, x)), rel=1e-9)


@each_function
@pytest.mark.parametrize("x", ["0.02", "2.5", "40", "1e15"])
def test_derivatives_equal_differences(name, x):
    x, symbol = sp.Rational(x), variable(name)
    h = x / 10**9
    before, here, after = (sp.Rational(str(expected(name, str(x + k * h)))) for k in (-1, 0, 1))
    for order, difference in enumerate([(after - before) / 2, after - 2 * here + before], 1):
        derivative = formula(name).diff(symbol, order)
        assert not derivative.has(sp.Derivative)
        scaled = float(derivative.subs(symbol, x) * x**order / here)
        assert scaled == pytest.approx(float(difference * 10 ** (9 * order) / here), 1e-9, 1e-11)


def test_nsolve():
    root = sp.nsolve(formula("f") - sp.Rational(1, 10), rho, 0.5)
    assert float(root) == pytest.approx(0.464201962600898, rel=1e-14)


@each_function
def test_lambdify_answers_in_kind(name):
    def function(module):
        return sp.lambdify(variable(name), formula(name), module)

    right = expected(name, 7)
    assert function("math")(7) == pytest.approx(float(right), rel=1e-14)
    assert function("sympy")(sp.Integer(7)).evalf() == pytest.approx(float(right), rel=1e-14)
    values = function("numpy")(np.array([[7, np.nan]]))
    assert values[0, 0] == pytest.approx(float(right), rel=1e-14) and np.isnan(values[0, 1])
    with mpmath.workdps(40):
        for seven in (7, mpmath.mpf(7)):
            assert abs(function("mpmath")(seven) / mpmath.mpf(str(right)) - 1) < 1e-38


def test_nan_and_infinity():
    assert (c(sp.nan), c(math.nan), c(sp.oo), c(math.inf)) == (sp.nan, sp.nan, 0, 0)
    ends = {name: formula(name).subs(variable(name), sp.oo) for name in FORMULAS}
    assert ends == {"c": 0, "p": 0, "f": 0, "V": sp.oo, "tau": sp.oo}
    assert formula("V").subs(rho, 0) == sp.Rational(5, 8)


@each_function
@pytest.mark.parametrize("x", [-9, -math.inf, 1j])
def test_negative_and_complex_arguments_are_refused(name, x):
    with pytest.raises(mg.InputError, match="not negative"):
        formula(name).subs(variable(name), x)
    with pytest.raises(mg.InputError, match="not negative"):
        sp.lambdify(variable(name), formula(name), "math")(x)


def test_subs_finds_a_symbol_by_its_name():
    kinetic = mg.variance(1, "kinetic").expr
    for key in (str, sp.Symbol, lambda name: sp.Symbol(name, positive=True)):
        assert kinetic.subs({key("N"): 1023, key("Delta"): 1}) == sp.Rational(25, 26784)
    assert kinetic.subs(sp.Dummy("N"), 3) == kinetic
    assert sp.Symbol("N", positive=True) in {N} and sp.Symbol("N") != N
    assert formula("V").subs("rho", 0.5).is_Float


@each_function
def test_an_unfolded_formula_keeps_its_value(name):
    for x in ("1/100000", "1/5", "3000") if variable(name) == rho else ("5",):
        found = formula(name).doit().subs(variable(name).name, sp.Rational(x)).evalf(20)
        assert abs(found / sp.Rational(str(expected(name, x))) - 1) < 1e-18


@pytest.mark.parametrize("quantity", [mg.variance, mg.fickle, mg.wealth, mg.convergence])
@pytest.mark.parametrize("regime", ["multinomial", "scaling", "kinetic", "crossover", "waiting"])
def test_the_json_has_a_formula_that_sympify_reads(quantity, regime):
    result = quantity(1, regime, N=15, R=3)
    read = sp.sympify(result.to_dict()["sympy"])
    at = {"N": 15, "R": 3, "rho": sp.Rational(1, 5), "Delta": 15 * sp.sqrt(2 / (3 * sp.pi))}
    value = read.subs(at).subs(sp.oo, 7).doit()
    assert float(value) == pytest.approx(result.value, rel=1e-12)


@pytest.mark.parametrize("bias", ["gaussian", "uniform"])
@pytest.mark.parametrize("regime", ["scaling", "crossover"])
def test_the_json_spells_out_a_function_inside_another(bias, regime):
    result = mg.variance(1, regime, N=1023, R=2047, bias=bias)
    read = sp.sympify(result.to_dict()["sympy"]).subs(sp.oo, 3)
    assert not read.atoms(sp.core.function.AppliedUndef)
    assert float(read.subs({"N": 1023, "R": 2047}).doit()) == pytest.approx(result.value, rel=1e-12)


def test_the_json_is_right_between_odd_values_of_R():
    result = mg.fickle(2, "crossover", N=1023, R=2)
    data, at = result.to_dict(), {"N": 1023, "R": 2}
    assert float(sp.sympify(data["sympy"]).subs(at)) == pytest.approx(result.value, rel=1e-12)
    assert float(sp.parse_expr(data["expression"], at)) == pytest.approx(result.value, rel=1e-12)
    result = mg.fickle(2, "crossover", N=1023, rho="1/300")
    exact = sp.parse_expr(result.to_dict()["exact"], {"c": c})
    assert float(exact) == pytest.approx(result.value, rel=1e-12)


@pytest.mark.parametrize("quantity", [mg.variance, mg.fickle])
@pytest.mark.parametrize(("option", "symbol"), [("R", R), ("rho", rho), ("delta", Delta)])
def test_the_crossover_has_N_and_one_diversity(quantity, option, symbol):
    assert quantity(1, "crossover").expr.free_symbols == {N, rho}
    partial = quantity(1, "crossover", N=1023)
    assert sp.sympify(partial).free_symbols == partial.evaluate().free_symbols == {rho}
    result = quantity(1, N=1023, **{option: 7})
    assert result.expr.free_symbols == {N, symbol}
    assert float(result.expr.subs(result.parameters)) == pytest.approx(result.value, rel=1e-13)
    assert "Δ²" in quantity(1, N=1023, **{option: 7}, explain=True).render()


def test_a_result_is_a_formula_to_sympy():
    result = mg.variance(1, "kinetic")
    assert sp.sympify(result) == result.expr and sp.latex(result) == sp.latex(result.expr)
    assert sp.sympify(mg.variance(1, "kinetic", N=1023, delta=1)) == sp.Rational(25, 26784)
    assert sp.latex(result) in sp.latex(mg.variance(1))
    steps = mg.steps((1, 0))
    assert sp.sympify(steps)[0, 0] == c(R + 1) and "c_{R + 1}" in sp.latex(steps)
    read = sp.sympify(steps.to_dict()["position"][0]["sympy"])
    assert read.subs("R", 3) == c(4)


@each_function
def test_formulas_survive_pickling(name):
    for expr in (formula(name), formula(name).diff(variable(name)), formula(name).doit()):
        assert sp.expand(pickle.loads(pickle.dumps(expr)) - expr) == 0


POINTS = ["1e-9", "0.04", "0.06", "2.5", "4.9", "5.1", "96.5", "101", "1e15"]


@each_function
def test_python_code_stands_alone(name):
    code = sp.pycode(formula(name))
    for x in POINTS:
        found = eval(code, {"math": math, variable(name).name: float(x)})
        assert found == pytest.approx(float(expected(name, x)), rel=1e-14)


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_c_code_stands_alone(tmp_path):
    calls = "".join(f'printf("%.17g\\n", {sp.ccode(formula(name))});' for name in FORMULAS)
    main = 'int main() { double R, rho; while (scanf("%lf", &R) == 1) { rho = R; CALLS } }'
    source = "#include <math.h>\n#include <stdio.h>\n" + main.replace("CALLS", calls)
    program = tmp_path / "formulas"
    subprocess.run(["cc", "-xc", "-", "-o", program, "-lm"], input=source, text=True, check=True)
    found = subprocess.check_output(program, input=" ".join(POINTS), text=True).split()
    right = [float(expected(name, x)) for x in POINTS for name in FORMULAS]
    assert list(map(float, found)) == pytest.approx(right, rel=1e-14, abs=0)


@each_function
@pytest.mark.parametrize("printer", [sp.mathematica_code, sp.julia_code, sp.octave_code])
def test_other_languages_get_no_undefined_function(name, printer):
    calls = set(re.findall(r"(\w+)[(\[]", printer(formula(name)).lower()))
    assert calls and calls <= {"gamma", "sqrt", "exp", "erfc", "min", "max", "sum"}


def test_a_function_without_a_closed_form_refuses_what_it_cannot_do():
    result = mg.variance(5, "mean-field")
    assert result.to_dict()["sympy"] is None and "0.3374" in sp.latex(mg.critical())
    with pytest.raises(NotImplementedError, match="no known expansion"):
        sp.limit(result.expr, N, sp.oo)
    with pytest.raises(mg.InputError, match="takes finite numbers"):
        result.expr.subs(rho, sp.oo)


def test_what_cannot_be_printed_is_refused():
    with pytest.raises(NotImplementedError, match="use lambdify"):
        sp.ccode(formula("tau").diff(rho))
