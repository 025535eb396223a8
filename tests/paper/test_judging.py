"""Each verdict of the audit goes both ways, on values and measurements made up for the purpose."""

from types import SimpleNamespace

import pytest
import sympy as sp

from mganalytic.paper import audit, observed, published, tables
from mganalytic.paper.claims import NEED_GAMES
from mganalytic.paper.derived import discussion
from mganalytic.paper.derived.transient import time_in
from mganalytic.paper.experiments import Effort
from mganalytic.results.simulation import Average

EFFORT = Effort(None, 0, 1)
x = sp.Symbol("x")


@pytest.mark.parametrize(
    ("printed", "derived", "status"),
    [
        ((x**2 - 1) / (x + 1), x - 1, "agrees"),
        (x, -x, "differs"),
        (x + 1, x, "differs"),
        ((1, x), (1, x), "agrees"),
        ((1, (x + 1) ** 2), (1, x**2 + 2 * x + 1), "agrees"),
        ((1, x), (2, x), "differs"),
        ((1, x), (1, x, x), "differs"),
        ((x,), x, "differs"),
        (x, (x,), "differs"),
        (True, True, "agrees"),
        (True, False, "differs"),
    ],
)
def test_values_agree_only_if_they_are_equal(printed, derived, status):
    assert audit._judge("made-up", "II", printed, derived).status == status


@pytest.mark.parametrize(("derived", "status"), [(1, "agrees"), (2, "erratum"), (3, "differs")])
def test_a_misprint_is_excused_only_by_its_own_correction(derived, status, monkeypatch):
    monkeypatch.setitem(published.ERRATA, "made-up", (2, "Eq. (1)", "A slip."))
    assert audit._judge("made-up", "II", 1, derived).status == status


def test_both_values_are_shown():
    claim = audit._judge("made-up", "II", (True, x + 1), (False, 2))
    assert (claim.published, claim.derived) == ("(holds, x + 1)", "(fails, 2)")


@pytest.mark.parametrize(
    ("rows", "shown", "status"),
    [
        ([[1, 2, 3], [4, 5, 6]], ("6 cells", "6 cells"), "agrees"),
        ([[1, 2, 3], [4, 5, 0]], ("row 2, column 3: 6", "row 2, column 3: 0"), "differs"),
        ([[1, 0, 3], [0, 5, 6]], ("row 1, column 2: 2", "row 1, column 2: 0"), "differs"),
        ([[1, 2, 3]], ("row 2, column 1: 4", "row 2, column 1: "), "differs"),
    ],
)
def test_a_table_differs_at_its_first_wrong_cell(rows, shown, status, monkeypatch):
    monkeypatch.setitem(published.TABLES, "I", [["1", "2", "3"], ["4", "5", "6"]])
    monkeypatch.setattr(tables, "table", lambda _: SimpleNamespace(rows=rows))
    claim = audit.judged("table-I")
    assert (claim.id, (claim.published, claim.derived), claim.status) == ("table-I", shown, status)


def test_a_time_is_found_for_the_papers_regions_and_none_for_a_wrong_one():
    assert time_in(published.x >= 0) is sp.nan
    assert all(audit.judged(f"time-case-{case}").status != "differs" for case in "abcde")


@pytest.mark.parametrize(("holds", "status"), [(True, "agrees"), (False, "differs")])
def test_claims_from_games_are_judged_only_given_an_effort(holds, status, monkeypatch):
    monkeypatch.setattr(audit, "_judges", dict)
    found = [("waiting-limit", "V", 1, 1, holds, "")]
    monkeypatch.setattr(observed, "observations", lambda *_: found)
    assert audit.audit() == []
    assert [(claim.id, claim.status) for claim in audit.audit(EFFORT)] == [
        ("waiting-limit", status)
    ]


@pytest.mark.parametrize(
    ("offset", "holds"), [(0.0089, True), (-0.0089, True), (0.0091, False), (-0.0091, False)]
)
def test_the_waiting_limit_is_allowed_its_rounding_and_four_errors(offset, holds, monkeypatch):
    def games(effort, count, m, N, R, history):
        return SimpleNamespace(variance=Average((0.43 + offset) / N, 0.001 / N))

    monkeypatch.setattr(observed, "ensemble", games)
    assert observed.waiting_limit(EFFORT, {"waiting-limit": 0.43}).holds == holds


@pytest.mark.parametrize(("printed", "holds"), [(-1, True), (1, False)])
def test_the_preference_peak_is_the_commonest_preference(printed, holds, monkeypatch):
    counts = {-3: Average(2, 0), -1: Average(9, 0), 1: Average(1, 0)}
    monkeypatch.setattr(observed, "probe", int)
    monkeypatch.setattr(observed, "holders_by_preference", lambda *_: counts)
    assert observed.preference_peak(EFFORT, {"preference-peak-m1": printed}, 1).holds == holds


@pytest.mark.parametrize(
    ("lowest", "holds"),
    [(0.25, True), (0.3, True), (0.35, True), (0.4, False), (0.45, False), (0.5, False)],
)
def test_the_least_variance_is_located_and_held_to_its_rounding(lowest, holds, monkeypatch):
    def games(m, N, **_):
        assert N % 2 == 1
        return SimpleNamespace(variance=Average(abs(2**m / N - lowest), 0))

    monkeypatch.setattr(observed, "simulate", games)
    monkeypatch.setattr(observed, "Simulation", SimpleNamespace)
    found = observed.variance_minimum(EFFORT, {"variance-minimum": 0.3})
    assert (float(found.measured), found.holds) == (lowest, holds)
    assert not observed.variance_minimum(EFFORT, {"variance-minimum": 0.7}).holds


@pytest.mark.parametrize(
    ("ratios", "holds"), [((0.96, 1.04), True), ((1, 1.06), False), ((0.94, 1), False)]
)
def test_exogenous_signals_must_give_the_same_variance_at_both_points(ratios, holds, monkeypatch):
    def games(effort, count, m, N, R, history):
        ratio = {64: ratios[0], 1: ratios[1]}[round(N / R)]
        return SimpleNamespace(variance=Average(0.2 * (ratio if history == "exogenous" else 1), 0))

    monkeypatch.setattr(observed, "ensemble", games)
    found = observed.exogenous_scaling(EFFORT)
    assert (found.printed, found.holds) == (1, holds)


@pytest.mark.parametrize(
    ("percents", "extra", "holds"),
    [
        ((0, 10, 30), 0, True),
        ((0, 10, 12.9), 0, True),
        ((0, 10, 12.8), 0, False),
        ((0, 10, 5), 0, False),
        ((0, 10, 30), 1, False),
    ],
)
def test_longer_periods_must_grow_commoner_and_be_multiples(percents, extra, holds, monkeypatch):
    def games(effort, count, m, N, R):
        share = Average(percents[m - 1] / 100, 0.01)
        return SimpleNamespace(periods={6 * 2**m + extra: 1}, long_cycles=share, nash=share)

    monkeypatch.setattr(observed, "ensemble", games)
    found = observed.longer_periods(EFFORT, "longer-periods", [(1, 99), (2, 99), (3, 99)])
    assert (found.measured, found.holds) == (", ".join(f"{n:.0f}%" for n in percents), holds)


@pytest.mark.parametrize(("power", "holds"), [(1, True), (0, False), (-1, False)])
def test_the_nash_share_must_grow_with_the_diversity(power, holds, monkeypatch):
    def games(effort, count, m, N, R):
        return SimpleNamespace(nash=Average((R / N / 5000) ** power, 0.0001))

    monkeypatch.setattr(observed, "ensemble", games)
    assert observed.towards_nash(EFFORT).holds == holds


def test_the_last_section_is_derived(monkeypatch):
    claims = {x: audit.judged(x) for x in ("critical-alpha", "nash-single-agent", "nash-waiting")}
    assert {claim.status for claim in claims.values()} == {"agrees"}
    assert claims["critical-alpha"].formula == 1 / sp.pi
    assert "9/16" in claims["nash-waiting"].derived and "1/16" in claims["nash-waiting"].reason
    monkeypatch.setattr(discussion, "nash_shares", lambda: (1, 1))
    assert audit.judged("nash-waiting").status == "differs"


def test_each_claim_is_judged_on_the_games_that_its_rule_names(monkeypatch):
    played, probed, settled = [], [], []

    def games(effort, count, m, N, R, history="endogenous"):
        played.append((count, m, N, R, history))
        one = Average(1, 0)
        return SimpleNamespace(
            variance=one, periods={2 ** (m + 2): count}, long_cycles=one, nash=one
        )

    def long_games(m, N, R, burn_in, steps, samples, **_):
        settled.append((m, R, burn_in // 2**m, steps // 2**m, samples))
        return SimpleNamespace(variance=Average(1, 0))

    monkeypatch.setattr(observed, "ensemble", games)
    monkeypatch.setattr(observed, "simulate", long_games)
    monkeypatch.setattr(observed, "Simulation", SimpleNamespace)
    monkeypatch.setattr(observed, "probe", probed.append)
    monkeypatch.setattr(observed, "holders_by_preference", lambda *_: {1: Average(1, 0)})
    found = {x.name: x for x in observed.observations(EFFORT, published.SIMULATED)}
    assert {name: x.section for name, x in found.items()} == NEED_GAMES
    waiting, periods = found["waiting-limit"], found["longer-periods"]
    assert played == [
        (8000, 1, 255, 10**9 + 1, "endogenous"),
        *((500, 1, 16383, R, x) for R in (255, 16383) for x in ("exogenous", "endogenous")),
        *((2000, m, 1023, 1023, "endogenous") for m in (1, 2, 3, 4)),
        *((2000, 3, N, N, "endogenous") for N in (1023, 255, 63)),
        *((2000, 1, 255, 255 * rho, "endogenous") for rho in (1, 17, 257, 4097)),
    ]
    assert (probed, set(settled)) == ([1, 2], {(7, 1, 1000, 200, 30)})
    assert (waiting.measured, periods.measured) == ((255, 0), "100%, 100%, 100%, 100%")


@pytest.mark.parametrize(
    ("printed", "status"), [(0.2, "differs"), (0.3, "agrees"), (0.4, "differs")]
)
def test_the_transition_is_held_to_its_one_digit(monkeypatch, printed, status):
    monkeypatch.setattr(published, "TRANSITION", printed)
    claim = audit._transition()
    assert (claim.derived, claim.status) == ("0.3374", status)
