import copy
import csv
import io
import json
from fractions import Fraction
from pathlib import Path

import pytest

import mganalytic as mg
from mganalytic.paper import published
from mganalytic.paper.tables import KINDS, NUMERALS
from mganalytic.render import files


def test_nothing_differs_and_the_misprints_are_found(run):
    done = run("reproduce --format json")
    claims = json.loads(done.out)["claims"]
    by_status = {
        x: {c["id"] for c in claims if c["status"] == x} for x in ("erratum", "differs", "cited")
    }
    assert done.status == 0
    assert by_status == {
        "erratum": set(published.ERRATA),
        "differs": set(),
        "cited": set(published.CITED),
    }
    assert len({claim["id"] for claim in claims}) == len(claims)


def test_one_altered_cell_fails_the_audit(run, monkeypatch):
    altered = copy.deepcopy(published.TABLES["VI"])
    altered[3][5] = "53"
    monkeypatch.setitem(published.TABLES, "VI", altered)
    done = run("reproduce")
    assert done.status == 1
    assert "row 4, column 6: 53" in done.out


def test_an_altered_formula_or_correction_fails_the_audit(monkeypatch):
    monkeypatch.setitem(
        published.RESULTS["V"], "m2kinetic", published.RESULTS["V"]["m2kinetic"] + mg.Delta / 10**9
    )
    wrong = (published.y - published.x, *published.ERRATA["time-case-c"][1:])
    monkeypatch.setitem(published.ERRATA, "time-case-c", wrong)
    assert {x.id for x in mg.reproduce().claims if x.status == "differs"} == {
        "m2kinetic",
        "time-case-c",
    }


@pytest.mark.parametrize("numeral", NUMERALS)
def test_tables_equal_the_papers_in_json_and_csv(numeral):
    table = mg.table(numeral.lower())
    data = json.loads(table.render("json"))
    assert all(type(cell) in (int, str) for row in data["rows"] for cell in row)
    assert [[str(cell) for cell in row] for row in data["rows"]] == published.TABLES[numeral]
    assert list(csv.reader(table.render("csv").splitlines())) == [
        data["columns"],
        *published.TABLES[numeral],
    ]
    assert table._repr_html_().count("<tr>") == len(table.rows) + 1
    assert len(table.render("markdown").splitlines()) == len(table.rows) + 2


def test_names_and_defaults():
    assert mg.table("attractor-states", attractor=1) == mg.table("II")
    assert mg.table("attractor-states") == mg.table("I")
    assert mg.table("fickle-types", 2) == mg.table("VI")


def test_tables_at_m3_give_the_formulas():
    weights = mg.table("basins", 3).rows[:-1]
    total = 0
    for column in range(1, 17):
        spreads = mg.table("wealth", 3, sequence=column).rows[-1][9:]
        total += sum(
            row[column] * Fraction(spread) for row, spread in zip(weights, spreads, strict=True)
        )
    assert total / 2048 == mg.wealth(3, "multinomial").exact


def test_one_attractor_at_m4():
    assert len(mg.table("attractor-states", 4, attractor=40000, sequence=2048).rows) == 32
    total = mg.table("fickle-types", 4, attractor=1).rows[-1][1]
    sampled = mg.fickle(4, "scaling").expr / mg.fickle(1, "scaling").expr * 7 / 8
    assert 2 * total / 4**16 == pytest.approx(float(sampled), rel=0.06)


def test_every_table_fits_a_plain_article_and_a_terminal(tmp_path, compile_latex):
    tables = [mg.table(name, m) for name, kind in KINDS.items() for m in (1, 2)]
    tables += [mg.table("III", 3), mg.table("IV", 3), mg.table("II", 3), mg.table("VI", 3)]
    assert all(len(line) <= 80 for table in tables for line in table.render().splitlines())
    body = "\n\\clearpage\n".join(table.render("latex") for table in tables)
    path = tmp_path / "tables.tex"
    path.write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{body}"
        "\n\\end{document}"
    )
    compile_latex(path)


@pytest.mark.parametrize("blocked", ["out", "out/tables"])
def test_an_unwritable_folder_is_refused_and_nothing_is_lost(run, tmp_path, blocked):
    obstacle = tmp_path / blocked
    obstacle.parent.mkdir(exist_ok=True)
    obstacle.write_text("mine")
    done = run(["reproduce", "--out", str(tmp_path / "out")])
    assert (done.status, done.err.count("\n")) == (2, 1)
    assert "cannot write" in done.err
    assert [path.read_text() for path in tmp_path.rglob("*") if path.is_file()] == ["mine"]


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, fault):
    class Failing(io.FileIO):
        def write(self, content):
            super().write(content[:2])
            raise fault

    target = tmp_path / "table.csv"
    target.write_text("old")
    with monkeypatch.context() as patch, pytest.raises((KeyboardInterrupt, mg.InputError)):
        patch.setattr(Path, "open", lambda path, mode: Failing(path, mode))
        files.write_atomically(target, "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
