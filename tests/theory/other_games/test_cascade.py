"""The cascade, against the map that it solves, against games, and at its edges."""

import math
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.theory.default import borders
from mganalytic.theory.other_games import swings


def played_map(m, delta, steps=1200):
    """σ²/N² from the game's own map at N = ∞, summed over every direction."""
    D, state, squares = 2**m, 0, []
    d = np.array(list(product((-1, 0, 1), repeat=D)))
    chances, erf = 2.0 ** (-D - abs(d).sum(axis=1)), np.vectorize(math.erf)
    x = np.random.default_rng(m).normal(size=D) * 1e-6
    for _ in range(steps):
        A = chances * erf(2**0.5 * d @ x) @ d[:, state]
        x[state] -= delta * (math.pi / 2) ** 0.5 * A
        state = (2 * state + (A < 0)) % D
        squares.append(A * A)
    return np.mean(squares[-20 * D :]) / 4


def per_pair(m, delta, **options):
    return mg.variance(m, "cascade", N=10**6 + 1, delta=delta, **options).value / (10**6 + 1)


@pytest.mark.parametrize(
    ("m", "delta"), [(1, 1.5), (1, 3), (1, 5), (1, 99), (2, 5), (2, 10), (2, 20)]
)
def test_it_is_where_the_map_ends(m, delta):
    assert per_pair(m, delta) == pytest.approx(played_map(m, delta), rel=1e-6, abs=1e-15)


def test_each_swing_solves_its_equation_over_all_directions():
    for delta in np.random.default_rng(1).uniform(2, 300, 8):
        A = np.array(swings.solve(Fraction(delta), 64, 48), float)
        d = np.array(list(product((-1, 0, 1), repeat=len(A))))
        chances, heights = (
            2.0 ** (-len(A) - abs(d).sum(axis=1)),
            d @ A * delta * (math.pi / 8) ** 0.5,
        )
        assert chances * np.vectorize(math.erf)(2**0.5 * heights) @ d == pytest.approx(A, abs=1e-10)
        assert delta * chances @ np.exp(-2 * heights**2) < 2  # the next state rests


def test_the_table_has_the_onsets_and_no_memory_changes_them():
    rows = mg.table("cascade", 3).rows
    assert mg.table("cascade", 1).to_dict()["columns"] == ["states", "Delta"]
    assert rows[:4] == mg.table("cascade", 2).rows and rows[0] == [1, 2]
    for states, onset in rows[:5]:
        counts = [len(swings.solve(Fraction(onset * x), 8)) for x in (1 - 1e-7, 1 + 1e-7)]
        assert counts == [states - 1, states]


@pytest.mark.parametrize("m", [1, 3, 9, 1000])
def test_the_limit_is_reached_at_any_memory(m):
    D = 2**m
    for delta in (1e6, 1e18):
        assert per_pair(m, delta) == pytest.approx(
            (1 - 0.25 ** min(D, 99)) / (12 * D), rel=1e-11, abs=0
        )
    limit = mg.variance(m, "cascade").limits["Delta -> oo"]
    assert m > 9 or limit.doit() == mg.N * (1 - sp.Rational(1, 4**D)) / (12 * D)


@pytest.mark.parametrize("m", [13, 30, 1000])
def test_the_formula_and_its_explanation_are_printed_at_any_memory(m):
    result = mg.variance(m, "cascade", explain=True)
    assert result.to_dict()["limits"]["Delta -> oo"] == f"N*(1 - 4**(-{2**m}))/{12 * 2**m}"
    assert all(len(result.render(form)) < 20_000 for form in ("text", "latex", "markdown"))


def test_next_to_the_first_onset_the_swing_grows_as_a_root():
    """From erf(y) ≈ (2/√π)(y − y³/3), A² = 3(Δ − 2)/(2π)."""
    excess = Fraction(1, 10**25)
    assert per_pair(1, 2 + excess) == pytest.approx(3 * excess / (16 * math.pi), rel=1e-11, abs=0)
    assert per_pair(1, 2) == 0


@pytest.mark.parametrize("delta", [2.01, 3.72376237, 7, 30])
def test_floats_agree_with_many_digits(delta):
    precise = mg.variance(3, "cascade", N=1, delta=delta, digits=20).to_dict()["value"]
    assert mg.variance(3, "cascade", N=1, delta=delta).value == pytest.approx(precise, rel=5e-12)


@pytest.mark.parametrize(("m", "N", "history"), [(1, 2047, "endogenous"), (2, 2047, "exogenous")])
def test_the_default_agrees_with_games_where_the_mean_field_does_not(m, N, history):
    game = {"N": N, "delta": 3, "payoff": "linear", "history": history}
    run = {"samples": 100, "steps": 200, "burn_in": 400, "seed": 1, "workers": 1}
    mean, error = mg.simulate(m, **game, **run).variance
    default = mg.variance(m, **game)
    assert default.regime == "cascade" and abs(default.value - mean) < 0.05 * mean + 2 * error
    assert mg.variance(m, "mean-field", **game).value < 0.95 * mean - 2 * error


@pytest.mark.parametrize("m", [1, 4, 7])
def test_the_default_has_no_jump_and_is_named_for_its_larger_part(m):
    def linear(regime=None, **at):
        return mg.variance(m, regime, payoff="linear", **at)

    _, start, end = borders.cascade(m)
    for N in (start - 1, (start + end) // 2 - 1, end - 1):
        before, after = linear(N=[N, N + 2], delta=8)
        assert after.value / before.value == pytest.approx(1, abs=6 / N)
    assert [x.regime for x in linear(N=[start + 1, end - 1], delta=8)] == ["mean-field", "cascade"]
    for N, regime in ((start - 1, "mean-field"), (end + 1, "cascade")):
        assert linear(N=N, delta=8).value == linear(regime, N=N, delta=8).value
    assert "calibrated" in " ".join(linear(N=start + 1, delta=8).notes)
    curve = linear(N=end + 1, delta=[2, 2.0001, 2.9999, 3]).to_numpy()
    assert curve[1::2] == pytest.approx(curve[::2], rel=1e-3)
    assert all(a < b for a, b in pairwise(linear(N=end + 1, delta="1.9:3.1:9").to_numpy()))


@pytest.mark.parametrize(("m", "delta", "says"), [(6, 2.2, "Δ = 2"), (2, 0.5, "no state swings")])
def test_where_both_theories_are_poor_the_default_warns(m, delta, says):
    with pytest.warns(mg.ValidityWarning, match=says):
        mg.variance(m, N=4095, delta=delta, payoff="linear")


def test_the_cascade_is_only_for_the_linear_payoff():
    with pytest.raises(
        mg.InputError, match="cascade regime of variance is not for the step payoff"
    ):
        mg.variance(2, "cascade", payoff="step")
