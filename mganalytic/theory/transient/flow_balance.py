"""From far away the cells are a continuum, which gives the times of Eqs. (68) and (69).

The paper reads the three integrands of Eq. (68) off a figure for m = 1. Here they follow, for any
m, from a balance of flows: the walk enters each state as often as it leaves it.
"""

from functools import cache
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.symbolic.symbols import cell_symbols, rho
from mganalytic.theory.starting_position import START_VARIANCE


def balancing_visits(cells: NDArray[Any]) -> NDArray[Any]:
    """Return the visits to each state that carry the cells (the last axis) to the origin.

    With v visits to a state in cell x, bit 0 must win there (v + x)/2 times and bit 1 (v − x)/2
    times. Each state is visited as often as the two edges into it are used. These equations fix v
    up to a constant, and the solution returned sums to zero. The graph forgets its state in m
    steps, so m rounds of substitution solve them.
    """
    D = cells.shape[-1]
    sources, signs = np.arange(D) // 2, 1 - 2 * (np.arange(D) % 2)
    visits = 0 * cells
    for _ in range(D.bit_length() - 1):
        entering = (visits[..., at] + signs * cells[..., at] for at in (sources, sources + D // 2))
        visits = sum(entering) / 2
    return visits


def continuum_time(cells: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the convergence time from distant cells x, which is D times the largest |x| − v.

    Here v are the `balancing_visits`. The constant added to them is the least for which no bit wins
    a negative number of times.
    """
    return cells.shape[-1] * (np.abs(cells) - balancing_visits(cells)).max(axis=-1)


@cache
def continuum_forms(D: int) -> tuple[sp.Expr, ...]:
    """Return the linear forms in the cells whose largest is the `continuum_time`.

    For D = 2 they are the integrands of Eq. (68), where the paper's x and y are x1 and x0.

    >>> sorted(continuum_forms(2), key=str)
    [-3*x0 - x1, x0 + 3*x1, x0 - x1]
    """
    x = cell_symbols(D)
    visits = balancing_visits(np.array(x))
    forms = (sp.expand(D * (sign * x[i] - visits[i])) for i in range(D) for sign in (1, -1))
    return tuple(dict.fromkeys(forms))


@cache
def large_rho_law() -> sp.Expr:
    """Return the mean convergence time at m = 1 and large ρ, which is Eq. (69).

    The Gaussian integral of Eq. (68) is done in polar coordinates, sector by sector.

    >>> sp.factor(large_rho_law())
    sqrt(rho)*(sqrt(2) + 2)
    """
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
