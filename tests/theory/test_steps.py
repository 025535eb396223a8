import naive
import pytest
import sympy as sp
from hypothesis import given, strategies as st

import mganalytic as mg
from mganalytic.symbolic.symbols import STEP
from mganalytic.theory.steps import unit_position

payoffs = st.sampled_from([2, 4]).flatmap(lambda D: st.tuples(*[st.integers(-4, 4)] * D))


@given(payoffs, st.integers(0, 1), st.integers(0, 1), st.sampled_from([1, 3, 7]))
def test_means_equal_the_sum_over_all_agents(k, mu, bit, R):
    here = naive.mean_position(k, R)
    there = naive.mean_position([n + (2 * bit - 1) * (i == mu) for i, n in enumerate(k)], R)
    step = [after - before for after, before in zip(there, here, strict=True)]
    given_R, formulas = mg.steps(k, mu, R=R), mg.steps(k, mu)
    assert (given_R.position, given_R.steps[bit]) == (here, step)
    assert [x.subs(mg.R, R) for x in formulas.position + formulas.steps[bit]] == here + step


def test_huge_components_are_exact_at_small_R():
    k = (10**12, 3 - 10**12, 5, 0)
    assert mg.steps(k, R=5).position == naive.mean_position(k, 5)


def test_long_formulas_are_kept_in_bias_probabilities():
    position = mg.steps((150, -149)).position
    assert [x.subs(mg.R, 9) for x in position] == naive.mean_position((150, -149), 9)


def test_large_R_steps_run_along_the_historical_axis():
    unit = sp.sqrt(2 / (sp.pi * mg.R))
    assert mg.steps((2, -1, 0, 3), 1).large_R["bit0"] == [0, -unit, 0, 0]
    R = 10**15 - 1
    sideways, along, *_ = (x["value"] for x in mg.steps((2, -1, 0, 3), 1, R=R).to_dict()["bit0"])
    assert along == pytest.approx(-float(unit.subs(mg.R, R)), rel=1e-12, abs=0)
    # The integral's leading term is k_ν (2 k_μ − 1) times the mean of θ², which is 1/R.
    assert sideways == pytest.approx(-6 * float(unit.subs(mg.R, R)) / R, rel=1e-9, abs=0)


@given(st.sampled_from([2, 4, 8]).flatmap(lambda D: st.tuples(*[st.integers(-1, 1)] * D)))
def test_the_short_form_at_unit_payoffs_is_the_general_mean(k):
    assert mg.steps(k).position == [unit_position(k, state) for state in range(len(k))]


def test_the_step_is_the_leading_term_of_the_central_probability():
    assert sp.limit(mg.c(mg.R + 1) / STEP, mg.R, sp.oo) == 1
