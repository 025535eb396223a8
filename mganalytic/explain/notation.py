"""An explanation opens by defining those of the paper's symbols that it uses."""

import re
from collections.abc import Iterable, Iterator

from mganalytic.explain.glossary import MEANINGS
from mganalytic.render import prose
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, Estimate, inline
from mganalytic.render.statement import Statement
from mganalytic.render.table import Table
from mganalytic.render.text import Math

NOTATION = "Name the symbols"  # the title of the step

# Each definition, under a pattern for its symbol. A definition uses only those that come before.
_DEFINITIONS = {
    "N": "Let $N$ be the number of agents.",
    "(?<!_)t": "Let $t$ be the time.",
    "m": "Let $m$ be the memory; the last $m$ winning bits form the historical state, Eq. (1).",
    "μ": "Let $μ$ be a state: $m$ winning bits, read as a binary number.",
    "D": "Let $D = 2^m$ be the number of states.",
    "ξ": "Let $ξ$ be a strategy: a decision for each state, $+1$ for bit 1 and $−1$ for bit 0.",
    "a|b": "Let $a$ and $b$ be an agent's two strategies; she plays whichever has earned more.",
    "R": "Let $R$ be the number of points that an agent's two strategies share at random before "
    "the game.",
    "ω": "Let $ω$ be an agent's bias: the points of $a$ less those of $b$, Eq. (3).",
    "ρ": "Let $ρ = R/N$ be the diversity.",
    "A": "Let $A$ be the fraction of agents who would choose 1, less the fraction who would "
    "choose 0. It has one component for each state, Eq. (4), and bit 1 wins when the historical "
    "component is negative.",
    "⟩(?!_)": "Let $⟨ ⟩$ be the mean over random populations of agents.",
    "⟩_t": "Let $⟨ ⟩_t$ be the average over time in the steady state.",
    "Δ": "Let $Δ = N √(2/(πR))$ be the kinetic step size, Eq. (11): at large $R$ it is the mean "
    "distance that $N·A$ moves in a step, Eq. (28).",
}
_QUANTITIES = {"σ²": "σ²/N", "H": "H"}  # which the explanation of another quantity may use
_NAMES = r"[a-z]{3,}|\b(?:ln|if|or)\b|_(?:fi|c)\b"  # of functions and indices: no symbols in these


def notation_step(label: Math, later: Iterable[Step]) -> Step:
    """Return the step that defines the quantity `label`, and the symbols of the `later` steps."""
    used = _symbols(text for step in later for text in _texts(step))
    names = dict.fromkeys([str(label), *(name for x, name in _QUANTITIES.items() if x in used)])
    needed = [f"Let {MEANINGS[name].symbol} be {MEANINGS[name].text}." for name in names]
    for pattern, definition in reversed(_DEFINITIONS.items()):
        if re.search(pattern, used + _symbols(needed)):
            needed.insert(0, definition)
    opening = "The symbols are the paper's, and so are the numbers of equations and tables."
    return Step(NOTATION, " ".join([opening, *needed]))


def _texts(step: Step) -> Iterator[str]:
    """Yield the sentences, headings, cells and formulas of a step, with their marks."""
    for item in (step.title, step.why, *step.shown):
        if isinstance(item, Table):
            cells = (cell for row in item.rows for cell in row if isinstance(cell, str))
            yield from (
                item.caption,
                *(Math(x) if len(x) == 1 else x for x in item.columns),
                *cells,
            )
        elif isinstance(item, Equation):
            symbols = (Math(inline(symbol)) for symbol in item.expr.free_symbols)
            yield from (item.label, *symbols)
        elif isinstance(item, Estimate):
            yield item.label
        elif isinstance(item, Statement):
            yield Math(item.text())
        elif isinstance(item, str):
            yield item


def _symbols(texts: Iterable[str]) -> str:
    """Return the mathematics of these texts, without the names of its functions."""
    formulas = (x for text in texts for kind, x in prose.pieces(text) if kind == prose.FORMULA)
    return re.sub(_NAMES, " ", " ".join(formulas))
