"""Eqs. (25) to (27) of Sec. III give the multinomial regime."""

from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from itertools import combinations_with_replacement, product

import sympy as sp

from mganalytic.game.walk import Attractor, settle
from mganalytic.paper.notation.formulas import notation, same
from mganalytic.paper.notation.signs import (
    A,
    D,
    always,
    angular_mean,
    chain,
    derived,
    frac,
    k,
    mean_of,
    mu,
    nu,
    rounded,
    states_but,
    sum_over,
    t,
    theta,
    variance,
)
from mganalytic.paper.sections.game import variance_of
from mganalytic.paper.sections.identities import WAVES
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    holds,
    line,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.render.formula import math
from mganalytic.render.table import Table
from mganalytic.render.text import Math
from mganalytic.symbolic.binomials import c
from mganalytic.symbolic.symbols import N, R

_central = notation("c_{#0}", c)
_over_others = sum_over(r"_{\nu\ne\mu}", states_but(mu, index=nu))


def _power() -> sp.Expr:
    return R + 1 + 2 * _over_others(sp.Abs(k(nu)))


@work(
    25,
    lambda: chain(
        A(mu, t),
        k(mu) * angular_mean(rounded(sp.cos(theta)) ** _power()),
        k(mu) * _central(_power()),
    ),
    "This is Eq. (23) for the payoffs of an attractor at small $R$, which are all 0 or $±1$. Here "
    "$c(n) = 2^(−n) C(n, n/2)$.",
    "mganalytic variance --m 1 --regime multinomial --explain",
    uses=(23,),
    checked="exhaustive",
)
def _unit_position() -> Working:
    yield assumption(
        "There are many agents and few biases, so a step is of order 1. The start $A^μ(0)$, and "
        "the scatter of a step about its mean, are of order $1/√N$, and we drop them. The "
        "position is then the mean of Eq. (23)."
    )
    yield Step(
        "Simplify the factors",
        "If $k_μ$ is 0 or $±1$, the fraction in Eq. (23) is $k_μ cos θ$. Each other state gives 1 "
        "if its payoff is 0, and $cos² θ$ if its payoff is $±1$.",
    )
    yield Step(
        "Integrate",
        "Let $n$ be the total power of $cos θ$, which is even. Expand $cos^n θ$ in powers of "
        "$e^(iθ)$. Only the middle term survives the integral, and it is $c(n)$.",
    )
    cancelled = WAVES | {R: 3, mu: 0, frac: cache(lambda top, bottom: sp.cancel(top / bottom))}

    def agrees(*payoffs: int) -> bool:
        at = cancelled | {D: len(payoffs), k: payoffs.__getitem__}
        return holds(25, at | {A: always(right(23, at))})

    units = (-1, 0, 1)
    others = [x for size in (1, 3) for x in combinations_with_replacement(units, size)]
    yield Verification(
        "We do both integrals exactly at $R = 3$, for every choice of such payoffs at $m = 1$ and "
        "$m = 2$, up to the order of the other states.",
        all(agrees(own, *rest) for own in units for rest in others),
    )


def reached(states: int) -> Counter[Attractor]:
    """Return the number of starts, by orthant and first state, that reach each attractor."""
    starts = product(product((0, -1), repeat=states), range(states))
    return Counter(settle(*start).attractor for start in starts)


def _historical(attractor: Attractor) -> list[sp.Expr]:
    steps = zip(attractor.payoffs(), attractor.sequence, strict=True)
    return [right(25, {D: len(x), mu: where, k: x.__getitem__}) for x, where in steps]


def _variance(number: int, states: int) -> Working:
    basins = reached(states)
    yield assumption(
        "The start is near the origin, and each of its orthants and each first state is equally "
        "likely. A component whose payoff is 0 keeps the sign with which it started."
    )
    values = {attractor: _historical(attractor) for attractor in basins}
    first = next(iter(basins))
    path = [", ".join(map(str, x)) for x in first.payoffs()]
    rows = list(zip(range(2 * states), first.sequence, path, map(math, values[first]), strict=True))
    yield Step(
        "Find the attractors",
        "The minority wins, so each step moves the historical payoff $k_μ$ by 1 against the sign "
        f"of $A^μ$. Following all {basins.total()} starts gives {len(basins)} attractors, which "
        "are equally likely. Eq. (25) gives the historical component at each step. "
        "For the start with every component positive:",
        Table([Math("t"), Math("μ"), Math("k"), Math("A^μ")], rows),
    )
    alike = Counter(tuple(sp.ordered(values[x])) for x in basins.elements())

    def averaged(of: Callable[[list[sp.Expr]], sp.Expr]) -> sp.Expr:
        return sp.expand(sum(n * of(list(x)) for x, n in alike.items()) / alike.total(), func=False)

    squares = averaged(lambda own: mean_of([x**2 for x in own]))
    squared_mean = averaged(lambda own: mean_of(own) ** 2)
    yield Step(
        "Average",
        "On each attractor, Eq. (10) is $N/4$ times the mean square of these values less the "
        "square of their mean. Averaged over the attractors, those two terms are",
        line(r"\langle A^2\rangle_t", sp.factor_terms(squares)),
        line(r"\langle A\rangle_t^2", sp.factor_terms(squared_mean)),
    )
    found = averaged(variance_of)
    yield Verification(
        "We put Eq. (25) into Eq. (10) for every start, with a symbolic $R$, and average.",
        holds(number, {variance: found})
        and same(found, N * (squares - squared_mean) / 4)
        and len(set(basins.values())) == 1,
    )


for _number, _m, _table in [(26, 1, "Table I"), (27, 2, "Table III")]:
    work(
        _number,
        lambda: sp.Eq(variance, derived),
        f"This is Eq. (10) averaged over the attractors of {_table}, for $R ≪ N$. Here "
        "$c(n) = 2^(−n) C(n, n/2)$.",
        f"mganalytic variance --m {_m} --regime multinomial",
        uses=(10, 25),
        checked="exhaustive",
    )(partial(_variance, _number, 2**_m))
