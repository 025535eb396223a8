"""These steps explain the cascade of the linear payoff."""

from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.shared_steps import Limits, listed, rules_step
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table, summarised
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.other_games import swings
from mganalytic.theory.other_games.cascade import Swinging

_ONSETS_SHOWN = 4


def solving_steps(found: Derivation[Swinging]) -> list[Step]:
    """Return the steps that lead to the cascade's variance, without the rules or the limit."""
    asked = found.working
    onsets = [f"{swings.onset(n + 1):.6g}" for n in range(min(2**asked.m, _ONSETS_SHOWN))]
    rows = [[n, A] for n, A in enumerate(asked.swings(), 1)]
    here = [summarised(Table(["swinging state", "size of its $A$"], rows))] if rows else []
    return [
        Step(
            "Take the agents to be infinitely many",
            "Each component of $d$ is 0 with chance $1/2$, and otherwise $±1$. "
            "Keep $D$ and $Δ$ fixed. Then $R$ is large, $ω$ is Gaussian, and $A$ equals its mean "
            "over populations. Let $X = k/√R$. An agent adds her $d$ to $N·A$ if she plays $a$, "
            "and takes it away if she plays $b$. So $A$ is the mean over directions of "
            "$d erf(√2 X·d)$, and a step moves the historical component of $X$ by $−Δ √(π/2) A$.",
        ),
        Step(
            "Find the states that swing",
            "Each component of $d$ is as likely to have one sign as the other, so the size of $A$ "
            "depends only on the sizes of the components of $X$, and the order of the visits does "
            "not matter. A state either rests at 0, or is thrown from one side to the other at "
            "each visit. Let $η$ be the list of the sizes of the components of $X$. A swing from "
            "$−η$ to $η$ is one step, so",
            "$η = Δ √(π/8) A$",
        ),
        Step(
            "Add the states one at a time",
            "A resting state is stable until a visit overshoots by more than it started from. By "
            "the slope of $erf$, that is when $Δ$ times the mean of $exp(−2(η·d)²)$ passes 2. Each "
            "swing lowers that mean, so the next state needs a larger $Δ$. The first states start "
            f"at the values {listed(onsets)} of $Δ$, whatever the memory is.",
            *here,
        ),
        Step(
            "Average over the visits",
            "Let $Y(Δ, D)$ be the sum of $A²$ over the states that swing. Every state is visited "
            "equally often, $A$ averages to zero, and the number who choose 1 is $(N + N·A)/2$.",
            Equation(VARIANCE, found.expr),
        ),
    ]


def variance(found: Derivation[Swinging]) -> list[Step]:
    """Explain the cascade's variance, and its limit at large Δ."""
    why = (
        "At large $Δ$ each swing is larger than all the later ones together. So an agent follows "
        "the first state in which her $d$ is not 0, and the sizes of $A$ are $1/2$, $1/4$, $1/8$, "
        "and so on. Their squares add up to $(1 − 4^(−D))/3$."
    )
    return [
        rules_step(found.working.m, step=False),
        *solving_steps(found),
        Limits(VARIANCE, found.limits, why),
    ]


def remarks(found: Derivation[Swinging]) -> list[str]:
    """Return a note that says how many states swing, if Δ is known."""
    if found.working.delta is None:
        return []
    return [f"Here {len(found.working.swings())} of the {2**found.working.m:.6g} states swing."]
