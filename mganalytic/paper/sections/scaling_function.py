"""Eqs. (32) to (34) of Sec. IV give the function f(ρ) in the variance of the scaling regime."""

from typing import Any

import sympy as sp

from mganalytic.paper.notation.formulas import Meanings, notation, value
from mganalytic.paper.notation.signs import (
    D,
    always,
    curly,
    frac,
    itself,
    mean,
    mu,
    over_states,
    r,
    rounded,
    square,
)
from mganalytic.paper.sections.game import variance_of
from mganalytic.paper.sections.scaling import EXPLAIN, fractional, remainder, start_of
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    formula,
    holds,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.symbolic.symbols import STEP, N, in_terms_of, rho

_order, _part = sp.symbols("n xi")
_f = notation("f")
_over_a_step = notation(r"\int_0^1 d\xi #0")
_over_cells = notation(r"\sum_{r=-\infty}^{\infty} #0")


def _f_as_average() -> sp.Expr:
    squares = frac(1, D) * over_states(curly(square(remainder()) ** 2 - remainder() + frac(1, 2)))
    return mean(squares - curly(frac(1, D) * over_states(square(remainder() - frac(1, 2)))) ** 2)


def _with_remainders(states: int) -> Meanings:
    """Return meanings in which the starts are u₀, u₁, ... steps, each between 0 and 1."""
    starts = [u * STEP for u in sp.symbols(f"u:{states}")]
    return {D: states, start_of: starts.__getitem__, fractional: itself}


@work(
    32,
    lambda: sp.Eq(_f(rho), _f_as_average()),
    "This is Eq. (10) for the values of Eq. (31), in units of a squared step, averaged over the "
    "starts. The variance is $σ²/N = f(ρ)/(2πρ)$.",
    EXPLAIN,
    uses=(10, 31),
    checked="symbolic",
)
def _f_from_two_values() -> Working:
    yield Step(
        "One state",
        "Let $u$ be the fractional part in Eq. (31). In units of a step, the state contributes the "
        "values $u$ and $u − 1$ to each period. Their mean is $u − 1/2$, and their mean square is "
        "$u² − u + 1/2$.",
    )
    yield Step(
        "All the states",
        "Every state is historical equally often, so the time averages of Eq. (10) are averages "
        "over the $D$ states. The factor $N/4$ times a squared step is $1/(2πρ)$. We call the rest "
        "$f(ρ)$, once it has been averaged over the starts.",
    )

    def agrees(at: Meanings) -> bool:
        values = [x for where in range(at[D]) for x in value(formula(31), at | {mu: where})]
        f = in_terms_of(2 * sp.pi * rho * variance_of(values), rho)
        return holds(32, at | {mean: itself, _f: always(f)})

    yield Verification(
        "We put Eq. (31) into Eq. (10), with a symbol for each fractional part, at $m = 1$ and "
        "$m = 2$.",
        all(agrees(_with_remainders(states)) for states in (2, 4)),
    )


@work(
    33,
    lambda: sp.Eq(
        _f(rho),
        rounded(1 - frac(1, D)) * mean(square(remainder()) ** 2)
        + frac(1, D) * mean(remainder()) ** 2,
    ),
    "Eq. (32) needs only two moments of the fractional part, since the components start "
    "independently, and symmetrically about zero.",
    EXPLAIN,
    uses=(32,),
    checked="symbolic",
)
def _f_from_moments() -> Working:
    yield assumption(
        "The components start independently, with one distribution that is symmetric about zero. "
        "Let $u$ be the fractional part. Then $u$ and $1 − u$ are equally likely, so $⟨u⟩ = 1/2$. "
        "The paper mentions only the independence, but its equation needs the symmetry too."
    )
    yield Step(
        "Average each term",
        "The first term of Eq. (32) averages to $⟨u²⟩$. In the square of the second, the products "
        "of different states average to zero, which leaves $(⟨u²⟩ − 1/4)/D$. Subtract, and write "
        "1/4 as $⟨u⟩²$.",
    )

    def agrees(states: int) -> bool:
        parts, moments = sp.symbols(f"u:{states}"), [1, sp.S.Half, *sp.symbols("q2:5")]

        def average(x: sp.Expr) -> Any:
            terms = sp.Poly(x, *parts).terms()
            return sum(n * sp.prod(moments[i] for i in powers) for powers, n in terms)

        at = _with_remainders(states) | {mean: average, mu: 0}
        return holds(33, at | {_f: always(right(32, at))})

    yield Verification(
        "We expand Eq. (32) and average it term by term, with a symbol for $⟨u²⟩$, at $m = 1$ and "
        "$m = 2$.",
        agrees(2) and agrees(4),
    )


def _wrapped_gaussian() -> sp.Expr:
    height = sp.exp(-frac((r + _part) ** 2, sp.pi * rho))
    return square(_over_cells(frac(height, sp.sqrt(sp.pi**2 * rho))))


def _f_by_quadrature(diversity: sp.Rational) -> float:
    """Return Eq. (33) at m = 1, with the moments of Eq. (34) integrated numerically."""
    from mganalytic.symbolic.arithmetic import working

    def integral(x: sp.Expr) -> float:
        with working(53) as ctx:
            return float(ctx.quad(sp.lambdify(_part, x, "math"), [0, 1]))

    cells = {_over_cells: lambda x: sum(x.subs(r, cell) for cell in range(-4, 4))}
    at = cells | {rho: diversity, _over_a_step: integral}
    moments = {mean: lambda x: right(34, at | {_order: sp.degree(x)})}
    return float(right(33, _with_remainders(2) | moments | {mu: 0}))


@work(
    34,
    lambda: sp.Eq(
        mean(square(remainder()) ** _order), _over_a_step(_wrapped_gaussian() * _part**_order)
    ),
    "A component starts as a Gaussian of variance $1/N$. The square bracket is that Gaussian, "
    "wrapped on to the length of one step. Here $ξ$ is the fractional part, and not a decision.",
    EXPLAIN,
    uses=(),
    checked="symbolic",
)
def _moments_of_remainder() -> Working:
    from mganalytic.theory import scaling

    yield assumption(
        "The start $A^μ_0$ is the mean of $N$ independent decisions. We take $N$ to be large, so "
        "that the start is a Gaussian of variance $1/N$."
    )
    yield Step(
        "Change the variable",
        "Measured in steps, the start has the variance $πR/(2N) = πρ/2$. Write it as $r + ξ$, "
        "where $r$ is a whole number and $ξ$ is the fractional part. The density of $ξ$ is the sum "
        "of the Gaussian's densities over all $r$. The $n$th moment is the integral of $ξ^n$ times "
        "that.",
    )
    start = (r + _part) * STEP
    density = in_terms_of(sp.sqrt(N / (2 * sp.pi)) * sp.exp(-N * start**2 / 2) * STEP, rho)
    term_by_term = {_over_a_step: itself, _over_cells: itself, mean: lambda x: density * x}
    diversity = sp.Rational(1, 20)
    yield Verification(
        "We change the variable in the Gaussian, with symbols for $r$, $ξ$, $n$ and $ρ$. We also "
        "integrate numerically at $m = 1$ and $ρ = 1/20$, and Eq. (33) then agrees with our own "
        "series for $f(ρ)$ to 12 digits.",
        holds(34, term_by_term | {start_of: always(start), fractional: lambda x: x - r})
        and abs(_f_by_quadrature(diversity) - float(scaling.f(diversity, 2))) < 1e-12,
    )
