"""Eqs. (64) to (67) of Sec. VI give the fickle agents in the kinetic sampling regime."""

from itertools import combinations

import sympy as sp

from mganalytic.paper.notation.agents import switches
from mganalytic.paper.notation.formulas import notation
from mganalytic.paper.notation.signs import (
    attractor_mean,
    derived,
    dots,
    frac,
    itself,
    poisson_mean,
    r,
    sum_over,
)
from mganalytic.paper.sections.fickle import fickle_fraction
from mganalytic.paper.sections.kinetic.gaps import (
    classes_of_agents,
    gap_counts,
    gap_meanings,
    mean_of_weight,
    over_integers,
    shared_midpoint,
    weight_m2,
)
from mganalytic.paper.sections.kinetic.groups import GROUPS, poisson_meanings, without_chances
from mganalytic.paper.sections.kinetic.poisson_sets import (
    b_of_one,
    b_of_two,
    choices,
    labels,
    over_two,
    s,
    u,
)
from mganalytic.paper.sections.kinetic.sampling import flat_measure
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    define,
    holds,
    line,
    passes,
    result,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.render.formula import math
from mganalytic.symbolic.symbols import N

_KINETIC = "mganalytic fickle --m 2 --regime kinetic --explain"
_b_of_any = sp.Symbol(r"b_{r_1\cdots r_i}")
_b_of_three = notation("b_{#0#1#2}")
_over_one, _over_three = sum_over("_r", choices(r)), sum_over("_{r<s<u}", choices(r, s, u))


@work(
    64,
    lambda: sp.Eq(fickle_fraction, derived),
    "This is the attractor average of the three groups of Eq. (40) together, divided by $N$, for "
    "$ρ ~ N$. It takes the steps to be Poisson and all positions to be equally likely. It is too "
    "low at small $Δ$, where the game waits.",
    "mganalytic fickle --m 1 --regime kinetic",
    uses=(40, 41),
    checked="symbolic",
)
def _kinetic_m1() -> Working:
    at = poisson_meanings()
    yield flat_measure()
    top = at[poisson_mean](without_chances() * sum(GROUPS))
    yield Step(
        "Weight the number of fickle agents",
        "The fickle agents are the three groups of Eq. (40) together. Put their number into that "
        "sum. A Poisson count $n$ with the mean $x$ has $⟨n²⟩ = x² + x$ and "
        "$⟨n³⟩ = x³ + 3x² + x$, so",
        line(poisson_mean(sp.Symbol(r"(a_0+a_++a_-) \Delta A^+ \Delta A^-")), sp.factor(top)),
        "Divide by the mean weight, Eq. (41), and by the $N$ agents.",
    )
    yield Verification(
        "SymPy replaces each power of a group by its Poisson moment, and takes the ratio.",
        holds(64, {fickle_fraction: top / right(41, {}) / N}),
    )


@work(
    65,
    lambda: sp.Eq(
        fickle_fraction,
        frac(1, N)
        * attractor_mean(
            _over_one(b_of_one(r))
            - over_two(b_of_two(r, s))
            + _over_three(_b_of_three(r, s, u))
            - dots
        ),
    ),
    "Inclusion and exclusion count each agent once, however many steps she switches at. Here each "
    "$b$ is the actual number of agents common to its steps, and not their mean.",
    _KINETIC,
    uses=(),
    checked="exhaustive",
)
def _fickle_as_union() -> Working:
    yield Step(
        "Count one agent",
        "Suppose that she switches at $n$ of the steps. The first sum counts her $n$ times, the "
        "second $C(n, 2)$ times, the third $C(n, 3)$ times, and so on. By the binomial theorem the "
        "alternating sum is $1 − (1 − 1)^n$. That is 1 if she is fickle, and 0 if she is not.",
    )

    def counts_once(own: frozenset[int]) -> bool:
        def common(*times: int) -> int:
            return int(own.issuperset(times))

        rest = sum((-1) ** n * common(*x) for n in range(4, 9) for x in combinations(range(8), n))
        at = dict.fromkeys((b_of_one, b_of_two, _b_of_three), common) | {labels: range(8)}
        return holds(
            65, at | {dots: rest, attractor_mean: itself, fickle_fraction: int(bool(own)) / N}
        )

    yield Verification(
        "We evaluate the sums for one agent of every fickle type at $m = 2$, and for an agent who "
        "never switches.",
        all(map(counts_once, {frozenset[int](), *switches(result(8)).values()})),
    )


define(
    66,
    lambda: sp.Eq(
        attractor_mean(_b_of_any),
        frac(poisson_mean(weight_m2() * _b_of_any), poisson_mean(weight_m2())),
    ),
    "Each term of Eq. (65) is averaged with the weight of Eq. (48).",
    _KINETIC,
)


@work(
    67,
    lambda: sp.Eq(fickle_fraction, derived),
    "This is Eq. (65) worked out, for $ρ ~ N$. It takes the steps to be Poisson, all positions to "
    "be equally likely, and two steps along one axis to share a midpoint. It is too low at small "
    "$Δ$, and its limit as $Δ → 0$ is invalid, as the paper says.",
    "mganalytic fickle --m 2 --regime kinetic",
    uses=(3, 8, 49, 65, 66),
    checked="symbolic",
)
def _kinetic_m2() -> Working:
    counts, F = gap_counts(), sp.Symbol("F")
    yield shared_midpoint()
    yield assumption(
        "Every position at which an attractor can lie is equally likely; we call this the flat "
        "measure. Eq. (66) then weights an attractor by the product of its gaps. That equation is "
        "linear, so we may apply it to the whole sum in Eq. (65) at once. Let $F$ be that sum, the "
        "number of fickle agents."
    )
    yield classes_of_agents()
    yield mean_of_weight()
    yield Step(
        "Put in the fickle agents",
        "An agent of any class adds 1 to $F$. So $F$ leaves the cumulant of any group of gaps "
        f"unchanged, and alone it has $κ(F) = {math(counts.cumulant(4))}$. The 52 ways to divide "
        "five factors into groups give",
        line(
            r"\langle F G_0 G_1 G_2 G_3\rangle_{\mathrm{Poi}}",
            over_integers(counts.moment(0, 1, 2, 3, 4)),
        ),
        "Divide by $Z$, and by the $N$ agents.",
    )
    average = right(66, gap_meanings(F) | {_b_of_any: F})
    yield Verification(
        "SymPy evaluates Eq. (49) for these classes, and takes the ratio in Eq. (66).",
        holds(67, {fickle_fraction: average / N}) and passes(65),
    )
