"""A mean behaves as its number and a sweep as an array, or they say what to use."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest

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
def test_an_average_is_its_mean(sweep, use):
    assert use(sweep[0].variance) == use(sweep[0].variance.mean)


def test_an_average_is_still_a_pair(sweep):
    found = sweep[0].variance
    mean, stderr = found
    assert found == (mean, stderr) == pickle.loads(pickle.dumps(found))
    assert {found: 1}[mean, stderr] == 1
    assert found + ("more",) == (mean, stderr, "more")  # noqa: RUF005
    assert np.array([x.variance for x in sweep])[0].tolist() == [mean, stderr]
    assert pd.DataFrame([x.variance for x in sweep])["stderr"][0] == stderr
    assert repr(found) == f"Average(mean={mean}, stderr={stderr})"
    assert "±" in f"{found}"
    assert np.array(list(sweep))[1] is sweep[1]
