"""The steps and displays that several narrators share."""

from collections.abc import Callable, Iterable
from typing import Any

import sympy as sp

from mganalytic.game.sequences import States, payoff_path, winning_bits
from mganalytic.game.strategies import Vector
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, inline, math
from mganalytic.render.table import Table, summarised
from mganalytic.render.text import Math, greek, lowered
from mganalytic.theory.derivation import Derivation, Sequences

Narrator = Callable[[Derivation[Any]], list[Step]]

TENDS_TO = Math("→", r"\to")


def named(text: str) -> Math:
    return Math(text, rf"\text{{{text}}}")


def indexed(letter: str, index: int | str) -> Math:
    return Math(letter + lowered(index), f"{letter}_{{{index}}}")


def listed(items: Iterable[Any], most: int = 16) -> str:
    """'0, 1, 3', cut short if it is long."""
    words = [str(item) for item in items]
    return ", ".join(words if len(words) <= most else [*words[:most], "…"])


def limit_equations(label: Math, limits: dict[str, sp.Expr]) -> list[Equation]:
    """Each limit as 'As Δ → ∞, σ²/N → ...'."""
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


def limits_step(label: Math, limits: dict[str, sp.Expr]) -> Step:
    why = "The ends of the range show where this result meets its neighbours."
    return Step("Take the limits", why, *limit_equations(label, limits))


def rules_step(m: int) -> Step:
    return Step(
        "Reduce the game to its payoff components",
        "Every strategy's payoff is k·ξ, where k counts the wins less the losses of decision 1 "
        "in each state, so an agent with bias ω and direction d = (ξ of a − ξ of b)/2 "
        "switches exactly when ω + 2k·d changes sign.",
        f"With m = {m} there are D = {2**m} states, so k has {2**m} components.",
    )


def sequences_step(sequences: Sequences) -> Step:
    rows = [[number, listed(sequence)] for number, sequence in enumerate(sequences.first, 1)]
    return Step(
        "Find the attractor sequences",
        "A steady state must undo each win with a loss, so it takes every edge of the "
        "de Bruijn graph once in a period.",
        summarised(Table(["sequence", "historical states"], rows), sequences.total),
    )


def sample_step(found: Derivation[Any]) -> Step:
    assert found.draws is not None
    return Step(
        "Average over the sample",
        "The draws are independent, so their scatter gives the standard error.",
        Table(["draws", "mean", "standard error"], [list(found.draws)]),
    )


def payoff_table(sequence: States, path: list[Vector] | None = None) -> Table:
    path = path or payoff_path(sequence)
    shown = min(len(path[0]), 8)
    columns = ["t", "state", "winner", *(indexed("k", state) for state in range(shown))]
    rows = [
        [t, state, bit, *k[:shown]]
        for t, (state, bit, k) in enumerate(
            zip(sequence, winning_bits(sequence), path, strict=True)
        )
    ]
    return summarised(Table(columns, rows))


def cases_table(label: Math, piecewise: Any) -> Table:
    rows = [
        [math(value), "otherwise" if where is sp.true else inline(where)]
        for value, where in piecewise.args
    ]
    return Table([label, "for the starting cells"], rows)
