"""Several narrators share these steps and displays.

A narrator writes for a student who has only the paper. Each symbol first appears in the words
"let X be" or "let X =", and each step follows from those before it. Narrators are joined into
longer explanations, so a letter that one has taken is not free for another.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.explain.notation import NOTATION, notation_step
from mganalytic.game.sequences import States, payoff_path, winning_bits
from mganalytic.game.strategies import Vector
from mganalytic.render.explanation import Explanation, Shown, Step
from mganalytic.render.formula import APPROXIMATELY, Equation, inline, math
from mganalytic.render.table import Table, summarised
from mganalytic.render.text import Math, Sentence, greek, lowered, marked
from mganalytic.theory.derivation import Derivation, Sequences

Narrator = Callable[[Derivation[Any]], list[Step]]

WALK = Step(
    "Let the cells play the game",
    "A state's cell is its starting cell plus its component of $k$. Bit 1 wins if the historical "
    "state's cell is negative, and that cell then rises by 1; otherwise bit 0 wins, and it falls "
    "by 1. The next state is $2μ$ plus the winning bit, modulo $D$, Eq. (6). In the end every cell "
    "hops between $−1$ and 0, and this walk is on a cycle of $2D$ steps, called an attractor.",
)
_COMPARE = " Compare "
_WORTH_A_POINTER = 120  # characters; a shorter reason is quicker to repeat than to look up
TENDS_TO = Math("→", r"\to")


def named(text: str) -> Math:
    """Return a label that is words, for the left-hand side of an equation."""
    return Math(text, rf"\text{{{text}}}")


def indexed(letter: str, index: int | str) -> Math:
    """Return a letter with a subscript, such as G₀."""
    return Math(letter + lowered(index), f"{letter}_{{{index}}}")


def listed(items: Iterable[Any], most: int = 16) -> str:
    """Return the items with commas between them, cut short after the first `most`."""
    words = [str(item) for item in items]
    return ", ".join(words if len(words) <= most else [*words[:most], "…"])


def in_paper(m: int, *places: str) -> str:
    """Return a sentence that points to the paper. `places` are those for m = 1, 2, and so on.

    >>> in_paper(2, "Eq. (46)", "Eq. (56)"), in_paper(3, "Eq. (46)", "Eq. (56)")
    (' Compare Eq. (56).', '')
    """
    return f"{_COMPARE}{places[m - 1]}." if m <= len(places) else ""


def limit_equations(label: Math, limits: dict[str, sp.Expr]) -> list[Equation]:
    """Return an equation for each limit, such as 'As Δ → ∞, σ²/N → ...'."""
    equations = []
    for where, expr in limits.items():
        name, target = where.split(" -> ")
        start = Math(
            f"As {greek(name)} → {target.replace('oo', '∞')}, {label}",
            rf"\text{{As }} {sp.latex(sp.Symbol(name))} \to "
            + target.replace("oo", r"\infty")
            + rf",\quad {label.latex}",
        )
        equations.append(Equation(start, expr, TENDS_TO))
    return equations


class Limits(Step):
    """This step takes a result's limits, and `why` says how."""

    def __init__(self, label: Math, limits: dict[str, sp.Expr], why: str) -> None:
        super().__init__("Take the limits", why, *limit_equations(label, limits))


def framed(label: Math, steps: list[Step], limits: dict[str, sp.Expr]) -> tuple[Step, ...]:
    """Return a whole explanation: the notation, each of the steps once, and the limits."""
    whole: list[Step] = []
    for step in steps:
        if step not in whole:
            whole.append(step)
    if limits and not any(isinstance(step, Limits) for step in steps):
        why = "The ends of the range show where this result meets its neighbours."
        whole.append(Limits(label, limits, why))
    return (notation_step(label, whole), *whole)


def said_once(named: Iterable[tuple[str, Explanation]]) -> list[Explanation]:
    """Return the explanations shortened, so that each points back for what an earlier one said.

    Each comes with the words that follow a step's number to point to it, such as "for m = 1".
    """
    earlier: list[_Given] = []
    shortened = []
    for name, explanation in named:
        steps: list[Step] = []
        given = []
        left = ((step, _what_is_left(step, earlier)) for step in explanation.steps)
        for _, run in groupby(left, lambda pair: isinstance(pair[1], _Given)):
            pairs = list(run)
            if known := [x for _, x in pairs if isinstance(x, _Given)]:
                steps.append(_recalled(known))
            for whole, rest in pairs:
                if isinstance(rest, Step):
                    steps.append(rest)
                    given.append(_Given(name, len(steps), whole))
        earlier += given
        shortened.append(replace(explanation, steps=tuple(steps)))
    return shortened


class _Given(NamedTuple):
    """This step was given in full by the time that explanation `name` reached this `number`."""

    name: str
    number: int
    step: Step


def _recalled(given: list[_Given]) -> Step:
    """Return one step that stands for several earlier ones."""
    places = (_numbered(list(same)) for _, same in groupby(given, lambda x: x.name))
    return Step("Go on as before", f"Take over {', then '.join(places)}.")


def _numbered(given: list[_Given]) -> str:
    """Return words that point to steps, such as 'steps 2 to 5 for m = 1'."""
    *first, last = numbers = [x.number for x in given]
    if not first:
        return f"step {last} {given[0].name}"
    unbroken = first[1:] and numbers == list(range(first[0], last + 1))
    span = f"{first[0]} to {last}" if unbroken else f"{listed(first, len(first))} and {last}"
    return f"steps {span} {given[0].name}"


def _what_is_left(step: Step, earlier: list[_Given]) -> Step | _Given:
    """Return the step without what earlier steps of its title said, or the one that said it all."""
    namesakes = [x for x in earlier if x.step.title == step.title]
    if same := next((x for x in namesakes if x.step == step), None):
        return same
    if step.title == NOTATION and namesakes:
        known = " ".join(marked(x.step.why) for x in namesakes)
        more = " ".join(x for x in re.split(" (?=Let )", marked(step.why)) if x not in known)
        last = namesakes[-1]
        return Step(step.title, f"As in {_numbered([last])}. {more}") if more else last
    reason, *comparison = marked(step.why).partition(_COMPARE)
    source = next(
        (x for x in namesakes if marked(x.step.why).partition(_COMPARE)[0] == reason), None
    )
    if source is None:
        return step
    said = [item for x in namesakes for item in x.step.shown]

    def is_new(item: Shown) -> bool:
        return item not in said or isinstance(item, Equation)

    if not any(map(is_new, step.shown)) and step.why == source.step.why:
        return source
    kept = (x for x in step.shown if is_new(x) or (isinstance(x, str) and x.endswith(":")))
    pointer = f"As in {_numbered([source])}.{''.join(comparison)}"
    quick = len(reason) < _WORTH_A_POINTER and "Let " not in reason
    return Step(step.title, step.why if quick else pointer, *kept)


def rules_step(m: int | None, step: bool = True) -> Step:
    """Return the step that defines k and d, for the `step` payoff or else the linear one."""
    return Step(
        "Reduce the game to its payoff components",
        "Let $k$ be the list of $D$ numbers, one for each state, such that the payoff of a "
        "strategy is the scalar product $k·ξ$, Eq. (16).",
        "Each counts the wins less the losses of decision 1 in its state. So a step adds 1 to the "
        "historical component of $k$ if bit 1 wins, and $−1$ if bit 0 wins."
        if step
        else "The linear payoff multiplies each gain or loss by the winning margin, so a step adds "
        "$−N·A$ to the historical component of $k$.",
        "Let $d = (ξ_a − ξ_b)/2$ be an agent's direction; each component is $−1$, 0 or 1. She "
        "plays strategy $a$ when $ω + 2k·d > 0$, so call $−ω/2$ her threshold: she switches when "
        "$k·d$ passes it. A switch from $b$ to $a$ adds $2d$ to $N·A$, and a switch back takes it "
        "away. Call her fickle if she keeps switching in the steady state.",
        *([] if m is None else [f"Here $m = {m}$ and $D = {2**m}$."]),
    )


def sequences_step(sequences: Sequences, drawn: bool = False) -> Step:
    """Return the step that lists the attractor sequences, or those that were `drawn`."""
    rows = [[number, listed(sequence)] for number, sequence in enumerate(sequences.first, 1)]
    m = len(sequences.first[0]).bit_length() - 2
    which = (
        " They are too many to list, so they are drawn at random."
        if drawn
        else in_paper(m, "Eq. (7)", "Eqs. (8) and (9)")
    )
    return Step(
        "Find the attractor sequences",
        "The steady state is a cycle, called an attractor, in which $k$ comes back to where it "
        "was. So in a period of $2D$ steps each state is won once by bit 1 and once by bit 0. The "
        "next state is $2μ$ plus the winning bit, modulo $D$, Eq. (6). List the sequences of "
        f"states that do this, starting each at the step from state 0 to state 1.{which}",
        summarised(Table(["sequence", "historical states"], rows), sequences.total),
    )


def sample_step(found: Derivation[Any], label: Math, draw: str) -> Step:
    """Return the step that averages a sample. `draw` says what one draw is and how it counts."""
    assert found.draws is not None
    return Step(
        "Average over the sample",
        f"{draw} The draws are independent, so their scatter gives the standard error.",
        Table(["draws", "mean", "standard error"], [list(found.draws)]),
        Equation(label, found.expr, APPROXIMATELY),
    )


def payoff_table(sequence: States, path: list[Vector] | None = None) -> Table:
    """Return the table of the state, the winning bit and k at each step of a period."""
    path = path or payoff_path(sequence)
    shown = min(len(path[0]), 8)
    columns = [Math("t"), "state", "winner", *(indexed("k", state) for state in range(shown))]
    rows = [
        [t, state, bit, *k[:shown]]
        for t, (state, bit, k) in enumerate(
            zip(sequence, winning_bits(sequence), path, strict=True)
        )
    ]
    return summarised(Table(columns, rows))


def period_step(sequence: States) -> Step:
    """Return the step that follows k round one period of this sequence."""
    return Step(
        "Follow the payoffs round a period",
        "Take the first sequence. Each row shows $k$ before that step, counted from its value at "
        "$t = 0$. That value does not matter, since at large $R$ the thresholds are evenly "
        "populated.",
        payoff_table(sequence),
    )


def _condition(where: Any) -> Sentence:
    """Return inequalities, which may be joined by "and", with each one marked."""
    return Sentence(" and ".join(f"${part}$" for part in inline(where).split(" and ")))


def cases_table(label: Math, piecewise: Any) -> Table:
    """Return a table with a row for each case of a formula in the starting cells."""
    rows = [
        [math(value), "otherwise" if where is sp.true else _condition(where)]
        for value, where in piecewise.args
    ]
    return Table([label, "for the starting cells"], rows)
