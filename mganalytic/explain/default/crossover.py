"""These steps explain the crossover, which matches the paper's regimes into one curve."""

from mganalytic.explain import fickle, multinomial, scaling
from mganalytic.explain.kinetic import kinetic_sampling, waiting
from mganalytic.explain.labels import FICKLE, VARIANCE
from mganalytic.explain.other_games import exogenous_history
from mganalytic.explain.shared_steps import Narrator, named
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.theory.default.crossover import Matched
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic.waiting import Corrected
from mganalytic.theory.other_games.exogenous_history import Coins


def _matched(label: Math, low: Narrator, high: Narrator, found: Derivation[Matched]) -> list[Step]:
    """Return the steps that derive the `low`, scaling and `high` regimes, and join them."""
    parts = found.working
    plan = Step(
        "Plan the route",
        "No one formula holds at every diversity. So derive the regimes in turn, from small $R$ to "
        "large, and join each to the one before through the limit that they share. The "
        "multinomial regime comes first.",
    )
    steps = [plan, *low(parts.multinomial)]
    if parts.scaling is not None:
        steps += [
            *scaling.variance(parts.scaling),
            Step(
                "Join the scaling regime to the multinomial one",
                "Divide the scaling result by its limit at small $ρ$, which is also the "
                "multinomial limit at large $R$. The factor is 1 wherever the multinomial regime "
                "holds. The kinetic regime comes next.",
                Equation(named("scaling factor"), parts.scaling_factor),
            ),
        ]
    return [
        *steps,
        *high(parts.kinetic),
        Step(
            "Join the kinetic regime to the one before",
            "Divide the kinetic result by its limit at large $Δ$, written in $Δ$. The factor is 1 "
            "wherever so many agents switch at a step that their number hardly fluctuates.",
            Equation(named("kinetic factor"), parts.kinetic_factor),
        ),
        Step(
            "Multiply",
            f"The multinomial result times {'both factors' if parts.scaling else 'this factor'} is "
            "right in each regime, and an approximation where two overlap.",
            Equation(label, found.expr),
        ),
    ]


def variance(found: Derivation[Matched]) -> list[Step]:
    """Explain the matched variance."""
    exogenous = isinstance(found.working.multinomial.working, Coins)
    low: Narrator = exogenous_history.variance if exogenous else multinomial.variance
    return _matched(VARIANCE, low, kinetic_sampling.variance, found)


def fickle_fraction(found: Derivation[Matched]) -> list[Step]:
    """Explain the matched fickle fraction."""
    return _matched(FICKLE, fickle.multinomial, kinetic_sampling.fickle, found)


def variance_at_m1(found: Derivation[Corrected]) -> list[Step]:
    """Explain the matched variance at m = 1, with its waiting limit."""
    return waiting.steps(VARIANCE, variance, found)


def fickle_at_m1(found: Derivation[Corrected]) -> list[Step]:
    """Explain the matched fickle fraction at m = 1, with its waiting limit."""
    return waiting.steps(FICKLE, fickle_fraction, found)
