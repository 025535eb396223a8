"""The classic game fluctuates more than the mean field says, since its visits go in lockstep.

The paper does not have this correction. With little diversity k_μ is ±1 after an odd number of
visits to state μ, and 0 after an even number. The mean field takes half of the states to be odd at
all times. But with the endogenous history each state passes half of its visits to each successor,
so all the counts keep close to t/D. Let δ be the distance of t/D from the nearest even number. At
small δ few states are odd, the preferences are narrow, and the steps are long.

A count is the sum of two independent halves, each 0 or ±1 once the whole laps are taken away. Let a
half be odd with probability χ/2. Carrying a count's variance from one state to the next gives

    χ² = δ² + 8/D + 4ζ (1 + (1 − χ)²),

where 8/D comes from the two ends of the walk, and ζ is the chance that k_μ is ±2 in place of 0.
"""

from fractions import Fraction

from mganalytic.symbolic.arithmetic import Context, Real, arithmetic, fraction
from mganalytic.symbolic.solved import SPARE_BITS, Integrated


def factor(alpha: Real, rho: Real, D: Real, ctx: Context) -> Real:
    """Return J, the mean over δ of (ρ + α)/(ρ + 2αλ), where λ = χ − χ²/2 of the states are odd.

    J is the squared step, relative to its value when half of the states are odd.
    """
    # A state's bias has the variance π(α + ρ)/2 in steps, and exceeds one step with this chance.
    zeta = ctx.erfc(1 / ctx.sqrt(ctx.pi * (alpha + rho)))
    if 8 / D + 4 * zeta >= 1:
        return ctx.convert(1)
    floor, last = 8 / D + 8 * zeta, ctx.sqrt(1 - 8 / D - 4 * zeta)  # χ reaches 1 at the last δ
    span = ctx.asinh(last / ctx.sqrt(floor))

    def excess(share: Real) -> Real:
        # With δ = √floor sinh(share × span), the peak at δ = 0 is as wide as the rest.
        radius = ctx.sqrt(floor) * ctx.cosh(share * span)
        chi = radius**2 / (4 * zeta + ctx.sqrt(16 * zeta**2 + (1 - 4 * zeta) * radius**2))
        return radius * span * alpha * (1 - chi) ** 2 / (rho + alpha * chi * (2 - chi))

    return 1 + ctx.quad(excess, [0, 1])


class parity_factor(Integrated):
    """J(α, ρ, D) is the factor by which the lockstep of the visits raises the variance."""

    letter = "J"

    @classmethod
    def solve(cls, bits: int, *arguments: Fraction) -> Fraction:
        with arithmetic(bits + SPARE_BITS) as ctx:
            alpha, rho, D = map(ctx.convert, arguments)
            return fraction(factor(alpha, rho, D, ctx))
