"""One agent responds to the bath that the others make. The paper does not have this theory.

Her preference is a unit Gaussian about x, weighted by exp(−β|preference|). With φ and Ψ the normal
density and distribution function, her two strategies have the weights

    Z± = exp(β²/2 ∓ βx) Ψ(±x − β).

Her mean choice is u = (Z₊ − Z₋)/(Z₊ + Z₋), and her density at zero preference is ν = φ(x)/(Z₊ +
Z₋). The code writes Z± = φ(x)/h±, where h± is the hazard rate φ(y)/Ψ(−y) at y = β ∓ x. Then no
formula overflows, or subtracts nearly equal terms.
"""

import math
from itertools import count
from typing import NamedTuple

from mganalytic.symbolic.arithmetic import Context, Real, noise

# The poles of an agent's response lie about this far from x = ±β.
_CORNER_WIDTH = 4
# The trapezoid rule gains this many bits, divided by its spacing.
_BITS_TIMES_SPACING = 6


class Response(NamedTuple):
    """A response holds three properties of one agent, or their means over all agents."""

    density: Real  # ν, whose mean is P
    switching: Real  # 1 − u², whose mean is 1 − Q
    slope: Real  # du/dx, whose mean is U


def _hazard(y: Real, ctx: Context) -> tuple[Real, Real]:
    """Return h = φ(y)/Ψ(−y) and h − y, by Laplace's continued fraction at large y."""
    bits = ctx.prec
    if y < max(3, bits / 18):
        root = y / ctx.sqrt(2)
        rate = ctx.exp(-root * root) / (ctx.sqrt(ctx.pi / 2) * ctx.erfc(root))
        return rate, rate - y
    excess = 0
    for n in range(int((bits / (2.8 * y)) ** 2 + bits / math.log2(2 * y)) + 1, 0, -1):
        excess = n / (y + excess)
    return y + excess, excess


def agent(x: Real, beta: Real, ctx: Context) -> Response:
    """Return ν, 1 − u² and du/dx for the agent whose preference centres on x."""
    plus, over_plus = _hazard(beta - x, ctx)
    minus, over_minus = _hazard(beta + x, ctx)
    density = plus * minus / (plus + minus)
    switching = 4 * density / (plus + minus)
    return Response(density, switching, switching * (over_plus + over_minus) / 2)


def population(beta: Real, theta: Real, ctx: Context) -> Response:
    """Return P, 1 − Q and U: the means over a Gaussian x of standard deviation θ.

    The trapezoid rule converges geometrically in s = asinh((x + β)/c) + asinh((x − β)/c), where c
    is the width of the corners at x = ±β. That puts the points where they matter, whatever β and θ
    are. mpmath's `quad` is not used here, since it took twenty times as long, and one solution
    needs some thirty of these means.
    """
    negligible = noise(ctx) / 64
    width = _CORNER_WIDTH * theta / ctx.sqrt(1 + theta**2)
    spacing = ctx.convert(_BITS_TIMES_SPACING) / ctx.prec
    density = switching = slope = 0
    for index in count():
        sinh, cosh = ctx.sinh(index * spacing / 2), ctx.cosh(index * spacing / 2)
        radius = ctx.hypot(width, beta / cosh)
        x, dx = sinh * radius, (width**2 * cosh + beta**2 / cosh**3) / radius
        weight = ctx.exp(-((x / theta) ** 2) / 2) * (dx if index else dx / 2)
        one = agent(x, beta, ctx)
        density += weight * one.density
        switching += weight * one.switching
        slope += weight * one.slope
        if weight * one.slope < negligible * slope:
            break
    scale = spacing / (theta * ctx.sqrt(2 * ctx.pi))
    return Response(scale * density, scale * switching, scale * slope)
