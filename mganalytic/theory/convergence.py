"""The convergence time: the number of steps before the game is on its attractor (Sec. VII)."""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations, pairwise
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.game.parameters import Sampling
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Arrival, settle
from mganalytic.theory.derivation import Derivation, from_draws
from mganalytic.theory.functions import Unfolding
from mganalytic.theory.gaussian import gaussian_walks, spread
from mganalytic.theory.multinomial import Followed, follow
from mganalytic.theory.pieces import gaussian_average, piecewise_time
from mganalytic.theory.symbols import cell_symbols, rho

_SUMMED_UP_TO = 8  # the widest Gaussian, in cells, that is summed directly


@dataclass(frozen=True)
class Started:
    """Walks start from cells of standard deviation `walked`, or none is needed.

    If they are `carried`, the rest of the way in comes from flow balance.
    """

    m: int
    walked: float | None
    carried: bool


@cache
def multinomial(m: int) -> Derivation[Followed]:
    walks, followed = follow(m)
    counts = np.bincount(np.concatenate([batch.times for batch in walks])).tolist()
    chances = {time: sp.Rational(n, sum(counts)) for time, n in enumerate(counts) if n}
    expr = sp.Add(*(time * chance for time, chance in chances.items()))
    return Derivation(expr, followed, distribution=chances)


def sampled_multinomial(m: int, sampling: Sampling) -> Derivation[Followed]:
    walks, followed = follow(m, sampling)
    return from_draws((batch.times.astype(float) for batch in walks), followed)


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
        return f"tau({printer.doprint(self.args[0])})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return rf"\bar\tau\left({printer._print(self.args[0])}\right)" + (
            f"^{{{exp}}}" if exp else ""
        )


@cache
def scaling_on_plane() -> Derivation[tuple[sp.Expr, ...]]:
    """The working is the linear forms of the continuum."""
    limits = {"rho -> 0": multinomial(1).expr, "rho -> oo": large_rho_law()}
    return Derivation(tau(rho), continuum_forms(2), limits, by_cell=piecewise_time())


def from_cells(cells: Vector, state: int) -> Derivation[Arrival]:
    arrival = settle(cells, state)
    return Derivation(sp.Integer(arrival.time), arrival)


def sampled_scaling(m: int, diversity: float | None, sampling: Sampling) -> Derivation[Started]:
    """Walks from Gaussian cells; without a `diversity`, the coefficient of √ρ at large ρ."""
    if diversity is None:
        far = (spread(1) * continuum_time(points) for points, _ in gaussian_walks(m, 0, sampling))
        return from_draws(far, Started(m, None, carried=True), factor=sp.sqrt(rho))
    # Walking from beyond this width changes the mean by far less than its standard error.
    width = spread(diversity)
    walked = min(width, 2 ** (6 - m // 3))
    draws = (
        walks.times + (width - walked) * continuum_time(points)
        for points, walks in gaussian_walks(m, walked, sampling)
    )
    return from_draws(draws, Started(m, walked, carried=walked < width), sampled_at="rho")
