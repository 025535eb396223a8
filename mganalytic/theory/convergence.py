"""The convergence time: the number of steps before the game is on its attractor (Sec. VII)."""

from dataclasses import replace
from functools import cache, lru_cache
from itertools import combinations, pairwise
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.game.strategies import Vector
from mganalytic.game.walk import settle
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, inline, math
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.render.text import Math
from mganalytic.theory.derivation import (
    LABELS,
    Derivation,
    Sampling,
    answer,
    cases_table,
    from_draws,
    listed,
)
from mganalytic.theory.functions import Unfolding
from mganalytic.theory.gaussian import LARGE_RHO_ONLY, cell_steps, gaussian_walks, spread
from mganalytic.theory.multinomial import follow
from mganalytic.theory.pieces import gaussian_average, piecewise_time
from mganalytic.theory.symbols import cell_symbols, rho

_SUMMED_UP_TO = 8  # the widest Gaussian, in cells, that is summed directly


@cache
def multinomial(m: int) -> Derivation:
    walks, _, steps = follow(m)
    counts = np.bincount(np.concatenate([batch.times for batch in walks])).tolist()
    chances = {time: sp.Rational(n, sum(counts)) for time, n in enumerate(counts) if n}
    expr = sp.Add(*(time * chance for time, chance in chances.items()))
    rows = [[time, fraction_cell(chance)] for time, chance in chances.items()]
    average = Step(
        "Average the times",
        "Every orthant and every initial state is equally likely.",
        summarised(Table(["time", "probability"], rows)),
        answer("convergence", expr),
    )
    return Derivation(expr, (*steps[:2], average), distribution=chances)


def sampled_multinomial(m: int, sampling: Sampling) -> Derivation:
    walks, _, steps = follow(m, sampling)
    return from_draws((batch.times.astype(float) for batch in walks), 1, steps[:2])


def balancing_visits(cells: NDArray[Any]) -> NDArray[Any]:
    """Visits to each state, summing to zero, that carry the cells (last axis) to the origin.

    Bit 0 must win x more times than bit 1 at each state, and each state is left as often as it
    is entered. The graph forgets everything in m steps, so m rounds solve these equations.
    """
    D = cells.shape[-1]
    sources, signs = np.arange(D) // 2, 1 - 2 * (np.arange(D) % 2)
    visits = 0 * cells
    for _ in range(D.bit_length() - 1):
        entering = (visits[..., at] + signs * cells[..., at] for at in (sources, sources + D // 2))
        visits = sum(entering) / 2
    return visits


def continuum_time(cells: NDArray[np.float64]) -> NDArray[np.float64]:
    """The time from far away: just enough whole periods that no edge count is negative."""
    return cells.shape[-1] * (np.abs(cells) - balancing_visits(cells)).max(axis=-1)


@cache
def continuum_forms(D: int) -> tuple[sp.Expr, ...]:
    """The linear forms whose maximum is `continuum_time`."""
    x = cell_symbols(D)
    visits = balancing_visits(np.array(x))
    forms = (sp.expand(D * (sign * x[i] - visits[i])) for i in range(D) for sign in (1, -1))
    return tuple(dict.fromkeys(forms))


@cache
def large_rho_law() -> sp.Expr:
    """The Gaussian average of the continuum time on the plane, in polar coordinates."""
    theta = sp.Symbol("theta", real=True)
    x0, x1 = cell_symbols(2)
    forms = continuum_forms(2)
    borders = {sp.S.Zero, 2 * sp.pi}
    for one, other in combinations(forms, 2):
        angle = sp.atan2((one - other).coeff(x0), (other - one).coeff(x1)) % sp.pi
        borders |= {angle, angle + sp.pi}
    on_circle = [form.xreplace({x0: sp.cos(theta), x1: sp.sin(theta)}) for form in forms]
    angular = sp.S.Zero
    for start, end in pairwise(sorted(borders)):
        midway = {form.subs(theta, (start + end) / 2): form for form in on_circle}
        largest = midway[max(midway)]
        primitive = sp.integrate(largest, theta)
        angular += primitive.subs(theta, end) - primitive.subs(theta, start)
    # The radial integral of r² exp(−r²/2) is a gamma function, by u = r²/2.
    radial = sp.sqrt(2) * sp.gamma(sp.Rational(3, 2))
    return sp.expand(sp.sqrt(sp.pi / 2) * radial * angular / (2 * sp.pi)) * sp.sqrt(rho)


@lru_cache(maxsize=8)
def _wide_nodes(bits: int) -> dict[Any, Any]:
    """τ/width against 1/width, at the limit and at widths small enough to sum."""
    limit = (large_rho_law() / sp.sqrt(sp.pi * rho / 2))._to_mpmath(bits)
    widths = map(mpmath.mpf, range(_SUMMED_UP_TO, _SUMMED_UP_TO + bits // 8))
    return {0: limit} | {1 / width: gaussian_average(width) / width for width in widths}


class tau(Unfolding):
    """The mean convergence time on the phase plane, at any finite ρ."""

    meaning = "tau(ρ) is the convergence time of the payoff walk, averaged over Gaussian cells."

    @staticmethod
    def _unfolded(diversity: sp.Expr) -> sp.Expr:
        width, term = sp.sqrt(sp.pi * diversity), piecewise_time()
        for x in cell_symbols(2):
            term *= (sp.erf((x + 1) / width) - sp.erf(x / width)) / 2
        return sp.Sum(term, *((x, -sp.oo, sp.oo) for x in cell_symbols(2)))

    @staticmethod
    def _value(diversity: Any) -> Any:
        width = mpmath.sqrt(mpmath.pi * diversity / 2)
        if width <= _SUMMED_UP_TO:
            return gaussian_average(width)
        # By Euler and Maclaurin τ/width is a power series in 1/width, so it interpolates well.
        bits = 32 * -(-mpmath.mp.prec // 32)
        with mpmath.workprec(bits):
            nodes = _wide_nodes(bits)
            return width * mpmath.fsum(
                value * mpmath.fprod((1 / width - x) / (node - x) for x in nodes if x != node)
                for node, value in nodes.items()
            )

    def _readable(self, printer: Any) -> str:
        return f"tau({inline(self.args[0])})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return rf"\bar\tau\left({printer._print(self.args[0])}\right)" + (
            f"^{{{exp}}}" if exp else ""
        )


@cache
def scaling_on_plane() -> Derivation:
    law = large_rho_law()
    steps = (
        *cell_steps(1),
        Step(
            "Count the steps from each cell, starting in state 0",
            "Walks that enter the attractor at the same step obey one affine formula; starting "
            "in state 1 is the mirror image.",
            cases_table(LABELS["convergence"], piecewise_time()),
        ),
        Step(
            "Average over the cells",
            "Each cell is weighted by its Gaussian probability.",
            answer("convergence", tau(rho)),
        ),
        Step(
            "Integrate in the continuum",
            "Far from the origin the time is the largest of a few linear forms, which "
            "integrates sector by sector.",
            Table(["linear form"], [[math(form)] for form in continuum_forms(2)]),
            Equation(Math("τ", r"\tau"), law, Math("→", r"\to")),
        ),
    )
    limits = {"rho -> 0": multinomial(1).expr, "rho -> oo": law}
    return Derivation(tau(rho), steps, limits, by_cell=piecewise_time())


def from_cells(cells: Vector, state: int) -> Derivation:
    arrival = settle(cells, state)
    time = sp.Integer(arrival.time)
    walk = Step(
        "Follow the payoff walk",
        "The time is the first step at which the cells and the state recur.",
        f"The walk joins the sequence {listed(arrival.attractor.sequence)} at t = {arrival.entry}.",
        answer("convergence", time),
    )
    return Derivation(time, (*cell_steps(len(cells).bit_length() - 1), walk))


def sampled_scaling(m: int, diversity: float | None, sampling: Sampling) -> Derivation:
    """Walks from Gaussian cells; without a `diversity`, the coefficient of √ρ at large ρ."""
    far = Step(
        "Carry distant starts inwards by flow balance",
        "Far out, the time is fixed by how often each edge must be used, and grows in "
        "proportion to the distance.",
        "The time is D·max(|x| − v), where v are the visits that balance the flow.",
    )
    if diversity is None:
        draws = (continuum_time(points) for points, _ in gaussian_walks(m, 0, sampling))
        law = from_draws((spread(1) * x for x in draws), sp.sqrt(rho), [*cell_steps(m), far])
        return replace(law, notes=(LARGE_RHO_ONLY,))
    # Walking from beyond this width changes the mean by far less than its standard error.
    width = spread(diversity)
    walked = min(width, 2 ** (6 - m // 3))
    draws = (
        walks.times + (width - walked) * continuum_time(points)
        for points, walks in gaussian_walks(m, walked, sampling)
    )
    walk = Step(
        "Follow the payoff walk from random cells",
        "The time is the first step at which the cells and the state recur.",
        f"The walks start from cells of standard deviation {walked:.3g}.",
    )
    return from_draws(draws, 1, [*cell_steps(m), walk, *[far] * (walked < width)])
