"""Eqs. (68) to (70) of Secs. VII and VIII give the convergence time and the wealth spread."""

from itertools import pairwise
from random import Random
from typing import Any

import sympy as sp

from mganalytic.game.walk import settle
from mganalytic.paper.notation.formulas import Meanings, notation, same, value
from mganalytic.paper.notation.signs import (
    A,
    Omega,
    always,
    chain,
    curly,
    derived,
    frac,
    mean_of,
    mu,
    state,
    strategies,
)
from mganalytic.paper.sections.steps import with_payoffs
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    formula,
    holds,
    line,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.render.formula import math
from mganalytic.render.table import Table
from mganalytic.symbolic.symbols import N, R, in_terms_of, rho

x, y, _time, _wealth = sp.symbols("x y tau W")
_between = notation(r"\int_{#1}^{#2} D#0 #3")
_everywhere = notation(r"\int D#0 #1")


def _sectors() -> sp.Expr:
    first = _between(x, 0, sp.oo, _between(y, -x, sp.oo, 3 * x + y))
    second = _between(y, -sp.oo, 0, _between(x, -sp.oo, -y, -x - 3 * y))
    return curly(first + second + _between(x, -sp.oo, 0, _between(y, 0, sp.oo, -x + y)))


def _integrand_near(point: Meanings) -> sp.Expr:
    """Return the integrand of Eq. (68), in x and y, for the sector that holds this point."""

    def inside(variable: sp.Symbol, low: Any, high: Any, integrand: Any) -> Any:
        low, middle, high = (
            value(sp.sympify(z, strict=True), point) for z in (low, variable, high)
        )
        return integrand if low < middle < high else 0

    return sp.S(right(68, {_between: inside}))


def _starts_in_steps() -> Step:
    return assumption(
        "Each component starts as an independent Gaussian of variance $1/N$. Let $A¹(0) = x/√N$ "
        "and $A⁰(0) = y/√N$. By Eq. (29) a step has the length $√(2/(πR))$, so the start lies "
        "$√(πR/(2N))$ times $x$ and $y$ steps from the origin. We take $ρ ≫ 1$, so that these are "
        "many steps, and we drop terms of order 1."
    )


def _steps_per_unit() -> sp.Expr:
    """Return how many steps of Eq. (29) make one standard deviation of the start."""
    return 1 / sp.sqrt(N) / right(29, {mu: 0, state: always(0), A: always(-1)})


@work(
    68,
    lambda: sp.Eq(_time, sp.sqrt(frac(sp.pi * R, 2 * N)) * _sectors()),
    "Far from the origin, the time is linear in the starting position within each of three sectors "
    "of the plane. The measures $Dx$ and $Dy$ are those of unit Gaussians.",
    "mganalytic convergence --m 1 --regime scaling --explain",
    uses=(6, 29),
    checked="examples",
)
def _time_as_integral() -> Working:
    yield _starts_in_steps()
    yield Step(
        "Count the moves",
        "Count distances in steps. To bring $A¹$ to zero, bit 0 must win $x$ more times than bit 1 "
        "in state 1. To bring $A⁰$ to zero, it must win $y$ more times in state 0. By Eq. (6), the "
        "game goes from state 1 to state 0 as often as it goes back. Let $n$ be that number. It "
        "then stays in state 1 on $n − x$ moves, and in state 0 on $n + y$ moves, so the time is "
        "$4n − x + y$.",
    )
    yield Step(
        "Take the fewest moves",
        "None of the three counts can be negative, and the game has arrived as soon as they allow. "
        "So $n$ is the greatest of $x$, $−y$ and 0. These three cases are the three sectors, with "
        "the times $3x + y$, $−x − 3y$ and $−x + y$. Average over the Gaussian start.",
    )
    rng, far = Random(0), {N: 1, R: 2 * 10**12 / sp.pi}  # a million steps to a unit of x or y
    steps = value(_steps_per_unit(), far)

    def agrees(point: Meanings) -> bool:
        walked = settle((int(steps * point[y]), int(steps * point[x])), state=0).time
        return bool(abs(value(_integrand_near(point), far | point) - walked) < 8)

    starts = [{z: sp.Rational(rng.randrange(-999, 999), 997) for z in (x, y)} for _ in range(60)]
    yield Verification(
        "We follow the steps from 60 seeded starts, up to a million steps from the origin. The "
        "integrand gives each convergence time to within two periods.",
        all(map(agrees, starts)),
    )


@work(
    69,
    lambda: sp.Eq(_time, derived),
    "This is the value of Eq. (68): the mean number of steps before the game reaches its "
    "attractor, for $ρ ≫ 1$.",
    "mganalytic convergence --m 1 --regime scaling",
    uses=(68,),
    checked="symbolic",
)
def _time_at_large_rho() -> Working:
    radial = sp.sqrt(2) * sp.gamma(sp.Rational(3, 2)) / (2 * sp.pi)
    yield Step(
        "Use polar coordinates",
        "Let $x = r cos θ$ and $y = r sin θ$. Every integrand of Eq. (68) is proportional to $r$, "
        "so the three sectors share one radial integral:",
        line(r"\frac{1}{2\pi} \int_0^\infty r^2 e^{-r^2/2} \, dr", radial),
    )
    rows, total = [], 0
    for start, end in pairwise(sp.pi * sp.Rational(n, 4) for n in (-1, 2, 4, 7)):
        middle = (start + end) / 2
        form = _integrand_near({x: sp.cos(middle).n(), y: sp.sin(middle).n()})
        # The integrals of cos θ and sin θ take the places of x and y.
        part = form.xreplace({x: sp.sin(end) - sp.sin(start), y: sp.cos(start) - sp.cos(end)})
        unscaled = (sp.expand(z / _steps_per_unit()) for z in (form, part))
        rows.append(list(map(math, (start, end, *unscaled))))
        total += part
    yield Step(
        "Integrate over the angle",
        "On the unit circle the three sectors give the following. Add the last column, and "
        "multiply by the radial integral and by the factor $√(πρ/2)$ in front of Eq. (68).",
        Table(["from", "to", "integrand", "integral"], rows),
    )
    yield Verification(
        "SymPy adds these integrals of the three forms in Eq. (68), in exact arithmetic.",
        holds(69, {_time: in_terms_of(radial * total, rho)}),
    )


@work(
    70,
    lambda: chain(
        _wealth, frac(sp.pi * R, 2 * N) * _everywhere(x, _everywhere(y, x**2 + y**2)), derived
    ),
    "This is the variance of wealth among the agents who hold one strategy twice, for $ρ ≫ 1$. It "
    "is the mean square number of steps from the start to the origin.",
    "mganalytic wealth --m 1 --regime scaling",
    uses=(16, 29),
    checked="symbolic",
)
def _wealth_at_large_rho() -> Working:
    yield _starts_in_steps()
    yield Step(
        "Find the wealth",
        "An agent who holds strategy $a$ twice always plays it, so her wealth is $Ω_a$. Each step "
        "along $μ$ changes $k_μ$ by 1, so on the attractor $−k₁$ and $−k₀$ are the two distances "
        "of the start, in steps. Average the square of Eq. (16) over the four strategies. The "
        "cross terms cancel, which leaves $k₀² + k₁²$.",
    )
    yield Step(
        "Average over the start",
        "A unit Gaussian has the mean square 1, so the two integrals give 2.",
    )
    at = with_payoffs([-_steps_per_unit() * z for z in (y, x)], strategies(2))
    spread = sp.expand(mean_of([at[Omega](label) ** 2 for label in range(4)]))

    def gaussian(variable: sp.Symbol, integrand: sp.Expr) -> Any:
        terms = sp.Poly(integrand, variable).terms()
        return sum(n * sp.factorial2(power - 1) for (power,), n in terms if power % 2 == 0)

    found = gaussian(x, gaussian(y, spread))
    yield Verification(
        "SymPy averages the square of Eq. (16) over the strategies, which gives the integrand, and "
        "then replaces each power by its Gaussian moment.",
        same(value(formula(70).args[2], {_everywhere: lambda _, inside: inside}), spread)
        and holds(70, {_wealth: found, _everywhere: gaussian, rho: R / N}),
    )
