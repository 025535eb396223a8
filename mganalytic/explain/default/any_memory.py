"""These steps explain the default variance: the matched regimes, the mean field, or a mixture."""

from collections.abc import Iterator

from mganalytic.explain.default import crossover
from mganalytic.explain.labels import FOUR_TIMES, VARIANCE
from mganalytic.explain.mean_field import both_phases
from mganalytic.explain.shared_steps import named
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.theory.default import borders
from mganalytic.theory.default.any_memory import Joined, calibrated_shifts
from mganalytic.theory.derivation import Derivation


def _visit_steps(parts: Joined) -> list[Step]:
    """Return the steps that derive the factor J for the lockstep of the visits."""
    return [
        Step(
            "Count the visits to a state",
            "With little diversity a component of $k$ is $±1$ after an odd number of visits to its "
            "state, and 0 after an even number. Let $λ$ be the share of odd states, which the mean "
            "field takes to be $1/2$. But each state passes half of its visits to each successor, "
            "so all the counts stay close to their mean, and tend to be even together. Let $δ$ be "
            "the distance of that mean from the nearest even number.",
            "A state's count is the sum of the visits that come from its two predecessors. Take "
            "these two halves to be independent, and each to be 0 or $±1$ once the laps that all "
            "states share are taken away. Let $χ$ be twice the chance that a half is not 0. Then "
            "$λ = χ − χ²/2$, and the variance of a count is $χ − δ²/2$.",
        ),
        Step(
            "Carry that variance to the next state",
            "A state passes half of its count, plus or minus $k/2$, to each successor. So in a "
            "steady state a count's variance is the mean of $k²$, plus $4/D$ from the two ends of "
            "the walk. Let $ζ = erfc(1/√(π(α + ρ)))$: the chance that a state's bias is more than "
            "a step, so that its $k$ is $±2$ in place of 0. The mean of $k²$ is $λ + 4ζ(1 − λ)$, "
            "and so, until $χ$ reaches 1,",
            "$χ² = δ² + 8/D + 4ζ (1 + (1 − χ)²)$",
        ),
        Step(
            "Correct for the even counts",
            "The preferences have variance $N(ρ + 2αλ)$, and a squared step is inversely "
            "proportional to that. Let $J(α, ρ, D)$ be the mean of $(ρ + α)/(ρ + 2αλ)$ over $δ$ "
            "from 0 to 1. It is the factor by which the mean field's $σ²$ is too small.",
            Equation(Math("J"), parts.parity),
        ),
    ]


def _long_steps_step(parts: Joined) -> Step:
    """Return the step that finds the shift Γ of σ."""
    why = (
        "The mean field gives every step the mean length. But steps differ, and a long one traps "
        "the game more often, as in Eq. (37). That lengthens a Poisson step by a constant, "
        "whatever $Δ$ is. Let $Γ$ be the constant that this adds to $σ$, the square root of $σ²$."
    )
    if parts.m in calibrated_shifts():
        how = (
            f"At this memory we cannot derive $Γ$, so {float(parts.shift):g} is fitted to "
            "simulation."
        )
    else:
        how = (
            "Since $Γ$ is the same at every $Δ$, find it where that is easiest, as $Δ → 0$. The "
            "game then ends at a corner of $Φ$, where $D$ agents are at their thresholds, and the "
            "mean field gives $σ² = D/12$. Take the determinant of those agents' directions $d$. "
            "The density of corners is proportional to that determinant, and so is a corner's "
            "chance "
            "of being the lowest point. Weighting the corners by the squared determinant "
            "raises the mean of $d²$ from $1/2$ to $(1 + 1/D)/2$, so $σ²$ gains $1/12$. Divide by "
            "$2σ$, and $Γ = 1/√(48D)$."
        )
    if parts.corners != 1:
        how += (
            " Trapping the game takes $D$ fickle agents, and past $α = 1$ there are fewer agents "
            "than that. So $Γ$ is made to "
            "fall linearly from $α = 1/2$, and to vanish at $α = 1$."
        )
    return Step(
        "Correct for long steps",
        why,
        how,
        Equation(Math("Γ", r"\Gamma"), parts.corners * parts.shift),
    )


def _steps(parts: Joined) -> Iterator[Step]:
    if parts.matched:
        narrate = crossover.variance_at_m1 if parts.m == 1 else crossover.variance
        yield from narrate(parts.matched)
    if parts.field:
        yield from both_phases.solving_steps(parts.field)
        if parts.parity != 1:
            yield from _visit_steps(parts)
        if parts.corners != 0:
            yield _long_steps_step(parts)
    if parts.matched and parts.field:
        steps, agents = borders.matched(parts.m)
        yield Step(
            "Weight the two theories",
            f"The product of the paper's regimes holds at $Δ ≥ {steps.end:g}$ and $N ≥ "
            f"{agents.end:g}$. Outside that range its weight falls linearly, and reaches 0 "
            "at half of either bound. The mean field has the remaining weight. So the curve has no "
            "jump in $N$ or in the diversity.",
            Equation(named("weight"), parts.weight),
        )


def _last_moves(parts: Joined) -> Iterator[str]:
    """Yield a sentence for each thing that is still to be done to the mean field."""
    if parts.field:
        if parts.parity != 1:
            yield "Multiply the mean field's $σ²$ by $J$."
        if parts.corners != 0:
            yield "Add $Γ$ to the mean field's $σ$, square, and divide by $N$."
        if parts.matched:
            yield "Take the weighted mean of this and the product of the paper's regimes."


def variance(found: Derivation[Joined]) -> list[Step]:
    """Explain the default variance."""
    steps = list(_steps(found.working))
    if why := " ".join(_last_moves(found.working)):
        steps.append(Step("Put the parts together", why, Equation(VARIANCE, found.expr)))
    return steps


def remarks(found: Derivation[Joined]) -> list[str]:
    """Return notes that say which theory the formula is, and how far it reaches."""
    parts = found.working
    if parts.field:
        mixed = "the product of the paper's regimes, mixed with " if parts.matched else ""
        corrected = ", corrected for a finite memory" if parts.corners != 0 else ""
        return [
            f"Here the result is {mixed}the mean field{corrected}. The mean field is for large "
            "$N$ and $D$. The formula leaves out the parts that vanish at the given parameters.",
            *both_phases.remarks(parts.field),
            FOUR_TIMES,
        ]
    joins = "It joins the paper's regimes at the limits that they share."
    if parts.m == 1:
        return [joins]
    steps, agents = borders.matched(parts.m)
    return [
        f"{joins} This formula is for $Δ ≥ {steps.end:g}$ and $N ≥ {agents.end:g}$. Below either "
        "bound, the crossover passes to the mean field."
    ]
