"""Eqs. (20) and (22) to (24) of Sec. II give the steps, averaged over the strategies and biases."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, product
from typing import Any

import sympy as sp

from mganalytic.paper.notation.formulas import Meanings, as_written, pm, same, value
from mganalytic.paper.notation.signs import (
    A,
    D,
    S,
    always,
    angular_mean,
    dA,
    difference,
    frac,
    held,
    itself,
    k,
    lam,
    mean,
    mu,
    nu,
    omega,
    over_types_and_signs,
    product_over,
    sgn,
    square,
    states_but,
    strategies,
    t,
    theta,
)
from mganalytic.paper.sections.game import bias_count
from mganalytic.paper.sections.identities import (
    COMMAND,
    LESSON,
    PAYOFFS,
    WAVES,
    losing_polynomial,
    phase,
    phase_polynomial,
)
from mganalytic.paper.sections.steps import with_payoffs
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    line,
    passes,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.symbolic.symbols import R
from mganalytic.theory.steps import in_biases, mean_step

_all_but_mu = product_over(r"_{\lambda\ne\mu}", states_but(mu, index=lam))
_others = product_over(r"_{\nu\ne\mu}", states_but(mu, index=nu))
_all_but_two = product_over(r"_{\lambda\ne\mu,\nu}", states_but(mu, nu, index=lam))


def _at(payoffs: Sequence[Any], points: int, sign: int) -> Meanings:
    """Return the meanings when state 0 is historical, and its component has this sign."""
    own = {R: points, mu: 0, nu: 1, A: always(sign)}
    return with_payoffs(payoffs, WAVES | strategies(len(payoffs)) | own)


def _bracket(where: sp.Symbol) -> sp.Expr:
    return square(phase_polynomial(k(where) * theta, where))


def _factorised() -> sp.Expr:
    historical = phase() * losing_polynomial() * pm * difference(mu) * _bracket(mu)
    integral = angular_mean(historical * _all_but_mu(_bracket(lam)))
    return frac(1, 2 ** (2 * D - 1)) * over_types_and_signs(bias_count() * frac(1, 2**R) * integral)


def _mean_count(at: Meanings) -> sp.Expr:
    """Return Eq. (13), with the mean of Eq. (3) in place of each number of agents."""
    population = cache(lambda bias: right(3, at | {omega: bias}))
    return right(13, at | {S: lambda _a, _b, bias: population(bias)})


@work(
    20,
    lambda: sp.Eq(mean(dA(mu, t)), _factorised()),
    "This is the mean of Eq. (13) over the ways to deal out strategies and biases, written with "
    "one factor for each state.",
    LESSON,
    uses=(3, 13, 17, 18, 19),
    checked="exhaustive",
)
def _factorised_mean_step() -> Working:
    yield assumption(
        "The average is taken at fixed payoffs $k$ and a fixed sign of $A^μ$, as though those did "
        "not depend on which strategies were dealt. Then Eq. (13) is linear in the numbers "
        "$S_ab(ω)$, and each can be replaced by its mean, Eq. (3). The factors of $N$ cancel."
    )
    yield Step(
        "Substitute",
        "Replace the first $δ$ of Eq. (13) by Eq. (17), and the second by Eq. (18). Then rewrite "
        "the factor of each state $λ$ by Eq. (19), with $φ = k_λ θ$, and set the factor of the "
        "historical state $μ$ apart.",
    )
    one_pair = [
        _at((2, -1), 3, sign) | {held: [pair]}
        for sign, pair in product((1, -1), combinations(range(4), 2))
    ]
    yield Verification(
        "For trial payoffs we do the sums and integrals exactly, for each pair of strategies at "
        "$m = 1$, and for all pairs together at $m = 2$. The result is Eq. (13) with Eq. (3) put "
        "in.",
        all(same(right(20, at), _mean_count(at)) for at in [*one_pair, _at((-1, 1, 0, 1), 1, -1)])
        and all(map(passes, (17, 18, 19))),
    )


def _is_our_step(number: int, along: int) -> bool:
    """Return whether an integral equals the mean step that our own theory counts, at R = 3."""
    payoffs = (-1, 2, 0, 1)
    counted = (mean_step(payoffs, 0, bit, along, None) for bit in (0, 1))
    ours = tuple(in_biases(step, len(payoffs), sp.Integer(3)) for step in counted)
    return same(ours, tuple(right(number, _at(payoffs, 3, sign)) for sign in (1, -1)))


def _squared_cosine(where: sp.Symbol) -> sp.Expr:
    return sp.cos(k(where) * theta) ** 2


def _historical_integral() -> sp.Expr:
    turn = sp.cos((2 * k(mu) - sgn(A(mu))) * theta)
    return -sgn(A(mu)) * angular_mean(sp.cos(theta) ** R * turn * _others(_squared_cosine(nu)))


@work(
    22,
    lambda: sp.Eq(mean(dA(mu, t)), _historical_integral()),
    "This is what is left of Eq. (20) after the sums have been done. It holds at any $R$.",
    COMMAND,
    uses=(20, 21),
    checked="symbolic",
)
def _mean_historical_step() -> Working:
    yield Step(
        "Sum over the bias",
        "By the binomial theorem, the sum over $ω$ of its chance times $e^(iθω)$ is $cos^R θ$.",
    )
    yield Step(
        "Sum over the other states",
        "Exchanging $a$ and $b$ does not change the integral, so the sum over $a < b$ is half of "
        "the sum over all $a$ and $b$. With the factor in front, that is a plain average over "
        "both strategies. By Eq. (21), a term with an unpaired decision averages to zero. So the "
        "bracket of each state $λ ≠ μ$ leaves only $cos² k_λ θ$.",
    )
    yield Step(
        "Sum over the historical state",
        "Let $s = sgn A^μ$. For each of the signs $±$, one of the four choices of $ξ_a^μ$ and "
        "$ξ_b^μ$ survives, and it gives $−2s e^(±iθ) e^(∓2i s k_μ θ)$. Adding the two and dividing "
        "by four gives $−s cos (2k_μ − s)θ$.",
    )

    def even_part(integrand: Any) -> sp.Expr:
        waves: Any = sp.S(integrand)
        return (waves + waves.xreplace({x: 1 / x for x in waves.free_symbols})) / 2

    general = [_at(sp.symbols("k:2"), 3, sign) | {angular_mean: even_part} for sign in (1, -1)]
    trial = _at((-1, 2, 0, 1), 3, 1)
    yield Verification(
        "With symbols for the payoffs, we do the sums of Eq. (20) at $m = 1$ and $R = 3$. The part "
        "of its integrand that is even in $θ$ is the integrand here, and the odd part integrates "
        "to zero. At $m = 2$ we also compare with a count of the agents, for trial payoffs, and "
        "with `mganalytic steps`.",
        all(same(right(22, at), right(20, at)) for at in general)
        and same(right(22, trial), _mean_count(trial))
        and _is_our_step(22, along=0)
        and passes(21),
    )


def _position_integral() -> sp.Expr:
    ratio = frac(sp.sin(k(mu) * theta) * sp.cos(k(mu) * theta), sp.sin(theta))
    return angular_mean(sp.cos(theta) ** R * ratio * _others(_squared_cosine(nu)))


def _is_change_of_position(number: int, along: int) -> bool:
    """Return whether an equation's integrand is the change of that of Eq. (23) in one step."""

    def agrees(payoffs: tuple[Any, ...], sign: int) -> bool:
        before, after = (
            _at(x, 1, sign) | {angular_mean: itself}
            for x in (payoffs, (payoffs[0] - sign, *payoffs[1:]))
        )
        change = right(23, after | {mu: along}) - right(23, before | {mu: along})
        return same(change, right(number, before))

    return all(agrees(sp.symbols("k:3"), sign) for sign in (1, -1))


@work(
    23,
    lambda: sp.Eq(mean(A(mu, t) - A(mu, 0)), _position_integral()),
    "The steps of Eq. (22), added up from $k_μ = 0$, give the mean position at any payoffs.",
    COMMAND,
    uses=(22,),
    checked="symbolic",
)
def _mean_position() -> Working:
    s = sp.Symbol("s")
    telescoping = as_written(
        lambda: sp.Eq(
            -s * sp.cos((2 * k(mu) - s) * theta),
            frac(sp.sin(2 * (k(mu) - s) * theta) - sp.sin(2 * k(mu) * theta), 2 * sp.sin(theta)),
        )
    )
    yield Step(
        "Write a step as a difference",
        "Let $s = sgn A^μ$. A step changes $k_μ$ to $k_μ − s$. By the formula for a difference of "
        "sines, the factor of Eq. (22) that depends on $k_μ$ is",
        line(telescoping),
    )
    yield Step(
        "Add up the steps",
        "Go from $k_μ = 0$ to the present $k_μ$, with the other payoffs held fixed. All terms of "
        "the sum cancel but the last, and $sin 2k_μ θ = 2 sin k_μ θ cos k_μ θ$. At $k_μ = 0$ the "
        "mean of $A^μ$ is zero whatever the other payoffs are, since no agent's choice of strategy "
        "then depends on the decisions in state $μ$.",
    )
    yield Verification(
        "With symbols for the payoffs, the integrand changes in one step by the integrand of "
        "Eq. (22), for either sign of $A^μ$, and it vanishes at $k_μ = 0$.",
        _is_change_of_position(22, along=0)
        and right(23, _at((0, 2), 3, 1)) == 0
        and all(value(telescoping, _at(PAYOFFS[0], 1, x) | {s: x}) for x in (1, -1)),
    )


def _other_integral() -> sp.Expr:
    own = sp.sin(k(nu) * theta) * sp.cos(k(nu) * theta)
    turn = sp.sin((2 * k(mu) * sgn(A(mu)) - 1) * theta)
    return angular_mean(sp.cos(theta) ** R * own * turn * _all_but_two(_squared_cosine(lam)))


@work(
    24,
    lambda: sp.Eq(mean(dA(nu, t)), _other_integral()),
    "This is the mean step along a state $ν$ while another state $μ$ is historical.",
    COMMAND,
    uses=(23,),
    checked="symbolic",
)
def _mean_other_step() -> Working:
    s = sp.Symbol("s")
    change = as_written(
        lambda: sp.Eq(
            sp.cos((k(mu) - s) * theta) ** 2 - _squared_cosine(mu),
            sp.sin(theta) * sp.sin((2 * k(mu) * s - 1) * theta),
        )
    )
    yield Step(
        "Take the change of the position",
        "Write Eq. (23) for the state $ν$, and let $s = sgn A^μ$. The step changes $k_μ$ to "
        "$k_μ − s$, so only the factor of state $μ$ changes. Its change is",
        line(change),
        "The factor $sin θ$ cancels the denominator of Eq. (23).",
    )
    yield Verification(
        "With symbols for the payoffs, the integrand is the change of the integrand of Eq. (23) in "
        "one step, for either sign of $A^μ$. For trial payoffs, the integral is what "
        "`mganalytic steps` gives.",
        _is_change_of_position(24, along=1)
        and _is_our_step(24, along=1)
        and all(value(change, _at(PAYOFFS[0], 1, x) | {s: x}) for x in (1, -1)),
    )
