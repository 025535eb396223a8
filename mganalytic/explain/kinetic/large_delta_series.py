"""These steps explain the kinetic variance as a series at large Δ."""

from mganalytic.explain.kinetic import gaps
from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.shared_steps import Limits
from mganalytic.render.explanation import Step
from mganalytic.render.formula import APPROXIMATELY, Equation
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic.large_delta_series import LeadingTerms


def variance(found: Derivation[LeadingTerms]) -> list[Step]:
    """Return the steps to the first three terms of the kinetic variance at large Δ."""
    series = found.working
    return [
        *gaps.opening_steps(series.m, "midpoint", series.sequences),
        Step(
            "Expand the weight at large $Δ$",
            gaps.MOMENT_RULE,
            "The classes are too many to list. But each cumulant is proportional to $Δ$, and that "
            "of one gap is $Δ$ itself. So the highest power of $Δ$ comes from leaving every factor "
            "alone, the next from one pair, and the third from two pairs or one triple. These "
            "need only the mean numbers of agents shared by two or three steps, which are "
            "counted as in Eq. (54).",
            Equation(gaps.WEIGHT, series.weight, APPROXIMATELY),
        ),
        Step(
            "Expand the squared gaps",
            "The variance will need $ΣG²$, the sum of the squared gaps. Its average over the "
            "attractors is $⟨ΣG² ΠG⟩_Poi/⟨ΠG⟩_Poi$. Expand the numerator in the same way, "
            "and divide the two series.",
            Equation(gaps.MEAN_SQUARES, series.gap_squares, APPROXIMATELY),
        ),
        *gaps.position_steps(series.m),
        Step(
            "Combine",
            "Put in $L$. The terms left out of it are of order $1/Δ$.",
            Equation(VARIANCE, found.expr),
        ),
        Limits(
            VARIANCE, found.limits, "Keep the highest power of $Δ$, and remove $Δ$ by Eq. (11)."
        ),
    ]
