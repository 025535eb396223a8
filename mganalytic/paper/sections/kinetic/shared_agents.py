"""Eqs. (52) to (55) of Sec. V give the agents who are common to several steps at m = 2."""

from functools import cache
from itertools import combinations, product

import sympy as sp

from mganalytic.paper.notation.agents import on_sequence, switches, switching_at
from mganalytic.paper.notation.formulas import as_written, same, value
from mganalytic.paper.notation.signs import (
    A,
    Omega,
    S,
    a,
    always,
    b,
    chain,
    curly,
    delta,
    derived,
    difference,
    each,
    frac,
    itself,
    mean,
    over_pairs,
    over_r,
    poisson_mean,
    r,
    step_at,
    sum_over,
    switching,
    xi,
)
from mganalytic.paper.sections.game import mean_type_size
from mganalytic.paper.sections.kinetic.gaps import EXPLAIN_M2, weight_m2
from mganalytic.paper.sections.kinetic.poisson_sets import b_of_two, mean_product_of_steps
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
from mganalytic.render.formula import math
from mganalytic.render.table import Table
from mganalytic.render.text import Math, lowered
from mganalytic.symbolic.symbols import Delta, N

_other_r = sp.Symbol("r'")
_over_other_r = sum_over(r"_{r'=\pm 1}", each(_other_r, always((1, -1))))


def _marginal_at_2(sign: sp.Symbol) -> sp.Expr:
    return -sign - Omega(a, 2) + Omega(b, 2)


def _is_step(number: int, time: int, lines_hold: bool = True) -> Verification:
    at = on_sequence(result(8), time)
    found = right(number, at)
    return Verification(
        "With a symbol for the number of agents of each type, this is the length of Eq. (14). It "
        f"counts just the types who switch at $t = {time}$ when we follow every pair of "
        "strategies.",
        same(found, -at[A](0, time) * right(14, at))
        and same(found, 2 * switching_at(result(8), time) / N)
        and lines_hold,
    )


@work(
    52,
    lambda: sp.Eq(
        step_at(2), switching(over_r(S(a, b, _marginal_at_2(r)) * delta(difference(3) - 2 * r)))
    ),
    "This is the length of the step in Eq. (14) on the sequence of Eq. (8), at the time when state "
    "3 is historical and bit 1 wins.",
    EXPLAIN_M2,
    uses=(8, 14),
    checked="exhaustive",
)
def _step_at_2() -> Working:
    yield Step(
        "Read the sequence",
        "In Eq. (8) the state at $t = 2$ is 3. The next state is odd, so bit 1 wins, and "
        "$sgn A³ = −1$. Put these into Eq. (14), and write $r$ for its sign $±$.",
    )
    yield _is_step(52, 2)


def _agents_at_6() -> sp.Expr:
    bias = _marginal_at_2(_other_r) + xi(a, 1) - xi(b, 1) - xi(a, 2) + xi(b, 2)
    return _over_other_r(S(a, b, bias) * delta(difference(2) + 2 * _other_r))


@work(
    53,
    lambda: sp.Eq(step_at(6), switching(_agents_at_6())),
    "This is the length of the step at the time when state 2 is historical and bit 0 wins. The "
    "payoffs are traced back to $t = 2$, so that the step can be compared with Eq. (52).",
    EXPLAIN_M2,
    uses=(8, 14),
    checked="exhaustive",
)
def _step_at_6() -> Working:
    yield Step(
        "Read the sequence",
        "In Eq. (8) the state at $t = 6$ is 2. The next state is even, so bit 0 wins, and "
        "$sgn A² = +1$. Put these into Eq. (14), and write $r′$ for its sign $±$.",
    )
    traced = as_written(lambda: sp.Eq(Omega(a, 6), Omega(a, 2) - xi(a, 1) + xi(a, 2)))
    yield Step(
        "Trace the payoffs back",
        "From $t = 2$ to $t = 6$, each bit wins once in state 3, bit 1 wins in state 2, and bit 0 "
        "wins in state 1. So every strategy has",
        line(traced),
    )
    at = on_sequence(result(8), 6)
    yield _is_step(53, 6, all(value(traced, at | {a: label}) for label in range(16)))


def _agents_at_2_and_6() -> sp.Expr:
    alike = delta(difference(1) + 2 * r) * delta(difference(2) + 2 * r)
    unlike = delta(difference(1)) * delta(difference(2) - 2 * r)
    marginal = mean(S(a, b, _marginal_at_2(r))) * delta(difference(3) - 2 * r)
    return over_pairs(over_r(marginal * curly(alike + unlike)))


@cache
def _common(*times: int) -> sp.Expr:
    """Return the mean number of agents who switch at all of these steps: an entry of Table IV."""
    return sum(x.issuperset(times) for x in switches(result(8)).values()) * mean_type_size(4)


@work(
    54,
    lambda: chain(b_of_two(2, 6), _agents_at_2_and_6(), frac(3 * Delta, 32)),
    "This is the mean number of agents whom both Eq. (52) and Eq. (53) select. It is one entry of "
    "Table IV.",
    "mganalytic table IV",
    uses=(3, 52, 53),
    checked="exhaustive",
)
def _common_to_2_and_6() -> Working:
    yield Step(
        "Match the two steps",
        "An agent is in both sums if their biases agree, that is, if $r′ − r$ equals "
        "$(ξ_a¹ − ξ_b¹) − (ξ_a² − ξ_b²)$. Eq. (53) also needs $ξ_a² − ξ_b² = −2r′$. Taking "
        "$r′ = r$ gives the first term in the braces, and taking $r′ = −r$ gives the second.",
    )
    yield assumption(
        "$R$ is so large that every small bias is equally likely. By Eq. (3) at $D = 4$, each type "
        "of agent then has the mean size",
        line(r"\langle S_{ab}(\omega)\rangle", mean_type_size(4)),
    )
    yield Step(
        "Count",
        f"Eq. (52) selects {_common(2) / mean_type_size(4)} types, whose sizes add up to $Δ/2$. In "
        "any other state, two decisions differ by $2r$ or by $−2r$ with the chance 1/4 each, and "
        "agree with the chance 1/2. So the braces keep the share $1/16 + 1/8$ of those agents.",
    )
    at = on_sequence(result(8), 2) | {mean: itself}
    in_both = right(52, at).free_symbols & right(53, at).free_symbols - {N}
    yield Verification(
        "With a symbol for the number of agents of each type, the sum counts just the types that "
        "are in both Eq. (52) and Eq. (53). With Eq. (3) put in, it has the value shown.",
        same(value(formula(54).args[2], at), sum(in_both))
        and holds(54, at | {S: always(mean_type_size(4)), b_of_two: _common}),
    )


@work(
    55,
    lambda: sp.Eq(poisson_mean(weight_m2()), derived),
    "This is the denominator of Eq. (48), from Eq. (51) and Table IV.",
    EXPLAIN_M2,
    uses=(51, 54),
    checked="symbolic",
)
def _mean_weight() -> Working:
    products = [(0, x, 2, y) for x, y in product((1, 5), (4, 6))]
    means = [sp.expand(mean_product_of_steps(times, _common)) for times in products]
    example = products[1]
    groups = [x for size in (2, 3, 4) for x in combinations(example, size)]
    entries = (f"$b{lowered(''.join(map(str, x)))} = {math(_common(*x))}$" for x in groups)
    yield Step(
        "Find the shared agents",
        "Multiplying out the brackets gives four products of four steps. Every single step has "
        "$b = Δ/2$. The other values are counted as in Eq. (54), and are in Table IV. For the "
        f"product of the steps 0, 1, 2 and 6 we need {', '.join(entries)}.",
    )
    yield Step(
        "Use Eq. (51) four times",
        "Each product has 15 terms, one for each way to divide its four steps into groups. The "
        "result is the sum of the four.",
        Table(
            ["steps", Math("N⁴ × mean product", r"N^4 \times \text{mean product}")],
            [
                [", ".join(map(str, times)), math(sp.expand(N**4 * x))]
                for times, x in zip(products, means, strict=True)
            ],
        ),
    )
    yield Verification(
        "We count the types of agent common to each set of steps, and SymPy adds up Eq. (51).",
        same(right(55, {}), sum(means)) and _common(2, 6) == right(54, {}),
    )
