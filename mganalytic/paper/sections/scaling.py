"""Eqs. (28) to (31) of Sec. IV give the steps and the attractors of the scaling regime."""

from collections.abc import Iterator
from itertools import product
from random import Random
from typing import Any

import sympy as sp

from mganalytic.game.sequences import origin, successor
from mganalytic.paper.notation.formulas import Meanings, notation, same, value
from mganalytic.paper.notation.signs import (
    A,
    D,
    always,
    angular_mean,
    both,
    curly,
    dA,
    derived,
    frac,
    k,
    mean,
    mu,
    nu,
    sgn,
    sigma,
    square,
    state,
    step_length,
    t,
    theta,
)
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
from mganalytic.symbolic.symbols import STEP, R

EXPLAIN = "mganalytic variance --m 1 --regime scaling --explain"
_first_visit = sp.Symbol("t_mu")
start_of = notation("A^{#0}_0")
_kronecker = notation(r"\delta_{#0,#1}", lambda x, y: int(x == y))
_between = notation("#0 < #1 < #2", lambda low, x, high: low < x < high)
fractional = notation(r"\operatorname{frac}\left(#0\right)", lambda x: x - sp.floor(x))
_WALKS = (
    "We follow Eq. (29) from eight seeded starts at $m = 1$ and $m = 2$, in exact arithmetic, "
    "until each repeats."
)


def _at_large_R(number: int, sign: int) -> sp.Expr:
    """Return Eq. (22) or (24) at symbolic payoffs, keeping only the peaks at θ = 0 and θ = π."""
    payoffs, odd = sp.symbols("k:4", integer=True), sp.Symbol("R", odd=True)
    under_a_peak = sp.sqrt(2 * sp.pi / R) / (2 * sp.pi)
    peaks = {angular_mean: lambda x: sum(x.subs(theta, y) for y in (0, sp.pi)) * under_a_peak}
    at = {D: 4, R: odd, mu: 0, nu: 1, k: payoffs.__getitem__, A: always(sign)}
    return right(number, at | peaks)


@work(
    28,
    lambda: sp.Eq(mean(dA(mu, t)), derived * sgn(A(mu, t))),
    "This is the limit of Eq. (22) at large $R$, for the historical state $μ$. It no longer "
    "depends on the payoffs.",
    EXPLAIN,
    uses=(22,),
    checked="symbolic",
)
def _mean_step() -> Working:
    yield assumption(
        "$R$ is large, and much larger than the squares of the payoffs. Then $cos^R θ$ is "
        "negligible except in two narrow peaks, at $θ = 0$ and $θ = π$, and the other factors of "
        "Eq. (22) do not change across a peak."
    )
    yield Step(
        "Add the two peaks",
        "At $θ = 0$ every other factor is 1. At $θ = π$ both $cos^R θ$ and $cos (2k_μ − sgn A^μ)θ$ "
        "are $−1$, since $R$ is odd, so that peak gives the same. Near a peak, $|cos^R θ|$ is a "
        "Gaussian of variance $1/R$, with the area $√(2π/R)$. Two such areas, divided by $2π$, "
        "make $√(2/(πR))$.",
    )
    yield Verification(
        "We evaluate the integrand of Eq. (22) at both peaks, with symbols for $R$ and the "
        "payoffs.",
        all(same(right(28, {A: always(x)}), _at_large_R(22, x)) for x in (1, -1)),
    )


@work(
    29,
    lambda: sp.Eq(dA(mu, t), -_kronecker(mu, state(t)) * step_length() * sgn(A(mu, t))),
    "While many agents switch together, every step has the same length, and moves only the "
    "historical component.",
    EXPLAIN,
    uses=(24, 28),
    checked="symbolic",
)
def _rectilinear_step() -> Working:
    yield Step(
        "The other components",
        "At large $R$, only $θ = 0$ and $θ = π$ matter in Eq. (24). Its sines vanish at both, so "
        "the mean step along a state that is not historical is zero. Eq. (28) gives the mean step "
        "along the historical state.",
    )
    yield assumption(
        "So many agents switch at each step that the step equals its mean. Their number is of "
        "order $N/√R$, so this needs $R ≪ N²$."
    )

    def agrees(sign: int) -> bool:
        at = {A: always(sign), state: always(0)}
        along, across = (right(29, at | {mu: where}) for where in (0, 1))
        return same((along, across), (right(28, at), _at_large_R(24, sign)))

    yield Verification(
        "With symbols for $R$ and the payoffs, this equals Eq. (28) along the historical state, "
        "and the limit of Eq. (24) along another.",
        agrees(1) and agrees(-1),
    )


def _attractors() -> Iterator[tuple[Meanings, list[Any]]]:
    """Follow Eq. (29), and yield the meanings for each state and its two historical values."""
    rng = Random(0)
    for states, _ in product((2, 4), range(4)):
        start = tuple(sp.Rational(rng.randrange(-199, 200, 2), 1000) for _ in range(states))
        at = {R: 200 / sp.pi, start_of: start.__getitem__}  # this R makes a step 1/10
        path = [(start, 0)]
        while path[-1] not in path[:-1] and len(path) < 100:
            now, where = path[-1]
            here = at | {state: always(where)}
            after = tuple(x + right(29, here | {mu: i, A: always(x)}) for i, x in enumerate(now))
            path.append((after, successor(where, 1 if now[where] < 0 else 0, states)))
        cycle = path[path.index(path[-1]) : -1]
        zero = origin([where for _, where in cycle])
        cycle = cycle[zero:] + cycle[:zero]
        for which in range(states):
            visits = [now[which] for now, where in cycle if where == which]
            position, bit = cycle[0][0][which], 1 if visits[0] < 0 else 0
            yield at | {mu: which, A: always(position), sigma: always(bit)}, visits


@work(
    30,
    lambda: _between(-step_length(), A(mu, 0) * square(2 * sigma(_first_visit) - 1), 0),
    "Both visits to a state must reverse its component, so the component stays within one step of "
    "zero. Here $t = 0$ is a step on the attractor, and $t_μ$ is the first visit to $μ$ from then "
    "on.",
    EXPLAIN,
    uses=(29,),
    checked="examples",
)
def _attractor_cell() -> Working:
    yield Step(
        "The first visit",
        "Let $t_μ$ be the first visit to state $μ$ in a period that starts at $t = 0$. By "
        "Eq. (29), the component does not move before then. The minority wins, so the winning "
        "decision $2σ(t_μ) − 1$ has the opposite sign to $A^μ(0)$. That is the upper bound.",
    )
    yield Step(
        "The second visit",
        "The first visit moves the component by one step, towards the winning decision. The other "
        "bit must win at the second visit, so that step must have crossed zero. That is the lower "
        "bound.",
    )
    low, _, high = formula(30).args[1:]
    yield Verification(
        f"{_WALKS} On the attractor, every component lies between these bounds, one step apart.",
        all(holds(30, at) for at, _ in _attractors())
        and same(value(high, {}) - value(low, {}), STEP),
    )


def remainder() -> sp.Expr:
    """Return the fractional part of a component's start, measured in steps."""
    return fractional(sp.sqrt(frac(sp.pi * R, 2)) * start_of(mu))


@work(
    31,
    lambda: both(step_length() * remainder(), step_length() * curly(remainder() - 1)),
    "A component takes whole steps from its start $A^μ_0$ until only a fraction of a step is left. "
    "It then hops between these two values.",
    EXPLAIN,
    uses=(29, 30),
    checked="examples",
)
def _two_values() -> Working:
    yield Step(
        "Count in steps",
        "Measured in steps, the start of a component is $√(πR/2) A^μ_0$. By Eq. (29) this number "
        "only ever changes by 1, so its fractional part never changes.",
    )
    yield Step(
        "Find the last two values",
        "By Eq. (30), the component ends within one step of zero, on each side in turn. Only two "
        "such numbers have that fractional part: the part itself, and the part less 1.",
    )
    yield Verification(
        f"{_WALKS} Each state has just these two values when it is historical on the attractor.",
        all(set(value(formula(31), at)) == set(x) and holds(30, at) for at, x in _attractors()),
    )
