"""The variance and the fickle fraction in the kinetic sampling regime."""

from collections.abc import Iterator
from fractions import Fraction

import sympy as sp

from mganalytic.explain import shared_steps
from mganalytic.explain.kinetic import gaps
from mganalytic.explain.labels import FICKLE, VARIANCE
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.symbolic.symbols import N
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic.kinetic_sampling import Weighed, in_lowest_terms
from mganalytic.theory.kinetic.smallest_attractors import fewest_agents, least_variance

_ENDS = (
    "At large $Δ$ keep the highest power of $Δ$ above and below the bar, and remove $Δ$ by Eq. "
    "(11); this meets the scaling regime. At small $Δ$ keep the lowest powers."
)


def _cited(weighed: Weighed, *places: str) -> str:
    """Return a pointer to the paper, whose midpoint method agrees with counting only at m = 1."""
    return shared_steps.in_paper(
        weighed.m, *(places if weighed.method == "midpoint" else places[:1])
    )


def _weight_steps(weighed: Weighed) -> list[Step]:
    """Return the steps as far as the weight ⟨ΠG⟩_Poi, which the two quantities share."""
    paper = _cited(weighed, "$N²$ times Eq. (41)", "$N⁴/4$ times Eq. (55)")
    return [
        shared_steps.rules_step(weighed.m),
        shared_steps.sequences_step(weighed.sequences),
        shared_steps.period_step(weighed.sequences.first[0]),
        gaps.gap_step(weighed.m, weighed.method),
        gaps.classes_step(*gaps.class_tables(weighed)),
        gaps.weight_step(weighed.m, weighed.method),
        Step(
            "Take the Poisson average of the weight",
            gaps.MOMENT_RULE + paper,
            *gaps.moment_working(weighed),
            Equation(gaps.WEIGHT, weighed.weight),
        ),
    ]


def variance(found: Derivation[Weighed]) -> list[Step]:
    """Return the steps to the kinetic variance, Eq. (46) or (56)."""
    weighed = found.working
    return [
        *_weight_steps(weighed),
        Step(
            "Take the Poisson average with the squared gaps",
            "The variance will need $ΣG²$, the sum of the squared gaps. Apply the same rule to "
            "$G₀²$ times $ΠG$, then likewise for each other state, and add."
            + _cited(weighed, "$2N⁴$ times Eq. (42), since the two states give the same"),
            *gaps.moment_working(weighed, extra=("G0", "G0")),
            Equation(gaps.poisson_mean(gaps.SQUARES), weighed.numerator),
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
            "Put in $U$, over one denominator." + _cited(weighed, "Eq. (46)", "Eq. (56)"),
            Equation(VARIANCE, found.expr),
        ),
        shared_steps.Limits(VARIANCE, found.limits, _ENDS),
    ]


def fickle(found: Derivation[Weighed]) -> list[Step]:
    """Return the steps to the kinetic fraction of fickle agents, Eq. (64) or (67)."""
    weighed = found.working
    return [
        *_weight_steps(weighed),
        Step(
            "Take the Poisson average with the number of fickle agents",
            "Let $F$ be the number of fickle agents. Every agent of every fickle class adds 1 to "
            "it, so the same rule applies with $F$ as one more factor.",
            *gaps.moment_working(weighed, extra=("F",)),
            Equation(gaps.poisson_mean(Math("F")), weighed.numerator),
        ),
        Step(
            "Combine",
            "The average of $F$ over the attractors is $⟨F ΠG⟩_Poi/⟨ΠG⟩_Poi$. Divide it by $N$."
            + _cited(weighed, "Eq. (64)", "Eq. (67)"),
            Equation(FICKLE, found.expr),
        ),
        shared_steps.Limits(FICKLE, found.limits, _ENDS),
    ]


def _invalid_limit(found: Derivation[Weighed], least: Fraction | int) -> Iterator[str]:
    """Yield a remark if the limit Δ → 0 is below the `least` that any attractor has."""
    if found.limits["Delta -> 0"] * N < least:
        admitted = ", as the paper says" if found.working.m == 2 else ""
        bound = sp.sstr(sp.Rational(least) / N).replace("*", " ")
        yield f"The limit $Δ → 0$ is invalid{admitted}: no attractor gives less than ${bound}$."


def variance_remarks(found: Derivation[Weighed]) -> Iterator[str]:
    """Yield a remark if the variance has an impossible limit at small Δ."""
    return _invalid_limit(found, least_variance())


def fickle_remarks(found: Derivation[Weighed]) -> Iterator[str]:
    """Yield a remark if the fraction of fickle agents has an impossible limit at small Δ."""
    return _invalid_limit(found, len(fewest_agents(found.working.m)[1]))
