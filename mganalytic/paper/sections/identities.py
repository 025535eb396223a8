"""Eqs. (17) to (19) and (21) of Sec. II give the identities that factorise a step."""

from functools import cache
from itertools import combinations, product
from math import prod
from typing import Any

import sympy as sp

from mganalytic.paper.notation.formulas import Meanings, as_written, pm, value
from mganalytic.paper.notation.signs import (
    A,
    D,
    a,
    always,
    angular_mean,
    b,
    delta,
    difference,
    dots,
    frac,
    itself,
    k,
    lam,
    mu,
    nu,
    omega,
    over_strategies,
    product_over,
    sgn,
    square,
    states_but,
    strategies,
    theta,
    xi,
)
from mganalytic.paper.sections.steps import is_losing, is_marginal, with_payoffs
from mganalytic.paper.sections.worked import Verification, Working, formula, holds, line, work
from mganalytic.render.explanation import Step
from mganalytic.render.table import Table
from mganalytic.render.text import Math

LESSON, COMMAND = "lesson 3", "mganalytic steps --k=2,-1,0,3 --mu 0"
_z, _phi = sp.symbols("z phi")
PAYOFFS = [sp.symbols(f"k:{states}") for states in (2, 4)]
_DECISIONS = list(product((1, -1), repeat=2))
_all = product_over(r"_\lambda", states_but(index=lam))


@cache
def _wave(angle: Any) -> sp.Expr:
    """Return exp(i·angle), with z for exp(iθ), and a symbol for each unknown multiple of θ."""
    terms = sp.expand(angle).as_coefficients_dict().items()
    return sp.prod((_z if x == 1 else sp.Symbol(f"exp(i {x})")) ** n for x, n in terms)


# An integrand becomes a sum of powers of z, and its mean over θ is the constant term.
WAVES: Meanings = {
    theta: 1,
    sp.exp: lambda x: _wave(x / sp.I),
    sp.cos: cache(lambda x: (_wave(x) + _wave(-x)) / 2),
    sp.sin: cache(lambda x: (_wave(x) - _wave(-x)) / (2 * sp.I)),
    square: cache(sp.expand),
    angular_mean: lambda x: sp.expand(x).coeff(_z, 0),
}


def _deciding(first: int, second: int) -> Meanings:
    return {xi: lambda label, _: first if label == a else second}


def phase() -> sp.Expr:
    """Return the factor of Eq. (17) that does not depend on the payoffs."""
    return sp.exp(sp.I * theta * (omega + pm))


@work(
    17,
    lambda: sp.Eq(
        is_marginal(),
        angular_mean(phase() * _all(sp.exp(sp.I * theta * k(lam) * difference(lam)))),
    ),
    "The Fourier form of $δ$ splits into one factor for each state.",
    LESSON,
    uses=(16,),
    checked="symbolic",
)
def _marginal_as_integral() -> Working:
    n = sp.Symbol("n")
    fourier = as_written(lambda: sp.Eq(delta(n), angular_mean(sp.exp(sp.I * theta * n))))
    yield Step(
        "The Fourier form",
        "Let $n$ be a whole number. The mean of $e^(iθn)$ round the circle is 1 if $n = 0$, and "
        "otherwise it is 0:",
        line(fourier),
    )
    yield Step(
        "Split the exponent",
        "Take $n = ω + Ω_a − Ω_b ± 1$. By Eq. (16), $Ω_a − Ω_b$ is a sum over the states $λ$ of "
        "$k_λ (ξ_a^λ − ξ_b^λ)$, so its exponential is a product over the states.",
    )
    exponents = {delta: _wave, angular_mean: itself, xi: sp.Function("xi")}
    yield Verification(
        "With symbols for the bias, the payoffs and the decisions, at $m = 1$ and $m = 2$, the "
        "integrand is $e^(iθn)$ for the $n$ on the left.",
        all(holds(17, with_payoffs(x, WAVES | exponents | {D: len(x)})) for x in PAYOFFS)
        and all(value(fourier, WAVES | {n: x}) for x in (-1, 0, 2)),
    )


def losing_polynomial() -> sp.Expr:
    """Return the right-hand side of Eq. (18)."""
    return frac(1, 4) * square(1 - pm * difference(mu) * sgn(A(mu)) - xi(a, mu) * xi(b, mu))


@work(
    18,
    lambda: sp.Eq(is_losing(), losing_polynomial()),
    "Each decision is $±1$, so a condition on two decisions can be written as a polynomial in "
    "them.",
    LESSON,
    uses=(),
    checked="exhaustive",
)
def _losing_as_polynomial() -> Working:
    upper = {pm: 1, A: always(1)}
    rows = [
        [*x, *(int(value(side, upper | _deciding(*x))) for side in formula(18).args)]
        for x in _DECISIONS
    ]
    yield Step(
        "Try the four cases",
        "Take the upper signs, with $A^μ > 0$. Taking the lower signs, or $A^μ < 0$, only "
        "exchanges the two middle rows on both sides.",
        Table([Math("ξ_a^μ"), Math("ξ_b^μ"), "left side", "right side"], rows),
    )
    yield Verification(
        "We try all 16 choices of the two decisions, the sign of $A^μ$, and upper or lower signs.",
        all(
            holds(18, _deciding(x, y) | {pm: upper, A: always(sign)})
            for x, y, upper, sign in product((1, -1), repeat=4)
        ),
    )


def phase_polynomial(angle: sp.Expr, where: sp.Symbol) -> sp.Expr:
    """Return the right-hand side of Eq. (19), for one angle and one state."""
    cos, sin = sp.cos(angle), sp.sin(angle)
    return cos**2 + difference(where) * sp.I * sin * cos + xi(a, where) * xi(b, where) * sin**2


@work(
    19,
    lambda: sp.Eq(sp.exp(sp.I * _phi * difference(mu)), phase_polynomial(_phi, mu)),
    "One state's factor in Eq. (17) is also a polynomial in the two decisions.",
    LESSON,
    uses=(),
    checked="symbolic",
)
def _phase_as_polynomial() -> Working:
    euler = as_written(
        lambda: sp.Eq(
            sp.exp(sp.I * _phi * difference(mu)),
            (sp.cos(_phi) + sp.I * xi(a, mu) * sp.sin(_phi))
            * (sp.cos(_phi) - sp.I * xi(b, mu) * sp.sin(_phi)),
        )
    )
    yield Step(
        "Use Euler's formula twice",
        "Let $φ$ be any angle. A decision is $±1$, so it leaves a cosine alone, and comes outside "
        "a sine. Multiplying out these two brackets gives the result.",
        line(euler),
    )
    cases = [WAVES | _deciding(*x) for x in _DECISIONS]
    yield Verification(
        "Both sides agree for a symbolic angle, with each of the four choices of the decisions.",
        all(holds(19, at) and value(euler, at) for at in cases),
    )


@work(
    21,
    lambda: sp.Eq(over_strategies(xi(a, mu) * xi(a, nu) * dots * xi(a, lam)), 0),
    "Over all strategies, a product of decisions in different states is $+1$ as often as $−1$. "
    "This removes most terms of Eq. (20).",
    LESSON,
    uses=(),
    checked="exhaustive",
)
def _unpaired_decisions() -> Working:
    yield Step(
        "Pair off the strategies",
        "The states $μ$, $ν$, …, $λ$ must all be different. Pair each strategy with the one that "
        "differs from it only in state $μ$. The two products have opposite signs, so they cancel.",
    )

    def cancels(states: int, chosen: tuple[int, ...]) -> bool:
        """Each factor of the formula stands for the decisions in a group of the chosen states."""
        at = strategies(states)
        groups = {mu: chosen[:1], nu: chosen[1:2], lam: chosen[2:], dots: 1}
        return holds(21, at | groups | {xi: lambda x, group: prod(at[xi](x, y) for y in group)})

    yield Verification(
        "We sum over all strategies, for every set of states at $m = 1$ and $m = 2$.",
        all(
            cancels(states, chosen)
            for states in (2, 4)
            for size in range(1, states + 1)
            for chosen in combinations(range(states), size)
        ),
    )
