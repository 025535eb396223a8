"""The mean-field theory, on both sides of the transition."""

from mganalytic.explain.labels import FICKLE, PREDICTABILITY, VARIANCE
from mganalytic.explain.mean_field import transition
from mganalytic.explain.shared_steps import Limits
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.mean_field.both_phases import FieldPoint

_WHY_LIMITS = {
    "alpha -> 0": "As α → 0, so does β. Then P = 1/(θ √(2π)), w = πρ/2 and κ = 4q, which leaves "
    "the paper's scaling regime.",
    "rho -> oo": "As ρ → ∞, so does β. Then u is x/β, clipped to ±1, a share α of the agents is "
    "fickle, and σ²/N = (1 − Q)/8. Below, erfinv is the inverse of erf.",
    "alpha -> oo": "As α → ∞, Q → 0 and E → 1, and the agents play as if at random.",
}


def _bath_steps() -> list[Step]:
    return [
        Step(
            "Assume a temperature",
            "Steps are finite, so the game never rests at the bottom of Φ. The one assumption is "
            "that it wanders there as a heated particle would. Let T be the temperature, so that "
            "each k has weight exp(−Φ/T).",
        ),
        Step(
            "Follow one agent",
            "Let v be the variance in time of a preference, over N, and let y be her preference "
            "in units of √(vN). Let x be its centre. Without her own effect on k it would be a "
            "unit Gaussian about x. Let β = √(vN)/(2T); then her own term in Φ weights that "
            "Gaussian by exp(−β|y|).",
            "Let φ and Ψ be the normal density and distribution function. Let Z₊ and Z₋ be the "
            "integrals of φ(y − x) exp(−β|y|) over positive and over negative y. Completing the "
            "square gives Z± = exp(β²/2 ∓ βx) Ψ(±x − β).",
            "Her mean choice is then u = (Z₊ − Z₋)/(Z₊ + Z₋). Let ν = φ(x)/(Z₊ + Z₋), her "
            "density at y = 0, and let u′ be the slope of u in x. The slope of Z± is "
            "±(φ(x) − βZ±), so u′ = 2ν − β(1 − u²).",
        ),
        Step(
            "Average over the agents",
            "Each x is a sum of many terms, so it is Gaussian. Let θ be its standard deviation. "
            "Let P and U be the means of ν and u′ over that Gaussian.",
        ),
        Step(
            "Find how far k wanders",
            "Half of the agents have d = ±1 in a given state, and a unit of k moves their x by "
            "2/√(vN). So the mean of N·A rises with k at a rate that is the stiffness of Φ: let "
            "K = N U/√(vN). At temperature T each component of k has variance T/K, and a "
            "preference is twice a sum of D/2 of them, so vN = 4 (D/2) T/K. Putting in "
            "T = √(vN)/(2β) and K gives the first equation:",
            "α = βU",
        ),
        Step(
            "Find where k settles",
            "In each state the agents push N·A off zero by a sum of variance N/2 from those with "
            "d = 0, and NQ/2 from the rest. The mean of k cancels that, so its variance is "
            "N(1 + Q)/(2K²). Let γ be the part of θ² that this makes: 4 (D/2) times as much, over "
            "vN. The rest of θ² is the variance R of the biases, over vN. The first equation turns "
            "these into the second and the third:",
            "γ = β²(1 + Q)/α",
            "ρ = v (θ² − γ)",
        ),
        Step(
            "Find the step and the variance",
            "Let g be the mean change of N·A when k moves by 1. The preferences of N/2 agents move "
            "by 2, a share 2P/√(vN) of them cross zero, and each changes N·A by 2, so "
            "g = 2P√(N/v). Since N·A is the slope of Φ, integrating by parts with the weight "
            "exp(−Φ/T) gives ⟨(N·A)²⟩ = T g. And σ² is a quarter of that:",
            "σ²/N = P/(4β)",
            "Much of the literature counts N·A itself, so its σ²/N is four times this one.",
        ),
    ]


def _temperature_step(step: bool) -> Step:
    if not step:
        return Step(
            "Fix the temperature",
            "The linear payoff moves k by −N·A, and so multiplies N·A by 1 − g. Fluctuations grow "
            "while g > 2 and die while g < 2, so a steady state has g = 2, which is the last "
            "equation:",
            "v = N P²",
        )
    return Step(
        "Fix the temperature",
        "A step lowers |N·A| by g, which changes its square by g² − 2g|N·A|. In a steady state "
        "that averages to zero, so ⟨|N·A|⟩ = g/2. Let κ = ⟨A²⟩/⟨|A|⟩²; then T g = κg²/4, which is "
        "the last equation:",
        "v = κβP",
        "A Gaussian A has κ = π/2. Let w = vγ/(2α), the variance of the mean of k, and let n be a "
        "whole number from 1 up. Let q = 1/3 + Σ exp(−2π²n²w)/(πn)², the mean square of Eq. (33) "
        "at large D. An A that hops between two values has κ = 4q.",
        "Let r = (1 − Q)β/(2P), the share of σ² that agents switching independently would give. "
        "Mix the two values of κ in that proportion, which is the weakest step:",
        "κ = (π/2) r + 4q (1 − r)",
    )


def _solution_step(asked: FieldPoint) -> Step:
    why = (
        "At each θ the first equation fixes β, and two more give γ and v. The equation for ρ is "
        "then left to fix θ. It has a root only below α_c, where θ and β grow without bound."
    )
    if (bath := asked.bath()) is None:
        return Step("Solve the four equations", why)
    v = "v" if asked.step else "v/N"
    values = {"β": bath.beta, "θ": bath.theta, "γ": bath.gamma, v: bath.v, "P": bath.P}
    values |= {"Q": 1 - bath.switching} | ({"κ": bath.kappa} if asked.step else {})
    rows = [[name, float(x)] for name, x in values.items()]
    return Step("Solve the four equations", why, Table(["unknown", "value"], rows))


def _both_phases(asked: FieldPoint, label: Math, below: list[Step]) -> list[Step]:
    """The phase that the point lies in; both, if α is not given."""
    steps = [*transition.landscape_steps(asked.m, asked.step), transition.where_step(asked)]
    if not asked.above:
        steps += below
    if asked.above is not False:
        steps += transition.clipped_steps(asked.clipped(), label)
    return steps


def solving_steps(found: Derivation[FieldPoint]) -> list[Step]:
    asked = found.working
    below = [*_bath_steps(), _temperature_step(asked.step), _solution_step(asked)]
    if asked.above:
        why = "Put 1 + Q = α/z² into both parts, and add them."
    else:
        name = "M(α, ρ)" if asked.step else "L(α, ρ/N)"
        why = f"Let {name} be σ²/N at the solution. It has no closed form below α_c."
    return [
        *_both_phases(asked, VARIANCE, below),
        Step("Read off the variance", why, Equation(VARIANCE, found.expr)),
    ]


def variance(found: Derivation[FieldPoint]) -> list[Step]:
    why = " ".join(_WHY_LIMITS[where] for where in found.limits)
    return [*solving_steps(found), Limits(VARIANCE, found.limits, why)]


def predictability(found: Derivation[FieldPoint]) -> list[Step]:
    cancelled = Step(
        "Cancel every bias",
        "Below α_c the function Φ has a lowest point, and the game wanders about it. Its slope "
        "N·A therefore averages to zero in every state, and nothing is left to predict.",
    )
    if found.working.above:
        why = "Put 1 + Q = α/z² into H."
    elif found.working.above is None:
        why = "Below α_c, where α < E, it is 0. Above, put 1 + Q = α/z² into H."
    else:
        why = "No state's A keeps a mean below α_c."
    why += " The literature's H is four times this one."
    return [
        *_both_phases(found.working, PREDICTABILITY, [cancelled]),
        Step("Read off the predictability", why, Equation(PREDICTABILITY, found.expr)),
    ]


def remarks(found: Derivation[FieldPoint]) -> list[str]:
    above = found.working.above
    if above is None:
        return []
    if not above:
        return ["Here α is below α_c ≈ 0.337, in the phase where the agents cancel every bias."]
    return [
        "This formula is for α above α_c ≈ 0.337, where diversity does not matter. It is that of "
        "Challet, Marsili and Zecchina, Phys. Rev. Lett. 84, 1824 (2000), and is exact for the "
        "linear payoff with an exogenous history."
    ]


def fickle(found: Derivation[FieldPoint]) -> list[Step]:
    asked = found.working
    return [
        *transition.landscape_steps(asked.m, asked.step),
        transition.where_step(asked),
        *transition.clipped_steps(asked.clipped(), FICKLE),
        Step("Read off the fickle fraction", "It is E at the root.", Equation(FICKLE, found.expr)),
        Limits(FICKLE, found.limits, "As α → ∞, so does z, and no agent is frozen."),
    ]
