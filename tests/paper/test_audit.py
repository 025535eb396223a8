"""Approximate claims can fail, and misprints can be found in the paper."""

import re
from dataclasses import replace
from itertools import product

import pytest

import mganalytic as mg
from mganalytic.paper import audit, observed, published
from mganalytic.paper.claims import NEED_GAMES
from mganalytic.paper.derived import kinetic as derived
from mganalytic.paper.experiments import Effort, probe

EFFORT = Effort.read(None, None, None)  # as the audit's, so that its games are played once


@pytest.mark.slow
def test_each_claim_from_games_shows_both_numbers_and_its_tolerance(monkeypatch):
    # The peak is sharp enough to show in the first sixth of its games.
    monkeypatch.setattr(observed, "probe", lambda m: replace(probe(m), games=probe(m).games // 6))
    report = mg.reproduce(simulate=True)
    claims = {claim.id: claim for claim in report.claims}
    lowest = claims["variance-minimum"]
    assert (lowest.published, lowest.derived, lowest.status) == ("0.3", "0.40", "differs")
    assert "±0.05" in lowest.reason
    assert [claim.id for claim in report.claims if claim.status == "differs"] == [lowest.id]
    assert not report.passed
    assert report.to_dict()["not_run"] == [] and "not run" not in report.render()
    text = " ".join(report.render().split())
    for name in NEED_GAMES:
        assert "tolerance" in claims[name].reason.lower()
        assert f"Printed {claims[name].published}, derived {claims[name].derived}." in text


def test_the_least_variance_would_agree_with_a_printed_value_that_was_right():
    assert observed.variance_minimum(EFFORT, {"variance-minimum": 0.4}).holds


@pytest.mark.parametrize(("printed", "holds"), [(0.41, False), (0.44, True), (0.46, False)])
@pytest.mark.slow
def test_the_waiting_limit_is_held_to_its_second_digit(printed, holds):
    assert observed.waiting_limit(EFFORT, {"waiting-limit": printed}).holds == holds


def test_each_misprint_cites_its_equation_or_table():
    reasons = [audit.judged(name).reason for name in published.ERRATA]
    assert len(reasons) == 8
    assert all(re.search(r"Eq\. \(\d+\)|Table [IV]+", reason) for reason in reasons)


def test_positions_are_counted_as_the_paper_lists_them():
    for up, down in product(range(2, 40, 4), repeat=2):
        listed = range(-1, -(up + down) // 2, -2)
        assert derived.count_positions(up, down) == len(listed)
    assert derived.count_positions(2, 4) == 0  # their midpoints differ in parity


def test_a_wrong_count_of_positions_fails_the_audit(monkeypatch):
    monkeypatch.setattr(derived, "count_positions", lambda up, down: up + down)
    for name in ("positions-per-step-sum", "positions-restated"):
        assert audit.judged(name).status == "differs"
