"""The mean steps at small payoffs, and the point at which their formulas are refused."""

import naive
import pytest
import sympy as sp

from mganalytic.symbolic.symbols import STEP, R
from mganalytic.theory import steps


@pytest.mark.parametrize("k", [(0, 0), (1, -1), (2, 1), (-1, 3), (-4, 0), (1, -2, 0, 1)])
def test_every_form_of_a_step_is_the_sum_over_agents(k):
    D, bias = len(k), 3
    here = naive.mean_position(k, bias)
    for mu, bit in ((0, 1), (1, 0)):
        there = naive.mean_position([n + (2 * bit - 1) * (i == mu) for i, n in enumerate(k)], bias)
        for state in (0, 1):
            whole, cut = (steps.mean_step(k, mu, bit, state, widest) for widest in (None, bias))
            assert max(cut, default=0) <= bias
            assert (
                there[state] - here[state]
                == steps.in_biases(cut, D, sp.Integer(bias))
                == steps.in_central_binomials(whole, D).subs(R, bias)
            )
            assert steps.large_R_limit(whole, D) == (2 * bit - 1) * (state == mu) * STEP


@pytest.mark.parametrize("k", [(0, 1), (1, 0), (-1, 1), (1, -1, 0, 1)])
def test_unit_positions_are_the_sum_over_agents(k):
    found = [steps.unit_position(k, state).subs(R, 1) for state in range(len(k))]
    assert found == naive.mean_position(k, 1)


def test_a_formula_may_reach_the_most_terms_but_not_pass_them():
    most = steps.MOST_TERMS
    assert len(steps.mean_position((most, 0), 0)) == most
    assert len(steps.mean_position((most - 1, 1), 0)) == most
    assert len(steps.mean_position((1, 10**9), 0)) == 3
    for k in [(most + 1, 0), (most, 1), (0, *(3**n for n in range(15)))]:
        with pytest.raises(steps.TooManyTermsError):
            steps.mean_position(k, 0)
