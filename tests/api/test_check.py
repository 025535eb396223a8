"""`check` passes only what is close, and says when it cannot judge."""

import json
from dataclasses import replace

import pytest

import mganalytic as mg
from mganalytic import catalogue
from mganalytic.api import check as checking
from mganalytic.theory.default import crossover
from mganalytic.theory.kinetic import kinetic_sampling
from mganalytic.trust.measured_errors import Discrepancy, Site
from mganalytic.trust.verdicts import allowed, verdict

SITE = Site("step", 3, 1023, 1)
RUN = {"seed": 1, "workers": 1}


def verdicts(result):
    return {row.quantity: row.verdict for row in result.comparisons}


def kinds(result):
    return {warning["kind"] for warning in result.warnings}


@pytest.mark.parametrize(
    ("difference", "error", "discrepancy", "expected"),
    [
        (0.1, 0, None, "pass"),
        (-0.101, 0, None, "fail"),
        (-0.129, 0.01, None, "pass"),
        (0.131, 0.01, None, "fail"),
        (-0.36, 0.01, (-0.36, 0.02, True), "known-gap"),
        (-0.409, 0.01, (-0.36, 0.02, True), "known-gap"),
        (-0.411, 0.01, (-0.36, 0.02, True), "fail"),
        (-0.2, 0.01, (-0.36, 0.02, True), "fail"),  # the theory is not the one measured
        (0.36, 0.01, (-0.36, 0.02, True), "fail"),
        (-0.36, 0.2, (-0.36, 0.02, True), "known-gap"),  # few games do not excuse it
        (-0.1, 0.2, (-0.36, 0.02, True), "pass"),
        (-0.12, 0.01, (-0.11, 0.02, True), "pass"),
        (-0.14, 0.01, (-0.11, 0.02, True), "known-gap"),
        (-0.14, 0.01, (-0.03, 0.02, True), "fail"),
        (-0.2, 0.01, (-0.36, 0.02, False), "known-gap"),
        (-0.12, 0.01, (-0.36, 0.02, False), "pass"),
        (-0.409, 0.01, (-0.36, 0.02, False), "known-gap"),
        (-0.411, 0.01, (-0.36, 0.02, False), "fail"),
        (0.2, 0.01, (-0.36, 0.02, False), "fail"),
    ],
)
def test_verdicts(difference, error, discrepancy, expected):
    assert verdict(difference, error, discrepancy and Discrepancy(*discrepancy, SITE)) == expected


def test_the_default_passes_and_spans_the_regimes(run):
    done = run("check --seed 1 --samples 500")
    assert (done.status, " 0 fail" in done.out) == (0, True)
    assert all(f"({zone})" in done.out for zone in ("multinomial", "scaling", "kinetic", "waiting"))


def test_a_known_gap_is_not_a_pass():
    with pytest.warns(mg.ValidityWarning, match="known gap") as said:
        result = mg.check(3, 1023, R=1, samples=1600, **RUN)
    row = result.comparisons[2]
    assert (row.quantity, row.verdict, len(said)) == ("convergence", "known-gap", 1)
    assert row.difference < -0.3
    assert row.allowed == pytest.approx(allowed(row.stderr / row.simulated), abs=0.005)
    assert (result.passed, kinds(result)) == (True, {"known-gap"})
    assert all(abs(x.difference) < x.allowed < 0.16 for x in result.comparisons if x is not row)


def test_a_wrong_formula_fails(run, monkeypatch):
    right, arguments = (
        kinetic_sampling.variance(2),
        "check --m 2 --N 1023 --delta 6 --seed 1 --workers 1",
    )
    assert run(arguments).status == 0
    without_sampling = replace(right, expr=kinetic_sampling.leading_term(right.expr))
    monkeypatch.setattr(kinetic_sampling, "variance", lambda *_: without_sampling)
    monkeypatch.setattr(crossover, "variance", crossover.variance.__wrapped__)  # past its cache
    assert run(arguments).status == 1
    result = mg.check(2, 1023, delta=6, **RUN)
    assert (result.passed, list(verdicts(result).values())) == (False, ["fail", *["pass"] * 4])


@pytest.mark.parametrize("factor", [0.7, 1.25])
def test_a_wrong_formula_cannot_hide_in_a_known_gap(monkeypatch, factor):
    right = checking.answer

    def wrong(request, derive):
        found = right(request, derive)
        derived = found._derivation
        return replace(found, _derivation=replace(derived, expr=factor * derived.expr))

    monkeypatch.setattr(checking, "answer", wrong)
    assert verdicts(mg.check(3, 1023, R=1, **RUN))["convergence"] == "fail"


@pytest.mark.parametrize("at", ["--m 1 --N 11 --R 2", "--m 2 --R 4", "--m 1 --N 11 --R 1"])
def test_when_nothing_is_judged_nothing_has_passed(run, at):
    done = run(f"check {at} --samples 30 --seed 1 --workers 1 --format json")
    found = json.loads(done.out)
    assert (done.status, found["passed"], "confirms nothing" in done.err) == (0, None, True)
    judged = {(row["verdict"], row["allowed"]) for row in found["comparisons"]}
    assert judged - {("unsettled", None)} == {("outside", None)}
    assert set(found["versions"]) == {"mganalytic", "numpy"}


def test_the_relaxation_time_is_judged_at_a_long_memory():
    found = verdicts(mg.check(6, 6401, rho=1, samples=30, **RUN))
    assert found["relaxation"] == "pass"


def test_a_theory_that_diverges_is_null_and_keeps_the_games(run):
    done = run("check --m 4 --alpha 0.4 --rho 1 --samples 30 --seed 1 --workers 1 --format json")
    found = json.loads(done.out)
    (wealth,) = (row for row in found["comparisons"] if row["quantity"] == "wealth")
    assert (wealth["theory"], wealth["verdict"]) == (None, "outside") and wealth["simulated"]
    assert "diverges" in [warning["kind"] for warning in found["warnings"]]


def test_a_quantity_that_games_do_not_measure_is_left_out(monkeypatch):
    monkeypatch.setitem(catalogue.QUANTITIES, "novelty", catalogue.QUANTITIES["variance"])
    assert "novelty" not in verdicts(mg.check(1, 255, R=3, samples=30, **RUN))


def test_censored_games_do_not_judge():
    result = mg.check(6, 1501, rho=1, samples=30, **RUN)
    assert (verdicts(result)["convergence"], verdicts(result)["variance"]) == ("unsettled", "pass")
    assert "censored" in kinds(result)


def test_unsettled_games_are_played_longer_and_otherwise_do_not_judge(monkeypatch):
    real, burn_ins = checking.simulate, []

    def restless(*arguments, **options):
        games = real(*arguments, **options)
        burn_ins.append(games.parameters["burn_in"])
        return replace(games, warnings=[{"kind": "not-equilibrated", "text": "Not settled."}])

    monkeypatch.setattr(checking, "simulate", restless)
    result = mg.check(1, 255, R=3, samples=30, **RUN)
    assert len(burn_ins) == 2 and burn_ins[1] > 10 * burn_ins[0]
    found = verdicts(result)
    assert found.pop("relaxation") == "pass"  # it is measured from the first step, settled or not
    assert set(found.values()) == {"unsettled"}


@pytest.mark.parametrize("payoff", ["step", "linear"])
def test_both_phases_and_payoffs_at_a_long_memory(payoff):
    result = mg.check(7, alpha=[0.125, 1], rho=1, payoff=payoff, samples=30, **RUN)
    judged = {(row.N, row.quantity) for row in result.comparisons if row.verdict == "pass"}
    assert {(1025, "variance"), (129, "variance")} <= judged
    assert [row.N for row in result.comparisons if row.quantity == "predictability"] == [129]
    assert result.passed


def test_lists_give_every_combination_in_order(run):
    done = run("check --m 1:2 --N 255,1023 --R 1,3 --samples 30 --seed 1 --workers 1 --format csv")
    header, *rows = done.out.splitlines()
    assert header == "m,N,R,quantity,theory,simulated,stderr,difference,allowed,verdict"
    games = [f"{m},{N},{R}," for m in (1, 2) for N in (255, 1023) for R in (1, 3)]
    assert [row.partition("variance")[0] for row in rows[::5]] == games
    alone = mg.check(2, 1023, R=3, samples=30, **RUN)
    assert rows[-5:] == alone.render("csv").splitlines()[1:]
    assert list(alone.to_frame().columns) == header.split(",")


def test_an_interrupted_check_keeps_its_finished_points(run, monkeypatch):
    real = checking.simulate

    def interrupted_at_m2(m, *arguments, **options):
        if m == 2:
            raise KeyboardInterrupt
        return real(m, *arguments, **options)

    monkeypatch.setattr(checking, "simulate", interrupted_at_m2)
    done = run("check --N 255 --R 1 --samples 30 --seed 1 --workers 1 --format json")
    assert (done.status, "Only 1 of 2 points" in done.err) == (130, True)
    assert [row["m"] for row in json.loads(done.out)["comparisons"]] == [1] * 5
