"""A result remembers its question, and a sweep finishes although some points have no theory."""

import json
import pickle
import random
from math import isnan

import entries
import numpy as np
import pytest

import mganalytic as mg
from mganalytic import catalogue

pytestmark = pytest.mark.filterwarnings("ignore:. must be odd")

GAP = "fickle --m 2,5 --N 1023 --rho 0.1,10 --samples 50"


@pytest.mark.parametrize("bias", ["gaussian", "uniform"])
def test_evaluate_keeps_the_rho_that_was_asked_for(bias):
    moved = mg.variance(m=2, N=1023, rho=2, bias=bias).evaluate(N=255)
    assert float(moved) == pytest.approx(mg.variance(m=2, N=255, rho=2, bias=bias).value, rel=1e-12)
    assert bias != "gaussian" or round(float(moved), 5) == 0.04843


def point(rng):
    name, values = rng.choice([("R", [3, 15, 901]), ("rho", [0.02, 2, 30]), ("delta", [3, 9, 40])])
    return {"N": rng.choice([255, 1023, 2001]), name: rng.choice(values)}


def assert_moves_as_a_direct_call(ask, rng):
    start, end = point(rng), point(rng)
    diversity = {name: x for name, x in start.items() if name != "N"}
    result = ask(**start)
    for change in ({"N": end["N"]}, {name: x for name, x in end.items() if name != "N"}):
        there = {"N": start["N"], **({} if "N" not in change else diversity), **change}
        try:
            moved = float(result.evaluate(**change))
        except mg.InputError as refusal:
            assert "sampled at one diversity" in str(refusal) and result.stderr
        else:
            assert moved == pytest.approx(ask(**there).value, rel=1e-9), (start, change)


@entries.every_entry
def test_every_quantity_of_every_game_moves_to_the_direct_value(entry):
    m = 10 if entry.above_transition else 1
    quantity, rng = getattr(mg, entry.quantity.name), random.Random(entries.name(entry))
    options = entries.game(entry) | {"samples": 20}
    assert_moves_as_a_direct_call(lambda **at: quantity(m, entry.regime, **options, **at), rng)


@pytest.mark.parametrize(
    ("name", "game"),
    dict.fromkeys(
        (x.quantity.name, tuple(entries.game(x).items()))
        for x in catalogue.ALL
        if x.regime != "multinomial"
    ),
)
def test_every_default_moves_to_the_direct_value(name, game):
    m = 10 if name == "fickle" and "payoff" in dict(game) else 2
    rng, options = random.Random(f"{name}{game}"), dict(game, samples=20)
    assert_moves_as_a_direct_call(lambda **at: getattr(mg, name)(m, **options, **at), rng)


def test_a_new_N_replaces_the_alpha_that_stood_for_it():
    result = mg.variance(3, "scaling", alpha=0.01, R=101)
    assert result.evaluate(N=255) == mg.variance(3, "scaling", N=255, R=101).exact
    assert result.evaluate(rho=2) == mg.variance(3, "scaling", alpha=0.01, rho=2).exact


def test_a_point_with_no_theory_loses_only_its_own_value(run):
    done = run(f"{GAP} --format json")
    rows = json.loads(done.out)
    assert done.status == 0 and "1 of 4 points have no value" in done.err
    assert [row["value"] is None for row in rows] == [False, False, False, True]
    assert [x["kind"] for x in rows[-1]["warnings"]] == ["no-theory"]
    assert rows[1]["value"] == mg.fickle(2, N=1023, rho=10).value


@pytest.mark.parametrize("form", ["text", "latex", "markdown", "csv"])
@pytest.mark.parametrize("explain", ["", "--explain"])
def test_every_format_has_room_for_a_missing_value(run, form, explain):
    done = run(f"{GAP} --format {form} {explain}")
    assert done.status == 0 and "0.0155" in done.out and "nan" not in done.out


def test_a_missing_value_is_nan_in_arrays_and_frames_and_is_not_drawn():
    with pytest.warns(mg.ValidityWarning, match="no value"):
        sweep = mg.fickle(alpha=[0.1, 1, 2])
    assert sweep[0].value is None and isnan(float(sweep[0]))
    for values in (sweep.to_numpy(), np.asarray(sweep), 2 * sweep, sweep.to_frame()["value"]):
        assert np.isnan(values).tolist() == [True, False, False]
    drawn = np.concatenate([line.get_ydata() for line in sweep.plot().lines])
    assert set(drawn[~np.isnan(drawn)]) == {sweep[1].value, sweep[2].value}
    assert float(sweep[0].evaluate(alpha=1)) == pytest.approx(sweep[1].value)


@pytest.mark.parametrize(
    "arguments",
    [
        "fickle --m 5 --N 1023 --rho 10",
        "fickle --m 5 --N 1023 --rho 10,100,",
        "fickle --m 2,5 --N 1024 --rho 10",
        "fickle --m 2,5 --regime kinetic --delta 4",
    ],
)
def test_no_value_at_all_and_bad_input_are_still_refused(run, arguments):
    done = run(arguments)
    assert (done.status, done.out) == (2, "")


@entries.every_entry
@pytest.mark.parametrize("at", [{}, {"N": 1023, "R": 15}])
def test_a_result_of_any_entry_survives_pickling_with_its_words(entry, at):
    result = entries.ask(entry, 2 - (entry.regime == "waiting"), samples=20, **at)
    twin = pickle.loads(pickle.dumps(result))
    assert twin == result and twin.notes == result.notes
