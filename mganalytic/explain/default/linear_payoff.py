"""These steps explain the linear payoff's default: the cascade, the mean field, or a mixture."""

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
        f"The cascade's weight rises linearly from $N = {ramp.start:.6g}$ to $N = {ramp.end:.6g}$, "
        "and the mean field has the remaining weight. That border is calibrated on simulation."
    )


def variance(found: Derivation[Closer]) -> list[Step]:
    """Explain the default variance of the linear payoff."""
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
    """Return the remarks of the theory that gives the value."""
    parts = found.working
    if parts.weight == 0:
        return both_phases.remarks(parts.field)
    if parts.cascade.working.delta is None:
        return [
            f"This formula is for $Δ ≥ {borders.SMALL_SWINGS}$. At a smaller $Δ$ the default is "
            "the mean field, wherever that is larger."
        ]
    return cascade.remarks(parts.cascade)


def mixture(parts: Closer, with_share: bool) -> str:
    """Return the note for a value that mixes the two theories."""
    share = f", which has {parts.share:.0%} of the weight" if with_share else ""
    return f"This value mixes the mean field with the cascade{share}. {_border(parts)}"
