"""Marks reach no plain output, and no mathematics that is typeset was left unmarked."""

import re

import pytest

from mganalytic.render import prose, text
from mganalytic.render.signs import LOWERED, RAISED, SIGNS

POINT = "--N 255 --rho 1"
COMMANDS = [
    "variance --m 1 --explain",
    "variance --m 2 --regime kinetic --N 255 --delta 1",
    "variance --m 2 --N 255 --rho 0.001,1,1e6",
    "variance --m 2 --N 255 --delta 2 --payoff linear",
    f"variance --m 1 {POINT} --s 3",
    f"variance --m 1 {POINT} --bias uniform",
    f"variance --m 2 {POINT} --history exogenous",
    "variance --m 6 --N 63 --rho 1",
    "variance --alpha 0.1,1 --rho 1",
    "fickle --m 1",
    "convergence --m 1",
    "wealth --m 1",
    f"predictability --m 2 {POINT}",
    "critical --explain",
    "diversity --m 2 --N 255 --variance 0.1",
    "average S0*S2 --m 1 --explain",
    "distribution gap --m 1 --delta 1 --explain",
    "steps --k 1,-1",
    "equation",
    "equation 47",
    "table",
    "table IV",
    "table VI",
    "table basins",
    "table VII",
    "relaxation --m 1 --explain",
    "equation 20 --explain",
    "attractors --m 2",
    "simulate --m 1 --N 11 --R 1,3, --samples 5 --seed 1 --workers 1",
    "trajectory --m 1 --N 11 --R 1 --steps 9 --seed 1",
    "check --m 1 --N 255 --R 1 --samples 30 --seed 1 --workers 1",
    "figure",
    "lessons",
]
_SIGN = "".join(sign for sign in SIGNS if sign not in "…─") + RAISED + LOWERED + "=<>^"
_LETTER = r"(?<![\w'’.(-])[B-HJ-Zb-z](?![\w.)-])"  # one that is neither a word nor an initial
_CITED = r"Phys\. Rev\. [A-Z]|(?:Secs?\.|Tables?) [IVX]+(?:(?:,| and| to) [IVX]+)*|^[IVX, ]+$"


def unmarked(sentence):
    """Return the signs and the lone letters among a sentence's words."""
    words = (x for kind, x in prose.pieces(sentence) if kind == prose.WORDS)
    return [
        x
        for part in words
        for x in re.findall(f"[{re.escape(_SIGN)}]|{_LETTER}", re.sub(_CITED, "", part))
    ]


@pytest.mark.parametrize("command", COMMANDS)
def test_marks_are_typeset_and_never_shown(command, run, monkeypatch):
    typeset, written = [], text._written
    monkeypatch.setattr(text, "_written", lambda x, *forms: typeset.append(x) or written(x, *forms))
    for form in ("text", "json", "markdown", "latex"):
        if (command, form) == ("equation", "json"):  # this would derive all 70
            continue
        done = run(f"{command} --format {form}")
        assert done.status == 0 and "$" not in done.err
        plain = re.findall(r"(?m)^%.*", done.out) if form == "latex" else done.out.splitlines()
        assert form == "markdown" or [line for line in plain if "$" in line] == []
    assert {str(x): found for x in typeset if (found := unmarked(x))} == {}


@pytest.mark.parametrize(
    "sentence", ["At m = 2", "Let ρ be $N$", "Divide by N first", "$a $b$ c²$ d"]
)
def test_unmarked_mathematics_is_noticed(sentence):
    assert unmarked(sentence)
