"""The predictability in the scaling regime, and by default."""

from mganalytic.explain import scaling
from mganalytic.explain.default import any_memory
from mganalytic.explain.labels import PREDICTABILITY
from mganalytic.explain.mean_field import both_phases
from mganalytic.explain.shared_steps import Limits, named
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.theory.default import borders
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.predictability import Cycles
from mganalytic.theory.scaling import Hops, variance as scaling_variance

_NAMED = Step(
    "Turn to the variance", "Let σ² be the variance over time of the number of agents who choose 1."
)
_OFFSET = (
    "Take h, y, w and f(ρ) as in the scaling regime. A state's two values of A average to y h, "
    "which is what the history can foretell. By Eq. (33) the mean of y² is "
    "w = (f(ρ) − 1/4)/(1 − 1/D)"
)


def _hop_steps(m: int) -> list[Step]:
    steps = scaling.variance(scaling_variance(m))
    return [_NAMED, *(step for step in steps if not isinstance(step, Limits))]


def in_scaling(found: Derivation[Hops]) -> list[Step]:
    return [
        *_hop_steps(found.working.m),
        Step(
            "Keep the part that can be predicted",
            f"{_OFFSET}, and H is N h² w/4.",
            Equation(PREDICTABILITY, found.expr),
        ),
        Limits(
            PREDICTABILITY,
            found.limits,
            "At small ρ, y = ±1/2 and w = 1/4. At large ρ, y is uniform and w = 1/12.",
        ),
    ]


def joined(found: Derivation[Cycles]) -> list[Step]:
    parts = found.working
    steps = both_phases.predictability(parts.field)
    if parts.variance is None:
        return steps
    m = parts.variance.working.m
    return [
        *steps,
        _NAMED,
        *any_memory.variance(parts.variance),
        *_hop_steps(m),
        Step(
            "Find the predictable share of a short cycle",
            f"{_OFFSET}. In the same units the whole variance is f(ρ), so the share is w/f(ρ).",
            Equation(named("share"), parts.share),
        ),
        Step(
            "Weight the short cycles",
            f"Up to m = {borders.ALWAYS_CYCLIC} the game ends on one. Past that it needs steps Δ "
            "larger than the √(ΔD) that the other states add, so the weight rises from 0 at "
            "Δ = D/2 to 1 at Δ = 4D. It also fades from α = 1/2 to α = 1.",
            Equation(named("weight"), parts.weight),
        ),
        Step(
            "Add the two parts",
            "The cycles add their weight times their share of the variance to the mean field's H.",
            Equation(PREDICTABILITY, found.expr),
        ),
    ]
