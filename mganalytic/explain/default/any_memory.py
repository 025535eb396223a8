"""The default variance: the matched regimes, the corrected mean field, or a mixture."""

from collections.abc import Iterator

from mganalytic.explain.default import crossover
from mganalytic.explain.labels import FOUR_TIMES, VARIANCE
from mganalytic.explain.mean_field import both_phases
from mganalytic.explain.shared_steps import named
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.theory.default import borders
from mganalytic.theory.default.any_memory import Corrected, Joined, calibrated_shifts
from mganalytic.theory.derivation import Derivation


def _parity_steps(rest: Corrected) -> list[Step]:
    return [
        Step(
            "Count the visits to a state",
            "With little diversity a component of k is ±1 after an odd number of visits to its "
            "state, and 0 after an even number. Let q be the share of odd states, which the mean "
            "field takes to be 1/2. Let τ be the mean number of visits, less the nearest even "
            "number. Each state passes half of its visits to each successor, so a count is the sum "
            "of two independent halves, each 0 or ±1 after whole laps.",
            "Let h be twice the chance that a half is not 0. Then q = h − h²/2, and the variance "
            "of a count is h − τ²/2.",
        ),
        Step(
            "Carry that variance to the next state",
            "A half is (count ± k)/2, so in a steady state a count's variance is the mean of k², "
            "plus 4/D from the two ends of the walk. Let e = erfc(1/√(π(α + ρ))): the chance that "
            "a state's bias is more than a step, so that its k is ±2 in place of 0. The mean of k² "
            "is q + 4e(1 − q), and so, until h reaches 1,",
            "h² = τ² + 8/D + 4e (1 + (1 − h)²)",
        ),
        Step(
            "Average over τ",
            "The preferences have variance N(ρ + 2αq), and a squared step is inversely "
            "proportional to that. Let J(α, ρ, D) be the mean of (ρ + α)/(ρ + 2αq) over τ from 0 "
            "to 1; the mean field's σ² is multiplied by it.",
            Equation(named("parity factor"), rest.parity),
        ),
    ]


def _shift_step(m: int, rest: Corrected) -> Step:
    why = (
        "Long steps trap the game more often, as in Eq. (37). That lengthens a Poisson step by a "
        "constant, and so shifts σ by a constant too. To find it, take Δ → 0. "
        "The game then ends at a corner "
        "of Φ, where D agents are at their thresholds, and the mean field gives σ² = D/12. Both "
        "the density of corners and their chance of being the lowest point grow as the determinant "
        "of those agents' d. Weighting by its square raises the mean of d² from 1/2 to "
        "(1 + 1/D)/2, so σ² gains 1/12. The gain of σ is that over 2σ, which is 1/√(48D)."
    )
    if m in calibrated_shifts():
        why += (
            " At this memory short cycles add more, which is not derived: the whole shift, "
            f"{float(rest.shift):g}, is calibrated on simulation."
        )
    if rest.corners != 1:
        why += " It fades from α = 1/2 to α = 1, past which there are too few agents for a corner."
    shift = Equation(named("shift"), rest.corners * rest.shift)
    return Step("Weight the attractors by their volume", why, shift)


def _steps(parts: Joined) -> Iterator[Step]:
    if parts.matched:
        narrate = crossover.variance_at_m1 if parts.m == 1 else crossover.variance
        yield from narrate(parts.matched)
    if rest := parts.corrected:
        yield from both_phases.solving_steps(rest.field)
        if rest.parity != 1:
            yield from _parity_steps(rest)
        if rest.corners != 0:
            yield _shift_step(parts.m, rest)
    if parts.matched and parts.corrected:
        steps, agents = borders.matched(parts.m)
        yield Step(
            "Weight the two theories",
            f"The matched regimes hold at Δ ≥ {steps.end:g} and N ≥ {agents.end:g}. Their weight "
            "falls linearly to 0 at half of either bound, and the mean field has the rest.",
            Equation(named("weight"), parts.weight),
        )


def variance(found: Derivation[Joined]) -> list[Step]:
    steps = list(_steps(found.working))
    if found.working.corrected:
        why = (
            "Any factor multiplies the mean field's σ², and any shift is then added to σ. Where "
            "there is a weight, mix this with the matched regimes. The curve has no jump in N or "
            "in the diversity."
        )
        steps.append(Step("Put the parts together", why, Equation(VARIANCE, found.expr)))
    return steps


def remarks(found: Derivation[Joined]) -> list[str]:
    """Which theory the formula is, and how far it reaches."""
    parts = found.working
    if parts.corrected:
        mixed = "the matched regimes mixed with " if parts.matched else ""
        return [
            f"Here it is {mixed}the mean field, corrected for a finite memory. The formula leaves "
            "out the parts that vanish at the given parameters.",
            *both_phases.remarks(parts.corrected.field),
            FOUR_TIMES,
        ]
    if parts.m == 1:
        return []
    steps, agents = borders.matched(parts.m)
    return [
        f"This formula is for Δ ≥ {steps.end:g} and N ≥ {agents.end:g}; below either, the "
        "crossover passes to the mean field."
    ]
