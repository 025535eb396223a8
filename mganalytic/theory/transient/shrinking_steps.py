"""Steps shrink as the payoffs grow, and vanish at α = 1/π (Sec. IX).

The paper states that Eq. (23) leads to α_c = 1/π, and leaves out the working. The working here
needs large R, or many states, so that each k_ν θ is small wherever the integrand of Eq. (23)
matters. It also replaces Σ A(0)² by its mean. Nothing is fitted.
"""

from functools import cache, lru_cache
from math import inf
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.symbolic.symbols import STEP, N, R, alpha, rho
from mganalytic.theory.derivation import Derivation

theta = sp.Symbol("theta", real=True)
K = sp.Symbol("K", positive=True)  # |k|², the sum of the squared payoff components


@cache
def peak() -> sp.Expr:
    """Return the integrand of Eq. (23) near θ = 0, for each unit of k_μ.

    The factors are cos^R θ, sin k_μθ cos k_μθ / sin θ, and cos² k_νθ for each other state. The
    logarithm of each cosine is taken to second order. One state of many adds little to K = |k|².

    >>> peak()
    exp(theta**2*(-K - R/2))
    """
    k = sp.Symbol("k", positive=True)
    from_biases = R * sp.log(sp.cos(theta)).as_leading_term(theta)
    from_a_state = sp.log(sp.cos(k * theta) ** 2).as_leading_term(theta)
    per_unit = (sp.sin(k * theta) * sp.cos(k * theta) / sp.sin(theta)).as_leading_term(theta) / k
    return per_unit * sp.exp(sp.collect(from_biases + from_a_state.subs(k**2, K), theta))


@cache
def step_squared_at_payoffs() -> sp.Expr:
    """Return the square of the mean step ⟨A(t) − A(0)⟩/k_μ, by Eq. (23), in R and K = |k|².

    R is odd, so the integrand has two equal peaks, at θ = 0 and θ = π. At K = 0 this is the
    square of the step in Eq. (28).

    >>> step_squared_at_payoffs()
    2/(pi*(2*K + R))
    """
    height, curvature = peak().subs(theta, 0), -sp.log(peak()).expand().diff(theta, 2)
    area = height * sp.sqrt(2 * sp.pi / curvature)  # under a Gaussian
    return (2 * area / (2 * sp.pi)) ** 2


@cache
def step_squared() -> sp.Expr:
    """Return the square of the mean step on the way to the attractor, (2/πR)(1 − πα).

    On the attractor A ≈ 0, so k_μ × step = −A(0) in each state. Summing the squares gives
    K × step² = Σ A(0)², whose mean is D/N = α.

    >>> step_squared()
    2*(-pi*alpha + 1)/(pi*R)
    """
    _, arrived = sp.solve_linear(K * step_squared_at_payoffs(), alpha, [K])
    return STEP**2 * sp.expand(sp.cancel(alpha / arrived / STEP**2))


@cache
def critical_alpha() -> sp.Expr:
    """Return the complexity at which the step vanishes, which is the paper's α_c.

    >>> critical_alpha()
    1/pi
    """
    _, root = sp.solve_linear(step_squared(), symbols=[alpha])
    return root


@cache
def effective_rho() -> sp.Expr:
    """Return the diversity at which steps that never shrank would be as short as these.

    >>> effective_rho()
    rho/(-pi*alpha + 1)
    """
    return rho * STEP**2 / step_squared()


@lru_cache(maxsize=256)
def stretch(m: int, agents: int) -> float:
    """Return the factor 1/(1 − πα) by which the diversity is raised; from α_c it is infinite."""
    complexity = sp.Rational(2**m, agents)
    if complexity >= critical_alpha():
        return inf
    return float((effective_rho() / rho).xreplace({alpha: complexity}))


class Slowed(NamedTuple):
    """At memory m, this scaling result was taken at the effective diversity."""

    m: int
    scaling: Derivation[Any]


def slowed(scaling: Derivation[Any], m: int) -> Derivation[Slowed]:
    """Return a scaling result with ρ/(1 − πD/N) in place of ρ.

    A sampled result must have been drawn at that effective diversity.
    """
    raised = {rho: effective_rho().xreplace({alpha: 2**m / N})}
    return Derivation(
        scaling.expr.xreplace(raised),
        Slowed(m, scaling),
        {where: limit.xreplace(raised) for where, limit in scaling.limits.items()},
        error=None if scaling.error is None else scaling.error.xreplace(raised),
        draws=scaling.draws,
        sampled_at=scaling.sampled_at,
        by_cell=scaling.by_cell,
        requires=(*scaling.requires, (N, 2**m / critical_alpha())),
    )


def diverged(m: int) -> Derivation[int]:
    """Return the time, or the wealth spread, from α_c on: the game never reaches the origin."""
    return Derivation(sp.oo, m)
