"""The kinetic variance as a series at large Δ."""

from mganalytic.explain.common import rules_step, sequences_step
from mganalytic.explain.kinetic import WEIGHT, positions_step
from mganalytic.explain.labels import VARIANCE
from mganalytic.render.explanation import Step
from mganalytic.render.formula import APPROXIMATELY, Equation
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.expansion import Series


def variance(found: Derivation[Series]) -> list[Step]:
    series = found.working
    return [
        rules_step(series.m),
        sequences_step(series.sequences),
        Step(
            "Expand the weight in 1/Δ",
            "The classes are too many to list, but the leading terms need only the agents shared "
            "by two or three steps, whose mean numbers factorise over the states.",
            Equation(WEIGHT, series.weight, APPROXIMATELY),
        ),
        Step(
            "Expand the attractor average S of ΣG²",
            "It is the ratio of E[ΣG² ΠG] to that weight, each summed over the sequences.",
            Equation(Math("S"), series.gap_squares, APPROXIMATELY),
        ),
        positions_step(series.m),
        Step("Combine", "The terms left out are of order 1/Δ.", Equation(VARIANCE, found.expr)),
    ]
