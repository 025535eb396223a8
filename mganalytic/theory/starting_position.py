"""This module averages over a Gaussian starting position X, measured in steps (Sec. IV).

A polynomial in X and its fractional part has two series for its mean: a sum over the cells, which
converges fast at small ρ, and a Fourier series, which does at large ρ.
"""

import sympy as sp

from mganalytic.symbolic.gaussian_sums import Series, n
from mganalytic.symbolic.symbols import STEP, N, in_terms_of, rho

X, FRACTION = sp.symbols("X u", real=True)
CELL = X - FRACTION


# A component of A starts as the mean of N independent signs.
START_VARIANCE = in_terms_of(1 / (N * STEP**2), rho)
WIDTH = sp.sqrt(2 * START_VARIANCE)  # |X| exceeds k with the chance erfc(k/WIDTH)


def over_waves(polynomial: sp.Expr) -> Series:
    """Return the mean of a polynomial in X and frac X as a Fourier series.

    The polynomial is expanded in waves exp(itX), with t = 2πn, and each wave is averaged.

    >>> over_waves(CELL)
    Series(head=-1/2, term=0, factor=1)
    """
    t = sp.Symbol("t", positive=True)
    damping = sp.exp(-START_VARIANCE * t**2 / 2)
    head = weight = sp.S.Zero
    for (power,), coefficient in sp.Poly(polynomial, X).terms():
        periodic = sp.Poly(coefficient, FRACTION)
        mean = sp.expand(damping.diff(t, power) / damping / sp.I**power)
        head += periodic.integrate().eval(1) * mean.subs(t, 0)
        # Integrating by parts leaves only the jump of each derivative at the edge of a cell.
        for order in range(1, periodic.degree() + 1):
            weight += (periodic.eval(0) - periodic.eval(1)) * mean / (sp.I * t) ** order
            periodic = periodic.diff()
    weight = sp.expand(weight + weight.subs(t, -t))
    return Series(head, (weight * damping).subs(t, 2 * sp.pi * n))


def _moment_beyond(power: int, edge: sp.Expr) -> sp.Expr:
    """Return the mean of |X|^power where |X| exceeds the `edge`, by integrating by parts."""
    if power == 0:
        return sp.erfc(edge / WIDTH)
    at_edge = edge ** (power - 1) * WIDTH / sp.sqrt(sp.pi) * sp.exp(-((edge / WIDTH) ** 2))
    if power == 1:
        return at_edge
    return at_edge + (power - 1) * START_VARIANCE * _moment_beyond(power - 2, edge)


def over_cells(polynomial: sp.Expr) -> Series:
    """Return the mean of a polynomial in X and frac X as a sum over the cells, as in Eq. (34).

    The first cell's polynomial is averaged everywhere, and term n adds its change at the edge n.
    """
    even = (polynomial + polynomial.xreplace({X: -X, FRACTION: 1 - FRACTION})) / 2

    def in_cell(cell: sp.Expr | int) -> sp.Expr:
        return even.xreplace({FRACTION: X - cell})

    def beyond(part: sp.Expr, edge: sp.Expr) -> sp.Expr:
        return sp.Add(
            *(a * _moment_beyond(power, edge) for (power,), a in sp.Poly(part, X).terms())
        )

    return Series(beyond(in_cell(0), sp.S.Zero), beyond(in_cell(n) - in_cell(n - 1), n))
