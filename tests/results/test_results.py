import json
import pickle
from fractions import Fraction

import entries
import numpy as np
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.catalogue import ENTRIES, QUANTITIES
from mganalytic.inputs.limits import MAX_M
from mganalytic.notes import Note

EVERY = [(quantity, regime) for quantity in QUANTITIES for regime in ENTRIES[quantity]]
NAMES = {"N": mg.N, "R": mg.R, "rho": mg.rho, "Delta": mg.Delta, "c": mg.c}


def test_public_names_all_exist():
    assert all(hasattr(mg, name) for name in mg.__all__)
    assert sorted(mg.__all__) == sorted(" ".join(mg._HOMES.values()).split())


def test_json_of_the_interface_example():
    data = json.loads(mg.variance(1, "kinetic", N=1023, delta=1).render("json"))
    assert (
        data["expression"] == "(14*Delta**3 + 105*Delta**2 + 132*Delta + 24)/(96*N*(2*Delta + 1))"
    )
    assert data["parameters"] == {"N": 1023, "Delta": "1"}
    assert (data["method"], data["exact"], data["stderr"]) == ("midpoint", "25/26784", None)
    assert data["value"] == 25 / 26784


@pytest.mark.parametrize("quantity", ["variance", "fickle"])
@pytest.mark.parametrize("regime", ["multinomial", "kinetic"])
def test_json_strings_parse_back(quantity, regime):
    result = getattr(mg, quantity)(2, regime, N=101, R=7)
    data = result.to_dict()
    at = {mg.N: 101, mg.R: 7, mg.Delta: 101 * sp.sqrt(2 / (7 * sp.pi))}
    assert float(sp.parse_expr(data["expression"], NAMES).subs(at)) == pytest.approx(result.value)
    assert float(sp.parse_expr(data["exact"])) == pytest.approx(result.value)


def test_evaluate_is_exact_and_the_diversities_agree():
    formula = mg.variance(2, "kinetic")
    by_rho = formula.evaluate(N=1023, rho=1023)
    assert not by_rho.atoms(sp.Float) and by_rho == formula.evaluate(N=1023, R=1023**2)
    assert float(by_rho) == pytest.approx(
        float(formula.evaluate(N=1023, delta=(2 / float(sp.pi)) ** 0.5))
    )
    assert formula.evaluate(rho=5).free_symbols == {mg.N}
    assert mg.variance(2, "kinetic", rho=1023).evaluate(N=1023) == by_rho


def test_evaluate_says_when_it_rounds_and_will_not_move_a_sample():
    with pytest.warns(UserWarning, match="nearest odd R = 3"):
        assert (
            mg.fickle(1, "multinomial").evaluate(N=25, rho=0.1)
            == mg.fickle(1, "multinomial", R=3).exact
        )
    sampled = mg.variance(5, "multinomial", R=3, samples=50)
    assert sampled.evaluate(N=101) == 101 * sampled.evaluate(N=1)
    with pytest.raises(ValueError, match="sampled"):
        sampled.evaluate(R=5)
    with pytest.raises(ValueError, match="sampled"):
        mg.convergence(2, "scaling", R=101, N=101, samples=50).evaluate(N=1001)


def test_missing_parameters_leave_a_formula():
    result = mg.variance(1, "kinetic", N=3)
    assert (result.value, result.exact) == (None, None)
    assert sp.parse_expr(result.to_dict()["substituted"], NAMES).subs(mg.Delta, 1) == Fraction(
        275, 864
    )
    with pytest.raises(ValueError, match="Delta"):
        float(result)


def test_default_regimes():
    assert [x.regime for x in mg.variance(1, N=101)] == ["multinomial", "scaling", "kinetic"]
    assert mg.variance(1, N=101, rho=1).regime == "crossover"
    assert [x.regime for x in mg.variance(20)] == ["scaling"]


def test_a_sweep_is_log_spaced_and_matches_single_calls():
    sweep = mg.variance(2, N=1023, rho="1e-3:1e4:29")
    rhos = [float(Fraction(x.parameters["rho"])) for x in sweep]
    assert rhos == pytest.approx([10 ** (n / 4 - 3) for n in range(29)], rel=1e-11)
    assert sweep[12].value == mg.variance(2, N=1023, rho=1).value
    assert len(sweep.render("csv").splitlines()) == 30


@pytest.mark.parametrize("digits", [1, 6, 60, 1000])
def test_digits_are_correct_in_json(digits):
    text = mg.variance(1, "kinetic", N=1023, delta=1, digits=digits).render("json")
    value = json.loads(text, parse_float=Fraction)["value"]
    assert abs(value / Fraction(25, 26784) - 1) < Fraction(1, 10 ** (digits - 1)) / 2
    assert len(str(value.numerator)) <= digits


@pytest.mark.parametrize(("quantity", "regime"), EVERY)
def test_every_result_renders_explains_and_names_its_origin(quantity, regime):
    for at in ({}, {"N": 1023}, {"R": 15}, {"N": 1023, "rho": 0.3}):
        result = entries.ask(ENTRIES[quantity][regime], 1, explain=True, **at)
        assert max(map(len, result.render().splitlines())) <= 80
        assert len(json.loads(result.render("json"))["explanation"]) >= 3
        assert "$" in result._repr_markdown_() and "**1. " in result.explain()._repr_markdown_()
        assert any("Phys. Rev. E 71" in note for note in result.notes)
        assert len(result.render("csv").splitlines()) == 2


def test_new_results_are_marked_new():
    for result in (
        mg.variance(3, "kinetic"),
        mg.variance(2, method="counted"),
        mg.wealth(2, "multinomial"),
        mg.fickle(1, "waiting"),
    ):
        assert any(note.startswith("New") for note in result.notes)
    assert any(note.startswith("The paper's") for note in mg.variance(2, "kinetic").notes)


@pytest.mark.parametrize(("quantity", "regime"), EVERY)
def test_past_the_reach_the_refusal_names_an_alternative(quantity, regime):
    most = ENTRIES[quantity][regime].reach.most
    with pytest.raises(mg.LimitError, match=rf"{most}.*; (use|see)"):
        getattr(mg, quantity)(most + 1, regime, N=101, R=3)
    assert most == MAX_M or most <= 10


def test_too_few_agents_for_the_states_is_outside_every_range():
    assert "crossover regime fits" in mg.variance(8, "scaling", N=101, rho=1).notes[0]
    assert "use simulate" in mg.wealth(5, N=101, rho=1, samples=9).notes[0]


def test_a_long_formula_does_not_bury_its_value():
    assert len(mg.variance(3, N=1023, rho=1).render().splitlines()) < 10
    assert len(mg.variance(3, "crossover").render().splitlines()) > 15


def test_the_number_comes_first_then_how_far_to_trust_it():
    lines = mg.variance(2, N=1023, rho=1).render().splitlines()
    assert lines[0] == "σ²/N ≈ 0.0653818" and lines[1].startswith("Within") and len(lines) < 10
    doubted = mg.variance(2, "kinetic", N=1023, delta=1)
    first, rest = doubted.render().split("\n", 1)
    assert first.startswith("σ²/N = ") and " ≈ " in first
    assert " ".join(rest.split()).startswith(f"Warning: {doubted.warnings[0]['text']}")


@pytest.mark.parametrize("form", ["text", "markdown", "latex"])
@pytest.mark.parametrize("explain", [False, True])
def test_that_a_value_is_impossible_is_said_before_it(form, explain, monkeypatch):
    said = (Note("impossible", "It cannot be."), Note("out-of-range", "It is far out."))
    monkeypatch.setattr(mg.Result, "_warnings", property(lambda self: said))
    text = mg.variance(1, "kinetic", N=1023, delta=1, explain=explain).render(form)
    assert text.index("It cannot be.") < min(
        text.index("0.000933393"), text.index("It is far out.")
    )
    assert form == "latex" or text.index("0.000933393") < text.index("It is far out.")
    assert form != "text" or text.startswith("Warning: It cannot be.")


@pytest.mark.parametrize(
    ("ask", "kept"),
    [
        ({"m": 2, "N": 1023, "rho": 1}, "Within"),
        ({"m": 2, "N": 1023, "delta": 0.03}, "calibrated"),
        ({"m": 2, "regime": "multinomial", "N": 9999, "rho": 0.001}, "nearest odd R"),
        ({"m": 5, "regime": "multinomial", "N": 9999, "R": 3, "samples": 20}, "20 draws"),
        ({"alpha": 0.1, "rho": 1}, "four times"),
    ],
)
def test_the_short_text_keeps_what_bears_on_the_number_and_explain_has_the_rest(ask, kept):
    assert kept in " ".join(mg.variance(**ask).render().split())
    result = mg.variance(**ask, explain=True)
    whole = " ".join(result.render().split())
    assert [note for note in result.notes if note not in whole] == []


def test_a_sampled_formula_shows_its_parameters_put_in():
    result = mg.convergence(2, "scaling", R=4, samples=99)
    assert "/√N" in result.render().split("With R = 4")[1]
    assert result.stderr == mg.convergence(2, "scaling", samples=99).stderr


# The relaxation time is sampled at each diversity, so it has no formula for all of them.
@pytest.mark.parametrize("quantity", [name for name in QUANTITIES if name != "relaxation"])
def test_formulas_lambdify(quantity):
    formula = getattr(mg, quantity)(1, "crossover")
    curve = sp.lambdify(
        mg.R,
        formula.evaluate(N=1023)
        .subs(mg.rho, mg.R / 1023)
        .subs(mg.Delta, 1023 * sp.sqrt(2 / (sp.pi * mg.R))),
    )
    biases = [3, 1101, 40001]
    expected = [float(formula.evaluate(N=1023, R=R)) for R in biases]
    assert curve(np.array(biases)) == pytest.approx(expected)
    assert curve(3.0) == pytest.approx(expected[0])


def test_a_regime_that_is_left_out_is_named(run):
    assert "No kinetic result" in mg.variance(5).render()
    assert "No kinetic result" in run("variance --m 5 --format json").err


def test_a_sweep_says_how_its_points_were_moved():
    raised, rounded = (
        mg.variance(1, regime, N=1023, rho="1e-6:1:3").render()
        for regime in ("crossover", "multinomial")
    )
    assert "R = 1 stands for" in raised and "nearest odd" not in raised
    assert "nearest odd" in rounded and "R = 1 stands for" not in rounded


def test_results_survive_pickling():
    for result in (mg.variance(2, N=101, rho=1), mg.wealth(1), mg.table("I"), mg.steps("1,2")):
        assert pickle.loads(pickle.dumps(result)).render("latex") == result.render("latex")
