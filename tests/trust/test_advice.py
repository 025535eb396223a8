"""No impossible value passes in silence, and advice works where it is given."""

import json
import random
import re

import entries
import pytest

import mganalytic as mg
from mganalytic.trust import measured_errors


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("fickle --m 8 --N 255 --rho 0.1 --regime scaling --samples 20", "more than 1"),
        ("fickle --m 3 --regime scaling --R 1", "more than 1"),
        ("variance --m 2 --regime kinetic --N 1023 --delta 0.01", "less than 0.000244"),
        ("variance --m 1 --regime scaling --N 1023 --rho 1e-5", "more than 256"),
        ("variance --m 2 --regime cascade --N 1023 --delta 1", "less than"),
        ("predictability --m 1 --regime scaling --N 101 --rho 1e-4", "more than 25.2"),
    ],
)
def test_the_first_thing_said_is_that_a_value_is_impossible(run, arguments, says):
    text, data = run(arguments), json.loads(run(f"{arguments} --format json").out)
    for first in (text.out, text.err, data["notes"][0]):
        assert re.match(rf"(Warning: )?This value is impossible: .*{says}", first)
    assert (data["warnings"][0]["kind"], data["in_range"]) == ("impossible", False)


def test_in_a_sweep_and_from_evaluate_too():
    with pytest.warns(mg.ValidityWarning, match="^1 of 2 points .*impossible"):
        mg.fickle(3, "scaling", R=[21, 1])
    with pytest.warns(mg.ValidityWarning, match="^This value is impossible"):
        mg.fickle(3, "scaling").evaluate(R=1)


@pytest.mark.parametrize(
    ("quantity", "m", "regime", "R"),
    [
        ("fickle", 5, "scaling", 1023),
        ("variance", 2, "multinomial", 4095),
        ("variance", 1, "scaling", 15),
        ("variance", 1, "scaling", 7),
    ],
)
def test_a_warning_gives_the_size_of_the_error(quantity, m, regime, R):
    result = getattr(mg, quantity)(m, regime, N=1023, R=R, samples=300)
    game = getattr(mg.simulate(m, 1023, R=R, samples=2**11 >> m, seed=3, workers=1), quantity)
    told = r"about (\d+)% (below|above) simulated games(?:, give or take (\d+)%)?"
    size, side, margin = re.search(told, result.warnings[0]["text"]).groups("1")
    said, ratio = int(size) / (100 if side == "above" else -100), result.value / game.mean
    assert abs(said - (ratio - 1)) < int(margin) / 100 + 3 * ratio * game.stderr / game.mean
    assert int(margin) <= int(size) / 2
    if any(site == ("step", m, 1023, R) for site in measured_errors.rows()):  # not interpolated
        assert said == pytest.approx(ratio - 1, abs=0.03 + 4 * game.stderr / game.mean)
    else:
        assert R == 7


def recommended(text):
    named = re.findall(r"(?<!leave out )--regime ([\w-]+)", text)
    return named + re.findall(r"the ([\w-]+) regime fits", text)


@entries.every_entry
def test_what_is_recommended_works_there(entry):
    rng = random.Random(entries.name(entry))
    function, game = getattr(mg, entry.quantity.name), entries.game(entry)
    for m in (1, 1, 6, 11) if entry.reach.most < 11 else (1, 1, 6):
        N = int(2**m * 10 ** rng.uniform(0, 3)) | 1
        at = {"N": N, "R": int(N ** rng.uniform(0, 2.2)) | 1, "samples": 4, **game}
        try:
            said = function(m, entry.regime, **at).warnings
            regimes = [x for warning in said for x in recommended(warning["text"])]
            allowed = {"inaccurate"}
        except mg.LimitError as refusal:
            regimes, allowed = recommended(str(refusal)), set()
        for regime in regimes:
            assert {x["kind"] for x in function(m, regime, **at).warnings} <= allowed, (m, at)


@pytest.mark.parametrize(
    "arguments",
    [
        "variance --m 2 --N 63 --rho 0.5 --bias bimodal",
        "variance --m 1 --s 3 --payoff linear",
        "wealth --m 2 --N 63 --delta 3 --history exogenous",
        "fickle --m 5 --N 255 --R 255",
        "fickle --alpha 0.25 --N 63",
    ],
)
def test_a_game_that_no_theory_serves_is_refused_with_its_simulate_command(run, arguments):
    refused = run(arguments)
    command = refused.err.partition("mganalytic ")[2]
    assert refused.status == 2 and len(refused.err.splitlines()) == 1
    assert all(
        word in command.split() for word in arguments.split()[1:] if "alpha" not in arguments
    )
    assert run(f"{command} --samples 2 --workers 1").status == 0


def test_a_game_too_large_to_play_is_not_recommended():
    with pytest.raises(mg.InputError, match="no simulation"):
        mg.variance(20, N=1023, R=1, bias="bimodal")
