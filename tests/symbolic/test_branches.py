"""A formula is right wherever it can be evaluated: it gives the direct call's value, or NaN."""

import math
import random
import shutil
import subprocess
from functools import partial

import entries
import numpy as np
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic import N, alpha, rho
from mganalytic.catalogue.entry import SAMPLED


def symbols_at(m, agents, R):
    R = sp.Rational(R)
    at = {"N": agents, "R": R, "rho": R / agents, "alpha": sp.Rational(2**m, agents)}
    return at | {"Delta": agents * sp.sqrt(2 / (sp.pi * R))}


def in_floats(expr, at):
    symbols = sorted(expr.free_symbols, key=str)
    return sp.lambdify(symbols, expr, "math")(*(float(at[x.name]) for x in symbols))


def draw(rng, m):
    """From α = 2 to many agents, and from R = 1 to Δ = 0.1."""
    agents = int(2**m * 10 ** rng.uniform(-0.3, 2.5)) | 1
    return agents, int(10 ** rng.uniform(0, math.log10(60 * agents**2))) | 1


def agreements(call, m, rng, pairs):
    """How often a formula asked for at one point had a value at another, which was right."""
    count = 0
    for _ in range(pairs):
        points = [draw(rng, m), draw(rng, m)]
        results = [call(N=agents, R=R) for agents, R in points]
        if all(x.expr is None for x in results):  # a sampled number has no formula to misuse
            assert all(x.stderr or x.warnings for x in results)
            count += 1
        for result in (x for x in results if x.expr is not None):
            for direct, (_, R) in zip(results, points, strict=True):
                if direct.value == math.inf:  # past its divergence, a formula raises an error
                    continue
                found = in_floats(result.expr, symbols_at(m, direct.parameters["N"], R))
                if direct is result or not math.isnan(found):
                    assert found == pytest.approx(direct.value, rel=1e-9), (result, direct)
                    count += direct is not result
    return count


@entries.every_entry
def test_a_formula_holds_at_other_points_or_is_nan(entry):
    rng, count = random.Random(entries.name(entry)), 0
    slow = entry.regime == "kinetic" or (
        entry.reach.beyond_exact in (SAMPLED, "") and entry.reach.most < 99
    )
    for m in {min(2, entry.reach.exact or 2), 1 if slow else 5}:
        count += agreements(lambda m=m, **at: entries.ask(entry, m, **at), m, rng, 3)
    assert count > 0


@pytest.mark.parametrize("m", [1, 4, 6])
def test_so_does_the_default_of_the_linear_payoff(m):
    def call(**at):
        return mg.variance(m, payoff="linear", **at)

    assert agreements(call, m, random.Random(m), 12) > 0
    for delta in (2.001, 2.9):
        asked = call(N=2**m * 200 + 1, delta=delta)
        for other in (1.9, 2.001, 2.9, 3.1):
            at = {"N": 2**m * 200 + 1, "Delta": other}
            found = in_floats(asked.expr, at | {"rho": 2 * at["N"] / (math.pi * other**2)})
            direct = call(N=2**m * 200 + 1, delta=other)
            assert math.isnan(found) or found == pytest.approx(direct.value)
            assert delta != other or not math.isnan(found)


OFF_BRANCH = [
    (lambda: mg.variance(alpha=1, rho=1), {"alpha": "1/100"}, {"alpha": 2}),
    (lambda: mg.fickle(alpha=1), {"alpha": "1/100"}, {"alpha": 2}),
    (lambda: mg.predictability(alpha=0.1), {"alpha": 1}, {"alpha": "1/5"}),
    (lambda: mg.variance(alpha=0.1, rho=0), {"alpha": 0.1, "rho": 1}, {"alpha": 0.2, "rho": 0}),
    (lambda: mg.variance(2, "crossover"), {"N": 1023, "rho": 10**6}, {"N": 1023, "rho": 1}),
    (lambda: mg.variance(1, "crossover"), {"N": 1023, "rho": 1e-6}, {"N": 1023, "rho": 0.1}),
]


@pytest.mark.filterwarnings("ignore:R must be at least 1")
@pytest.mark.parametrize(("ask", "outside", "inside"), OFF_BRANCH)
def test_every_route_to_a_number_keeps_to_the_branch(ask, outside, inside):
    result = ask()
    direct = partial(getattr(mg, result.quantity), result.m, rho=result.parameters.get("rho"))
    symbols = [getattr(mg, name) for name in inside]
    for at, right in ((outside, math.nan), (inside, direct(**inside).value)):
        at = {name: sp.nsimplify(x) for name, x in at.items()}
        floats = [float(x) for x in at.values()]
        found = [
            result.expr.subs(at),
            result.expr.subs(dict(zip(at, floats, strict=True))),
            sp.lambdify(symbols, result.expr, "mpmath")(*floats),
            sp.lambdify(symbols, result.expr, "numpy")(*np.array([floats]).T)[0],
        ]
        if result.m:  # the mean field has no closed form to print
            read = sp.sympify(result.to_dict()["sympy"]).subs(sp.oo, 9).doit()
            found.append(read.subs(dict(zip(at, floats, strict=True))))
            code = sp.pycode(result.expr)
            found.append(eval(code, {"math": math, **dict(zip(at, floats, strict=True))}))
        assert list(map(float, found)) == pytest.approx([right] * len(found), nan_ok=True)
        if result.quantity == "fickle" and math.isnan(right):  # it has no other branch
            with pytest.raises(mg.LimitError, match="only above"):
                result.evaluate(**at)
        else:
            assert float(result.evaluate(**at)) == pytest.approx(direct(**at).value)


def test_a_formula_with_some_parameters_put_in_keeps_to_it_too():
    result = mg.variance(2, "crossover", N=1023)
    read = sp.parse_expr(result.to_dict()["substituted"], {"rho": rho, "c": mg.c})
    for formula in (sp.sympify(result), result.evaluate(), 4 * result, read):
        assert formula.subs(rho, 10**6) is sp.nan and formula.subs(rho, 1).is_number


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_other_languages_get_the_branch(tmp_path):
    expr = mg.variance(2, "crossover").expr
    assert "Indeterminate" in sp.mathematica_code(expr) and "NaN" in sp.octave_code(expr)
    show = f'printf("%.17g ", {sp.ccode(expr)});'
    main = f'int main() {{ double N = 1023, rho; while (scanf("%lf", &rho) == 1) {show} }}'
    source, program = "#include <math.h>\n#include <stdio.h>\n" + main, tmp_path / "formula"
    subprocess.run(["cc", "-xc", "-", "-o", program, "-lm"], input=source, text=True, check=True)
    found = subprocess.check_output(program, input="1 1e6", text=True).split()
    right = [mg.variance(2, N=1023, rho=1).value, math.nan]
    assert list(map(float, found)) == pytest.approx(right, nan_ok=True)


def test_calculus_works_on_the_branch_and_gives_no_number_off_it():
    expr = mg.variance(2, "crossover").expr.subs(N, 1023)
    values = [mg.variance(2, N=1023, rho=x).value for x in ("0.999999", "1.000001")]
    slope = (values[1] - values[0]) / 2e-6
    assert float(expr.diff(rho).subs(rho, 1)) == pytest.approx(slope, rel=1e-7)
    assert expr.diff(rho).subs(rho, 10**6) is sp.nan
    assert sp.limit(mg.fickle(1, "crossover").expr.subs(N, 101), rho, sp.oo) == sp.Rational(
        31, 1616
    )
    assert isinstance(sp.limit(mg.fickle(1, "crossover").expr.subs(N, 101), rho, 0), sp.Limit)
    assert mg.variance(alpha=1).expr.free_symbols == {alpha}


@pytest.mark.parametrize(("quantity", "edge"), [(mg.wealth, 10), (mg.convergence, 10**4)])
def test_a_law_for_large_diversity_holds_only_there(quantity, edge):
    law, direct = (
        quantity(3, "scaling", samples=2000),
        quantity(3, "scaling", rho=edge, samples=2000),
    )
    assert float(law.expr.subs(rho, edge)) == pytest.approx(direct.value, rel=0.01)
    assert law.expr.subs(rho, edge / 2) is sp.nan
    assert float(law.evaluate(rho=1)) == quantity(3, "scaling", rho=1, samples=2000).value
