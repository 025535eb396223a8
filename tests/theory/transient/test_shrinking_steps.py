"""The shrinking step of Sec. IX, against Eq. (23) itself."""

import json
from math import inf, pi

import numpy as np
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.inputs.limits import MAX_DIGITS
from mganalytic.symbolic.symbols import STEP, R, alpha
from mganalytic.theory.transient import shrinking_steps
from mganalytic.theory.transient.shrinking_steps import K


@pytest.mark.parametrize("bias", [1, 101, 10001])
def test_the_step_is_that_of_the_whole_integral_of_eq_23(bias):
    k = np.random.default_rng(1).integers(-12, 13, 128)
    k[0] = 7
    theta = 2 * pi * (np.arange(2**15) + 0.5) / 2**15
    own = np.sin(7 * theta) * np.cos(7 * theta) / np.sin(theta)
    others = np.prod(np.cos(np.outer(k[1:], theta)) ** 2, axis=0)
    step = np.mean(np.cos(theta) ** bias * own * others) / 7
    derived = shrinking_steps.step_squared_at_payoffs().subs({R: bias, K: int(k @ k)})
    assert step**2 == pytest.approx(float(derived), rel=0.01)
    assert step**2 < 0.5 * float(STEP.subs(R, bias)) ** 2


def test_the_step_vanishes_at_the_papers_critical_complexity():
    assert shrinking_steps.step_squared().subs(alpha, 0) == STEP**2
    assert shrinking_steps.critical_alpha() == 1 / sp.pi
    assert shrinking_steps.stretch(6, 203) == pytest.approx(1 / (1 - 64 * pi / 203))
    assert shrinking_steps.stretch(6, 201) == inf


def test_the_critical_complexity_by_steps_is_exact():
    result = mg.critical(method="steps", digits=30)
    assert (result.value, result.to_dict()["exact"]) == (1 / pi, "1/pi")
    assert "0.318309886183790671537767526745" in str(result)
    assert "0.3374" in " ".join(result.notes)
    assert f"{mg.critical().value / result.value - 1:.0%} more" in " ".join(result.notes)
    assert "Eq. (23)" in result.explain().render()


@pytest.mark.parametrize("quantity", [mg.wealth, mg.convergence])
@pytest.mark.parametrize("m", [1, 2, 3])
def test_the_default_is_the_scaling_result_at_the_effective_diversity(quantity, m):
    N, sample = 12 * 2**m + 1, {"samples": 200} if m > 1 + (quantity is mg.wealth) else {}
    raised = quantity(m, "scaling", rho=repr(3 / (1 - pi * 2**m / N)), **sample)
    assert quantity(m, N=N, rho=3, **sample).value == pytest.approx(raised.value, rel=1e-9)
    for regime in ("scaling", "kinetic", "waiting"):
        plain = quantity(m, regime, N=N, rho=3, **sample)
        assert plain.value == quantity(m, "crossover", rho=3, **sample).value < raised.value


def test_the_default_wealth_is_that_of_games_with_few_agents():
    games = mg.simulate(3, 101, rho=5, samples=1500, seed=2, workers=1).wealth.mean
    assert mg.wealth(3, N=101, rho=5).value == pytest.approx(games, rel=0.08)
    assert mg.wealth(3, "scaling", N=101, rho=5).value < 0.85 * games


@pytest.mark.parametrize("quantity", ["wealth", "convergence"])
def test_the_default_rises_with_the_complexity_and_then_diverges(run, quantity):
    sweep = getattr(mg, quantity)(6, alpha="0.1,0.3,0.5", rho=1, samples=50)
    assert 3 * sweep[0].value < sweep[1].value < sweep[2].value == inf
    shown = json.loads(run(f"{quantity} --m 2 --N 11 --rho 1 --format json --explain").out)
    assert (shown["value"], shown["in_range"]) == (None, False)
    assert [warning["kind"] for warning in shown["warnings"]] == ["diverges"]


def test_the_formula_at_the_effective_diversity_does_not_hold_past_the_transition():
    formula = mg.wealth(2, N=63, rho=1).expr.subs(mg.rho, 1)
    assert float(formula.subs(mg.N, 13)) == pytest.approx(mg.wealth(2, N=13, rho=1).value)
    with pytest.raises(mg.InputError):
        formula.subs(mg.N, 11)
    assert mg.wealth(3, "crossover", N=63).expr.subs(mg.N, 25) is sp.nan


def test_the_spare_digits_settle_every_rounding_of_the_replica_value():
    digits = str(mg.critical(digits=MAX_DIGITS).to_dict()["value"])
    assert len(digits) == MAX_DIGITS + 2
    assert "0" * 10 not in digits and "9" * 10 not in digits
