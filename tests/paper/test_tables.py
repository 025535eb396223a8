"""The options of `table`: a shorter Table IV, notes on unused options, and advice that fits."""

import json

import pytest

import mganalytic as mg
from mganalytic.paper import published
from mganalytic.paper.tables import KINDS


def sets(table):
    return [(row[0], name) for row in table.to_sympy() for name in row[1]]


@pytest.mark.parametrize(("order", "rows"), [(1, 1), (2, 4), (3, 8), (4, 10), (9, 10)])
def test_an_order_gives_the_first_rows_of_the_papers_table(order, rows):
    table = mg.table("IV", order=order)
    assert [list(map(str, row)) for row in table.rows] == published.TABLES["IV"][:rows]
    assert ("Only sets of up to" in table.caption) == (order < 4)


def test_an_order_at_m3_keeps_just_the_small_sets():
    small = [(mean, name) for mean, name in sets(mg.table("IV", 3)) if str(name).count(",") < 2]
    assert sets(mg.table("IV", 3, order=2)) == small and len(small) > 100


def test_text_has_subscripts_and_data_does_not(run):
    assert "b₀₁₂₄" in run("table IV").out and "b0124" in run("table IV --format csv").out


@pytest.mark.parametrize("order", ["0", "-1", "1.5", "two", "1e9"])
def test_a_bad_order_is_refused_in_a_line(order, run):
    done = run(f"table IV --order {order}")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    ("name", "option"),
    [("V", "--order 2"), ("IV", "--attractor 1"), ("basins", "--sequence 2"), ("", "--m 2")],
)
def test_an_option_with_no_effect_gives_a_note(name, option, run):
    done = run(f"table {name} {option}")
    assert (done.status, done.out) == (0, run(f"table {name}").out)
    assert f"{option.split()[0]} has no effect" in done.err
    assert "no effect" in json.loads(run(f"table {name} {option} --format json").out)["notes"][0]


def test_the_advice_past_the_limit_fits_the_table(run):
    advice = {name: run(f"table {name} --m 6").err for name in KINDS}
    assert "onsets" in advice["cascade"] and "average" not in advice["cascade"]
    assert "`fickle`" in advice["fickle-types"] and "`wealth`" in advice["wealth"]
    assert all(f"for the {name} table" in said for name, said in advice.items())
