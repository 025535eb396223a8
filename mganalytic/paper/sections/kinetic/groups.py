"""Eqs. (39) to (43) of Sec. V give the moments of the three groups of agents at m = 1."""

import sympy as sp

from mganalytic.game.sequences import visits
from mganalytic.paper.notation.agents import on_sequence, switches, switching_at
from mganalytic.paper.notation.formulas import Meanings, notation, same, value
from mganalytic.paper.notation.signs import (
    SIGNED_STATES,
    Omega,
    S,
    a,
    always,
    attractor_mean,
    b,
    dA,
    delta,
    derived,
    difference,
    either,
    frac,
    minus,
    opposite,
    over_r,
    plus,
    poisson_mean,
    r,
    rounded,
    square,
    switching,
)
from mganalytic.paper.sections.game import mean_type_size
from mganalytic.paper.sections.kinetic.sampling import EXPLAIN, weight
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    formula,
    holds,
    line,
    result,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.render.statement import Statement
from mganalytic.render.table import Table
from mganalytic.render.text import Math
from mganalytic.symbolic.symbols import Delta, N

GROUPS = _shared, _only_plus, _only_minus = sp.symbols("a_0 a_+ a_-")
_over_groups = notation(r"\sum_{a_0,a_+,a_-} #0")


def _agents(condition: sp.Expr) -> sp.Expr:
    marginal = S(a, b, -r - Omega(a) + Omega(b)) * delta(difference(either) + 2 * r)
    return switching(over_r(marginal * condition))


def _downwards() -> list[Meanings]:
    """Return the meanings at the step that bit 0 wins, for each of the two states."""
    return [on_sequence(result(7), visits(result(7))[x[either]][0]) | x for x in SIGNED_STATES]


@work(
    39,
    lambda: sp.Eq(
        dA(either),
        _agents(delta(difference(opposite) - 2 * r))
        + _agents(square(delta(difference(opposite)) + delta(difference(opposite) + 2 * r))),
    ),
    "This is the length of the step in Eq. (14), in two parts: the agents who make the steps along "
    "both axes, and those who make only this one. The first part correlates the two steps.",
    EXPLAIN,
    uses=(7, 14),
    checked="exhaustive",
)
def _shared_and_unshared() -> Working:
    yield Step(
        "Split the sum",
        "Take Eq. (14) at the step that bit 0 wins, and write $r$ for its sign $±$. In the other "
        "state an agent's two decisions differ by $2r$, 0 or $−2r$, so the three factors $δ$ for "
        "those cases add up to 1. Insert them.",
    )
    rows = [[*kind, ", ".join(map(str, sorted(x)))] for kind, x in switches(result(7)).items()]
    yield Step(
        "See who is shared",
        "An agent who has just switched has the preference $r$. She switches along the other axis "
        "too only if her decisions there differ by $2r$, which is the first term. These are all "
        "the types who switch on the sequence of Eq. (7), with the payoffs zero at $t = 0$. The "
        "steps at $t = 0$ and 3 are along one axis, and those at $t = 1$ and 2 along the other.",
        Table([Math("a"), Math("b"), Math("ω"), "switches at steps"], rows),
    )
    first, common = formula(39).args[1].args[0], 2 * switching_at(result(7), 0, 1) / N
    yield Verification(
        "With a symbol for the number of agents of each type, the two parts add up to the length "
        "of Eq. (14), and the first part counts just those who switch at every step.",
        all(same(right(39, at), -right(14, at)) for at in _downwards())
        and all(same(value(first, at), common) for at in _downwards()),
    )


def _group_means() -> dict[sp.Symbol, sp.Expr]:
    """Return the mean size of each group of agents, from the two parts of Eq. (39)."""
    on_average = {S: always(mean_type_size(2))}
    (shared, only_plus), (_, only_minus) = (
        [value(part, at | on_average) * N / 2 for part in formula(39).args[1].args]
        for at in _downwards()
    )
    return dict(zip(GROUPS, (shared, only_plus, only_minus), strict=True))


def poisson_meanings() -> Meanings:
    """Return each step as a count of the groups of agents, and the Poisson mean over those."""
    means = _group_means()

    def average(x: sp.Expr) -> sp.Expr:
        # The nth moment of a Poisson count is the nth Bell polynomial of its mean.
        terms = sp.Poly(x, *GROUPS).terms()
        return sp.expand(sum(n * sp.prod(map(sp.bell, x, means.values())) for x, n in terms))

    steps = [2 * (_shared + own) / N for own in (_only_minus, _only_plus)]
    return SIGNED_STATES[0] | {dA: steps.__getitem__, poisson_mean: average}


def _chance(count: sp.Symbol, average: sp.Expr) -> sp.Expr:
    return frac(sp.exp(-average), sp.factorial(count)) * rounded(average) ** count


def _poisson_sum() -> sp.Expr:
    few, more = frac(Delta, 8), frac(3 * Delta, 8)
    chances = _chance(_shared, few) * _chance(_only_plus, more) * _chance(_only_minus, more)
    return frac(4, N**2) * _over_groups(chances * (_shared + _only_plus) * (_shared + _only_minus))


def without_chances() -> sp.Expr:
    """Return what Eq. (40) averages: its term, over the Poisson chances of the three groups."""
    chances = sp.prod(value(_chance(*group), {}) for group in _group_means().items())
    return right(40, {_over_groups: lambda term: term / chances})


@work(
    40,
    lambda: sp.Eq(poisson_mean(weight()), _poisson_sum()),
    "The agents of Eq. (39) fall into three groups with independent Poisson sizes: $a₀$ agents "
    "make both steps, and $a₊$ and $a₋$ agents make one step each.",
    EXPLAIN,
    uses=(3, 39),
    checked="exhaustive",
)
def _weight_as_sum() -> Working:
    size, means = mean_type_size(2), _group_means()
    yield assumption(
        "$R$ is so large that each small bias has the chance $√(2/(πR))$, which is $Δ/N$. Each "
        "type of agent is then rare, and the numbers of the types are independent Poisson counts. "
        "By Eq. (3) at $D = 2$, each has the mean",
        line(r"\langle S_{ab}(\omega)\rangle", size),
    )
    yield Step(
        "Count the types",
        f"The first part of Eq. (39) selects {means[_shared] / size} type, and the second selects "
        f"{means[_only_plus] / size} types for each step. Let $a₀$, $a₊$ and $a₋$ be the numbers "
        "of agents in these three groups. A sum of Poisson counts is Poisson, so the groups have "
        "the means",
        line(r"\langle a_0\rangle", means[_shared]),
        line(r"\langle a_+\rangle = \langle a_-\rangle", means[_only_plus]),
    )
    yield Step(
        "Average the product",
        "The steps are $2(a₀ + a₊)/N$ and $2(a₀ + a₋)/N$. Multiply their product by the three "
        "Poisson chances, and sum over the sizes of the groups.",
    )
    yield Verification(
        "We put Eq. (3) into each part of Eq. (39) and sum over all pairs of strategies. Each term "
        "here is the product of the steps, times the Poisson chances for those means.",
        same(without_chances(), value(weight(), poisson_meanings())),
    )


def _moments_of_a_count(highest: int) -> list[Statement]:
    x = sp.Symbol("x")
    return [line(rf"\langle n^{i}\rangle", sp.bell(i, x)) for i in range(2, highest + 1)]


@work(
    41,
    lambda: sp.Eq(poisson_mean(weight()), derived),
    "This is the sum in Eq. (40), which is the denominator of Eq. (38).",
    EXPLAIN,
    uses=(40,),
    checked="symbolic",
)
def _mean_weight() -> Working:
    at = poisson_meanings()
    yield Step(
        "Multiply out",
        "The three groups are independent, so the mean of a product of different groups is the "
        "product of their means. Only the shared group appears squared. A Poisson count $n$ with "
        "the mean $x$ has",
        *_moments_of_a_count(2),
    )
    yield Step(
        "Collect",
        "The products of means add up to the product of the mean counts of the two steps, and each "
        "of those is $4(Δ/8)$. The square of $a₀$ adds its own mean, $Δ/8$.",
    )
    yield Verification(
        "We expand the sum in Eq. (40), and replace each power of a group by its Poisson moment.",
        holds(41, at) and same(at[poisson_mean](without_chances()), right(41, at)),
    )


@work(
    42,
    lambda: sp.Eq(poisson_mean(dA(either) ** 2 * dA(plus) * dA(minus)), derived),
    "This is the numerator of Eq. (38), from the same three groups of agents.",
    EXPLAIN,
    uses=(40,),
    checked="symbolic",
)
def _weighted_square() -> Working:
    at = poisson_meanings()
    yield Step(
        "Write it in the groups",
        "Put two more factors of a step into the sum of Eq. (40). We then need $16/N⁴$ times the "
        "mean of $(a₀ + a₊)³ (a₀ + a₋)$. A Poisson count $n$ with the mean $x$ has",
        *_moments_of_a_count(4),
    )
    cube = (_shared + _only_plus) ** 3
    yield Step(
        "Average the two halves",
        "Multiply out, and use those moments for each of the three independent groups. The two "
        "lines below add up to the square bracket.",
        line(r"\langle (a_0+a_+)^3 a_0\rangle", at[poisson_mean](cube * _shared)),
        line(r"\langle (a_0+a_+)^3 a_-\rangle", at[poisson_mean](cube * _only_minus)),
    )
    yield Verification(
        "We replace each power of a group by its Poisson moment, for the step along either axis.",
        all(holds(42, at | names) for names in SIGNED_STATES)
        and same(at[poisson_mean](at[dA](0) ** 2 * without_chances()), right(42, at)),
    )


@work(
    43,
    lambda: sp.Eq(attractor_mean(dA(either) ** 2), derived),
    "This is the mean square of a step on an attractor: Eq. (42) divided by Eq. (41).",
    EXPLAIN,
    uses=(38, 41, 42),
    checked="symbolic",
)
def _mean_square_step() -> Working:
    top, bottom = right(42, {}), right(41, {})
    yield Step(
        "Divide",
        "By Eq. (38), we divide Eq. (42) by Eq. (41). A factor $Δ/(2N²)$ cancels:",
        line(r"\text{Eq. (42)}", sp.factor(top)),
        line(r"\text{Eq. (41)}", sp.factor(bottom)),
    )
    yield Verification(
        "SymPy finds that the ratio of Eq. (42) to Eq. (41), and Eq. (38), both equal this.",
        same(right(43, {}), top / bottom) and same(right(43, {}), right(38, poisson_meanings())),
    )
