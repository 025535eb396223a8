"""These steps explain the scaling variance, and the cells in which the transient starts."""

from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.shared_steps import WALK, Limits, rules_step
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.symbolic.symbols import STEP, N, in_terms_of, rho
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.scaling import Hops


def rectilinear_steps(m: int) -> list[Step]:
    """Return the steps which show that A moves along the axes by a fixed length, Eq. (29)."""
    return [
        rules_step(m),
        Step(
            "Spread the biases wide",
            "Let $h$ be the chance of any one small bias, which at large $R$ is the same for all "
            "of them. The thresholds are then evenly populated, so each step moves the historical "
            "component of $A$ by $h$ towards zero and perhaps past it, Eq. (28). In the other "
            "components the switches cancel, Eq. (29).",
            Equation(Math("h"), STEP),
        ),
    ]


def _start_steps(m: int) -> list[Step]:
    """Return the steps as far as the Gaussian starting position X."""
    return [
        *rectilinear_steps(m),
        Step(
            "Measure the start in steps",
            "At the start each component of $A$ is the mean of $N$ random signs, so the components "
            "are independent Gaussians with mean 0 and variance $1/N$. Let $X$ be one of them "
            "divided by $h$. Its variance is $1/(N h²)$.",
            Equation(
                Math("variance of X", r"\text{variance of } X"), in_terms_of(1 / (N * STEP**2), rho)
            ),
        ),
    ]


def cell_steps(m: int) -> list[Step]:
    """Return the steps that turn the game into a walk from Gaussian starting cells."""
    return [
        *_start_steps(m),
        Step(
            "Divide the phase space into cells one step wide",
            "Let $x$ be a state's starting cell: its $X$, rounded down. Write $x0$ for that of "
            "state 0, $x1$ for that of state 1, and so on. The winner depends only on the sign of "
            "$A$, so the cells decide the whole game.",
        ),
        WALK,
    ]


def hop_steps(m: int) -> list[Step]:
    """Return the steps as far as f(ρ), which is the variance in units of a squared step."""
    return [
        *_start_steps(m),
        Step(
            "Find where each component ends",
            "A component moves in whole steps until it hops to and fro across zero, so only the "
            "fractional part of $X$ survives. Let $η$ be that part less $1/2$. In a period each "
            "state is historical twice, with $A = (η + 1/2) h$ and $A = (η − 1/2) h$, Eq. (31).",
        ),
        Step(
            "Average the hops over a period",
            "Summing over the $D$ states, the historical $A$ has $⟨A²⟩_t = h² Σ(η² + 1/4)/D$ and "
            "$⟨A⟩_t = h Ση/D$. Let $f(ρ)$ be the mean of $(⟨A²⟩_t − (⟨A⟩_t)²)/h²$ over the starts, "
            "Eq. (32), and let $ε$ be the mean of $η²$. The $η$ are independent with mean 0, so "
            "$(Ση)²$ has mean $D ε$. That leaves $f(ρ) = 1/4 + (1 − 1/D) ε$, which is Eq. (33).",
        ),
        Step(
            "Average over the start",
            "Let $n$ be a positive integer. As a function of $X$, $η²$ has period 1, and its "
            "Fourier series is $1/12 + Σ cos(2πnX)/(π²n²)$, summed over $n$. The Gaussian mean of "
            "$cos(2πnX)$ is $exp(−π³n²ρ)$, from the variance of $X$ above. So "
            "$ε = 1/12 + Σ exp(−π³n²ρ)/(π²n²)$, which does the integrals of Eq. (34).",
        ),
    ]


def variance(found: Derivation[Hops]) -> list[Step]:
    """Return the steps to the variance in the scaling regime."""
    return [
        *hop_steps(found.working.m),
        Step(
            "Restore the units",
            "The number who choose 1 is $(N + N·A)/2$, so $σ²/N = N (⟨A²⟩_t − (⟨A⟩_t)²)/4$, Eq. "
            "(10). That is $N h² f(ρ)/4$.",
            Equation(VARIANCE, found.expr),
        ),
        Limits(
            VARIANCE,
            found.limits,
            "At small $ρ$, $X$ is just above or below 0, so $η = ±1/2$ and $ε = 1/4$. At large $ρ$ "
            "the sum vanishes, and $ε = 1/12$.",
        ),
    ]
