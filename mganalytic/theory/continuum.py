"""The convergence time from far away, where the cells can be taken as a continuum (Sec. VII)."""

from functools import cache
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.theory.cells import START_VARIANCE
from mganalytic.theory.symbols import cell_symbols, rho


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
    return sp.expand(sp.sqrt(START_VARIANCE / rho) * radial * angular / (2 * sp.pi)) * sp.sqrt(rho)
