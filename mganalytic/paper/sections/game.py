"""Eqs. (1) to (11) of Sec. II give the rules of the game, and its attractor sequences."""

from collections import Counter
from itertools import combinations, product
from typing import Any

import sympy as sp

from mganalytic.game.sequences import States
from mganalytic.paper.notation.formulas import Meanings, notation
from mganalytic.paper.notation.games import twins
from mganalytic.paper.notation.signs import (
    A,
    D,
    Omega,
    S,
    Theta,
    a,
    always,
    b,
    chain,
    curly,
    derived,
    each,
    frac,
    itself,
    m,
    mean,
    mu,
    omega,
    over_states,
    over_strategies,
    over_types,
    period,
    preference,
    sgn,
    sigma,
    square,
    state,
    step_length,
    sum_over,
    t,
    time_mean,
    variance,
    xi,
)
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    define,
    holds,
    result,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.render.table import Table
from mganalytic.symbolic.symbols import STEP, Delta, N, R, in_terms_of, rho

_RULES = "lesson 1"
_earlier = sp.Symbol("t'")
_over_memory = sum_over("_{t'=0}^{m-1}", each(_earlier, lambda at: range(at[m])))
_decision = notation(r"\sigma_{#0}^{#1}")
_modulo = notation(r"\operatorname{mod}(#0, #1)", lambda x, y: x % y)
_in_the_end = notation(r"\lim_{t\to\infty} #0", itself)
_defined_as = notation(r"#0 \equiv #1 = #2")
_visited = notation(r"\mu")

define(
    1,
    lambda: sp.Eq(state(t), _over_memory(sigma(t - _earlier) * 2**_earlier)),
    "The state is the last $m$ winning bits, read as a binary number whose lowest digit is the "
    "newest. There are $D = 2^m$ states. Here and in Eq. (7), $σ(t)$ is the bit that has just won. "
    "From Eq. (6) on, the paper otherwise uses $σ(t)$ for the bit that is about to win.",
    _RULES,
)
define(
    2,
    lambda: sp.Eq(a, over_states(_decision(a, mu) * 2 ** (D - 1 - mu))),
    "A strategy's label is its $D$ decisions, read as a binary number with state 0 as the highest "
    "digit. Elsewhere a decision is written $ξ = 2σ − 1$, which is $±1$.",
    _RULES,
)


def bias_count() -> sp.Expr:
    """Return the number of ways to share R points so that the bias is ω."""
    return sp.binomial(R, frac(R - omega, 2))


@work(
    3,
    lambda: sp.Eq(mean(S(a, b, omega)), frac(N, 2 ** (2 * D - 1)) * frac(1, 2**R) * bias_count()),
    "This is the mean number of agents who hold the strategies $a$ and $b$, with the bias $ω$ in "
    "favour of the first, once $R$ points have been shared between the two at random.",
    _RULES,
    uses=(),
    checked="exhaustive",
)
def _type_population() -> Working:
    yield Step(
        "The pair",
        "An agent draws each of her two strategies from the $2^D$ that there are. She can draw "
        "$a$ and $b$ in either order, so she holds that pair with the chance $2/2^(2D)$.",
    )
    yield Step(
        "The bias",
        "Each of her $R$ points goes to one strategy or the other with even odds. The bias is $ω$ "
        "when $(R − ω)/2$ of the points go to $b$, and the binomial coefficient counts the ways, "
        "out of $2^R$. Multiply the two chances, and multiply by the $N$ agents.",
    )

    def counted(states: int, points: int) -> bool:
        draws = Counter(map(frozenset, product(range(2**states), repeat=2)))
        shares = Counter(map(sum, product((1, -1), repeat=points)))
        ways = {draws[frozenset(pair)] for pair in combinations(range(2**states), 2)}
        chance = sp.Rational(1, draws.total() * shares.total())
        at = {D: states, R: points, mean: itself}
        return all(
            holds(3, at | {omega: bias, S: always(N * n * count * chance)})
            for n, (bias, count) in product(ways, shares.items())
        )

    yield Verification(
        "We list every draw of two strategies at $m = 1$ and $m = 2$, and every way to share 1, 3 "
        "or 5 points, and count.",
        all(counted(*case) for case in product((2, 4), (1, 3, 5))),
    )


def mean_type_size(states: int) -> sp.Expr:
    """Return Eq. (3) in terms of Δ at large R, where each small bias has the chance √(2/πR)."""
    return in_terms_of(right(3, {D: states, sp.binomial: always(2**R * STEP)}), Delta)


def _position() -> sp.Expr:
    plays_b = Theta(-omega - Omega(a, t) + Omega(b, t))
    decision = curly(Theta(preference(t)) * xi(a, mu) + plays_b * xi(b, mu))
    with_a_choice = frac(1, N) * over_types(S(a, b, omega) * decision)
    return with_a_choice + frac(1, N) * over_strategies(twins(a) * xi(a, mu))


define(
    4,
    lambda: sp.Eq(A(mu, t), _position()),
    "This is the mean decision that the agents would make in state $μ$. Each agent plays whichever "
    "of her strategies leads in payoff plus bias, as the step function $Θ$ selects. The last sum "
    "is over the agents who hold one strategy twice.",
    _RULES,
)
define(
    5,
    lambda: sp.Eq(Omega(a, t + 1), Omega(a, t) - xi(a, state(t)) * sgn(A(state(t), t))),
    "A strategy gains a point if it sided with the minority, and loses a point if it did not.",
    _RULES,
)
define(
    6,
    lambda: sp.Eq(state(t + 1), _modulo(2 * state(t) + sigma(t), D)),
    "The new winning bit is shifted into the state, and the oldest bit drops out. These moves are "
    "the edges of a de Bruijn graph.",
    "lesson 2",
)


def _cycles(states: int) -> dict[States, States]:
    """Try every string of winning bits, and return the cycles, with their bits, largest first."""
    found = {}
    for bits in product((1,), *[(1, 0)] * (2 * states - 1)):
        path = [0]
        at = {D: states, state: path.__getitem__, sigma: bits.__getitem__}
        for time in range(2 * states):
            path.append(right(6, at | {t: time}))
        if path.pop() == 0 and len(set(zip(path, bits, strict=True))) == 2 * states:
            found[tuple(path)] = bits
    return found


def _sequence(number: int, states: int, place: int) -> Working:
    yield assumption(
        "A component of $A$ overshoots zero at every step of the steady state. So in one period "
        "each state is won once by bit 1 and once by bit 0, and the period is $2D$. Most games do "
        "this at small $m$, but not all.",
    )
    cycles = _cycles(states)
    rows = [[", ".join(map(str, x)) for x in (bits, cycle)] for cycle, bits in cycles.items()]
    yield Step(
        "Follow the states",
        "Start the clock when bit 1 wins in state 0. Each winning bit fixes the next state by "
        "Eq. (6). A string of bits is allowed if it comes back to state 0, and no state is won "
        f"twice by the same bit. At $D = {states}$ that leaves only the following.",
        Table(["winning bits", "states"], rows),
    )
    yield Verification(
        f"We try all {2 ** (2 * states - 1)} strings of bits, and compare those that are left with "
        "the circuits of the de Bruijn graph.",
        len(cycles) == states // 2 and list(cycles)[place] == result(number),
    )


@work(
    7,
    lambda: chain(_visited(t), sigma(t), derived),
    "These are the states in one period of the steady state. No other cycle has each state won "
    "once by each bit.",
    "mganalytic attractors --m 1",
    uses=(6,),
    checked="exhaustive",
)
def _sequence_m1() -> Working:
    return _sequence(7, states=2, place=0)


@work(
    8,
    lambda: sp.Eq(_visited(t), derived),
    "This is one of the two cycles in which each of the four states is won once by each bit.",
    "mganalytic attractors --m 2",
    uses=(6,),
    checked="exhaustive",
)
def _first_sequence_m2() -> Working:
    return _sequence(8, states=4, place=0)


@work(
    9,
    lambda: sp.Eq(_visited(t), derived),
    "This is the other cycle. It is Eq. (8) with the bits 0 and 1 exchanged.",
    "mganalytic attractors --m 2",
    uses=(6,),
    checked="exhaustive",
)
def _second_sequence_m2() -> Working:
    return _sequence(9, states=4, place=1)


def _spread() -> sp.Expr:
    historical = A(sp.Symbol(r"\mu^*"), t)
    return time_mean(square(historical - time_mean(historical)) ** 2)


define(
    10,
    lambda: sp.Eq(variance, _in_the_end(frac(N, 4) * _spread())),
    "This is the variance over time of the number of agents who choose 1, divided by $N$, once the "
    "game has settled. Random play gives 1/4.",
    "mganalytic variance --m 2 --N 1023 --rho 1",
)


def variance_of(values: list[Any]) -> sp.Expr:
    """Return Eq. (10) for a period in which the historical component takes these values."""
    at: Meanings = {period: len(values), A: lambda _, time: values[time]}
    return right(10, at)


define(
    11,
    lambda: _defined_as(Delta, N * step_length(), sp.sqrt(frac(2 * N, sp.pi * rho))),
    "This is the mean distance that $N·A$ moves in one step at large $R$, where $ρ = R/N$ is the "
    "diversity. It is twice the mean number of agents who switch strategy.",
    "lesson 3",
)
