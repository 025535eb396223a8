"""The mean-field regime, the transition and the default, as users meet them."""

import json
import math
import pickle
from fractions import Fraction

import pytest
import sympy as sp
from explain.reader import undefined_symbols

import mganalytic as mg
from mganalytic.render.base import asides
from mganalytic.theory.default import crossover

CALIBRATED = "calibrated on simulation"


def is_calibrated(result):
    return any(CALIBRATED in note for note in result.notes)


@pytest.mark.parametrize(
    ("m", "at"),
    [
        (1, {"N": 3, "R": 1}),
        (1, {"N": 1023, "delta": 0.03}),
        (2, {"N": 81, "delta": 3}),
        (3, {"N": 1023, "R": 1}),
        (3, {"N": 161, "delta": 6}),
    ],
)
def test_the_default_keeps_the_matched_regimes_where_they_hold(m, at):
    result = mg.variance(m, **at)
    matched = crossover.variance_at_m1() if m == 1 else crossover.variance(m)
    assert result.exact is not None and not is_calibrated(result)
    assert result.exact == mg.variance(m, "crossover").evaluate(**at)
    assert result.limits == matched.limits


@pytest.mark.parametrize(("m", "delta"), [(2, 1.5), (2, 3), (3, 3), (3, 6)])
def test_the_default_has_no_jump_in_the_diversity(m, delta):
    before, after = mg.variance(m, N=1023, delta=[delta - 1e-7, delta + 1e-7])
    assert before.expr != after.expr
    assert before.value == pytest.approx(after.value, rel=1e-6)


@pytest.mark.parametrize("quantity", [mg.variance, mg.predictability])
def test_the_default_has_no_jump_in_N(quantity):
    for alpha in (1, 0.5, 0.3, mg.critical().value):
        N = 2 * int(2**30 / alpha / 2) + 1
        before, after = quantity(30, N=[N - 2, N + 2], rho=0.2)
        assert before.value == pytest.approx(after.value, rel=1e-4, abs=1e-12)
    for N in (39, 79):
        steps = [x.value for x in quantity(2, N=[N - 2, N, N + 2], R=N)]
        assert steps[2] / steps[1] == pytest.approx(steps[1] / steps[0], abs=0.01)


def test_the_default_answers_at_every_memory():
    for N in (1, 1023, 10**15 + 1):
        for result in mg.variance([4, 5, 9, 49, 1000], N=N, rho=[1e-18, 1e18]):
            assert result.regime == "crossover" and 0 < result.value < math.inf
    assert mg.variance(1000, N=1023, rho=1).value == 0.25


def test_the_label_is_on_the_calibrated_results_and_no_others():
    labelled = mg.variance([1, 2, 3, 4, 5], N=1023, delta=1)
    assert [is_calibrated(x) for x in labelled] == [False, True, True, True, False]
    assert not is_calibrated(mg.variance(4, N=15, R=1))
    assert not is_calibrated(mg.variance(2, "mean-field", N=1023, delta=1))
    assert is_calibrated(mg.predictability(2, N=1023, delta=1))
    sweep = mg.variance(2, N=1023, delta=[8, 1])
    for result in (labelled[1], sweep):
        for form in ("text", "latex", "json", "markdown", "csv"):
            said = " ".join([result.render(form), *asides(result, form)]).replace("%", "")
            assert CALIBRATED in " ".join(said.split())


def test_evaluate_takes_the_formula_of_the_new_point():
    for asked, at in [
        (mg.variance(2, N=1023, delta=8), {"m": 2, "N": 1023, "delta": 0.03}),
        (mg.variance(4, "crossover"), {"m": 4, "N": 1023, "rho": 1}),
        (mg.variance(alpha=1, rho=1), {"alpha": 0.1, "rho": 1}),
    ]:
        moved = asked.evaluate(**{name: x for name, x in at.items() if name != "m"})
        assert float(moved) == pytest.approx(mg.variance(**at).value, rel=1e-11)


def test_the_general_formula_holds_on_both_sides():
    for quantity in (mg.variance, mg.predictability):
        expr = quantity(regime="mean-field").expr
        for alpha in (Fraction(1, 5), 2):
            value = float(expr.subs({mg.alpha: alpha, mg.rho: 1}))
            assert value == pytest.approx(quantity(alpha=alpha, rho=1).value, rel=1e-11)


def test_above_the_transition_diversity_and_payoff_do_not_matter():
    values = [mg.variance(alpha=1, **at).value for at in ({}, {"rho": 9}, {"payoff": "linear"})]
    assert len(set(values)) == 1
    assert mg.variance(alpha=1e12).value == pytest.approx(1 / 4)
    assert mg.predictability(alpha=1e12).value == pytest.approx(1 / 8)
    assert mg.predictability(alpha=0.3).value == 0


def test_without_diversity_neither_N_nor_the_payoff_matters():
    found = [
        mg.variance(alpha="1/16", payoff=payoff, **none).value
        for payoff in ("step", "linear")
        for none in ({"R": 0}, {"rho": 0}, {"R": 0, "N": 255})
    ]
    assert len(set(found)) == 1 and found[0] == pytest.approx(16 / (4 * math.pi), rel=0.1)


def test_the_limits_are_where_the_values_tend():
    limits = mg.variance(alpha="1/5").limits
    assert float(limits["rho -> oo"].subs(mg.alpha, 0.2)) == pytest.approx(
        mg.variance(alpha="1/5", rho=1e18).value, rel=1e-7
    )
    assert float(limits["alpha -> 0"].subs(mg.rho, 0.1)) == pytest.approx(
        mg.variance(alpha=1e-12, rho=0.1).value, rel=1e-5
    )
    with pytest.raises(mg.InputError, match="finite"):
        mg.variance(regime="mean-field").expr.subs(mg.rho, sp.oo)


def test_H_keeps_its_digits_next_to_the_transition():
    critical = Fraction(json.loads(mg.critical(digits=60).render("json"), parse_float=str)["value"])
    near, nearer = (mg.predictability(alpha=critical + Fraction(1, 10**n)).value for n in (20, 30))
    assert near / nearer == pytest.approx(1e20, rel=1e-12)


def test_a_value_shows_only_the_digits_that_it_has():
    at = {"m": 4, "N": 1023, "rho": 1}
    long = json.loads(mg.variance(**at, digits=30).render("json"), parse_float=str)
    assert long["exact"] is None and len(long["value"].lstrip("0.")) == 30
    assert mg.variance(**at).value == float(f"{float(long['value']):.12g}")
    assert "at most 100 digits" in " ".join(mg.variance(**at, digits=1000).notes)


def test_critical():
    assert "α_c ≈ 0.337400\n" in str(mg.critical())
    assert mg.critical(digits=12).to_dict()["value"] == 0.337400188587
    many, more = (mg.critical(digits=n).render("csv").split(",")[-1].strip() for n in (300, 310))
    assert len(many) == 302 and abs(Fraction(many) - Fraction(more)) <= Fraction(1, 2 * 10**300)
    assert pickle.loads(pickle.dumps(mg.critical(digits=9))) == mg.critical(digits=9)
    assert not undefined_symbols(mg.critical().explain().steps)
    with pytest.raises(mg.InputError, match="--digits"):
        mg.critical(digits=0)


@pytest.mark.parametrize(
    ("at", "says"),
    [
        ({"m": 8, "N": 759, "rho": 1}, "Near the transition"),
        ({"alpha": 0.33, "rho": 1}, "Near the transition"),
        ({"m": 6, "N": 1023, "R": 0, "regime": "mean-field"}, "classic game"),
        ({"m": 2, "N": 1023, "delta": 1, "regime": "mean-field"}, "m ≥ 5"),
        ({"m": 6, "N": 4095, "delta": 2.2, "payoff": "linear"}, "starts to oscillate"),
        (
            {"m": 8, "N": 16383, "delta": 2.6, "payoff": "linear", "regime": "mean-field"},
            "starts to oscillate",
        ),
        ({"alpha": 0.01, "delta": 2.6, "payoff": "linear"}, "starts to oscillate"),
        ({"alpha": "2/255", "N": 255, "rho": 32, "payoff": "linear"}, "m ≥ 5"),
        ({"m": 3, "N": 15, "R": 1}, "N ≥ 63"),
    ],
)
def test_known_failures_warn(at, says):
    with pytest.warns(mg.ValidityWarning, match=says):
        assert mg.variance(**at).in_range is False


@pytest.mark.parametrize(
    "at", [{"m": 6, "N": 1023, "rho": 1}, {"m": 2, "N": 1023, "delta": 0.1}, {"alpha": 0.6}]
)
def test_a_result_in_range_does_not_warn(at):
    assert mg.variance(**at).in_range is True


@pytest.mark.parametrize(
    ("at", "samples", "within", "wrong"),
    [
        ({"m": 2, "N": 255, "delta": 0.3}, 600, 0.10, "mean-field"),
        ({"m": 6, "N": 511, "rho": 8}, 30, 0.05, "scaling"),
        ({"m": 7, "N": 2047, "R": 15}, 12, 0.10, "mean-field"),
        ({"m": 6, "N": 511, "delta": 4, "payoff": "linear"}, 30, 0.08, None),
        ({"m": 7, "N": 201, "R": 1}, 30, 0.12, "scaling"),
    ],
)
def test_the_default_agrees_with_games_where_a_simpler_theory_does_not(at, samples, within, wrong):
    mean, stderr = mg.simulate(**at, samples=samples, seed=11, workers=1).variance
    allowed = within * mean + 2 * stderr
    assert abs(mg.variance(**at).value - mean) < allowed
    other = {"regime": wrong} if wrong else {"payoff": "step"}
    assert abs(mg.variance(**at | other).value - mean) > allowed


def test_H_agrees_with_games_on_short_cycles_and_above_the_transition():
    at = {"m": 2, "N": 2047, "rho": 0.25}
    mean, stderr = mg.simulate(**at, samples=600, seed=11, workers=1).predictability
    for regime in ("scaling", "crossover"):
        assert abs(mg.predictability(regime=regime, **at).value - mean) < 0.1 * mean + 2 * stderr
    at = {"m": 7, "N": 127, "R": 1, "payoff": "linear"}
    games = mg.simulate(**at, history="exogenous", samples=30, seed=11, workers=1, steps=10**5)
    mean, stderr = games.predictability
    assert abs(mg.predictability(**at).value - mean) < 0.03 * mean + 3 * stderr
    assert mg.predictability(3, "scaling").limits["rho -> oo"] == 1 / (24 * sp.pi * mg.rho)
