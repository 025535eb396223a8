"""The laws against `average`, against their own formulas, and against games."""

import json
from math import exp, factorial, fsum

import pytest
import sympy as sp
from explain.reader import undefined_symbols
from hypothesis import given, settings, strategies as st
from matplotlib.figure import Figure

import mganalytic as mg
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures.attendance import in_games

NAMES = ("gap", "attendance", "fickle")


def moment(law, power):
    return fsum(chance * value**power for value, chance in law.rows)


@settings(max_examples=12)
@given(st.integers(1, 2), st.integers(0, 3), st.floats(-3, 3))
def test_the_laws_sum_to_one_and_their_moments_are_the_averages(m, state, power_of_ten):
    at, state = {"m": m, "delta": f"{10**power_of_ten:.3g}"}, state % 2**m
    gap, fickle = mg.distribution("gap", state=state, **at), mg.distribution("fickle", **at)
    whole, one = (mg.distribution("attendance", state=x, **at) for x in (None, state))
    assert all(-1e-15 < 1 - moment(law, 0) < 1e-12 for law in (gap, fickle, whole, one))
    # The mean square and fourth power of 1, 3, ..., G − 1.
    squares = " + ".join(f"(G{x}^2 - 1)/3" for x in range(2**m))
    expected = [(whole, 2, f"({squares})/{2**m}"), (whole, 1, "0")]
    expected.append((one, 4, f"(G{state}^2 - 1)*(3*G{state}^2 - 7)/15"))
    for power in (1, 2, 3):
        expected += [(gap, power, f"G{state}^{power}"), (fickle, power, f"F^{power}")]
    for law, power, typed in expected:
        average = mg.average(typed, method="counted", **at).value
        assert moment(law, power) == pytest.approx(average, rel=1e-7), typed


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("name", NAMES)
def test_the_formula_gives_the_table_and_zero_elsewhere(name, m):
    law = mg.distribution(name, m, delta="7/2")
    chances, expr = dict(law.rows), law.expr.subs("Delta", sp.Rational(7, 2))
    for value in (-3, -2, 0, 1, 2, 3, 6, 9, sp.Rational(5, 2)):
        found = expr.subs("x", value).doit().evalf(30)
        assert float(found) == pytest.approx(chances.get(value, 0), rel=1e-13, abs=0)


def test_the_gap_at_m1_is_the_direct_sum_over_the_papers_three_poisson_numbers():
    def poisson(mean):
        return [exp(-mean) * mean**n / factorial(n) for n in range(30)]

    shared, own, weights = poisson(4 / 8), poisson(3 * 4 / 8), {}
    for both in range(30):
        for only in range(30):
            other = both + 3 * 4 / 8
            share = shared[both] * own[only] * (both + only) * other
            weights[2 * (both + only)] = weights.get(2 * (both + only), 0) + share
    for gap, chance in mg.distribution("gap", 1, delta=4).rows:
        assert chance == pytest.approx(weights[gap] / fsum(weights.values()), rel=1e-9)


def distance(law, games):
    """The total variation distance; games beyond the table's reach count in full."""
    apart = sum(abs(games[value].mean - chance) for value, chance in law.rows if value in games)
    beyond = 1 - sum(chance for value, chance in law.rows if value in games)
    return (apart + beyond + 1 - sum(share.mean for share in games.values())) / 2


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("delta", [4, 10])
def test_the_attendance_is_within_three_percent_of_games(m, delta):
    games = in_games(Effort(2000, seed=1, workers=1), m, delta, reach=41)
    assert distance(mg.distribution("attendance", m, delta=delta), games) < 0.03
    assert distance(mg.distribution("attendance", m, delta=1.5 * delta), games) > 0.06


@pytest.mark.parametrize("name", NAMES)
def test_waiting_is_warned_of(run, name):
    done = run(f"distribution {name} --m 2 --delta 1 --format csv")
    assert done.out.startswith("value,probability\n") and "waiting" in done.err
    with pytest.warns(mg.ValidityWarning, match="waiting"):
        assert mg.distribution(name, 1, N=1023, rho=1000).in_range is False
    assert mg.distribution(name, 1, delta=3).in_range


@pytest.mark.parametrize("delta", ["1e-18", 10**4])
def test_the_ends_of_the_range_lose_nothing(delta):
    for name in NAMES:
        assert abs(1 - moment(mg.distribution(name, 2, delta=delta), 0)) < 1e-12


def test_the_json_and_the_frame_are_the_table(run):
    data = json.loads(run("distribution attendance --m 1 --N 1023 --rho 10 --format json").out)
    law = mg.distribution("attendance", 1, N=1023, R=10230)
    assert data["columns"] == list(law.to_frame()) == ["value", "probability"]
    assert data["rows"] == law.rows and law.to_frame().value.dtype == int


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("wealth --m 1", "gap, attendance or fickle"),
        ("gap --m 3", "from 1 to 2"),
        ("gap --m 1 --state 2", "from 0 to 1"),
        ("fickle --m 1 --state 0", "no one state"),
        ("gap --m 1 --delta 1:9:3", "not a sweep"),
        ("gap --m 1 --delta 1e9", "limited"),
        ("gap --m 1 --rho 9", "--N"),
        ("gap --m 1 --format csv", "--delta"),
    ],
)
def test_a_bad_request_gets_one_line(run, arguments, message):
    done = run(f"distribution {arguments}")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1) and message in done.err


def test_a_plot_shows_the_table_and_keeps_off_another_quantitys_axes():
    law, axes = mg.distribution("gap", 1, delta=4), Figure().subplots()
    assert law.plot(axes, ms=2).lines[0].get_xydata().tolist()[:5] == law.rows[:5]
    assert len(mg.distribution("gap", 2, delta=4).plot(axes).lines) == 2
    with pytest.raises(mg.InputError, match="another quantity"):
        mg.distribution("fickle", 1, delta=4).plot(axes)


@pytest.mark.parametrize(("name", "m"), [("attendance", 2), ("gap", 1), ("fickle", 2)])
def test_the_explanation_defines_its_symbols_and_compiles(name, m, tmp_path, compile_latex):
    law = mg.distribution(name, m, delta=10, explain=True)
    assert undefined_symbols(law.explain().steps) == {}
    (tmp_path / "law.tex").write_text(law.render("latex"))
    compile_latex(tmp_path / "law.tex")
