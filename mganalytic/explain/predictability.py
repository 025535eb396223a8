"""These steps explain the predictability, in the scaling regime and by default."""

from collections.abc import Iterator

import sympy as sp

from mganalytic.explain import scaling
from mganalytic.explain.default import any_memory
from mganalytic.explain.labels import PREDICTABILITY
from mganalytic.explain.mean_field import both_phases
from mganalytic.explain.shared_steps import Limits, named
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.symbolic.symbols import Delta, N
from mganalytic.theory.default import borders
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.predictability import Cycles
from mganalytic.theory.scaling import Hops

_OFFSET = (
    "A state's two values of $A$ average to $η h$, which is what the history can foretell. By Eq. "
    "(33) the mean of $η²$ is $ε = (f(ρ) − 1/4)/(1 − 1/D)$"
)


def in_scaling(found: Derivation[Hops]) -> list[Step]:
    """Explain the predictability in the scaling regime."""
    return [
        *scaling.hop_steps(found.working.m),
        Step(
            "Keep the part that can be predicted",
            f"{_OFFSET}, and $H$ is $N h² ε/4$.",
            Equation(PREDICTABILITY, found.expr),
        ),
        Limits(
            PREDICTABILITY,
            found.limits,
            "At small $ρ$, $η = ±1/2$ and $ε = 1/4$. At large $ρ$, $η$ is uniform and $ε = 1/12$.",
        ),
    ]


def _cycle_steps(chance: sp.Expr) -> Iterator[Step]:
    """Yield the step that gives the chance of a short cycle, unless that is always 1."""
    reasons = []
    if chance.has(Delta):
        reasons.append(
            f"Past $m = {borders.ALWAYS_CYCLIC}$ a short cycle needs steps $Δ$ larger than the "
            "$√(ΔD)$ that the other states add. So the chance of a short cycle is taken to rise "
            "linearly from 0 at $Δ = D/2$ to 1 at $Δ = 4D$."
        )
    if chance.has(N):
        reasons.append(
            "A short cycle takes $D$ fickle agents. So its chance is taken to fall linearly from "
            "$α = 1/2$, and to vanish at $α = 1$."
        )
    if reasons:
        shown = Equation(named("chance of a short cycle"), chance)
        yield Step("Weight the short cycles", " ".join(reasons), shown)


def joined(found: Derivation[Cycles]) -> list[Step]:
    """Explain the default predictability."""
    parts = found.working
    steps = both_phases.predictability(parts.field)
    if parts.variance is None:
        return steps
    m, alone = parts.variance.working.m, parts.field.expr == 0
    start = (
        "With this many agents for each state, only a short cycle can be predicted. So take"
        if alone
        else "To the mean field's $H$, add"
    )
    return [
        *([] if alone else steps),
        *any_memory.variance(parts.variance),
        *scaling.hop_steps(m),
        Step(
            "Find the predictable share of a short cycle",
            f"{_OFFSET}. In the same units the whole variance is $f(ρ)$, so the share is $ε/f(ρ)$.",
            Equation(named("predictable share"), parts.share),
        ),
        *_cycle_steps(parts.weight),
        Step(
            "Find the predictability",
            f"{start} the predictable share of $σ²/N$"
            + ("." if parts.weight == 1 else ", times the chance of a short cycle."),
            Equation(PREDICTABILITY, found.expr),
        ),
    ]
