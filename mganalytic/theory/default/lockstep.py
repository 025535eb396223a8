"""Why the classic game fluctuates more than the mean field says.

With little diversity k_μ is ±1 after an odd number of visits to state μ, and 0 after an even one.
The mean field takes half of the states to be odd at all times. But with the endogenous history
each state passes half of its visits to each successor, so all the counts keep close to τ = t/D.
Near every even τ few states are odd, the preferences are narrow, and the steps are long.

A count is the sum of two independent halves, each 0 or ±1 once the whole laps are taken away.
If a half is odd with probability x/2, the count's mean (−1)^n is (1 − x)². Carrying the count's
variance from one state to the next then gives

    x² = τ² + 8/D + 4e (1 + (1 − x)²),

where 8/D comes from the two ends of the walk, and e is the chance that k_μ is ±2 and not 0.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import count
from typing import Any

from mganalytic.symbolic.arithmetic import Arithmetic, Real, arithmetic, exactly
from mganalytic.symbolic.solved import SPARE_BITS, Integrated


def slip(alpha: Real, rho: Real, numbers: Arithmetic) -> Real:
    """e: the chance that a state's bias, of variance π(α + ρ)/2 in steps, exceeds one step."""
    return numbers.of.erfc(1 / numbers.of.sqrt(numbers.of.pi * (alpha + rho)))


def _integral(integrand: Callable[[Real], Real], numbers: Arithmetic) -> Real:
    """Over 0 to 1, by the tanh-sinh rule, halving the spacing until the sum settles."""
    of, spacing = numbers.of, numbers.number(1) / 2

    def at(s: Real) -> Real:
        edge = 1 / (1 + of.exp(of.pi * of.sinh(s)))
        return of.pi * of.cosh(s) * edge * (1 - edge) * (integrand(edge) + integrand(1 - edge))

    reach = of.asinh(numbers.bits / 3)
    total = at(0 * spacing) / 2 + sum(at(n * spacing) for n in range(1, int(reach / spacing) + 1))
    for _ in count():
        before, spacing = total * spacing, spacing / 2
        total += sum(at(n * spacing) for n in range(1, int(reach / spacing) + 1, 2))
        if abs(total * spacing - before) <= 64 * numbers.noise * (1 + before):
            break
    return total * spacing


def factor(alpha: Real, rho: Real, D: Real, numbers: Arithmetic) -> Real:
    """The mean over τ of the squared step, relative to that when half of the states are odd."""
    of, e = numbers.of, slip(alpha, rho, numbers)
    if 8 / D + 4 * e >= 1:
        return numbers.number(1)
    floor, last = 8 / D + 8 * e, of.sqrt(1 - 8 / D - 4 * e)  # x reaches 1 at the last τ
    span = of.asinh(last / of.sqrt(floor))

    def excess(share: Real) -> Real:
        # With τ = √floor sinh θ, the peak at τ = 0 is as wide as the rest.
        radius = of.sqrt(floor) * of.cosh(share * span)
        x = radius**2 / (4 * e + of.sqrt(16 * e**2 + (1 - 4 * e) * radius**2))
        return radius * span * alpha * (1 - x) ** 2 / (rho + alpha * x * (2 - x))

    return 1 + _integral(excess, numbers)


class parity_factor(Integrated):
    """At α, ρ and D, the factor by which the lockstep of the visits raises the variance."""

    letter = "J"

    @classmethod
    def solve(cls, bits: int, *arguments: Any) -> Fraction:
        with arithmetic(bits + SPARE_BITS) as numbers:
            alpha, rho, D = map(numbers.number, arguments)
            return exactly(factor(alpha, rho, D, numbers))
