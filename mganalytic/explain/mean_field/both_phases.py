"""These steps explain the mean-field theory, on both sides of the transition."""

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
    "alpha -> 0": "As $α → 0$, so does $β$. Then $P = 1/(θ √(2π))$, $w = πρ/2$ and $κ = 4q$, which "
    "leaves "
    "the paper's scaling regime.",
    "rho -> oo": "As $ρ → ∞$, so does $β$. Then $u$ is $x/β$, clipped to $±1$, a share $α$ of the "
    "agents is "
    "fickle, and $σ²/N = (1 − Q)/8$. Below, $erfinv$ is the inverse of $erf$.",
    "alpha -> oo": "As $α → ∞$, $Q → 0$ and $E → 1$, and the agents play as if at random.",
}


def _bath_steps() -> list[Step]:
    """Return the steps that derive the first three equations, and σ²/N = P/4β."""
    return [
        Step(
            "Assume a temperature",
            "Steps are finite, so the game never rests at the bottom of $Φ$. The one assumption is "
            "that it wanders there as a heated particle would. Let $T$ be the temperature, so that "
            "each $k$ has weight $exp(−Φ/T)$.",
        ),
        Step(
            "Follow one agent",
            "An agent's preference varies in time. Let $v$ be its variance divided by $N$, and let "
            "$y$ be her preference in units of $√(vN)$. Let $x$ be the centre about which $y$ "
            "varies. Without her own effect on $k$, $y$ would be a "
            "unit Gaussian about $x$. Let $β = √(vN)/(2T)$; then her own term in $Φ$ weights that "
            "Gaussian by $exp(−β|y|)$.",
            "Let $φ$ and $Ψ$ be the normal density and distribution function. Let $Z₊$ and $Z₋$ be "
            "the integrals of $φ(y − x) exp(−β|y|)$ over positive and over negative $y$. "
            "Completing the square gives $Z± = exp(β²/2 ∓ βx) Ψ(±x − β)$.",
            "Her mean choice is then $u = (Z₊ − Z₋)/(Z₊ + Z₋)$. Let $ν = φ(x)/(Z₊ + Z₋)$, her "
            "density at $y = 0$, and let $u′$ be the slope of $u$ in $x$. The slope of $Z±$ is "
            "$±(φ(x) − βZ±)$, so $u′ = 2ν − β(1 − u²)$.",
        ),
        Step(
            "Average over the agents",
            "Each $x$ is a sum of many terms, so it is Gaussian. Let $θ$ be its standard "
            "deviation. Let $P$ and $U$ be the means of $ν$ and $u′$ over that Gaussian.",
        ),
        Step(
            "Find how far $k$ wanders",
            "Half of the agents have $d = ±1$ in a given state, and a unit of $k$ moves their $x$ "
            "by $2/√(vN)$. So the mean of $N·A$ rises with $k$. Let $K = N U/√(vN)$, which is the "
            "rate of that rise, and so the stiffness of $Φ$. At temperature $T$ each component of "
            "$k$ has variance $T/K$, and a preference is twice a sum of $D/2$ of them, so "
            "$vN = 4 (D/2) T/K$. Putting in $T = √(vN)/(2β)$ and $K$ gives the first equation:",
            "$α = βU$",
        ),
        Step(
            "Find where $k$ settles",
            "In each state the agents push $N·A$ off zero by a random amount. The agents with "
            "$d = 0$ give that push a variance of $N/2$, and the rest add $NQ/2$. The mean of $k$ "
            "cancels the push, so each of its components has the variance $N(1 + Q)/(2K²)$. Let "
            "$γ$ be the part of $θ²$ that comes from the mean of $k$. It is that variance times "
            "$4 (D/2)$, divided by $vN$. The rest of $θ²$ comes from the biases, and is $R/(vN)$. "
            "Using the first equation, these two facts become the second and the third:",
            "$γ = β²(1 + Q)/α$",
            "$ρ = v (θ² − γ)$",
        ),
        Step(
            "Find the step and the variance",
            "Let $g$ be the mean change of $N·A$ when $k$ moves by 1. The preferences of $N/2$ "
            "agents move by 2, a share $2P/√(vN)$ of them cross zero, and each changes $N·A$ by 2, "
            "so $g = 2P√(N/v)$. Since $N·A$ is the slope of $Φ$, integrating by parts with the "
            "weight $exp(−Φ/T)$ gives $⟨(N·A)²⟩_t = T g$. And $σ²$ is a quarter of that:",
            "$σ²/N = P/(4β)$",
            "Much of the literature counts $N·A$ itself, so its $σ²/N$ is four times this one.",
        ),
    ]


def _temperature_step(step: bool) -> Step:
    """Return the step that derives the fourth equation, for the `step` or the linear payoff."""
    if not step:
        return Step(
            "Fix the temperature",
            "The linear payoff moves $k$ by $−N·A$, and so multiplies $N·A$ by $1 − g$. "
            "Fluctuations grow while $g > 2$ and die while $g < 2$, so a steady state has $g = 2$, "
            "which is the last equation:",
            "$v = N P²$",
        )
    return Step(
        "Fix the temperature",
        "A step lowers $|N·A|$ by $g$, which changes its square by $g² − 2g|N·A|$. In a steady "
        "state that averages to zero, so $⟨|N·A|⟩_t = g/2$. Let $κ = ⟨A²⟩_t/⟨|A|⟩_t²$; then "
        "$T g = κg²/4$, which is the last equation:",
        "$v = κβP$",
        "A Gaussian $A$ has $κ = π/2$. Let $w = vγ/(2α)$, the variance of the mean of $k$, and let "
        "$n$ be a whole number from 1 up. Let $q = 1/3 + Σ exp(−2π²n²w)/(πn)²$, the mean square of "
        "Eq. (33) at large $D$. An $A$ that hops between two values has $κ = 4q$.",
        "Let $r = (1 − Q)β/(2P)$, the share of $σ²$ that agents switching independently would "
        "give. Mix the two values of $κ$ in that proportion. This is the weakest step of the "
        "theory:",
        "$κ = (π/2) r + 4q (1 − r)$",
    )


def _solution_step(asked: FieldPoint) -> Step:
    why = (
        "At each $θ$ the first equation fixes $β$, and two more give $γ$ and $v$. The equation for "
        "$ρ$ is then left to fix $θ$. It has a root only below $α_c$, and as $α$ nears $α_c$, both "
        "$θ$ and $β$ grow without bound."
    )
    if (bath := asked.bath()) is None:
        return Step("Solve the four equations", why)
    v = "v" if asked.step else "v/N"
    values = {"β": bath.beta, "θ": bath.theta, "γ": bath.gamma, v: bath.v, "P": bath.P}
    values |= {"Q": 1 - bath.switching} | ({"κ": bath.kappa} if asked.step else {})
    rows = [[f"${name}$", float(x)] for name, x in values.items()]
    return Step("Solve the four equations", why, Table(["unknown", "value"], rows))


def _both_phases(asked: FieldPoint, label: Math, below: list[Step]) -> list[Step]:
    """Return the steps for the phase that the point lies in, or for both if α is not given."""
    steps = [*transition.landscape_steps(asked.m, asked.step), transition.where_step(asked)]
    if not asked.above:
        steps += below
    if asked.above is not False:
        steps += transition.clipped_steps(asked.clipped(), label)
    return steps


def solving_steps(found: Derivation[FieldPoint]) -> list[Step]:
    """Return the steps that lead to the mean field's variance, without its limits."""
    asked = found.working
    below = [*_bath_steps(), _temperature_step(asked.step), _solution_step(asked)]
    if asked.above:
        why = "Put $1 + Q = α/z²$ into $H$ and into $(1 − Q)/8$, and add the two."
    else:
        name = "$M(α, ρ)$" if asked.step else "$L(α, ρ/N)$"
        why = f"Let {name} be $σ²/N$ at the solution. It has no closed form below $α_c$."
    return [
        *_both_phases(asked, VARIANCE, below),
        Step("Read off the variance", why, Equation(VARIANCE, found.expr)),
    ]


def variance(found: Derivation[FieldPoint]) -> list[Step]:
    """Explain the mean field's variance, and its limits."""
    why = " ".join(_WHY_LIMITS[where] for where in found.limits)
    return [*solving_steps(found), Limits(VARIANCE, found.limits, why)]


def predictability(found: Derivation[FieldPoint]) -> list[Step]:
    """Explain the mean field's predictability."""
    cancelled = Step(
        "Cancel every bias",
        "Below $α_c$ the function $Φ$ has a lowest point, and the game wanders about it. Its slope "
        "$N·A$ therefore averages to zero in every state, and nothing is left to predict.",
    )
    if found.working.above:
        why = "Put $1 + Q = α/z²$ into $H$."
    elif found.working.above is None:
        why = "Below $α_c$, where $α < E$, $H$ is 0. Above $α_c$, put $1 + Q = α/z²$ into $H$."
    else:
        why = "Below $α_c$ the mean of $A$ is zero in every state."
    why += " The literature's $H$ is four times this one."
    return [
        *_both_phases(found.working, PREDICTABILITY, [cancelled]),
        Step("Read off the predictability", why, Equation(PREDICTABILITY, found.expr)),
    ]


def remarks(found: Derivation[FieldPoint]) -> list[str]:
    """Return a note that says on which side of the transition the point lies."""
    above = found.working.above
    if above is None:
        return []
    if not above:
        return ["Here $α$ is below $α_c ≈ 0.337$, in the phase where the agents cancel every bias."]
    return [
        "This formula is for $α$ above $α_c ≈ 0.337$, where diversity does not matter. It is that "
        "of Challet, Marsili and Zecchina, Phys. Rev. Lett. 84, 1824 (2000), and is exact for the "
        "linear payoff with an exogenous history."
    ]


def fickle(found: Derivation[FieldPoint]) -> list[Step]:
    """Explain the fickle fraction above the transition."""
    asked = found.working
    return [
        *transition.landscape_steps(asked.m, asked.step),
        transition.where_step(asked),
        *transition.clipped_steps(asked.clipped(), FICKLE),
        Step(
            "Read off the fickle fraction",
            "The fickle fraction is the value of $E$ at the root.",
            Equation(FICKLE, found.expr),
        ),
        Limits(FICKLE, found.limits, "As $α → ∞$, so does $z$, and no agent is frozen."),
    ]
