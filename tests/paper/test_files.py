"""`reproduce --out` replaces only its own files, and its companion says what was left out."""

import shutil
from importlib import import_module

import pytest

import mganalytic as mg
from mganalytic.paper import folder
from mganalytic.paper.claims import NEED_GAMES
from mganalytic.paper.sections import SECTIONS

module = import_module("mganalytic.paper.reproduce")


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """A folder in which one figure had been drawn before the rest was written."""
    out = tmp_path_factory.mktemp("Week_1 $x$")
    folder.write_files(out, {"figures/03-variance-m1.pdf": b"%PDF"})
    return out, mg.reproduce(out)


@pytest.fixture
def no_audit(monkeypatch):
    monkeypatch.setattr(module, "audit", lambda _: pytest.fail("the refusal must come first"))


@pytest.mark.parametrize("name", ["results.tex", "audit.json", "equations/5.tex"])
def test_a_file_of_the_users_is_refused_before_any_work(name, run, tmp_path, no_audit):
    mine = tmp_path / name
    mine.parent.mkdir(exist_ok=True)
    mine.write_text("mine")
    done = run(["reproduce", "--out", str(tmp_path)])
    assert (done.status, done.err.count("\n")) == (2, 1) and mine.name in done.err
    assert [x.read_text() for x in tmp_path.rglob("*") if x.is_file()] == ["mine"]


def test_an_edited_file_is_kept_and_an_untouched_one_is_replaced(written, tmp_path, no_audit):
    out = shutil.copytree(written[0], tmp_path / "out")
    folder.write_files(out, {"tables/table-I.tex": b"newer"})
    assert (out / "tables/table-I.tex").read_text() == "newer"
    with (out / "results.tex").open("a") as companion:
        companion.write("% my own remark")
    with pytest.raises(mg.InputError, match=r"results\.tex.*edited"):
        mg.reproduce(out)
    assert (out / "results.tex").read_text().endswith("my own remark")


def test_a_folder_from_an_earlier_release_is_ours(written, tmp_path):
    out = shutil.copytree(written[0], tmp_path / "out")
    (out / folder._RECORD).unlink()
    for name in ("audit.json", "results.tex"):
        folder.write_files(out, {name: b"newer"})
        assert (out / name).read_text() == "newer"


def test_every_file_that_is_written_was_checked_first(written):
    out, report = written
    assert {x.relative_to(out).as_posix() for x in report.files} <= set(module._names(False))
    assert out.name in " ".join(report.render().split())


def test_the_companion_tells_all(written):
    out, _ = written
    companion = " ".join((out / "results.tex").read_text().split())
    assert "were not run" in companion and companion.count("{not run}") == len(NEED_GAMES)
    assert all(rf"{name}.\quad {title}" in companion for name, title in SECTIONS.items())
    assert "The Fraction of Fickle Agents" in companion and "Discussions" in companion
    assert any("0.43" in x and "113/256" in x for x in companion.split(r"\remark"))
    assert "figures/03-variance-m1.pdf" in companion and "figures/04" not in companion
    assert r"5 \times 58713 - 64 \times 336 = 272061" in companion


def test_an_option_that_can_have_no_effect_says_so(run, monkeypatch):
    monkeypatch.setattr(module, "audit", lambda _: [])
    done = run("reproduce --seed 3 --samples 10")
    assert done.status == 0 and done.err.count("has no effect") == 2
    assert "--seed" not in run("reproduce --simulate --seed 3").err
