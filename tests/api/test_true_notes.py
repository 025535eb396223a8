"""A result's notes say truly whose it is, and which theory gave it."""

import pytest

import mganalytic as mg


def said(result):
    return " ".join(result.notes)


def test_the_papers_formula_is_the_papers_with_an_exogenous_history_too():
    notes = said(mg.variance(2, "kinetic", history="exogenous"))
    assert "Eq. (56)" in notes and "New" not in notes
    assert "times as many agents fickle" in notes


@pytest.mark.parametrize("quantity", [mg.fickle, mg.variance, mg.predictability])
@pytest.mark.parametrize("at", [{"alpha": 1}, {"m": 8, "N": 255, "rho": 1}])
@pytest.mark.parametrize("payoff", ["step", "linear"])
def test_the_phase_above_the_transition_is_credited_to_its_authors(quantity, at, payoff):
    notes = said(quantity(**at, payoff=payoff))
    assert "Challet, Marsili and Zecchina" in notes and "New:" not in notes


@pytest.mark.parametrize(("m", "delta", "joins"), [(2, 9, True), (2, 1, False), (8, 9, False)])
def test_the_default_names_the_theory_that_it_uses(m, delta, joins):
    notes = said(mg.variance(m, N=8191, delta=delta))
    assert ("joins the" in notes, "is the mean field" in notes) == (joins, not joins)


def test_an_uncorrected_mean_field_is_not_called_corrected():
    assert "corrected" not in said(mg.variance(8, N=255, rho=1))
