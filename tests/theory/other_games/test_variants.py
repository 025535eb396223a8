"""More strategies, other biases and an exogenous history, by brute force and against games."""

import math
from fractions import Fraction
from itertools import product

import mpmath
import numpy as np
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic import N, R, c
from mganalytic.game.rules import Rules
from mganalytic.theory.other_games.effective_R import effective_R, greatest_gaussian
from mganalytic.theory.other_games.exogenous_history import mean_c
from mganalytic.theory.other_games.other_biases import gaussian_p, uniform_p


def binomial(R):
    return {2 * heads - R: Fraction(math.comb(R, heads), 2**R) for heads in range(R + 1)}


@pytest.mark.parametrize("quantity", [mg.variance, mg.fickle])
@pytest.mark.parametrize(("m", "R"), [(1, 1), (2, 5), (3, 3)])
def test_the_binomial_law_given_as_chances_gives_the_papers_result(quantity, m, R):
    own = quantity(m, "multinomial", N=1023, bias=binomial(R))
    assert own.exact == quantity(m, "multinomial", N=1023, R=R).exact
    assert own.parameters["R"] == R


def test_a_law_acts_as_its_symmetric_part():
    laws = ({1: 0.5, 3: 0.5}, {-1: 0.5, 3: 0.5}, dict.fromkeys((-3, -1, 1, 3), 0.25))
    values = {mg.variance(1, "multinomial", bias=law).expr for law in laws}
    assert (
        values == {mg.variance(1, "multinomial", R=5, bias="uniform").evaluate()} == {3 * N / 512}
    )


def test_each_law_adds_up_and_has_a_variance_near_R():
    for law, bias in product((gaussian_p, uniform_p), (1, 5, 50)):
        chances = {omega: 2 * float(law(bias, omega)) for omega in range(1, 61, 2)}
        assert sum(chances.values()) == pytest.approx(1)
        assert sum(x * x * p for x, p in chances.items()) == pytest.approx(bias, rel=0.4)
        for omega in (1, 3, 9):
            spelled = float(law(R, omega).doit().subs(R, bias))
            assert sp.lambdify(R, law(R, omega))(bias) == pytest.approx(spelled, rel=1e-12)


@pytest.mark.parametrize("s", [2, 3, 4, 8, 1000])
def test_the_greatest_of_s_gaussians(s):
    direct = mpmath.quad(
        lambda x: s * x * mpmath.npdf(x) * mpmath.ncdf(x) ** (s - 1), range(-9, 10)
    )
    assert float(greatest_gaussian(s)) == pytest.approx(float(direct), rel=1e-13)


@pytest.mark.parametrize("s", [3, 5])
def test_the_effective_R_gives_the_step_of_explicit_agents(s):
    rng, bias = np.random.default_rng(s), 30_000
    xi = rng.choice([-1, 1], (200_000, s))
    scores = rng.multinomial(bias, [1 / s] * s, len(xi)) + rng.random(xi.shape) / 9
    chosen = [xi[range(len(xi)), (scores + k * xi).argmax(axis=1)] for k in (0, 10)]
    step = math.sqrt(2 / (math.pi * effective_R(Rules(s=s)).subs(R, bias)))
    assert np.mean(chosen[1] - chosen[0]) / 10 == pytest.approx(step, rel=0.03)


def test_with_three_strategies_the_game_is_the_papers_at_8_R_over_27():
    for m, regime in [(2, None), (2, "kinetic"), (6, "scaling"), (5, None)]:
        result = mg.variance(m, regime, N=1023, R=27 * 99, s=3)
        assert result.value == pytest.approx(mg.variance(m, regime, N=1023, R=8 * 99).value)
        assert result.to_dict()["R_eff"] == pytest.approx(8 * 99) and "8 R/27" in result.render()
    assert mg.variance(1, "scaling", s=3).limits["rho -> oo"] == 63 / (128 * sp.pi * mg.rho)


@pytest.mark.parametrize("m", [1, 2])
def test_the_exogenous_formula_is_the_mean_over_all_payoffs(m):
    D, total = 2**m, 0
    for signs in product((-1, 1), repeat=D):
        ks = list(product(*((0, sign) for sign in signs)))
        A = [k[mu] * c(R + 2 * sum(map(abs, k)) - 1) for k in ks for mu in range(D)]
        total += sum(x * x for x in A) / len(A) - (sum(A) / len(A)) ** 2
    formula = mg.variance(m, "multinomial", history="exogenous").expr
    assert sp.expand(formula - N * total / (4 * 2**D)) == 0


@pytest.mark.parametrize("D", [16, 4096])
def test_its_means_at_large_D_are_the_whole_sums(D):
    with mpmath.workdps(30):
        terms = (
            mpmath.binomial(D - 1, j) * (mpmath.binomial(4 + 2 * j, 2 + j) / 4 ** (2 + j)) ** 2
            for j in range(max(0, D // 2 - 400), min(D, D // 2 + 400))
        )
        whole = mpmath.fsum(terms) / 2 ** (D - 1)
        assert abs(mean_c(3, D, 2, evaluate=False).evalf(25) / whole - 1) < 1e-23
    far = mg.variance(40, "multinomial", N=10**15 + 1, R=1, history="exogenous").value
    assert far == pytest.approx(10**15 / (4 * math.pi * 2**40))


@pytest.mark.parametrize(
    ("quantity", "m", "game"),
    [
        ("variance", 2, {"s": 3, "rho": 2}),
        ("variance", 1, {"history": "exogenous", "R": 1}),
        ("variance", 3, {"history": "exogenous", "rho": 2}),
        ("variance", 2, {"bias": "uniform", "rho": 1}),
        ("variance", 2, {"bias": "gaussian", "R": 2}),
        ("variance", 1, {"bias": {1: 0.3, -3: 0.7}}),
        ("fickle", 2, {"bias": "uniform", "R": 5}),
    ],
)
def test_games_agree(quantity, m, game):
    run = {"samples": 200, "steps": 200, "burn_in": 200, "seed": 5, "workers": 1}
    mean, error = getattr(mg.simulate(m, 4095, **game, **run), quantity)
    theory = getattr(mg, quantity)(m, N=4095, **game)
    assert not theory.warnings and abs(theory.value - mean) < 0.06 * mean + 3 * error


def test_the_fickle_fraction_above_the_transition_is_that_of_games():
    game = {"N": 127, "R": 1, "payoff": "linear", "history": "exogenous"}
    mean, error = mg.simulate(
        7, **game, samples=12, steps=10**5, burn_in=10**5, seed=1, workers=1
    ).fickle
    assert mg.fickle(7, **game).value == pytest.approx(mean, abs=0.03 + 3 * error)
    assert 1 - mg.fickle(alpha=1).value == pytest.approx(0.42986, abs=5e-6)  # the literature's


def test_from_m4_the_default_fickle_fraction_is_a_result_that_holds():
    found = mg.fickle(4, N=16383, R=[3, 16383], samples=200)
    assert [(x.regime, x.in_range) for x in found] == [("multinomial", True), ("scaling", True)]
    assert mg.fickle(8, N=255, rho=1).regime == "mean-field"


@pytest.mark.parametrize(
    ("game", "says"),
    [
        ({"m": 2, "s": 3, "R": 5}, "tie often"),
        ({"m": 7, "s": 3, "rho": 1}, "so few agents for each state"),
        ({"m": 6, "s": 16, "rho": 40}, "so few agents for each state"),
        ({"m": 2, "bias": {1: 0.01, 3: 0.99}}, "They do not"),
    ],
)
def test_the_effective_R_warns_where_it_fails(game, says):
    with pytest.warns(mg.ValidityWarning, match=says):
        mg.variance(N=1023, **game)


def test_a_game_that_was_not_measured_says_so():
    result = mg.variance(2, N=1023, rho=4, s=3, history="exogenous")
    assert result.accuracy is None and "has not been measured" in result.render()


def test_check_judges_the_other_games(run):
    done = run("check --m 2 --N 1023 --rho 1 --bias uniform --samples 200 --seed 1 --workers 1")
    assert done.status == 0 and "uniform biases" in done.out and "1 pass, 0 fail" in done.out
    checked = mg.check(1, 1023, bias={1: 0.5, 3: 0.5}, samples=100, seed=1, workers=1)
    assert checked.passed and checked.to_dict()["bias"] == {"1": 0.5, "3": 0.5}
