"""Eqs. (44) to (47) of Sec. V give the variance, averaged over the positions of an attractor."""

from functools import cache
from typing import Any

import sympy as sp

from mganalytic.paper.notation.formulas import Meanings, notation
from mganalytic.paper.notation.signs import (
    D,
    curly,
    dA,
    derived,
    frac,
    itself,
    mean,
    mu,
    over_states,
    rounded,
    square,
    variance,
)
from mganalytic.paper.sections.game import variance_of
from mganalytic.paper.sections.kinetic.gaps import EXPLAIN_M2, shared_midpoint
from mganalytic.paper.sections.kinetic.sampling import EXPLAIN, flat_measure
from mganalytic.paper.sections.worked import Verification, Working, holds, line, right, work
from mganalytic.render.explanation import Step
from mganalytic.render.formula import math
from mganalytic.symbolic.symbols import N

_odd, _g = notation("m_{#0}"), sp.Symbol("g")


def _at_one_position() -> sp.Expr:
    above, step = frac(_odd(mu), N), dA(mu)
    squares = over_states(
        square(rounded(above) ** 2 - step * rounded(above) + frac(1, 2) * step**2)
    )
    middles = over_states(rounded(above - frac(1, 2) * step))
    return frac(N, 4) * mean(curly(frac(1, D) * squares - square(frac(1, D) * middles) ** 2))


def _hopping(states: int) -> Meanings:
    """Return meanings with a symbol for each state's position m_μ, and G_μ for its step."""
    places, gaps = sp.symbols(f"m:{states}"), sp.symbols(f"G:{states}")
    return {D: states, _odd: places.__getitem__, dA: gaps.__getitem__}


@work(
    44,
    lambda: sp.Eq(variance, _at_one_position()),
    "This is Eq. (10) for components that hop between $m_μ/N$ and one step below it. The average "
    "is over the steps, and over the odd numbers $m_μ$ from 1 to $N ΔA^μ − 1$.",
    EXPLAIN,
    uses=(10,),
    checked="symbolic",
)
def _variance_at_a_position() -> Working:
    yield Step(
        "One state",
        "State $μ$ is historical twice in a period. Its component is then $m_μ/N$ once, and "
        "$m_μ/N − ΔA^μ$ once. The first square bracket is the mean square of these two values, and "
        "the last round bracket is their mean.",
    )
    yield Step(
        "All the states",
        "Every state is historical equally often, so the time averages of Eq. (10) are averages "
        "over the $D$ states. The variance is the mean square less the square of the mean.",
    )

    def agrees(at: Meanings) -> bool:
        values = [at[_odd](x) / N - fall * at[dA](x) for x in range(at[D]) for fall in (0, 1)]
        return holds(44, at | {mean: itself, variance: variance_of(values)})

    yield Verification(
        "We put these values into Eq. (10), with symbols for the positions and the steps, at "
        "$m = 1$ and $m = 2$.",
        agrees(_hopping(2)) and agrees(_hopping(4)),
    )


@cache
def _mean_odd_power(power: int) -> sp.Expr:
    """Return the mean of a power of the odd numbers below the even number g."""
    i, count = sp.symbols("i count", integer=True)
    return sp.expand(sp.summation((2 * i - 1) ** power, (i, 1, count)) / count).subs(count, _g / 2)


def over_positions(states: int) -> sp.Expr:
    """Return Eq. (44) averaged over the positions, with a symbol G_μ for each step in A."""
    at = _hopping(states)
    places, gaps = ([at[x](where) for where in range(states)] for x in (_odd, dA))

    def moment(power: int, gap: sp.Symbol) -> sp.Expr:
        return _mean_odd_power(power).xreplace({_g: N * gap}) if power else sp.S.One

    def average(x: sp.Expr) -> Any:
        terms = sp.Poly(x, *places).terms()
        return sum(n * sp.prod(map(moment, powers, gaps)) for powers, n in terms)

    return sp.expand(right(44, at | {mean: average}))


def averaging_positions(states: int) -> Step:
    """Return the step that averages Eq. (44) over the positions, for a gap g along each axis."""
    first, second = _mean_odd_power(1), _mean_odd_power(2)
    squares, middles = (sp.expand(second - _g * first + _g**2 / n) for n in (2, 4))
    return Step(
        "Average over the positions",
        "Let $g$ be $N$ times the distance between the two values of a component. The odd numbers "
        "$m_μ$ from 1 to $g − 1$ are equally likely, so",
        line(r"\langle m_\mu\rangle", first),
        line(r"\langle m_\mu^2\rangle", second),
        "In units of $1/N²$, a state's first bracket in Eq. (44) then averages to "
        f"${math(squares)}$. Its last bracket has the mean 0 and the mean square "
        f"${math(middles)}$. The states are independent, so the first term of Eq. (44) is the sum "
        f"of those averages divided by $D = {states}$, and the second term is the sum of those "
        "mean squares divided by $D²$.",
    )


@work(
    45,
    lambda: sp.Eq(variance, derived),
    "This is Eq. (44) averaged over the positions, at $m = 1$.",
    EXPLAIN,
    uses=(44,),
    checked="symbolic",
)
def _variance_from_steps() -> Working:
    yield flat_measure()
    yield averaging_positions(2)
    yield Verification(
        "SymPy sums Eq. (44) over the positions, with a symbol for each step.",
        holds(45, {variance: over_positions(2)}),
    )


@work(
    46,
    lambda: sp.Eq(variance, derived),
    "This is Eq. (45) with Eq. (43) put in, for $ρ ~ N$. It takes the steps to be Poisson and all "
    "positions to be equally likely. It is too low at small $Δ$, where the game waits.",
    "mganalytic variance --m 1 --regime kinetic",
    uses=(43, 45),
    checked="symbolic",
)
def _variance() -> Working:
    yield flat_measure()
    steps = dict.fromkeys(sp.symbols("G:2"), sp.sqrt(right(43, {})))
    square = sp.Symbol(r"N^2 \langle(\Delta A^\pm)^2\rangle_{\mathrm{att}}")
    both_alike = right(45, dict.fromkeys(steps, sp.sqrt(square) / N))
    yield Step(
        "Substitute",
        "Both axes have the same mean square step, so Eq. (45) becomes",
        line(variance, sp.factor(both_alike)),
        "Put in Eq. (43), and bring the terms over one denominator.",
    )
    yield Verification(
        "SymPy puts Eq. (43) into Eq. (45), and finds this ratio.",
        holds(46, {variance: right(45, steps)}),
    )


@work(
    47,
    lambda: sp.Eq(variance, derived),
    "This is the counterpart of Eq. (45), with the steps numbered by their time in Eq. (8). Two "
    "different steps along one axis are assumed to share a midpoint.",
    EXPLAIN_M2,
    uses=(44,),
    checked="symbolic",
)
def _variance_from_gaps() -> Working:
    yield shared_midpoint()
    yield flat_measure()
    yield averaging_positions(4)
    yield Verification(
        "SymPy sums Eq. (44) over the positions, with a symbol for each of the four gaps.",
        holds(47, {variance: over_positions(4)}),
    )
