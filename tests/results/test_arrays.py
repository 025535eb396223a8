"""A result stands for its number, and a sweep for the array of its values."""

import pickle

import numpy as np
import pandas as pd
import pytest
import sympy as sp

import mganalytic as mg

RHOS = [10, 0.1, 1]


def one(rho):
    return mg.variance(2, N=1023, rho=rho)


@pytest.mark.parametrize("index", [None, list("abc"), [7, 7, 3]])
def test_a_swept_series_keeps_its_index(index):
    df = pd.DataFrame({"rho": RHOS}, index=index).sort_values("rho")
    sweep = one(df.rho)
    df["v"] = sweep.to_frame()["value"]
    assert list(df.v) == [one(rho).value for rho in df.rho]
    assert list(sweep[1:].to_frame().index) == list(df.index[1:])
    sweep.reverse()
    assert list(pickle.loads(pickle.dumps(sweep)).to_frame().index) == list(df.index[::-1])


def test_rows_that_do_not_match_the_series_cannot_be_assigned_in_silence():
    df = pd.DataFrame({"rho": RHOS, "N": [255, 511, 1023]}).sort_values("rho")
    with pytest.raises(ValueError, match="duplicate"):
        df["v"] = mg.variance(2, rho=df.rho).to_frame()["value"]  # three regimes
    with pytest.warns(UserWarning, match="every combination"):
        mg.variance(2, N=df.N, rho=df.rho)


def test_arithmetic_on_a_sweep_acts_on_its_values():
    sweep = one(RHOS)
    values = np.array([result.value for result in sweep])
    for act in (
        lambda x: 4 * x,
        lambda x: x * 4,
        lambda x: np.int64(4) * x,
        lambda x: 1 / x - x**2,
        lambda x: -x + 1,
        lambda x: x * x,
        lambda x: x > 0.04,
        np.log,
        np.asarray,
    ):
        assert act(sweep).tolist() == act(values).tolist()
    assert (min(sweep).value, max(sweep).value) == (values.min(), values.max())
    assert sum(sweep) == sum(values.tolist())
    sweep *= 4
    assert sweep.tolist() == (4 * values).tolist()


def test_sweeps_still_join_as_lists_and_say_so():
    sweep = one(RHOS)
    assert len(sweep + [one(2)]) == len([one(2)] + sweep) == 4  # noqa: RUF005
    with pytest.warns(UserWarning, match=r"to_numpy\(\)"):
        assert len(sweep + sweep) == 6
    assert list(np.array(sweep, object)) == list(sweep)


@pytest.mark.parametrize("result", [lambda: one(1), mg.critical])
def test_a_result_is_its_number(result):
    result = result()
    value = result.value
    assert (f"{result:.3f}", f"{result}") == (f"{value:.3f}", str(result))
    assert (4 * result, result / 2, 1 - result) == (4 * value, value / 2, 1 - value)
    assert (round(result, 2), np.sqrt(result)) == (round(value, 2), np.sqrt(value))
    assert 0 < result < 1 and not result < result


def test_results_hash_as_they_compare():
    assert (
        len({one(1), one("1"), one(2), mg.variance(2, "kinetic"), mg.variance(2, "kinetic")}) == 3
    )
    assert one(1) == one(1).value and hash(one(1)) == hash(one(1).value)


def test_a_formula_gives_formulas_and_says_what_a_number_needs():
    formula = mg.variance(1, "kinetic")
    assert 4 * formula == 4 * formula.expr
    assert mg.N * mg.variance(1, "kinetic", N=1023, delta=1) == mg.N * sp.Rational(25, 26784)
    for as_number in ("{:.3f}".format, lambda x: x < 1, lambda x: 4 * mg.variance(1)):
        with pytest.raises(mg.InputError, match="no number until the parameters fix"):
            as_number(formula)


@pytest.mark.parametrize("numbers", [np.ones(3), [1, 1, 1], (1, 1, 1), 1])
def test_adding_numbers_to_a_sweep_is_arithmetic(numbers):
    sweep = one(RHOS)
    expected = (sweep.to_numpy() + 1).tolist()
    assert (sweep + numbers).tolist() == (numbers + sweep).tolist() == expected
    sweep += numbers
    assert sweep.tolist() == expected


@pytest.mark.parametrize("kind", [list, tuple, iter])
def test_adding_results_in_place_still_joins(kind):
    sweep = same = one(RHOS)
    sweep += kind([one(2)])
    assert sweep is same and sweep.to_numpy().tolist() == one([*RHOS, 2]).to_numpy().tolist()


def test_a_copy_of_a_sweep_is_a_sweep():
    sweep = one(RHOS)
    copy = sweep.copy()
    assert (copy * 2).tolist() == (2 * sweep.to_numpy()).tolist() and str(copy) == str(sweep)
    copy.pop()
    assert len(sweep) == 3
