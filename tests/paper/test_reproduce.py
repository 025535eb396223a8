import copy
import csv
import io
import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.paper import audit, published
from mganalytic.paper.claims import NEED_GAMES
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
    assert json.loads(done.out)["not_run"] == list(NEED_GAMES)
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
    wrong = published.ERRATA["time-case-c"]._replace(corrected=published.y - published.x)
    monkeypatch.setitem(published.ERRATA, "time-case-c", wrong)
    assert {audit.judged(x).status for x in ("m2kinetic", "time-case-c")} == {"differs"}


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


@pytest.mark.slow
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


def test_the_papers_tables_have_its_blocks_in_the_terminal():
    def lines(numeral):
        return [line.split() for line in mg.table(numeral).render().split("\n\n")[1].splitlines()]

    first = lines("I")
    assert [word for word in first[2] if "(" in word] == ["(a)", "(b)"]
    assert first[3] == published.TABLES["I"][0][1:] + published.TABLES["I"][4][2:]
    assert first[-1] == published.TABLES["I"][11][1:] + published.TABLES["I"][15][2:]
    third = [row for row in lines("III") if len(row) > 1]
    assert [row[1:] for row in third[1:9]] == [row[1:9] for row in published.TABLES["III"]]
    assert [row[1:] for row in third[10:]] == [row[9:] for row in published.TABLES["III"]]
    assert lines("VI")[2] == ["ω=-7", *published.TABLES["VI"][0][1:]]


def test_tables_to_compute_with():
    first = mg.table("I").to_sympy()
    assert first[0] == ["(a)", 0, -1, -1, -mg.c(mg.R + 3), -mg.c(mg.R + 3)]
    assert first[2][4:] == [0, 0] and all(isinstance(x, sp.Expr) for row in first for x in row[1:])
    # Eq. (27) is the variance down each column of Table III, averaged over the columns.
    columns = sp.Matrix([row[1:] for row in mg.table("III").to_sympy()]).T.tolist()
    spread = sum(sum(x**2 for x in A) / 8 - (sum(A) / 8) ** 2 for A in columns) / 16
    assert sp.expand(mg.N * spread / 4 - published.RESULTS["III"]["multinomial-variance-m2"]) == 0
    assert mg.table("IV").to_sympy()[6] == [3 * mg.Delta / 128, sp.Tuple(*sp.symbols("b024 b026"))]
    assert sum(mg.table("VII").to_sympy()[-1][3:]) / 4 == sp.Rational(5, 8)
    for name in KINDS:
        table = mg.table(name)
        cells = [cell for row in table.to_sympy() for cell in row]
        assert len(cells) == len(table.rows) * len(table.columns)
        words = [cell for cell in cells if not isinstance(cell, sp.Basic)]
        assert all(
            type(x) is str and not re.fullmatch(r"[-\d/.Δ]*[/.Δ]\d*|.*c\(.*", x) for x in words
        )


def test_the_audit_goes_by_number_and_title_and_cuts_nothing_short(run):
    text = run("reproduce").out
    assert "Eq. (56): Kinetic variance, m = 2" in text and "(7583/8) Δ + 17" in text
    assert max(map(len, text.splitlines())) < 80
    claims = mg.reproduce().to_dict()["claims"]
    assert not [x["id"] for x in claims if x["id"] != "period" and x["id"] in text]
    assert len({claim["title"] for claim in claims}) == len(claims)
    assert {x["id"]: x["equation"] for x in claims}.items() >= {("m2var", 47), ("period", None)}


@pytest.mark.slow
def test_nothing_reads_or_changes_the_precision_of_mpmath(capsys):
    script = """
import mpmath
import mganalytic as mg
before = mpmath.mp.prec
at = {"N": 1023, "rho": 0.3}
for result in [
    mg.reproduce(), mg.critical(digits=30), mg.steps("2,-1", R=1001), mg.predictability(alpha=1),
    mg.variance(2, digits=40, **at), mg.variance(6, **at), mg.variance(2, s=4, **at),
    mg.variance(2, "multinomial", N=99, delta=3), mg.variance(2, "cascade", N=9999, delta=9),
    mg.convergence(1, **at), mg.wealth(1, **at), mg.fickle(1, "waiting", N=99, delta=0.1),
    mg.average("G0^2", 1, **at), mg.distribution("gap", 1, **at),
    mg.variance(1, bias="gaussian", **at),
]:
    print(result.render("json"), result.render().encode())
assert mpmath.mp.prec == before
"""
    exec(script, {})
    usual = capsys.readouterr().out
    # A fresh process, so that nothing found at the usual precision is in a cache.
    command = [sys.executable, "-c", f"import mpmath; mpmath.mp.dps = 3{script}"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == usual
    assert '"differs"' not in usual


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
