import copy
import csv
import json
import pickle
import warnings
from fractions import Fraction
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from matplotlib.figure import Figure

import mganalytic as mg
from mganalytic import errors
from mganalytic.catalogue import QUANTITIES
from mganalytic.inputs.limits import MAX_SWEEP
from mganalytic.results import result as result_module

RHOS = [0.1, 1, 10]


@pytest.mark.parametrize(
    "rhos",
    [
        RHOS,
        tuple(RHOS),
        np.array(RHOS),
        np.array(RHOS, np.float32),
        pd.Series(RHOS, index=[7, 3, 5], dtype="float32"),
        pd.Index(RHOS),
        ["1/10", Fraction(1), np.int8(10)],
        "0.1,1,10",
        "[0.1, 1, 10]",
        "0.1:10:3",
    ],
    ids=repr,
)
def test_any_collection_gives_one_result_for_each_value(rhos):
    assert mg.variance(1, N=1023, rho=rhos) == [mg.variance(1, N=1023, rho=x) for x in RHOS]


def test_numpy_scalars_are_numbers_and_a_list_of_one_is_a_list():
    alone = mg.variance(1, N=1023, rho=1)
    assert mg.variance(np.int64(1), N=np.float64(1023), rho=np.array(1.0)) == alone
    assert mg.variance([1], N=1023, rho=1) == [alone]


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_each_point_of_a_sweep_equals_that_point_alone(quantity):
    function, options = getattr(mg, quantity), {"samples": 50, "seed": 3}
    sweep = function(range(1, 3), N=[255, 1023], rho=[1e-4, 0.3, 40], **options)
    every = product((1, 2), (255, 1023), (1e-4, 0.3, 40))
    alone = [function(m, N=N, rho=rho, **options) for m, N, rho in every]
    assert sweep == alone
    assert sweep.to_dict() == [result.to_dict() for result in alone]
    assert sweep.to_numpy().tolist() == [result.value for result in alone]


def test_ranges_of_m_N_and_alpha():
    assert [x.m for x in mg.variance("1:8", "scaling", rho=1)] == [*range(1, 9)]
    sizes = [x.parameters["N"] for x in mg.variance(1, N="100:10001:5", rho=1)]
    assert sizes == [101, 317, 1001, 3163, 10001]
    by_alpha = mg.variance(3, "scaling", alpha="0.001:0.1:3", rho=1)
    assert [x.parameters["N"] for x in by_alpha] == [8001, 801, 81]
    assert by_alpha.to_frame().alpha.tolist() == [8 / 8001, 8 / 801, 8 / 81]
    assert any("nearest odd N = 801" in note for note in by_alpha[1].notes)


@given(st.integers(1, 30), st.fractions(Fraction(1, 10**5), 2))
def test_alpha_gives_the_nearest_odd_N(m, alpha):
    N = mg.variance(m, "scaling", alpha=alpha, rho=1).parameters["N"]
    assert N % 2 == 1 and abs(N - 2**m / alpha) <= 1


@pytest.mark.parametrize(
    ("option", "typed", "number"),
    [
        ("rho", "0,5", "0.5"),
        ("rho", "1,5e-3", "1.5e-3"),
        ("rho", "1,000.5", "1000.5"),
        ("rho", "1.000,5", "1000.5"),
        ("N", "1,023", "1023"),
        ("N", "255,511", "255511"),
        ("R", "1,000,001", "1000001"),
    ],
)
def test_what_could_be_one_number_shows_how_to_write_either(run, option, typed, number):
    done = run(f"variance --m 1 --{option} {typed}")
    assert done.status == 2
    assert f"write {number} " in done.err and f"--{option} {typed},\n" in done.err


@pytest.mark.parametrize(
    ("option", "typed", "values"),
    [("N", "255,511,", [255, 511]), ("N", "255,1023", [255, 1023]), ("R", "1,3", [1, 3])],
)
def test_what_can_only_be_a_list_is_one(run, option, typed, values):
    done = run(f"variance --m 1 --regime scaling --{option} {typed} --format json")
    assert [row["parameters"][option] for row in json.loads(done.out)] == values


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rho": np.array([1, -2.5, 3])}, "'-2.5'.*item 2 of 3"),
        ({"rho": pd.Series([1, None])}, "'nan'.*item 2 of 2"),
        ({"N": [101, 1024]}, "not 1024.*item 2 of 2"),
        ({"R": [1, 4], "regime": "multinomial"}, "not 4"),
        ({"rho": []}, "empty"),
        ({"rho": np.ones((2, 2))}, "flat list"),
        ({"rho": {1, 2}}, "in order"),
        ({"N": 101, "alpha": 1}, "at most two"),
        ({"alpha": 1e-17}, "--N is limited"),
    ],
)
def test_a_bad_element_is_named(options, words):
    with pytest.raises(mg.InputError, match=words):
        mg.variance(1, **options)


@pytest.mark.parametrize(
    "options",
    [
        {"R": range(1, 10**30)},
        {"rho": np.ones(MAX_SWEEP + 1)},
        {"rho": "1:2:1000", "N": "11:99999:1000"},
    ],
)
def test_too_many_points_are_refused(options):
    assert MAX_SWEEP >= 100_000
    with pytest.raises(mg.LimitError, match=str(MAX_SWEEP)):
        mg.variance(1, "kinetic", **options)


def test_too_many_sampled_points_are_refused():
    with pytest.raises(mg.LimitError, match="sampled"):
        mg.convergence(2, "scaling", rho="1:2:10001")


@pytest.mark.parametrize(
    "make",
    [
        lambda: mg.variance(2, N=1023, rho="1e-4:1e4:5", digits=4),
        lambda: mg.wealth([2, 3], N=1023, R=9, samples=20),
        lambda: mg.fickle(1, "scaling", R=99),
        lambda: mg.table("IV"),
        lambda: mg.attractors(2),
        lambda: mg.steps("1,-2", R=3),
        lambda: mg.simulate(1, 101, R=[1, 3], samples=5, seed=1, workers=1),
        lambda: mg.check(1, 255, R=3, samples=30, seed=1, workers=1),
        mg.reproduce,
    ],
)
def test_a_frame_has_the_columns_and_the_numbers_of_the_csv(make):
    result = make()
    frame, (names, *rows) = result.to_frame(), csv.reader(result.render("csv").splitlines())
    assert (list(frame.columns), len(frame)) == (names, len(rows))
    for name, cells in zip(names, zip(*rows, strict=True), strict=True):
        if name in ("m", "N", "R", "rho", "value", "stderr", "variance", "theory"):
            numbers = [float(cell or "nan") for cell in cells]
            assert np.array_equal(frame[name].to_numpy(), numbers, equal_nan=True)


def test_a_frame_has_booleans_and_fractions_as_such():
    assert mg.variance(2, "kinetic", N=4095, delta=[0.1, 9]).to_frame().in_range.tolist() == [
        False,
        True,
    ]
    assert mg.table("VII").to_frame()["(d)"].tolist() == [0, -1.5, 1.5, 0, 1.125]


def test_without_pandas_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setattr(errors, "find_spec", lambda _: None)
    with pytest.raises(mg.InputError, match=r"pandas.*pip install"):
        mg.table("I").to_frame()


def test_a_plot_has_a_labelled_line_for_each_series():
    axes, sweep = Figure().subplots(), mg.variance([1, 2], N=1023, rho="0.01:10:7")
    assert sweep.plot(ax=axes) is axes
    assert [line.get_label() for line in axes.lines] == ["m = 1, theory", "m = 2, theory"]
    assert np.concatenate([x.get_ydata() for x in axes.lines]).tolist() == [*sweep.to_numpy()]
    assert "rho" in axes.get_xlabel() and "σ²/N" in axes.get_ylabel()
    assert (axes.get_xscale(), list(axes.containers)) == ("log", [])


def test_a_plot_can_be_against_alpha_and_marks_doubtful_points():
    axes = Figure().subplots()
    sweep = mg.variance("1:8", "scaling", N=1023, rho=0.1)
    sweep.plot(axes, x="alpha", c="red")
    assert axes.lines[0].get_xdata().tolist() == [2**m / 1023 for m in range(1, 9)]
    assert len(axes.collections[0].get_offsets()) == sum(not x.in_range for x in sweep) > 0


def test_sampled_points_have_error_bars():
    axes, sweep = Figure().subplots(), mg.convergence(2, "scaling", rho=[1, 9], samples=50)
    sweep.plot(axes)
    heights = [np.ptp(bar[:, 1]) for bar in axes.containers[0].lines[2][0].get_segments()]
    assert heights == pytest.approx([2 * result.stderr for result in sweep])


@pytest.mark.parametrize("form", ["text", "latex", "json", "markdown", "csv"])
def test_a_printed_sweep_is_what_python_renders(run, form):
    printed = run(f"wealth --m 2,3 --N 1023 --rho 1e-4:9:3 --samples 20 --format {form}").out
    assert printed == mg.wealth([2, 3], N=1023, rho="1e-4:9:3", samples=20).render(form) + "\n"


@pytest.mark.parametrize("form", ["text", "latex", "json", "markdown", "csv"])
def test_an_interrupted_sweep_keeps_its_finished_rows(run, monkeypatch, capsys, form):
    evaluate, early = result_module.float_at, []

    def until_the_third(expr, point):
        if point.value == 3:
            early.append(capsys.readouterr().out)
            raise KeyboardInterrupt
        return evaluate(expr, point)

    monkeypatch.setattr(result_module, "float_at", until_the_third)
    done = run(f"variance --m 1 --regime scaling --rho 1,2,3,4 --format {form}")
    assert done.status == 130
    assert early[0] + done.out == mg.variance(1, "scaling", rho=[1, 2]).render(form) + "\n"
    assert bool(early[0]) == (form not in ("text", "latex"))


def kinds_of_text(data):
    if isinstance(data, str):
        yield type(data)
    elif isinstance(data, dict | list):
        for member in data.values() if isinstance(data, dict) else data:
            yield from kinds_of_text(member)


@pytest.mark.parametrize(
    "make",
    [
        mg.figure,
        lambda: mg.equation(22, explain=True),
        lambda: mg.variance(2, N=101, rho=1, digits=30),
        lambda: mg.fickle(2, "multinomial"),
        lambda: mg.variance(1, explain=True),
        lambda: mg.variance(2, "kinetic").explain(),
        lambda: mg.fickle(1, "waiting", delta=[1, 2]),
        lambda: mg.convergence(2, N=255, rho=[1, 2], samples=20),
        lambda: mg.convergence(1, "scaling", rho=1),
        lambda: mg.wealth(1, cell="1,2"),
        lambda: mg.table("I"),
        lambda: mg.steps("1,2"),
        lambda: mg.attractors(3, random=2),
        lambda: mg.simulate(1, 11, R=[1, 2], samples=3, workers=1),
        lambda: mg.check(1, 255, R=3, samples=30, workers=1),
        mg.reproduce,
    ],
)
def test_a_pickled_or_copied_result_equals_the_original(make):
    result = make()
    text = result.render("latex")
    assert set(kinds_of_text(result.to_dict())) <= {str}  # YAML refuses a subclass
    for twin in (pickle.loads(pickle.dumps(result)), copy.copy(result), copy.deepcopy(result)):
        assert twin == result
        assert twin.render("latex") == text


def test_different_results_differ():
    def wealth(**options):
        return mg.wealth(**{"m": 3, "N": 255, "rho": 1, "samples": 20} | options)

    others = [wealth(rho=2), wealth(seed=1), wealth(digits=3), wealth(regime="scaling")]
    assert wealth() == wealth() not in others


def test_only_sampled_results_carry_versions():
    sampled = mg.wealth(3, "scaling", rho=1, samples=20).to_dict()
    assert sampled["versions"] == {"mganalytic": mg.__version__, "numpy": np.__version__}
    assert "versions" not in mg.wealth(2, "scaling", rho=1).to_dict()


def test_a_call_warns_once_at_the_callers_line():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        sweep = mg.variance(2, "kinetic", N=4095, delta=[0.1, 0.2, 9])
        sweep.render()
        mg.variance(2, "kinetic", N=4095, delta=9)
    (warning,) = caught
    assert (warning.category, warning.filename) == (mg.ValidityWarning, __file__)
    assert "2 of 3 points" in str(warning.message)


def test_evaluating_a_formula_outside_its_range_warns():
    with pytest.warns(mg.ValidityWarning, match="waiting"):
        mg.variance(2, "kinetic").evaluate(N=1023, delta=0.1)
