"""A mean behaves as its number and a sweep as an array, or they say what to use."""

import math
import operator
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import mganalytic as mg

RUN = {"samples": 5, "seed": 1, "workers": 1}


@pytest.fixture(scope="module")
def sweep():
    return mg.simulate(2, 101, rho=[10, 0.1, 1], **RUN)


def test_a_series_keeps_its_index():
    df = pd.DataFrame({"rho": [10, 0.1, 1]}).sort_values("rho")
    sweep = mg.simulate(2, 101, rho=df.rho, **RUN)
    df["v"] = sweep.to_frame()["variance"]
    assert list(df.v) == [mg.simulate(2, 101, rho=x, **RUN).variance.mean for x in df.rho]
    assert list(sweep[1:].to_frame().index) == [2, 0]


@pytest.mark.parametrize(
    "use",
    [lambda x: 4 * x, lambda x: x * 4, lambda x: x + 1, lambda x: x / x, np.asarray, np.log],
)
def test_a_sweep_is_the_array_of_its_variances(sweep, use):
    assert use(sweep).tolist() == use(sweep.to_numpy()).tolist()


@pytest.mark.parametrize(
    "use",
    [min, max, sum, sorted, lambda x: float(x[0]), lambda x: 4 * x[0], lambda x: f"{x[0]:.3f}"],
)
def test_one_simulation_is_not_one_number_and_says_what_is(sweep, use):
    with pytest.raises(TypeError, match=r"\.variance\.mean.*to_numpy"):
        use(sweep)


@pytest.mark.parametrize(
    "use",
    [
        lambda x: 4 * x,
        lambda x: x * 4,
        lambda x: x + x,
        lambda x: sum([x, x]),
        lambda x: 1 - x / 2,
        lambda x: x < 0.5,
        lambda x: f"{x:.3f}",
        lambda x: round(x, 3),
        lambda x: np.float64(4) * x,
        lambda x: list(np.array([1.0, 2.0]) / x),
        lambda x: list(pd.Series([1.0, 2.0]) / x),
        lambda x: mg.variance(2, N=101, rho=10) / x,
        lambda x: x / mg.variance(2, N=101, rho=10),
        float,
        math.sqrt,
        np.sqrt,
    ],
)
@pytest.mark.filterwarnings("error:A measured average")
def test_an_average_is_its_mean(sweep, use):
    assert use(sweep[0].variance) == use(sweep[0].variance.mean)


@pytest.mark.filterwarnings("error:A measured average")
def test_an_average_is_still_a_pair(sweep):
    found = sweep[0].variance
    mean, stderr = found
    assert found == (mean, stderr) == pickle.loads(pickle.dumps(found))
    assert {found: 1}[mean, stderr] == 1
    assert found + ("more",) == (mean, stderr, "more")  # noqa: RUF005
    with pytest.warns(UserWarning, match="pair"):
        assert np.array([x.variance for x in sweep])[0].tolist() == [mean, stderr]
    assert pd.DataFrame([x.variance for x in sweep])["stderr"][0] == stderr
    assert repr(found) == f"Average(mean={mean}, stderr={stderr})"
    assert "±" in f"{found}"
    assert np.array(list(sweep))[1] is sweep[1]


@pytest.mark.parametrize(
    "use",
    [
        np.mean,
        np.median,
        np.std,
        np.sum,
        np.max,
        np.log,
        lambda found: np.allclose(found[0], 0.1),
        lambda found: Figure().subplots().plot(found),
        lambda found: Figure().subplots().plot([1, 2, 3], found),
        lambda found: Figure().subplots().hist(found),
    ],
)
def test_taking_the_errors_in_with_the_means_warns_at_the_users_line(sweep, use):
    with pytest.warns(UserWarning, match=r"run\.variance\.mean for run in runs") as caught:
        use([x.variance for x in sweep])
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("change", ["itruediv", "imul", "iadd", "isub", "ipow"])
@pytest.mark.parametrize("dtype", ["float64", "int64", "Float64", "object"])
@pytest.mark.parametrize("columns", ["x", ["x", "y"]])
def test_a_frame_changes_in_place_by_the_mean(sweep, change, dtype, columns):
    """Two rows and two columns, since either could be matched with the pair."""

    def changed(by):
        df = pd.DataFrame({"x": [1, 2], "y": [3, 4]}, dtype=dtype)
        df[columns] = getattr(operator, change)(df[columns], by)
        return df

    pd.testing.assert_frame_equal(changed(sweep[0].variance), changed(sweep[0].variance.mean))
