"""One agent in the bath that the others make, and her averages over the population.

Her preference is a unit Gaussian about x, weighted by exp(−β|preference|). Writing
h± for the Gaussian hazard rate φ(y)/Ψ(−y) at y = β ∓ x, her two strategies have weights
Z± = φ(x)/h±, and no formula below overflows or subtracts nearly equal terms.
"""

import math
from itertools import count
from typing import NamedTuple

from mganalytic.symbolic.arithmetic import Arithmetic, Real

# The poles of an agent's response lie about this far from x = ±β.
_CORNER_WIDTH = 4
# The trapezoid rule gains this many bits, divided by its spacing.
_BITS_TIMES_SPACING = 6


class Averages(NamedTuple):
    """Over agents, with u the mean choice of strategy and p the density at the threshold."""

    density: Real  # P = E[p]
    switching: Real  # 1 − Q = E[1 − u²]
    response: Real  # E[du/dx]


def _hazard(y: Real, numbers: Arithmetic) -> tuple[Real, Real]:
    """h = φ(y)/Ψ(−y), and h − y, which Laplace's continued fraction gives at large y."""
    of, bits = numbers.of, numbers.bits
    if y < max(3, bits / 18):
        root = y / of.sqrt(2)
        rate = of.exp(-root * root) / (of.sqrt(of.pi / 2) * of.erfc(root))
        return rate, rate - y
    excess = 0
    for n in range(int((bits / (2.8 * y)) ** 2 + bits / math.log2(2 * y)) + 1, 0, -1):
        excess = n / (y + excess)
    return y + excess, excess


def agent(x: Real, beta: Real, numbers: Arithmetic) -> Averages:
    """p, 1 − u² and du/dx for the one agent whose preference centres on x."""
    plus, over_plus = _hazard(beta - x, numbers)
    minus, over_minus = _hazard(beta + x, numbers)
    density = plus * minus / (plus + minus)
    switching = 4 * density / (plus + minus)
    return Averages(density, switching, switching * (over_plus + over_minus) / 2)


def population(beta: Real, spread: Real, numbers: Arithmetic) -> Averages:
    """The averages over a Gaussian x whose standard deviation t is `spread`.

    The trapezoid rule converges geometrically in s = asinh((x + β)/c) + asinh((x − β)/c), which
    puts points where they matter, around x = ±β, whatever the sizes of β and t.
    """
    of, noise = numbers.of, numbers.noise / 64
    width = _CORNER_WIDTH * spread / of.sqrt(1 + spread**2)
    spacing = numbers.number(_BITS_TIMES_SPACING) / numbers.bits
    density = switching = response = 0
    for index in count():
        sinh, cosh = of.sinh(index * spacing / 2), of.cosh(index * spacing / 2)
        radius = of.hypot(width, beta / cosh)
        x, dx = sinh * radius, (width**2 * cosh + beta**2 / cosh**3) / radius
        weight = of.exp(-((x / spread) ** 2) / 2) * (dx if index else dx / 2)
        one = agent(x, beta, numbers)
        density += weight * one.density
        switching += weight * one.switching
        response += weight * one.response
        if weight * one.response < noise * response:
            break
    scale = spacing / (spread * of.sqrt(2 * of.pi))
    return Averages(scale * density, scale * switching, scale * response)
