"""Sec. IV, Eqs. (28) to (34): the scaling regime."""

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
    itself,
    k,
    mean,
    mu,
    nu,
    over_states,
    r,
    rounded,
    sgn,
    sigma,
    square,
    state,
    step_length,
    t,
    theta,
)
from mganalytic.paper.sections.game import variance_of
from mganalytic.paper.sections.worked import (
    EXAMPLES,
    SYMBOLIC,
    Check,
    Working,
    assumption,
    formula,
    holds,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.symbolic.symbols import STEP, N, R, in_terms_of, rho

_EXPLAIN = "mganalytic variance --m 1 --regime scaling --explain"
_n, _part, _first_visit = sp.symbols(r"n xi t_mu")
_start = notation("A^{#0}_0")
_kronecker = notation(r"\delta_{#0,#1}", lambda x, y: int(x == y))
_between = notation("#0 < #1 < #2", lambda low, x, high: low < x < high)
_fractional = notation(r"\operatorname{frac}\left(#0\right)", lambda x: x - sp.floor(x))
_f = notation("f")
_over_a_step = notation(r"\int_0^1 d\xi #0")
_over_cells = notation(r"\sum_{r=-\infty}^{\infty} #0")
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
    _EXPLAIN,
    uses=(22,),
    checked=SYMBOLIC,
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
    yield Check(
        "We evaluate the integrand of Eq. (22) at both peaks, with symbols for $R$ and the "
        "payoffs.",
        all(same(right(28, {A: always(x)}), _at_large_R(22, x)) for x in (1, -1)),
    )


@work(
    29,
    lambda: sp.Eq(dA(mu, t), -_kronecker(mu, state(t)) * step_length() * sgn(A(mu, t))),
    "While many agents switch together, every step has the same length, and moves only the "
    "historical component.",
    _EXPLAIN,
    uses=(24, 28),
    checked=SYMBOLIC,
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

    yield Check(
        "With symbols for $R$ and the payoffs, this equals Eq. (28) along the historical state, "
        "and the limit of Eq. (24) along another.",
        agrees(1) and agrees(-1),
    )


def _attractors() -> Iterator[tuple[Meanings, list[Any]]]:
    """Follow Eq. (29), and yield the meanings for each state and its two historical values."""
    rng = Random(0)
    for states, _ in product((2, 4), range(4)):
        start = tuple(sp.Rational(rng.randrange(-199, 200, 2), 1000) for _ in range(states))
        at = {R: 200 / sp.pi, _start: start.__getitem__}  # this R makes a step 1/10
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
    _EXPLAIN,
    uses=(29,),
    checked=EXAMPLES,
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
    yield Check(
        f"{_WALKS} On the attractor, every component lies between these bounds, one step apart.",
        all(holds(30, at) for at, _ in _attractors())
        and same(value(high, {}) - value(low, {}), STEP),
    )


def _remainder() -> sp.Expr:
    return _fractional(sp.sqrt(frac(sp.pi * R, 2)) * _start(mu))


@work(
    31,
    lambda: both(step_length() * _remainder(), step_length() * curly(_remainder() - 1)),
    "A component takes whole steps from its start $A^μ_0$ until only a fraction of a step is left. "
    "It then hops between these two values.",
    _EXPLAIN,
    uses=(29, 30),
    checked=EXAMPLES,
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
    yield Check(
        f"{_WALKS} Each state has just these two values when it is historical on the attractor.",
        all(set(value(formula(31), at)) == set(x) and holds(30, at) for at, x in _attractors()),
    )


def _f_as_average() -> sp.Expr:
    squares = frac(1, D) * over_states(curly(square(_remainder()) ** 2 - _remainder() + frac(1, 2)))
    return mean(squares - curly(frac(1, D) * over_states(square(_remainder() - frac(1, 2)))) ** 2)


def _with_remainders(states: int) -> Meanings:
    """Return meanings in which the starts are u₀, u₁, ... steps, each between 0 and 1."""
    starts = [u * STEP for u in sp.symbols(f"u:{states}")]
    return {D: states, _start: starts.__getitem__, _fractional: itself}


@work(
    32,
    lambda: sp.Eq(_f(rho), _f_as_average()),
    "This is Eq. (10) for the values of Eq. (31), in units of a squared step, averaged over the "
    "starts. The variance is $σ²/N = f(ρ)/(2πρ)$.",
    _EXPLAIN,
    uses=(10, 31),
    checked=SYMBOLIC,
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

    yield Check(
        "We put Eq. (31) into Eq. (10), with a symbol for each fractional part, at $m = 1$ and "
        "$m = 2$.",
        all(agrees(_with_remainders(states)) for states in (2, 4)),
    )


@work(
    33,
    lambda: sp.Eq(
        _f(rho),
        rounded(1 - frac(1, D)) * mean(square(_remainder()) ** 2)
        + frac(1, D) * mean(_remainder()) ** 2,
    ),
    "Eq. (32) needs only two moments of the fractional part, since the components start "
    "independently, and symmetrically about zero.",
    _EXPLAIN,
    uses=(32,),
    checked=SYMBOLIC,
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

        def average(x: sp.Expr) -> sp.Expr:
            terms = sp.Poly(x, *parts).terms()
            return sum(n * sp.prod(moments[i] for i in powers) for powers, n in terms)

        at = _with_remainders(states) | {mean: average, mu: 0}
        return holds(33, at | {_f: always(right(32, at))})

    yield Check(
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
    moments = {mean: lambda x: right(34, at | {_n: sp.degree(x)})}
    return float(right(33, _with_remainders(2) | moments | {mu: 0}))


@work(
    34,
    lambda: sp.Eq(mean(square(_remainder()) ** _n), _over_a_step(_wrapped_gaussian() * _part**_n)),
    "A component starts as a Gaussian of variance $1/N$. The square bracket is that Gaussian, "
    "wrapped on to the length of one step. Here $ξ$ is the fractional part, and not a decision.",
    _EXPLAIN,
    uses=(),
    checked=SYMBOLIC,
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
    yield Check(
        "We change the variable in the Gaussian, with symbols for $r$, $ξ$, $n$ and $ρ$. We also "
        "integrate numerically at $m = 1$ and $ρ = 1/20$, and Eq. (33) then agrees with our own "
        "series for $f(ρ)$ to 12 digits.",
        holds(34, term_by_term | {_start: always(start), _fractional: lambda x: x - r})
        and abs(_f_by_quadrature(diversity) - float(scaling.f(diversity, 2))) < 1e-12,
    )
