"""Help can be scanned: commands and options stand in groups, and nothing is cut off."""

import pytest

from mganalytic.cli.commands import program


def test_commands_are_grouped_by_use_with_their_whole_summaries(run):
    text = " ".join(run("--help").out.split())
    order = ["The paper:", " equation ", "The theory:", " variance ", "Games:", " simulate "]
    places = [text.index(word, text.index("Options:")) for word in [*order, "Teaching:"]]
    assert places == sorted(places)
    for name, command in program.commands.items():
        assert f"{name} {' '.join(command.help.split())}" in text


def test_every_option_is_listed_with_the_common_ones_first(run):
    for name, command in program.commands.items():
        text = run(f"{name} --help").out
        assert all(f"  {x.opts[0]}" in text for x in command.params if x.opts[0].startswith("--"))
    text = run("variance --help").out
    places = [
        text.index(f"\n  --{x}") for x in ("m,", "N", "rho", "regime", "seed", "bias", "bare")
    ]
    assert places == sorted(places)


@pytest.mark.parametrize("typed", ["-G0", "-2*F", "-(F+1)"])
def test_a_leading_minus_gets_a_hint_that_works(run, typed):
    done = run(["average", typed, "--m", "1"])
    assert done.status == 2 and "after --" in done.err
    assert run(["average", "--m", "1", "--", typed]).status == 0
