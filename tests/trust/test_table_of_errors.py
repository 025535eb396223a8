"""The table of errors follows from the games' means in the repository, and is not lost."""

import random
import shutil
from importlib import import_module
from pathlib import Path

import pytest

from mganalytic.trust import measured_errors


@pytest.fixture
def script(monkeypatch, tmp_path):
    """Return tests/benchmarks/accuracy.py, set to write to a copy of the table."""
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks")
    monkeypatch.setattr(
        measured_errors, "TABLE", Path(shutil.copy(measured_errors.TABLE, tmp_path))
    )
    return import_module("accuracy")


def test_the_table_is_not_written_without_the_games(script, monkeypatch):
    before = measured_errors.TABLE.read_bytes()
    monkeypatch.setattr(script.means, "read", dict)
    with pytest.raises(SystemExit, match=r"would lose \d+ measured points"):
        script.main(["--cached"])
    assert measured_errors.TABLE.read_bytes() == before


def test_the_kept_means_give_the_tables_cells(script):
    known, rows = script.means.read(), measured_errors.rows()
    quick = [site for site in rows if site.m == 1 and site.R <= site.N]
    sites = random.Random(1).sample(quick, 12)
    cells = script.table(known, sites, script.grid.QUANTITIES)
    assert sum(bool(x) for row in cells.values() for x in row.values()) > 30
    for site, row in cells.items():
        assert row == {name: rows[site][name] for name in row}


def test_a_kept_mean_is_that_of_its_seeded_games(script):
    site = ("step", 4, 4095, 4095)
    kept = script.means.read()[site, "relaxation"]
    games = script.grid.Games(site, ("relaxation",))
    games.play(kept.games)
    assert games.mean("relaxation").value == pytest.approx(kept.value, rel=1e-4)
