"""These steps explain the variance and the fickle fraction in the kinetic sampling regime."""

from collections.abc import Iterator
from fractions import Fraction

import sympy as sp

from mganalytic.explain.kinetic import gaps
from mganalytic.explain.labels import FICKLE, VARIANCE
from mganalytic.explain.shared_steps import Limits, in_paper
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table
from mganalytic.render.text import Math
from mganalytic.symbolic.symbols import N
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic.classes import gap_names
from mganalytic.theory.kinetic.kinetic_sampling import AttractorAverage, in_lowest_terms
from mganalytic.theory.kinetic.smallest_attractors import fewest_agents, least_variance

_ENDS = (
    "At large $Δ$ keep the highest power of $Δ$ above and below the bar, and remove $Δ$ by Eq. "
    "(11); this meets the scaling regime. At small $Δ$ keep the lowest powers."
)


def _cited(weighed: AttractorAverage, *places: str) -> str:
    """Return a pointer to the paper, whose midpoint method agrees with counting only at m = 1."""
    return in_paper(weighed.m, *(places if weighed.method == "midpoint" else places[:1]))


def _tables(weighed: AttractorAverage, *extra: str) -> Iterator[Table]:
    """Yield the Poisson average of ΠG times the `extra` factors, term by term."""
    factors = (*gap_names(2**weighed.m), *extra)
    return gaps.moment_tables(weighed.sequences.first[0], weighed.method, factors)


def _weight_steps(weighed: AttractorAverage) -> list[Step]:
    """Return the steps as far as the weight ⟨ΠG⟩_Poi, which the two quantities share."""
    tables = gaps.class_tables(weighed)
    return [
        *gaps.opening_steps(weighed.m, weighed.method, weighed.sequences, *tables),
        Step(
            "Take the Poisson average of the weight",
            gaps.MOMENT_RULE + _cited(weighed, "$N²$ times Eq. (41)", "$N⁴/4$ times Eq. (55)"),
            *_tables(weighed),
            Equation(gaps.WEIGHT, weighed.weight),
        ),
    ]


def variance(found: Derivation[AttractorAverage]) -> list[Step]:
    """Return the steps to the kinetic variance, Eq. (46) or (56)."""
    weighed = found.working
    one_state = [Equation(Math("⟨G₀² ΠG⟩_Poi"), weighed.numerator / 2)] if weighed.m == 1 else []
    return [
        *_weight_steps(weighed),
        Step(
            "Take the Poisson average with the squared gaps",
            "The variance will need $ΣG²$, the sum of the squared gaps. Apply the same rule to "
            "$G₀²$ times $ΠG$, then likewise for each other state, and add."
            + _cited(weighed, "$2N⁴$ times Eq. (42), since the two states give the same"),
            *_tables(weighed, "G0", "G0"),
            *one_state,
            Equation(Math("⟨ΣG² ΠG⟩_Poi"), weighed.numerator),
        ),
        Step(
            "Divide by the weight",
            "The average of $ΣG²$ over the attractors is $⟨ΣG² ΠG⟩_Poi/⟨ΠG⟩_Poi$."
            + _cited(weighed, "$2N²$ times Eq. (43)"),
            Equation(gaps.MEAN_SQUARES, in_lowest_terms(weighed.average)),
        ),
        *gaps.position_steps(weighed.m),
        Step(
            "Combine",
            "Put in $L$, over one denominator." + _cited(weighed, "Eq. (46)", "Eq. (56)"),
            Equation(VARIANCE, found.expr),
        ),
        Limits(VARIANCE, found.limits, _ENDS),
    ]


def fickle(found: Derivation[AttractorAverage]) -> list[Step]:
    """Return the steps to the kinetic fraction of fickle agents, Eq. (64) or (67)."""
    weighed = found.working
    return [
        *_weight_steps(weighed),
        Step(
            "Take the Poisson average with the number of fickle agents",
            "Let $F$ be the number of fickle agents. Every agent of every fickle class adds 1 to "
            "it, so the same rule applies with $F$ as one more factor.",
            *_tables(weighed, "F"),
            Equation(Math("⟨F ΠG⟩_Poi"), weighed.numerator),
        ),
        Step(
            "Combine",
            "The average of $F$ over the attractors is $⟨F ΠG⟩_Poi/⟨ΠG⟩_Poi$. Divide it by $N$."
            + _cited(weighed, "Eq. (64)", "Eq. (67)"),
            Equation(FICKLE, found.expr),
        ),
        Limits(FICKLE, found.limits, _ENDS),
    ]


def _invalid_limit(found: Derivation[AttractorAverage], least: Fraction | int) -> Iterator[str]:
    """Yield a remark if the limit Δ → 0 is below the `least` that any attractor has."""
    if found.limits["Delta -> 0"] * N < least:
        admitted = ", as the paper says" if found.working.m == 2 else ""
        bound = sp.sstr(sp.Rational(least) / N).replace("*", " ")
        yield f"The limit $Δ → 0$ is invalid{admitted}: no attractor gives less than ${bound}$."


def variance_remarks(found: Derivation[AttractorAverage]) -> Iterator[str]:
    """Yield a remark if the variance has an impossible limit at small Δ."""
    return _invalid_limit(found, least_variance())


def fickle_remarks(found: Derivation[AttractorAverage]) -> Iterator[str]:
    """Yield a remark if the fraction of fickle agents has an impossible limit at small Δ."""
    return _invalid_limit(found, len(fewest_agents(found.working.m)[1]))
