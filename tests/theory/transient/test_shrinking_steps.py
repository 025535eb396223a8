"""The shrinking step of Sec. IX, against Eq. (23) itself."""

from math import inf, pi

import numpy as np
import pytest
import sympy as sp

from mganalytic.results.critical import Critical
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
    result = Critical(30, True, "steps")
    assert (result.value, result.to_dict()["exact"]) == (1 / pi, "1/pi")
    assert "0.318309886183790671537767526745" in str(result)
    assert "0.3374" in " ".join(result.notes)
    assert f"{Critical().value / result.value - 1:.0%} more" in " ".join(result.notes)
    assert "Eq. (23)" in result.explain().render()
