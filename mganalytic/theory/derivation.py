"""What a derivation returns: its answer, its limits, and the steps that led there."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import sympy as sp

from mganalytic.game.sequences import States, payoff_path, winning_bits
from mganalytic.game.strategies import Vector
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, inline, math
from mganalytic.render.table import Table, summarised
from mganalytic.render.text import Math, greek, lowered

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

LABELS = {
    "variance": Math("σ²/N", r"\frac{\sigma^2}{N}"),
    "fickle": Math("f_fi", r"f_{\mathrm{fi}}"),
    "convergence": Math("τ", r"\tau"),
    "wealth": Math("W"),
}


@dataclass(frozen=True)
class Sampling:
    samples: int
    seed: int


@dataclass(frozen=True)
class Derivation:
    """`error` is the standard error of `expr`, if that was sampled; `sampled_at` names
    the diversity that the sample is tied to, if any.

    The keys of `limits` read like 'Delta -> oo'. `by_cell` is the quantity as a function of the
    starting cells, and `distribution` gives the probability of each value.
    """

    expr: sp.Expr
    steps: tuple[Step, ...]
    limits: dict[str, sp.Expr] = field(default_factory=dict)
    error: sp.Expr | None = None
    notes: tuple[str, ...] = ()
    sampled_at: str | None = None
    by_cell: sp.Expr | None = None
    distribution: dict[int, sp.Rational] | None = None


def from_draws(
    draws: Iterable["NDArray[np.float64]"], factor: Any, steps: Iterable[Step], exact: Any = 0
) -> Derivation:
    """The estimate `exact` + `factor` × the mean of the draws."""
    import numpy as np

    values = np.concatenate(list(draws))
    mean, error = float(values.mean()), float(values.std(ddof=1) / values.size**0.5)
    average = Step(
        "Average over the sample",
        "The draws are independent, so their scatter gives the standard error.",
        Table(["draws", "mean", "standard error"], [[values.size, mean, error]]),
    )
    return Derivation(
        exact + sp.Float(mean) * factor, (*steps, average), error=sp.Float(error) * factor
    )


def answer(quantity: str, expr: sp.Expr) -> Equation:
    return Equation(LABELS[quantity], expr)


def limit_equations(quantity: str, limits: dict[str, sp.Expr]) -> list[Equation]:
    """Each limit as 'As Δ → ∞, σ²/N → ...'."""
    label, equations = LABELS[quantity], []
    for where, expr in limits.items():
        name, target = where.split(" -> ")
        symbol = greek(name)
        start = Math(
            f"As {symbol} → {target.replace('oo', '∞')}, {label}",
            rf"\text{{As }} {sp.latex(sp.Symbol(name))} \to "
            + target.replace("oo", r"\infty")
            + rf",\quad {label.latex}",
        )
        equations.append(Equation(start, expr, Math("→", r"\to")))
    return equations


def indexed(letter: str, index: int | str) -> Math:
    return Math(letter + lowered(index), f"{letter}_{{{index}}}")


def listed(items: Iterable[Any], most: int = 16) -> str:
    """'0, 1, 3', cut short if it is long."""
    words = [str(item) for item in items]
    return ", ".join(words[:most] + ["…"] * (len(words) > most))


def rules_step(m: int) -> Step:
    return Step(
        "Reduce the game to its payoff components",
        "Every strategy's payoff is k·ξ, where k counts the wins less the losses of decision 1 "
        "in each state, so an agent with bias ω and direction d = (ξ of a − ξ of b)/2 "
        "switches exactly when ω + 2k·d changes sign.",
        f"With m = {m} there are D = {2**m} states, so k has {2**m} components.",
    )


def sequences_step(sequences: list[States], total: int) -> Step:
    rows = [[number, listed(sequence)] for number, sequence in enumerate(sequences, 1)]
    return Step(
        "Find the attractor sequences",
        "A steady state must undo each win with a loss, so it takes every edge of the "
        "de Bruijn graph once in a period.",
        summarised(Table(["sequence", "historical states"], rows), total),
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
