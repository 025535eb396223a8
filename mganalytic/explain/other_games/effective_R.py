"""The paper's results are carried over here to more strategies and to other biases."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.shared_steps import Limits
from mganalytic.game.biases import Bias
from mganalytic.game.rules import Rules
from mganalytic.notes import Note
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, inline
from mganalytic.render.text import Math
from mganalytic.symbolic.binomials import c, p
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.other_games.effective_R import Rescaled, effective_R
from mganalytic.theory.other_games.other_biases import chance, in_chances

EFFECTIVE = Math("R_eff", r"R_{\mathrm{eff}}")

_LAWS: dict[Bias, str] = {
    "gaussian": "Here $ω$ is the odd number nearest to a Gaussian of variance $R$.",
    "uniform": "Here $ω$ is equally likely to be any of $±1$, $±3$, and so on. The number of these "
    "values is the even number nearest to $√(3R + 1)$.",
}
_ANY_LAW = (
    "The walk of $k$ is the same for any law of $ω$ that has agents at $±1$. Only the length of a "
    "step changes. Let $p(ω)$ be the chance of a bias. Then $c(R + 1)$ stands for $p(1)$, and each "
    "further component of $k$ that is not zero moves a preference by $−2$, 0 or 2, with chances "
    "$1/4$, $1/2$ and $1/4$. So $c(R + 3)$ stands for $(3 p(1) + p(3))/4$, and so on."
)


def _law(bias: Bias, omegas: list[int]) -> str:
    """Return a sentence that describes the law of the biases."""
    if isinstance(bias, str):
        return _LAWS[bias]
    chances = ", ".join(f"$p({omega}) = {chance(bias, omega)}$" for omega in omegas)
    return f"An agent's strategies are drawn alike, so $ω$ and $−ω$ share their chances: {chances}."


def _papers_steps(papers: Derivation[Any], any_law: bool, label: Math) -> Iterator[Step]:
    """Yield the derivation for the paper's game, and then its formula for any law of bias."""
    yield from (step for step in papers.narrate(papers) if not isinstance(step, Limits))
    if any_law and papers.expr.has(c):
        yield Step("Allow any law of bias", _ANY_LAW, Equation(label, in_chances(papers.expr)))


def multinomial(found: Derivation[Rescaled], label: Math) -> list[Step]:
    """Explain a multinomial result for another law of bias."""
    rules, papers = found.working
    omegas = sorted(int(x.args[1]) for x in in_chances(papers.expr).atoms(p))
    why = "So far the biases were binomial, but the last formula holds for any $p(ω)$. "
    return [
        *_papers_steps(papers, True, label),
        Step("Put in the chances", why + _law(rules.bias, omegas), Equation(label, found.expr)),
    ]


def _step_length(rules: Rules) -> str:
    """Return the sentences that find the mean length of a step in this game."""
    if rules.s == 2:
        return (
            "A step is made by the agents whose preference is $±1$, so its mean length is the "
            f"chance $p(1)$ of that bias. {_law(rules.bias, [1])}"
        )
    return (
        f"Let $s = {rules.s}$ be the number of strategies. Their biases differ as independent "
        "Gaussians of variance $R/s$ would. Let $e(s)$ be the mean of the greatest of $s$ unit "
        "Gaussians. A component of $k$ adds its square to that variance, and $A$ is the slope of "
        "the mean best payoff along it, so a step has the mean length $e(s) √(s/R)$."
    )


def rescaled(found: Derivation[Rescaled]) -> list[Step]:
    """Explain a variance that is the paper's at the effective R."""
    rules, papers = found.working
    define = (
        "Let $p(ω)$ be the chance of a bias. " if rules.s == 2 and not papers.expr.has(c) else ""
    )
    return [
        Step(
            "Solve the paper's game first",
            "This game acts as the paper's game does at another $R$. The last steps find that $R$.",
        ),
        *_papers_steps(papers, rules.s == 2, VARIANCE),
        Step(
            "Find the effective $R$",
            f"{define}Where the biases are wide, a game's rules matter only through the mean "
            f"length of its steps. {_step_length(rules)} Let $R_eff$ be the $R$ at which the "
            "paper's step $√(2/(πR))$ has that length.",
            Equation(EFFECTIVE, effective_R(rules)),
        ),
        Step(
            "Put in the effective $R$",
            "Replace $R$ by $R_eff$, in $ρ$ and $Δ$ as well.",
            Equation(VARIANCE, found.expr),
        ),
    ]


def remarks(found: Derivation[Rescaled]) -> list[str]:
    """Return the remarks on the result for the paper's game, saying that they are about that."""
    papers = found.working.papers
    said = " ".join(papers.remarks(papers))
    return (
        [f"The rest of this note is about the paper's game at the effective $R$. {said}"]
        if said
        else []
    )


def no_steps() -> Derivation[None]:
    """Return the result, with no value, for a law that has next to nobody at ω = ±1."""
    text = (
        "Your chance of $ω = ±1$ is below $10^(−100)$, so no agent makes the steps that this "
        "theory "
        "counts, and it has no value: use simulate."
    )
    return Derivation(sp.nan, None, warning=Note("out-of-range", text))


def note(rules: Rules, value: float | None) -> str:
    """Return the note that gives the effective R, with its `value` if that is known."""
    # For the user's own chances, the exact form is a long fraction.
    exact = inline(effective_R(rules)) if isinstance(rules.bias, str) else "2/(π p(1)²)"
    shown = exact if value is None else f"{exact} ≈ {value:.6g}"
    return (
        f"The effective $R$ is ${shown}$. At that $R$ the paper's game takes steps of the same "
        "mean "
        "length. Any range given here is for the effective $R$, and for its $ρ$ and $Δ$."
    )
