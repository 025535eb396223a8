"""The default variance of the linear payoff: the cascade, the mean field, or a mixture."""

from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.mean_field import both_phases
from mganalytic.explain.other_games import cascade
from mganalytic.explain.shared_steps import named
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.theory.default import borders
from mganalytic.theory.default.linear_payoff import Closer
from mganalytic.theory.derivation import Derivation


def _border(parts: Closer) -> str:
    ramp = borders.cascade(parts.cascade.working.m)
    return (
        f"The cascade's weight rises linearly from N = {ramp.start:.6g} to N = {ramp.end:.6g}, "
        "and the mean field has the rest. That border is calibrated on simulation."
    )


def variance(found: Derivation[Closer]) -> list[Step]:
    parts = found.working
    if parts.weight == 0:
        return both_phases.variance(parts.field)
    if parts.weight == 1:
        return cascade.variance(parts.cascade)
    shown = Equation(named("weight"), parts.weight), Equation(VARIANCE, found.expr)
    return [
        *both_phases.solving_steps(parts.field),
        *cascade.solving_steps(parts.cascade),
        Step("Weight the two theories", _border(parts), *shown),
    ]


def remarks(found: Derivation[Closer]) -> list[str]:
    parts = found.working
    if parts.weight == 0:
        return both_phases.remarks(parts.field)
    if parts.cascade.working.delta is None:
        return [f"This formula is for Δ ≥ {borders.SMALL_SWINGS}; below, the mean field may serve."]
    return cascade.remarks(parts.cascade)


def mixture(parts: Closer, with_share: bool) -> str:
    share = f"{parts.share:.0%}" if with_share else "partly"
    return f"This value is {share} cascade. {_border(parts)}"
