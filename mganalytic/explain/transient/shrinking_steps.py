"""These steps explain why the game slows down as the complexity grows (Sec. IX)."""

from mganalytic.explain.labels import CRITICAL
from mganalytic.explain.shared_steps import rules_step
from mganalytic.render.explanation import Step
from mganalytic.render.formula import APPROXIMATELY, EQUALS, Equation
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.transient import shrinking_steps as theory

OTHER_CRITICAL = (
    "The replica method gives 0.3374, which is 6% more. It is exact for the linear payoff with an "
    "exogenous history, and lets each agent answer the others. The steps method follows only the "
    "mean step, as if the agents' strategies were independent of the payoffs that they cause."
)

_STEP_SQUARED = Math("g²", "g^2")


def shrinking(m: int | None) -> list[Step]:
    """Return the steps from Eq. (23) to the length of a step at the complexity α."""
    return [
        rules_step(m),
        Step(
            "Find the step when the payoffs are large",
            "Eq. (23) gives the mean distance that a component of $A$ has moved, as an integral "
            "over an angle. Let $θ$ be that angle, and let $K$ be the sum of the squares of the "
            "components of $k$. With large $R$ or many states the integrand has two narrow peaks, "
            "at $θ = 0$ and $θ = π$. There each cosine is a Gaussian: the biases give "
            "$exp(−Rθ²/2)$, and the states together give $exp(−Kθ²)$. The remaining factor is the "
            "state's own component of $k$.",
            "Let $g$ be the distance moved for each unit of that component, which is the mean "
            "step. The two Gaussians, integrated and divided by $2π$, give",
            Equation(_STEP_SQUARED, theory.step_squared_at_payoffs()),
            "So the step shrinks as the payoffs grow, as if $R$ were $R + 2K$.",
        ),
        Step(
            "Ask how large the payoffs must grow",
            "Let $α = D/N$ be the complexity. Each component of $A$ starts as the mean of $N$ "
            "random signs, so the sum of their squares has mean $α$; take it to be that mean. The "
            "attractor is next to the origin, so the steps must cancel each component, which "
            "needs $K g² = α$. Eliminating $K$ gives",
            Equation(_STEP_SQUARED, theory.step_squared()),
        ),
    ]


def critical() -> list[Step]:
    """Return the steps to the complexity at which the step vanishes."""
    why = (
        "As $α$ grows, the step shrinks to zero and $K$ diverges. Beyond that point no payoffs "
        "can bring $A$ to the origin, so some states keep a winner that can be foretold. This is "
        "the value in Sec. IX."
    )
    vanishes = Step(
        "Find where the step vanishes", why, Equation(CRITICAL, theory.critical_alpha())
    )
    return [*shrinking(None), vanishes]


def diverged(label: Math, found: Derivation[int]) -> list[Step]:
    """Return the steps that show why the quantity with this `label` is infinite."""
    why = (
        "Here $α$ is at least $1/π$, so the step vanishes before $A$ reaches the origin. The "
        "payoffs grow for ever, and the game finds no attractor."
    )
    vanishes = Step("See that the step vanishes", why, Equation(label, found.expr))
    return [*shrinking(found.working), vanishes]


def slowed(label: Math, found: Derivation[theory.Slowed]) -> list[Step]:
    """Return the steps to the quantity with this `label`, at the effective diversity."""
    m, scaling = found.working
    raised = Step(
        "Raise the diversity",
        "Steps of that length are those of a game whose $R$ is larger by the factor "
        "$1/(1 − πα)$, and whose steps never shrink. Follow that game: in the steps below, $R$ "
        "and $ρ$ stand for its larger values.",
    )
    steps = [*shrinking(m), raised, *scaling.narrate(scaling)]
    if found.expr == scaling.expr:
        return steps
    why = "Write $ρ/(1 − πD/N)$ for $ρ$, to return to the game that was asked for."
    shown = Equation(label, found.expr, APPROXIMATELY if found.draws else EQUALS)
    return [*steps, Step("Put back the true diversity", why, shown)]
