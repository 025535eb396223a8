"""Eqs. (48) and (56) of Sec. V give the variance at m = 2, from the moments of the four gaps."""

from functools import cache
from typing import Any

import sympy as sp

from mganalytic.game.sequences import visits
from mganalytic.paper.notation.agents import merged
from mganalytic.paper.notation.formulas import Meanings, same
from mganalytic.paper.notation.signs import (
    attractor_mean,
    derived,
    frac,
    poisson_mean,
    square,
    step_at,
    variance,
)
from mganalytic.paper.sections.game import mean_type_size
from mganalytic.paper.sections.kinetic.poisson_sets import Counts
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    define,
    holds,
    line,
    result,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.render.formula import latex, math
from mganalytic.render.table import Table
from mganalytic.render.text import lowered
from mganalytic.symbolic.symbols import Delta, N

EXPLAIN_M2 = "mganalytic variance --m 2 --regime kinetic --explain"
GAPS = sp.symbols("G:4")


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


def weight_m2() -> sp.Expr:
    """Return the product of steps by which an attractor is weighted at m = 2."""
    first, second = square(step_at(1) + step_at(5)), square(step_at(4) + step_at(6))
    return step_at(0) * first * step_at(2) * second


define(
    48,
    lambda: sp.Eq(
        attractor_mean(step_at(0) ** 2),
        frac(poisson_mean(weight_m2() * step_at(0) ** 2), poisson_mean(weight_m2())),
    ),
    "This is the counterpart of Eq. (38). The weight is proportional to the number of positions "
    "along the four axes, if the two steps along an axis share a midpoint.",
    EXPLAIN_M2,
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


def over_integers(polynomial: Any) -> str:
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
    checked="symbolic",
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
    yield Verification(
        "SymPy evaluates Eq. (49) for these classes, and puts the averages of Eq. (48) into "
        "Eq. (47). The sequence of Eq. (9) is the mirror image of Eq. (8), and gives the same.",
        holds(56, {variance: right(47, roots)})
        and same(right(48, gap_meanings()), roots[GAPS[0]] ** 2)
        and squares == squares[::-1],
    )
