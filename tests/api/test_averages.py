"""`average` against the paper, against explicit agents, and as people type it."""

import json
from fractions import Fraction
from functools import cache
from math import prod
from random import Random

import naive
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from explain.reader import undefined_symbols, undefined_terms

import mganalytic as mg
from mganalytic.game.sequences import payoff_path, winning_bits
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table
from mganalytic.render.text import ascii_only

Delta = mg.Delta
x = Delta / 8
Q = sp.Rational
M2_WEIGHT = 32 * Delta**3 + 84 * Delta**2 + Q(169, 4) * Delta + 2
M2_VARIANCE = (
    160 * Delta**5
    + 1680 * Delta**4
    + 4772 * Delta**3
    + Q(272061, 64) * Delta**2
    + Q(7583, 8) * Delta
    + 17
) / (64 * M2_WEIGHT)
M2_FICKLE = (1552 * Delta**4 + 8170 * Delta**3 + Q(80905, 8) * Delta**2 + 2801 * Delta + 64) / (
    32 * M2_WEIGHT
)
# Each printed equation, without its powers of N.
PAPER = {
    41: ("S0*S1", 1, True, 4 * (16 * x**2 + x)),
    42: ("S0^3*S1", 1, True, 16 * (256 * x**4 + 240 * x**3 + 40 * x**2 + x)),
    43: ("S0^2", 1, False, (2 * Delta**3 + 15 * Delta**2 + 20 * Delta + 4) / (2 * Delta + 1)),
    55: ("S0*(S1 + S5)*(S4 + S6)*S2", 2, True, Delta * M2_WEIGHT / 8),
    56: ("(5*(G0^2 + G1^2 + G2^2 + G3^2) - 16)/256", 2, False, M2_VARIANCE),
    67: ("F", 2, False, M2_FICKLE),
}


@pytest.mark.parametrize("number", PAPER)
def test_each_of_the_papers_equations_is_one_call(number):
    typed, m, poisson, printed = PAPER[number]
    assert sp.cancel(mg.average(typed, m, poisson=poisson).expr - printed) == 0


@cache
def explicit_agents(m, number, delta, draws):
    """The steps, both kinds of gap, and the fickle agents, in Poisson crowds of real agents."""
    sequence, rng, D = mg.attractors(m).sequences[number - 1], np.random.default_rng(number), 2**m
    xi = np.array([naive.strategy(label, D) for label in range(2**D)], np.int8)
    payoffs = (xi @ np.array(payoff_path(sequence)).T).astype(np.int8)
    # Biases within ±(2D + 1) include those of all the fickle agents, and each has Δ agents.
    owner = np.repeat(np.arange(draws), rng.poisson((2 * D + 2) * delta, draws))
    a, b = rng.integers(2**D, size=(2, owner.size))
    omega = 2 * rng.integers(-D - 1, D + 1, owner.size) + 1
    plays_a = omega[:, None] + payoffs[a] - payoffs[b] > 0

    def attendance(state, t):
        return np.bincount(owner, np.where(plays_a[:, t], xi[a, state], xi[b, state]), draws)

    steps = {
        f"S{t}": abs(attendance(state, (t + 1) % (2 * D)) - attendance(state, t))
        for t, state in enumerate(sequence)
    }
    fickle = np.bincount(owner, plays_a.any(axis=1) & ~plays_a.all(axis=1), draws)
    found = {method: steps | {"F": fickle} for method in ("midpoint", "counted")}
    times = {edge: t for t, edge in enumerate(zip(sequence, winning_bits(sequence), strict=True))}
    for state in range(D):
        zero, one = times[state, 0], times[state, 1]
        found["midpoint"][f"G{state}"] = (steps[f"S{zero}"] + steps[f"S{one}"]) / 2
        found["counted"][f"G{state}"] = attendance(state, zero) - attendance(state, one)
    return found


@pytest.mark.parametrize(
    ("m", "sequence", "method"),
    [
        (1, 1, "midpoint"),
        (2, 1, "midpoint"),
        (2, 2, "counted"),
        (2, None, "midpoint"),
        (2, None, "counted"),
        (3, 11, "midpoint"),
    ],
)
def test_random_polynomials_agree_with_monte_carlo_over_explicit_agents(m, sequence, method):
    delta, draws = (8, 12_000) if m == 3 else (3, 40_000)
    crowds = [
        explicit_agents(m, n, delta, draws)[method] for n in ([sequence] if sequence else [1, 2])
    ]
    values = {name: np.concatenate([x[name] for x in crowds]) for name in crowds[0]}
    names = [name for name in values if sequence or name[0] != "S"]
    volume = prod(values[f"G{state}"] for state in range(2**m))
    rng, told_apart = Random(f"{m}{sequence}{method}"), 0
    for _ in range(5):
        terms = [
            (
                Fraction(rng.randint(-9, 9), rng.randint(1, 4)),
                rng.choices(names, k=rng.randint(1, 3)),
            )
            for _ in range(3)
        ]
        typed = " + ".join(f"({number})*{'*'.join(term)}" for number, term in terms)
        sample = sum(float(number) * prod(values[x] for x in term) for number, term in terms)
        exact = {}
        for poisson, weight in ((True, np.ones_like(volume)), (False, volume)):
            mean = np.average(sample, weights=weight)
            error = np.sqrt(np.sum((weight * (sample - mean)) ** 2)) / weight.sum()
            at = {"method": method, "sequence": sequence, "poisson": poisson, "delta": delta}
            exact[poisson] = mg.average(typed, m, **at).value
            assert abs(exact[poisson] - mean) < 4 * error, (typed, poisson)
        told_apart += abs(exact[True] - mean) > 4 * error
    assert told_apart >= 4  # leaving out the weight would be noticed


def test_all_sequences_at_m3_give_the_fickle_fraction():
    assert sp.cancel(mg.average("F", 3).expr - mg.N * mg.fickle(3, "kinetic").expr) == 0


def test_a_step_selects_the_first_sequence_and_the_other_is_its_conjugate():
    assert mg.average("S1*G1", 2).parameters["sequence"] == 1
    first, second = (mg.average("G1^2", 2, sequence=n).expr for n in (1, 2))
    assert second == mg.average("G2^2", 2, sequence=1).expr
    assert sp.cancel(mg.average("G1^2", 2).expr - (first + second) / 2) == 0
    assert mg.average("S1*S2", 2, sequence=2).expr != mg.average("S1*S2", 2).expr


def test_a_sympy_expression_is_the_same_as_its_text():
    G0, F = sp.symbols("G0 F")
    expected = mg.average("(G0 - F/2)^2", 1).expr
    for typed in ((G0 - F / 2) ** 2, (G0 - 0.5 * F) ** 2, sp.Poly((G0 - F / 2) ** 2)):
        assert mg.average(typed, 1).expr == expected
    for typed in (sp.sqrt(G0), 1 / F, sp.pi * F, G0 * mg.N):
        with pytest.raises(mg.InputError, match="polynomial"):
            mg.average(typed, 1)


@pytest.mark.parametrize(("typed", "value"), [("S2 - S3", 0), ("0", 0), ("3/2", 1.5)])
def test_a_constant_is_a_number_without_parameters(typed, value):
    result = mg.average(typed, 2, explain=True)
    assert (result.value, result.limits) == (value, {})
    assert all(result.render(form) for form in ("text", "latex", "json", "markdown", "csv"))


def test_it_is_a_result_like_the_others(run):
    result = mg.average("G0", 1)
    assert isinstance(result, mg.Result) and result.in_range is None
    assert result.limits == {"Delta -> oo": Delta, "Delta -> 0": 2}
    assert result.evaluate(delta=4) == mg.average("G0", 1, delta=4).exact == Q(58, 9)
    in_R = mg.average("G0", 1, N=1023, R=10001)
    assert in_R.value == pytest.approx(result.evaluate(delta=1023 * (2 / np.pi / 10001) ** 0.5))
    data = json.loads(run("average G0 --m 1 --delta 4 --digits 20 --format json").out)
    assert (data["quantity"], data["exact"], data["in_range"]) == ("average", "58/9", True)
    assert data["parameters"] == {
        "polynomial": "G0",
        "sequence": None,
        "poisson": False,
        "Delta": "4",
    }


def test_sweeps_give_rows_that_keep_a_series_index(run):
    deltas = pd.Series([10, 4], index=["b", "a"])
    frame = mg.average("G0", 1, delta=deltas).to_frame()
    assert frame.value["a"] == pytest.approx(58 / 9)
    done = run("average F --m 1,2 --delta 1:100:3 --format csv")
    assert len(done.out.splitlines()) == 7 and "2 of 6 points are in doubt" in done.err


@pytest.mark.parametrize(
    ("at", "why"),
    [({"delta": 1}, "waiting"), ({"N": 11, "R": 3}, "dense"), ({"N": 10**6 + 1, "R": 3}, "ρ ≥")],
)
def test_a_point_outside_the_kinetic_regime_is_warned_of(at, why):
    with pytest.warns(mg.ValidityWarning, match=why):
        assert mg.average("F", 2, **at).in_range is False
    with pytest.warns(mg.ValidityWarning, match=why):
        mg.average("F", 2).evaluate(**at)


@pytest.mark.parametrize("typed", ["-F", "G0^8", "F/10^9"])
def test_no_value_is_judged_as_if_it_were_a_variance(typed):
    assert mg.average(typed, 1, N=1023, delta=10).warnings == []


def test_waiting_does_not_touch_a_plain_poisson_mean():
    assert mg.average("F", 2, poisson=True, delta=1).in_range
    assert not mg.average("F", 2, poisson=True, N=1023, R=3).in_range


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("F --m 4", "from 1 to 3"),
        ("F --m 3 --method counted", "limited to 2"),
        ("S4 --m 1", "S0 to S3"),
        ("G2 --m 1,2", "G0 to G1"),
        ("F --m 2 --sequence 3", "from 1 to 2"),
        ("G0*G1*G2*G3*G4*G5*G6*G7*F --m 3", "--sequence"),
        ("F --m 1 --N 10", "odd"),
    ],
)
def test_a_request_out_of_reach_gets_one_line(run, arguments, message):
    done = run(f"average {arguments}")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1) and message in done.err


EXPLAINED = [
    ("S0^2", 1, {}),
    ("S2*S6", 2, {"poisson": True}),
    ("(G0 + F)^3 - 1e-3*G1", 2, {"method": "counted"}),
    ("S15*G3", 3, {"sequence": 7}),
]


@pytest.mark.parametrize(("typed", "m", "options"), EXPLAINED)
def test_the_explanation_defines_its_symbols_and_fits_the_page(
    typed, m, options, tmp_path, compile_latex
):
    result = mg.average(typed, m, explain=True, **options)
    steps = result.explain().steps
    assert undefined_symbols(steps) == {} and undefined_terms(steps) == []
    narrow = ascii_only.set(True)
    try:
        text = result.render()
    finally:
        ascii_only.reset(narrow)
    assert text.isascii() and max(map(len, text.splitlines())) <= 80
    (tmp_path / "average.tex").write_text(result.render("latex"))
    compile_latex(tmp_path / "average.tex")


def shown(result, kind):
    return [x for step in result.explain().steps for x in step.shown if isinstance(x, kind)]


def test_the_explanation_shows_the_intersection_that_the_paper_works_out():
    tables = {x.columns[-1]: x.rows for x in shown(mg.average("S2*S6", 2, poisson=True), Table)}
    assert ["3 Δ/32", "b(2,6)"] in tables["intersections"]
    assert ["S₂ S₆", "4 b(2,6)", "3 Δ/8"] in tables["cumulant"]


@pytest.mark.parametrize("method", ["midpoint", "counted"])
def test_the_intersections_add_up_to_the_cumulants_that_give_the_answer(method):
    result = mg.average("S1*G1*G2*F", 2, method=method, sequence=2, poisson=True)
    tables = {x.columns[-1]: x.rows for x in shown(result, Table)}
    cumulants = {group: size for group, _, size in tables["cumulant"] if group}
    total = 0
    for groups, ways, sizes, _ in tables["term"]:
        assert [cumulants[x] for x in groups[1:-1].split(")(")] == sizes.split(", ")
        typed = (size.replace(" ", "*").replace("Δ", "Delta") for size in sizes.split(", "))
        total += ways * prod(sp.parse_expr(size, {"Delta": Delta}) for size in typed)
    assert total == result.expr == shown(result, Equation)[0].expr
