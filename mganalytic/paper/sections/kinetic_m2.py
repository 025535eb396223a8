"""Sec. V, Eqs. (47), (48) and (52) to (56): the variance with kinetic sampling, at m = 2."""

from functools import cache
from itertools import combinations, product

import sympy as sp

from mganalytic.game.sequences import visits
from mganalytic.paper.notation.agents import merged, on_sequence, switches, switching_at
from mganalytic.paper.notation.formulas import Meanings, as_written, same, value
from mganalytic.paper.notation.signs import (
    A,
    Omega,
    S,
    a,
    always,
    attractor_mean,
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
    square,
    step_at,
    sum_over,
    switching,
    variance,
    xi,
)
from mganalytic.paper.sections.game import mean_type_size
from mganalytic.paper.sections.poisson_sets import Counts, b_of_two, mean_product_of_steps
from mganalytic.paper.sections.sampling import flat_measure
from mganalytic.paper.sections.worked import (
    EXHAUSTIVE,
    SYMBOLIC,
    Check,
    Working,
    assumption,
    define,
    formula,
    holds,
    line,
    result,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.render.formula import latex, math
from mganalytic.render.table import Table
from mganalytic.render.text import Math, lowered, marked
from mganalytic.symbolic.symbols import Delta, N

_EXPLAIN = "mganalytic variance --m 2 --regime kinetic --explain"
GAPS = sp.symbols("G:4")
_other_r = sp.Symbol("r'")
_over_other_r = sum_over(r"_{r'=\pm 1}", each(_other_r, always((1, -1))))


def shared_midpoint() -> Step:
    """Return the statement of the paper's further assumption at m = 2, which defines the gaps."""
    return assumption(
        "Along $A¹$ the two steps, at $t = 1$ and 5, are made by partly different agents, and so "
        "are those along $A²$, at $t = 4$ and 6. The paper takes each such pair to share a "
        "midpoint. The two values that a state's component has when it is historical are then the "
        "mean of its two steps apart. Let the gap $G_μ$ be $N$ times that distance:",
        line("G_0", r"N \Delta A(0), \quad G_1", r"\frac{N}{2} [\Delta A(1)+\Delta A(5)]"),
        line("G_3", r"N \Delta A(2), \quad G_2", r"\frac{N}{2} [\Delta A(4)+\Delta A(6)]"),
    )


@work(
    47,
    lambda: sp.Eq(variance, derived),
    "This is the counterpart of Eq. (45), with the steps numbered by their time in Eq. (8). Two "
    "different steps along one axis are assumed to share a midpoint.",
    _EXPLAIN,
    uses=(44,),
    checked=SYMBOLIC,
)
def _variance_from_steps() -> Working:
    from mganalytic.paper.sections.kinetic_m1 import averaging_positions, over_positions

    yield shared_midpoint()
    yield flat_measure()
    yield averaging_positions(4)
    yield Check(
        "SymPy sums Eq. (44) over the positions, with a symbol for each of the four gaps.",
        holds(47, {variance: over_positions(4)}),
    )


def weight() -> sp.Expr:
    """Return the product of steps by which an attractor is weighted at m = 2."""
    first, second = square(step_at(1) + step_at(5)), square(step_at(4) + step_at(6))
    return step_at(0) * first * step_at(2) * second


define(
    48,
    lambda: sp.Eq(
        attractor_mean(step_at(0) ** 2),
        frac(poisson_mean(weight() * step_at(0) ** 2), poisson_mean(weight())),
    ),
    "This is the counterpart of Eq. (38). The weight is proportional to the number of positions "
    "along the four axes, if the two steps along an axis share a midpoint.",
    _EXPLAIN,
)


def _marginal_at_2(sign: sp.Symbol) -> sp.Expr:
    return -sign - Omega(a, 2) + Omega(b, 2)


def _is_step(number: int, time: int) -> Check:
    at = on_sequence(result(8), time)
    found = right(number, at)
    return Check(
        "With a symbol for the number of agents of each type, this is the length of Eq. (14). It "
        f"counts just the types who switch at $t = {time}$ when we follow every pair of "
        "strategies.",
        same(found, -at[A](0, time) * right(14, at))
        and same(found, 2 * switching_at(result(8), time) / N),
    )


@work(
    52,
    lambda: sp.Eq(
        step_at(2), switching(over_r(S(a, b, _marginal_at_2(r)) * delta(difference(3) - 2 * r)))
    ),
    "This is the length of the step in Eq. (14) on the sequence of Eq. (8), at the time when state "
    "3 is historical and bit 1 wins.",
    _EXPLAIN,
    uses=(8, 14),
    checked=EXHAUSTIVE,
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
    _EXPLAIN,
    uses=(8, 14),
    checked=EXHAUSTIVE,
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
    check, at = _is_step(53, 6), on_sequence(result(8), 6)
    yield Check(
        marked(check.why), check.passed and all(value(traced, at | {a: x}) for x in range(16))
    )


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
    checked=EXHAUSTIVE,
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
    yield Check(
        "With a symbol for the number of agents of each type, the sum counts just the types that "
        "are in both Eq. (52) and Eq. (53). With Eq. (3) put in, it has the value shown.",
        same(value(formula(54).args[2], at), sum(in_both))
        and holds(54, at | {S: always(mean_type_size(4)), b_of_two: _common}),
    )


@work(
    55,
    lambda: sp.Eq(poisson_mean(weight()), derived),
    "This is the denominator of Eq. (48), from Eq. (51) and Table IV.",
    _EXPLAIN,
    uses=(51, 54),
    checked=SYMBOLIC,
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
    yield Check(
        "We count the types of agent common to each set of steps, and SymPy adds up Eq. (51).",
        same(right(55, {}), sum(means)) and _common(2, 6) == right(54, {}),
    )


@cache
def gap_counts() -> Counts:
    """Return the four gaps as Poisson counts, with the number of fickle agents as a fifth."""
    steps = visits(result(8))
    types = merged(result(8), lambda own: (*(len(own & set(x)) for x in steps), 1))
    return Counts(types, mean_type_size(4))


def gap_meanings(*more: sp.Symbol) -> Meanings:
    """Return each step in terms of its state's gap, and the Poisson mean over the gaps."""
    averaging = gap_counts().averaging([*GAPS, *more])
    return {step_at: lambda time: GAPS[result(8)[time]] / N, poisson_mean: averaging}


def classes_of_agents() -> Step:
    """Return the step that sorts the fickle agents by what they add to the gaps."""
    counts, size = gap_counts(), mean_type_size(4)
    alike: dict[int, list[str]] = {}
    for adds, types in sorted(counts.types.items(), key=lambda x: (x[1], x[0]), reverse=True):
        alike.setdefault(types, []).append("".join(map(str, adds[:4])))
    rows = [[", ".join(x), types, int(256 * types * size / Delta)] for types, x in alike.items()]
    return Step(
        "Sort the agents",
        f"Following every pair of strategies round Eq. (8) finds {counts.types.total()} types who "
        "switch. We take their numbers to be independent Poisson counts, each with the mean "
        f"${math(size)}$ that Eq. (3) gives at large $R$. An agent adds 1 to $G_μ$ for each step "
        "along $μ$ at which she switches. Merging the types who add the same to $G₀$, $G₁$, $G₂$ "
        f"and $G₃$ leaves {len(counts.types)} classes.",
        Table(
            ["classes, by what an agent adds", "types in each", "mean, in units of $Δ/256$"], rows
        ),
    )


def over_integers(polynomial: sp.Expr) -> str:
    """Return a polynomial in LaTeX, with whole coefficients over one denominator."""
    top, bottom = sp.expand(polynomial).as_numer_denom()
    return rf"\frac{{{latex(top)}}}{{{bottom}}}"


def mean_of_weight() -> Step:
    """Return the step that reads cumulants from the classes, and finds the mean weight Z."""
    counts = gap_counts()
    examples = (
        f"$κ({', '.join(f'G{lowered(i)}' for i in gaps)}) = {math(counts.cumulant(*gaps))}$"
        for gaps in [(0,), (0, 1), (0, 3), (1, 2), (0, 1, 2, 3)]
    )
    return Step(
        "Find the mean weight",
        "Eq. (49) holds for the gaps, with a cumulant $κ$ in place of each mean intersection. To "
        "find the cumulant of some gaps, multiply each class's mean by what it adds to each of "
        f"them, and sum over the classes. For example, {', '.join(examples)}. The 15 ways to "
        "divide the four gaps into groups give",
        line(
            r"Z = \langle G_0 G_1 G_2 G_3\rangle_{\mathrm{Poi}}",
            over_integers(counts.moment(0, 1, 2, 3)),
        ),
    )


@work(
    56,
    lambda: sp.Eq(variance, derived),
    "This is Eq. (47) with its averages worked out, for $ρ ~ N$. It takes the steps to be Poisson, "
    "all positions to be equally likely, and two steps along one axis to share a midpoint. It is "
    "too low at small $Δ$, and its limit as $Δ → 0$ is invalid, as the paper says.",
    "mganalytic variance --m 2 --regime kinetic",
    uses=(3, 8, 47, 48, 49),
    checked=SYMBOLIC,
)
def _variance() -> Working:
    counts, (Z, Q) = gap_counts(), sp.symbols("Z Q")
    yield shared_midpoint()
    in_moments = sp.factor(N * right(47, dict.fromkeys(GAPS, sp.sqrt(Q / (4 * Z)) / N)))
    yield assumption(
        "Every position at which an attractor can lie is equally likely; we call this the flat "
        "measure. There are $G_μ/2$ positions along each axis, so Eq. (48) weights an attractor by "
        "the product of its gaps. Let $Z$ be the Poisson mean of that product, and let $Q$ be the "
        "mean of that product times $G₀² + G₁² + G₂² + G₃²$. Then Eq. (47) is",
        line(r"\sigma^2", in_moments),
    )
    yield classes_of_agents()
    yield mean_of_weight()
    weight = counts.moment(0, 1, 2, 3)
    squares = [counts.moment(*sorted((0, 1, 2, 3, i, i))) for i in range(4)]
    yield Step(
        "Find the weighted squares",
        "Each term of $Q$ has six factors, which can be divided into groups in 203 ways. States 0 "
        "and 3 give the same, and so do states 1 and 2, so $Q$ is twice the sum of two moments:",
        line(r"\langle G_0^3 G_1 G_2 G_3\rangle", over_integers(squares[0])),
        line(r"\langle G_0 G_1^3 G_2 G_3\rangle", over_integers(squares[1])),
        line("Q", over_integers(sum(squares))),
    )
    top, _ = in_moments.as_numer_denom()
    (q, scale), (z, own) = (sp.expand(x).as_numer_denom() for x in (sum(squares), weight))
    times_q, times_z = top.coeff(Q), -top.coeff(Z) * scale / own
    in_q, in_z = q.coeff(Delta, 3), z.coeff(Delta, 3)
    yield Step(
        "Combine",
        f"Over the common denominator {scale}, the coefficient of $Δ³$ in ${math(top)}$ is",
        line(
            rf"{times_q} \times {in_q} - {times_z} \times {in_z}", times_q * in_q - times_z * in_z
        ),
        "The other powers go the same way. Cancel one factor of $Δ$, and divide above and below by "
        "64 to reach the paper's form, where this number stands in front of $Δ²$.",
    )
    roots = {gap: sp.sqrt(x / weight) / N for gap, x in zip(GAPS, squares, strict=True)}
    yield Check(
        "SymPy evaluates Eq. (49) for these classes, and puts the averages of Eq. (48) into "
        "Eq. (47). The sequence of Eq. (9) is the mirror image of Eq. (8), and gives the same.",
        holds(56, {variance: right(47, roots)})
        and same(right(48, gap_meanings()), roots[GAPS[0]] ** 2)
        and squares == squares[::-1],
    )
