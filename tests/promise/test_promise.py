"""Whatever a release offered is still offered, unchanged. Additions pass."""

import json
from pathlib import Path

import pytest
from promise import surface

RELEASES = [json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*.json"))]


def promised(section):
    """Each command once, with what every release that had it recorded."""
    commands = dict.fromkeys(command for release in RELEASES for command in release[section])
    return [
        pytest.param(x, [old[section][x] for old in RELEASES if x in old[section]], id=x)
        for x in commands
    ]


def broken(old, new, where=""):
    """The places where `new` lacks or changes something that `old` has."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from broken(value, new[key], f"{where}/{key}")
            else:
                yield f"{where}/{key} is gone"
    # Sums of floats may differ in their last bits from one processor to another.
    elif new != (pytest.approx(old, rel=1e-13, abs=0) if isinstance(old, float) else old):
        yield f"{where} was {old!r}, and is {new!r}"


def test_removals_and_changes_are_noticed_and_additions_are_not():
    old = {"a": {"b": 1.0, "c": "x"}}
    assert not list(broken(old, {"a": {"b": 1.0, "c": "x", "d": 2}, "e": 3}))
    assert len(list(broken(old, {"a": {"b": 1.000001}}))) == 2


@pytest.mark.parametrize("part", surface.PARTS)
def test_names_signatures_flags_and_attributes(part):
    now = surface.PARTS[part]()
    assert [fault for release in RELEASES for fault in broken(release[part], now)] == []


def test_no_argument_has_become_required():
    now = surface.names()
    for release in RELEASES:
        for name, arguments in release["names"].items():
            added = now[name].keys() - arguments.keys()
            assert all("default" in now[name][argument] for argument in added), name


@pytest.mark.parametrize(("arguments", "records"), promised("shapes"))
def test_json_keys_and_csv_columns(arguments, records):
    now = surface.shape(arguments)
    assert [fault for old in records for fault in broken(old, now)] == []


@pytest.mark.parametrize(("arguments", "records"), promised("values"))
def test_exact_values_and_seeded_runs(arguments, records):
    now = surface.values(arguments, {key for old in records for key in old})
    assert [fault for old in records for fault in broken(old, now)] == []


def test_the_citation_file_names_this_version():
    citation = (Path(__file__).parents[2] / "CITATION.cff").read_text()
    assert f"\nversion: {surface.mg.__version__}\n" in citation
