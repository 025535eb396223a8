"""These steps explain the multinomial variance with an exogenous history."""

from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.multinomial import BINOMIAL
from mganalytic.explain.shared_steps import Limits, rules_step
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.other_games.exogenous_history import Coins


def variance(found: Derivation[Coins]) -> list[Step]:
    """Explain the multinomial variance with an exogenous history, and its limit at large R."""
    return [
        rules_step(found.working.m),
        Step(
            "Draw the state at random",
            "In this game the historical state is drawn afresh at each step. At small $R$ one step "
            "is enough to reverse a state's $A$, so its component of $k$ hops between 0 and a "
            "value of 1 or $−1$ that the start fixes. It is 0 after an even number of visits, "
            "which has even odds, whatever the other components are.",
        ),
        Step(
            "Turn payoffs into positions",
            "So many agents switch together that $A$ equals its mean over populations. "
            f"{BINOMIAL}, and let $c(n) = C(n, n/2)/2^n$. Let $j$ be the number of the other "
            "$D − 1$ components of $k$ that are not zero; it counts the heads of $D − 1$ fair "
            "coins. By Eq. (25) the historical $A$ is the historical component of $k$ times "
            "$c(R + 1 + 2j)$. Let $ψ(n)$ be the mean over $j$ of that $c$ to the power $n$.",
        ),
        Step(
            "Average over time, and over the start",
            "The historical component of $k$ is zero half of the time, so $⟨A²⟩_t = ψ(2)/2$. And "
            "$⟨A⟩_t$ is $ψ(1)/2$ times the mean of $D$ random signs, whose square averages to "
            "$1/D$. By Eq. (10), $σ²/N = N (ψ(2)/8 − ψ(1)²/(16D))$.",
            Equation(VARIANCE, found.expr),
        ),
        Limits(
            VARIANCE,
            found.limits,
            "By Stirling's formula each $c$ tends to $√(2/(πR))$ at large $R$; then put $R = ρN$. "
            "This is also the limit of the paper's game.",
        ),
    ]
