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
    assert made.path.stat().st_size < 200_000
    assert re.findall(r'(?:src|href)="([^"]*)"', text) == ["data:,"]
    assert not re.search(r"https?:|url\(|^import |^export ", text, re.MULTILINE)
    assert str(made.path) in repr(made)


def test_a_notebook_gets_the_page_in_a_frame_and_no_browser_opens(monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda *_: pytest.fail("a browser was opened"))
    made = explore()
    assert made.path is None
    assert unescape(re.search(r'srcdoc="([^"]*)"', made._repr_html_())[1]) == made.html
    assert len(repr(made)) < 100


def test_a_notebook_that_drops_the_frame_still_shows_what_to_do():
    text = re.sub(r"<iframe .*</iframe>", "", explore()._repr_html_(), flags=re.DOTALL)
    assert "trust the notebook" in text


def opening(html):
    return unescape(re.search(r'<body data-game="([^"]*)"', html)[1])


@pytest.mark.parametrize(
    ("options", "address", "notes"),
    [
        ("", "#m=1&N=1023&R=511&seed=122", []),
        ("--m 3 --N 255 --R 2047 --seed 4242", "#m=3&N=255&R=2047&seed=4242", []),
        ("--N 255 --rho 1 --seed 0", "#m=1&N=255&R=255&seed=0", []),
        ("--N 63", "#m=1&N=63&R=31&seed=122", []),
        ("--N 200 --rho 4", "#m=1&N=255&R=1023&seed=122", ["N = 255", "R = 1023"]),
        ("--N 1e6 --R 1e15", "#m=1&N=4095&R=268435455&seed=122", ["N = 4095", "R = 268435455"]),
        ("--delta 6", "#m=1&N=1023&R=16383&seed=122", ["Δ = 6.38"]),
    ],
)
def test_the_page_opens_on_the_nearest_game_that_it_offers(run, tmp_path, options, address, notes):
    file = tmp_path / "game.html"
    done = run(["explore", "--out", str(file), *options.split()])
    assert opening(file.read_text(encoding="utf-8")) == address
    said = done.out.splitlines()[:-1]
    assert all(part in line for part, line in zip(notes, said, strict=True))


def test_a_notebook_shows_the_notes():
    made = explore(N=200)
    assert "N = 200" in made.notes[0]
    assert made.notes[0] in repr(made)
    assert made.notes[0] in made._repr_html_()


@pytest.mark.parametrize(
    "options",
    [
        "--m 4",
        "--m 0",
        "--seed 1000000",
        "--seed -1",
        "--N 0",
        "--R 0",
        "--rho 1,2",
        "--R 1 --rho 1",
    ],
)
def test_a_game_that_the_page_cannot_play_is_refused(run, tmp_path, monkeypatch, options):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("webbrowser.open", lambda *_: pytest.fail("a browser was opened"))
    done = run(f"explore {options}")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert not any(tmp_path.iterdir())


def test_only_a_page_is_replaced(run, tmp_path):
    for name, status in [("mine.ipynb", 2), ("mine.html", 0)]:
        (tmp_path / name).write_text("my work")
        assert run(["explore", "--out", str(tmp_path / name)]).status == status
        assert ((tmp_path / name).read_text(encoding="utf-8") == "my work") == bool(status)


def test_a_name_that_ends_in_a_slash_is_a_folder(run, tmp_path):
    done = run(["explore", "--out", f"{tmp_path}/newdir/"])
    file = tmp_path / "newdir" / "explorer.html"
    assert file.is_file()
    assert done.out == f"Wrote {file}\n"


@pytest.mark.parametrize("out", ["", 3])
def test_a_bad_path_is_refused_before_the_work(out, monkeypatch):
    monkeypatch.setattr("mganalytic.teaching.explorer.page.page", lambda _: pytest.fail("worked"))
    with pytest.raises(mg.InputError, match="takes a path"):
        explore(out)


@pytest.mark.parametrize(
    ("m", "N", "index"), [(1, 1023, 0), (2, 255, 9), (3, 4095, -1), (3, 15, 2)]
)
def test_the_curve_is_the_packages(theory, m, N, index):
    point = theory["curves"][str(m)][str(N)][index]
    result = mg.variance(m, N=N, R=point["R"])
    assert point["value"] == pytest.approx(result.value, rel=1e-12)
    assert point["accuracy"] == result.accuracy
    assert point["warnings"] == [warning["kind"] for warning in result.warnings]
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
def test_the_command_alone_says_where_the_page_is_whatever_the_browser_reports(
    run, tmp_path, monkeypatch, opens
):
    asked = []
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("webbrowser.open", lambda url: asked.append(url) or opens)
    done = run("explore")
    (file,) = tmp_path.glob("*/*")
    assert (done.status, asked) == (0, [file.as_uri()])
    assert done.out.startswith(f"Wrote {file}\nIf no browser shows the page, open that file")
