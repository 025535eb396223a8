"""What each result assumes, whether it is the paper's or new, and how far to trust it."""

import sympy as sp

from mganalytic.api import ranges
from mganalytic.game.parameters import Point
from mganalytic.limits import MAX_M
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.symbols import N

PAPER = "Phys. Rev. E 71, 066103 (2005)"

_NEW = f"New: not in {PAPER}."
_ASSUMES = {
    "multinomial": "Assumes R ≪ N, and that a component of A with mean zero keeps its first sign.",
    "scaling": "Assumes large R and Δ ≫ 1, so that all steps have one length.",
    "kinetic": "Assumes ρ ~ N, Poisson steps, and all positions of an attractor equally likely.",
    "crossover": "A matched approximation across the regimes, with no fitted constant.",
    "waiting": "Assumes ρ ≫ N ≫ 1.",
}
# The section of the paper, and the largest m for which it gives the result.
_IN_PAPER = {
    ("variance", "multinomial"): ("III", 2),
    ("variance", "scaling"): ("IV", MAX_M),
    ("variance", "kinetic"): ("V", 2),
    ("fickle", "multinomial"): ("VI", 2),
    ("fickle", "scaling"): ("VI", 2),
    ("fickle", "kinetic"): ("VI", 2),
    ("convergence", "multinomial"): ("VII", 1),
    ("wealth", "multinomial"): ("VIII", 1),
}
_LIMITS_IN_PAPER = {"convergence": "VII", "wealth": "VIII"}


def origin(quantity: str, regime: str, m: int, method: str | None) -> str:
    section, most = _IN_PAPER.get((quantity, regime), ("", 0))
    if m <= most and method != "counted":
        return f"The paper's result: {PAPER}, Sec. {section}."
    if quantity in _LIMITS_IN_PAPER and m == 1:
        return (
            f"The two limits are the paper's ({PAPER}, Sec. {_LIMITS_IN_PAPER[quantity]}); "
            "the average at finite ρ is new."
        )
    return _NEW


def cell_origin(quantity: str, m: int) -> str:
    if m == 1:
        return f"The paper's result: {PAPER}, Sec. {_LIMITS_IN_PAPER[quantity]}."
    return _NEW


def assumptions(quantity: str, regime: str) -> list[str]:
    if quantity in ranges.STEADY_QUANTITIES:
        return [_ASSUMES[regime]]
    notes = [_ASSUMES["multinomial" if regime == "multinomial" else "scaling"]]
    if regime not in ("multinomial", "scaling"):
        notes = [
            "This is the scaling result: kinetic sampling and waiting shape the attractor, not "
            "the transient that sets this quantity, and at small ρ it is the multinomial one."
        ]
    if quantity == "convergence":
        notes.append(
            "Simulated games take longer, most at small R and large m, as steps fluctuate."
        )
    return notes


def kinetic_cautions(quantity: str, m: int, method: str | None, found: Derivation) -> list[str]:
    from mganalytic.theory.carriers import fewest_agents, period_variance

    notes = [f"Too low below Δ ≈ {ranges.waiting_edge(m):g}, where waiting effects set in."]
    if "Delta -> 0" in found.limits:
        least = period_variance((1, -1)) if quantity == "variance" else len(fewest_agents(m)[1])
        if found.limits["Delta -> 0"] * N < least:
            notes.append(
                f"The limit Δ → 0 is invalid{', as the paper says' * (m == 2)}: no attractor "
                f"gives less than {sp.sstr(sp.Rational(least) / N).replace('*', ' ')}."
            )
    if method == "counted":
        notes.append(
            "The counted method is exact under that flat measure. Real basins are not flat, so "
            "neither method is closer to simulation everywhere."
        )
    return notes


def measured_accuracy(quantity: str, regime: str, m: int, point: Point) -> list[str]:
    if not point.complete:
        return []
    notes = [f"The {ranges.dominant_regime(m, point)} regime dominates here."] * (
        regime == "crossover"
    )
    if measured := ranges.accuracy(quantity, regime, m, point):
        bound, size = measured
        notes.append(f"Within {bound:.1%} of simulation in this zone, as measured at N = {size}.")
    elif regime == "crossover":
        notes.append("Its accuracy has not been measured at this m and N; compare with simulate.")
    return notes
