"""Eqs. (12) to (16) of Sec. II give a step of the game, as a count of the agents who switch."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import sympy as sp

from mganalytic.paper.notation.formulas import Meanings, as_written, pm, value
from mganalytic.paper.notation.games import GAMES, moments
from mganalytic.paper.notation.signs import (
    A,
    Omega,
    S,
    Theta,
    a,
    b,
    both_signs,
    curly,
    dA,
    delta,
    difference,
    frac,
    k,
    mu,
    nu,
    omega,
    over_types,
    over_types_and_signs,
    pairs,
    preference,
    sgn,
    states_but,
    sum_over,
    t,
    xi,
)
from mganalytic.paper.sections.worked import Verification, Working, define, holds, line, right, work
from mganalytic.render.explanation import Step
from mganalytic.render.table import Table
from mganalytic.render.text import Math
from mganalytic.symbolic.symbols import N

_LESSON, _COMMAND = "lesson 3", "mganalytic steps --k=2,-1,0,3 --mu 0"
_over_pairs_and_signs = sum_over(r"_{a<b,\pm}", pairs, both_signs)
_over_all_states = sum_over(r"_\mu", states_but(index=mu))


def is_marginal() -> sp.Expr:
    """Return the factor that selects the agents whose preference is ∓1."""
    return delta(preference(t) + pm)


def is_losing() -> sp.Expr:
    """Return the factor that selects the agents whose preferred strategy is about to lose."""
    return delta(difference(mu) + pm * 2 * sgn(A(mu, t)))


def _marginal_agents() -> sp.Expr:
    return S(a, b, -pm - Omega(a, t) + Omega(b, t))


def _in_games(*numbers: int) -> bool:
    return all(holds(number, at) for at in moments() for number in numbers)


def _change_of_choice() -> sp.Expr:
    change = curly(Theta(preference(t + 1)) - Theta(preference(t)))
    return frac(1, N) * over_types(S(a, b, omega) * change * difference(mu))


@work(
    12,
    lambda: sp.Eq(dA(mu, t), _change_of_choice()),
    "This is Eq. (4) at time $t + 1$ less the same at time $t$. An agent contributes only if her "
    "preference $ω + Ω_a − Ω_b$ changes sign.",
    _LESSON,
    uses=(4,),
    checked="examples",
)
def _step_from_preferences() -> Working:
    x = sp.Symbol("x")
    decision = as_written(
        lambda: sp.Eq(
            Theta(x) * xi(a, mu) + Theta(-x) * xi(b, mu), xi(b, mu) + Theta(x) * difference(mu)
        )
    )
    yield Step(
        "One agent's decision",
        "Let $x$ be an agent's preference $ω + Ω_a − Ω_b$. It is odd, so it is never zero, and "
        "$Θ[−x] = 1 − Θ[x]$. The bracket in Eq. (4) becomes",
        line(decision),
    )
    yield Step(
        "Subtract",
        "Only $Θ[x]$ depends on the time. So when we subtract Eq. (4) at time $t$ from Eq. (4) at "
        "time $t + 1$, the term $ξ_b^μ$ cancels, and so do the agents with one strategy twice.",
    )
    others = [at | {mu: at[nu]} for at in moments()]
    yield Verification(
        f"{GAMES} At each step, Eq. (4) gives the game's position and Eq. (12) gives its change, "
        "along the historical state and along another.",
        _in_games(12, 4)
        and all(holds(12, at) for at in others)
        and all(value(decision, {x: sign, xi: sp.Function("xi")}) for sign in (1, -1)),
    )


@work(
    13,
    lambda: sp.Eq(
        dA(mu, t),
        frac(1, N)
        * over_types_and_signs(S(a, b, omega) * is_marginal() * is_losing() * pm * difference(mu)),
    ),
    "An agent switches if she prefers one strategy by a single point, and that strategy loses "
    "while her other one wins. Here $μ$ is the historical state.",
    _LESSON,
    uses=(5, 12),
    checked="examples",
)
def _step_from_switches() -> Working:
    shift = as_written(
        lambda: sp.Eq(preference(t + 1), preference(t) - difference(mu) * sgn(A(mu, t)))
    )
    yield Step(
        "How a preference moves",
        "Let $μ$ be the historical state. By Eq. (5), a preference changes by 0 or by $±2$:",
        line(shift),
    )
    yield Step(
        "Who changes sign",
        "A preference is odd, so it can change sign in only two ways. The last column is the "
        "value of the braces in Eq. (12).",
        Table(
            ["signs", "preference before", "after", Math("(ξ_a^μ − ξ_b^μ) sgn A^μ"), "braces"],
            [[name, -x, x, -2 * x, x] for name, x in (("upper", 1), ("lower", -1))],
        ),
        "The two factors $δ$ select these two rows, and the factor $±$ is the last column.",
    )
    yield Verification(
        f"{GAMES} At each step, Eqs. (12) and (13) both give the change of the game's position.",
        _in_games(13, 12)
        and all(value(shift, at | {a: 0, b: 3}) and holds(5, at | {a: 1}) for at in moments()),
    )


@work(
    14,
    lambda: sp.Eq(
        dA(mu, t),
        -sgn(A(mu, t)) * frac(2, N) * _over_pairs_and_signs(_marginal_agents() * is_losing()),
    ),
    "Each agent who switches moves the historical component by $2/N$, against its sign.",
    _COMMAND,
    uses=(13,),
    checked="examples",
)
def _historical_step() -> Working:
    yield Step(
        "Sum over the bias",
        "The first $δ$ in Eq. (13) leaves one bias for each pair, $ω = ∓1 − Ω_a + Ω_b$.",
    )
    yield Step(
        "Take out the common factor",
        "The second $δ$ requires $ξ_a^μ − ξ_b^μ = ∓2 sgn A^μ$. So the last two factors of Eq. (13) "
        "make $−2 sgn A^μ$ in every term, and that comes outside the sum.",
    )
    yield Verification(
        f"{GAMES} At each step, Eqs. (13) and (14) both give the change of the game's position.",
        _in_games(14, 13),
    )


@work(
    15,
    lambda: sp.Eq(
        dA(nu, t),
        frac(1, N) * _over_pairs_and_signs(_marginal_agents() * is_losing() * pm * difference(nu)),
    ),
    "The agents who switch also move the component of a state $ν$ that is not historical, if their "
    "strategies differ there too. They can move it either way.",
    _COMMAND,
    uses=(12, 13),
    checked="examples",
)
def _other_step() -> Working:
    yield Step(
        "The same agents switch",
        "Write Eq. (12) for the state $ν$. Its braces say who switches, and that is decided by the "
        "historical state $μ$ alone. So the braces again become the two factors $δ$ and the sign "
        "$±$ of Eq. (13), and only the last factor now refers to $ν$.",
    )
    yield Step(
        "Sum over the bias",
        "The first $δ$ leaves one bias for each pair, $ω = ∓1 − Ω_a + Ω_b$. The last factor is not "
        "fixed by the second $δ$, so it stays inside the sum.",
    )
    yield Verification(
        f"{GAMES} At each step, Eqs. (12) and (15) both give the change along a state that is not "
        "historical, and Eq. (15) gives Eq. (13) when $ν = μ$.",
        all(holds(15, at) and holds(12, at | {mu: at[nu]}) for at in moments())
        and all(right(15, at | {nu: at[mu]}) == right(13, at) for at in moments()),
    )


define(
    16,
    lambda: sp.Eq(Omega(a, t), _over_all_states(k(mu, t) * xi(a, mu))),
    "All $2^D$ payoffs follow from $D$ counts. The count $k_μ$ is the number of times that bit 1 "
    "has won in state $μ$, less the number of times that it has lost there.",
    _COMMAND,
)


def with_payoffs(payoffs: Sequence[Any], at: Meanings) -> Meanings:
    """Return these meanings with the payoff components k added, and Ω from Eq. (16)."""
    at = at | {k: lambda where, *_: payoffs[where]}
    return at | {Omega: cache(lambda label, *_: right(16, at | {a: label}))}
