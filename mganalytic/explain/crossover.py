"""The crossover: the regimes matched into one curve."""

from mganalytic.explain import fickle, kinetic, multinomial, scaling, waiting
from mganalytic.explain.common import Narrator, named
from mganalytic.explain.labels import FICKLE, VARIANCE
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.theory.crossover import Matched
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.waiting import Corrected


def _matched(label: Math, low: Narrator, high: Narrator, found: Derivation[Matched]) -> list[Step]:
    parts = found.working
    steps = low(parts.multinomial)
    if parts.scaling is not None:
        steps += [
            *scaling.variance(parts.scaling.regime)[1:],
            Step(
                "Match the scaling regime to the multinomial one",
                "The scaling result over its limit at small ρ is 1 wherever the multinomial "
                "regime holds.",
                Equation(named("scaling factor"), parts.scaling.ratio),
            ),
        ]
    return [
        *steps,
        *high(parts.kinetic.regime)[1:],
        Step(
            "Match the kinetic regime to the scaling one",
            "The kinetic result over its limit at large Δ is 1 wherever steps are self-averaging.",
            Equation(named("kinetic factor"), parts.kinetic.ratio),
        ),
        Step(
            "Multiply",
            "The multinomial result times these factors is right in each regime, and an "
            "approximation where two overlap.",
            Equation(label, found.expr),
        ),
    ]


def variance(found: Derivation[Matched]) -> list[Step]:
    return _matched(VARIANCE, multinomial.variance, kinetic.variance, found)


def fickle_fraction(found: Derivation[Matched]) -> list[Step]:
    return _matched(FICKLE, fickle.multinomial, kinetic.fickle, found)


def variance_on_plane(found: Derivation[Corrected]) -> list[Step]:
    return waiting.steps(VARIANCE, variance, found)


def fickle_on_plane(found: Derivation[Corrected]) -> list[Step]:
    return waiting.steps(FICKLE, fickle_fraction, found)
