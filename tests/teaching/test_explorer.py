"""The explorer's file, before any browser opens it."""

import json
import re
import warnings
from html import unescape

import pytest

import mganalytic as mg
from mganalytic.teaching.explorer import curves, explore


@pytest.fixture(scope="module")
def theory():
    return json.loads(re.search(r'id="theory"[^>]*>(.*?)</script>', explore().html)[1])


def test_it_is_one_small_file_that_refers_to_no_other(tmp_path):
    made = explore(tmp_path / "class" / "game.html")
    text = made.path.read_text(encoding="utf-8")
    assert text.strip() == made.html.strip()
    assert made.path.stat().st_size < 10**6
    assert re.findall(r'(?:src|href)="([^"]*)"', text) == ["data:,"]
    assert not re.search(r"https?:|url\(|^import |^export ", text, re.MULTILINE)
    assert str(made.path) in repr(made)


def test_a_notebook_gets_the_page_in_a_frame_and_no_browser_opens(monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda *_: pytest.fail("a browser was opened"))
    made = explore()
    assert made.path is None
    assert unescape(re.search(r'srcdoc="([^"]*)"', made._repr_html_())[1]) == made.html
    assert len(repr(made)) < 100


@pytest.mark.parametrize("out", ["", 3, "."])
def test_a_bad_path_is_refused_before_the_work(out, monkeypatch):
    monkeypatch.setattr("mganalytic.teaching.explorer.page.page", lambda: pytest.fail("worked"))
    with pytest.raises(mg.InputError, match=r"takes a path|is a folder"):
        explore(out)


@pytest.mark.parametrize(
    ("m", "N", "index"), [(1, 1023, 0), (2, 255, 9), (3, 4095, -1), (3, 15, 2)]
)
def test_the_curve_is_the_packages(theory, m, N, index):
    point = theory["curves"][str(m)][str(N)][index]
    result = mg.variance(m, N=N, R=point["R"])
    assert point["value"] == pytest.approx(result.value, rel=1e-12)
    assert point["accuracy"] == result.accuracy
    assert point["warnings"] == [warning["text"] for warning in result.warnings]
    assert bool(point["warnings"]) == (N == 15)


def test_the_sequences_are_in_the_order_of_attractors(theory):
    for m in (1, 2, 3):
        assert theory["sequences"][str(m)] == mg.attractors(m).to_dict()["sequences"]


def test_warnings_go_to_the_page_and_not_to_its_maker(monkeypatch):
    monkeypatch.setattr(curves, "MEMORIES", (1,))
    monkeypatch.setattr(curves, "POPULATIONS", (15,))
    with warnings.catch_warnings():
        warnings.simplefilter("error", mg.ValidityWarning)
        assert curves.theory()["curves"][1][15][0]["warnings"]


def test_the_help_is_right_about_where_the_curve_is_calibrated():
    assert "at m = 2 and 3 its far end uses one number calibrated" in explore().html
    notes = {m: " ".join(mg.variance(m, N=1023, R=2**24 - 1).notes) for m in curves.MEMORIES}
    assert [m for m in notes if "calibrated" in notes[m]] == [2, 3]


def test_the_command_with_a_file_opens_no_browser(run, tmp_path, monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda *_: pytest.fail("a browser was opened"))
    file = tmp_path / "game.html"
    done = run(["explore", "--out", str(file)])
    assert (done.status, done.out, done.err) == (0, f"Wrote {file}\n", "")
    assert file.read_text(encoding="utf-8").strip() == mg.explore().html.strip()
    refused = run(["explore", "--out", str(tmp_path)])
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize("opens", [True, False])
def test_the_command_alone_opens_a_browser_or_says_it_cannot(run, tmp_path, monkeypatch, opens):
    asked = []
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("webbrowser.open", lambda url: asked.append(url) or opens)
    done = run("explore")
    (file,) = tmp_path.glob("*/*")
    assert (done.status, done.out, asked) == (0, f"Wrote {file}\n", [file.as_uri()])
    assert ("No browser could be opened" in done.err) != opens
