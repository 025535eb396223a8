"""This module says what the paper's symbols stand for. A working defines only those it uses."""

import re
from collections.abc import Iterable, Iterator

from mganalytic.render import prose
from mganalytic.render.explanation import Step
from mganalytic.render.statement import Statement
from mganalytic.render.table import Table
from mganalytic.render.tex.plain import one_line

# Each definition, under a pattern for its symbol. A definition uses only those that come before.
_DEFINITIONS = {
    "N": "Let $N$ be the number of agents.",
    r"(?<![a-z])m(?![a-z_])": "Let $m$ be the memory.",
    "D(?![xy])": "Let $D = 2^m$ be the number of states.",
    "R": "Let $R$ be the number of random points that an agent's strategies share at the start.",
    "ρ": "Let $ρ = R/N$ be the diversity.",
    "Δ(?!A)": "Let $Δ = N √(2/(πR))$ be the kinetic step size.",
    "[μνλ]": "A Greek index, such as $μ$, names a state.",
    r"μ\*": "Let $μ*(t)$ be the historical state: the one that the game is in at time $t$.",
    r"σ\(|2σ": "Let $σ$ be the winning bit, 0 or 1.",
    "ξ_": "Let $ξ_a^μ = ±1$ be the decision of strategy $a$ in state $μ$.",
    "Ω": "Let $Ω_a$ be the payoff of strategy $a$.",
    "k[_₀-₉]": "Let $k_μ$ be the number of wins less the number of losses of bit 1 in state $μ$.",
    "ω|S_ab": "Let $ω$ be an agent's bias in favour of her strategy $a$ over her strategy $b$.",
    "S_ab": "Let $S_ab(ω)$ be the number of agents of one type: those with one pair and one bias.",
    "S_a(?!b)": "Let $S_a$ be the number of agents who hold strategy $a$ twice.",
    "A": "Let $A^μ$ be the fraction of agents who would choose 1 in state $μ$, less the fraction "
    "who would choose 0.",
    r"A\^μ₀": "Let $A^μ_0$ be its value at the start of the game.",
    r"ΔA(?!\()": "Let $ΔA^μ$ be the change of $A^μ$ in one step.",
    r"ΔA\(": "Let $ΔA(t)$ be the length of the step at time $t$, along the historical state.",
    r"A[⁺⁻]|A\^±": "The signs $+$ and $−$ name the two states at $m = 1$.",
    "m_μ": "Let $m_μ$ be the positive value that $N A^μ$ takes on an attractor.",
    "σ²": "Let $σ²$ be the variance over time of the number of agents who choose 1.",
    r"f\(ρ": "Let $f(ρ)$ be the variance in units of a squared step.",
    "f_fi": "Let $f_fi$ be the fraction of agents who keep switching strategy.",
    "τ": "Let $τ$ be the mean number of steps before the game reaches its attractor.",
    "W": "Let $W$ be the variance of wealth among the agents who hold one strategy twice.",
    "b[_₀-₉]": "Let $b$, with some steps as its index, count the agents who switch at all of them.",
    r"\|B": "Let $|B_r|$ be the number of elements in the set $B_r$.",
    "P_Poi": "Let $P_Poi$ be the chance of given steps before any attractor selects them.",
    "P_att": "Let $P_att$ be the chance of finding given steps on an attractor.",
    "⟩(?!_)": "Let $⟨ ⟩$ be an average over the ways to deal out strategies and biases.",
    "⟩_t": "Let $⟨ ⟩_t$ be an average over one period.",
    "⟩_Poi": "Let $⟨ ⟩_Poi$ be an average over Poisson numbers of agents.",
    "⟩_att": "Let $⟨ ⟩_att$ be an average over attractors.",
    r"Θ\[": "Let $Θ$ be 1 if its argument is positive, and otherwise 0.",
    r"δ\(": "Let $δ$ be 1 if its argument is 0, and otherwise 0.",
    "δ_": "Let $δ$ with two indices be 1 if they are equal, and otherwise 0.",
    r"(?<![a-z])c\(": "Let $c(n) = 2^(−n) C(n, n/2)$ be the chance of an even split of $n$ coins.",
    r"C\(": "Let $C$ be a binomial coefficient.",
    r"frac\(": "The function frac takes the fractional part of a number.",
    "D[xy]": "Let $Dx$ and $Dy$ be the measures of unit Gaussians.",
}


def _formulas(items: Iterable[object]) -> Iterator[str]:
    """Yield the mathematics in these sentences, displays and tables, as plain text."""
    for item in items:
        if isinstance(item, Statement):
            yield one_line(item.source)
        elif isinstance(item, Table):
            yield from _formulas([*item.columns, *(cell for row in item.rows for cell in row)])
        elif isinstance(item, str):
            yield from (x for kind, x in prose.pieces(item) if kind == prose.FORMULA)


def definitions(steps: Iterable[Step]) -> list[str]:
    """Return a sentence for each of the paper's symbols that these steps use."""
    used = " ".join(_formulas(item for step in steps for item in (step.why, *step.shown)))
    needed: list[str] = []
    for pattern, definition in reversed(_DEFINITIONS.items()):
        if re.search(pattern, used):
            needed.insert(0, definition)
            used += " " + " ".join(_formulas([definition]))
    return needed
