"""Below α_c, four mean-field equations fix β, θ, γ and v. The paper does not have them.

    α = βU            γ = β²(1 + Q)/α            ρ = v (θ² − γ)
    v = κβP for the step payoff, and v = N P² for the linear payoff

P, Q and U are the means that `one_agent` finds from β and θ. At a given θ the first equation fixes
β, and two more give γ and v. What is left of the third rises with θ, so it has one root.
"""

import math
from fractions import Fraction
from functools import lru_cache, partial
from itertools import count
from typing import NamedTuple

from mganalytic.errors import ConvergenceError
from mganalytic.symbolic.arithmetic import FLOATS, Context, Real, arithmetic, fraction, noise
from mganalytic.symbolic.gaussian_sums import add_up
from mganalytic.symbolic.roots import Root, find_root
from mganalytic.theory.mean_field import transition
from mganalytic.theory.mean_field.one_agent import Response, population

_ROUGH_BITS = 24  # a first pass on a coarse grid saves most of the work
_GUARD_BITS = 16
_MOST_BITS = 700  # the work grows as their cube


class Bath(NamedTuple):
    """A bath is a solution of the four equations. With the linear payoff, `v` is v/N and κ is 0."""

    beta: Real
    theta: Real
    gamma: Real
    v: Real
    P: Real
    switching: Real  # 1 − Q
    kappa: Real

    @property
    def variance(self) -> Real:
        """Return σ²/N = P/4β."""
        return self.P / (4 * self.beta)


def hop_square(w: Real, ctx: Context) -> Real:
    """Return the mean square of a hop from frac X to frac X − 1, for a Gaussian X of variance w.

    This is the f of Eq. (33) at large D, 1/3 + Σ exp(−2π²n²w)/(πn)², without SymPy's overhead. At
    small w a sum over the cells of X converges faster.
    """
    if w > 0.1:
        waves = (ctx.exp(-2 * w * (ctx.pi * n) ** 2) / (ctx.pi * n) ** 2 for n in count(1))
        return add_up(ctx, ctx.convert(1) / 3, waves)
    width, size = ctx.sqrt(2 * w), ctx.sqrt(2 * w / ctx.pi)
    cells = (2 * (n * ctx.erfc(n / width) - size * ctx.exp(-((n / width) ** 2))) for n in count(1))
    return add_up(ctx, w - size + 0.5, cells)


def shape(independent: Real, w_over_kappa: Real, ctx: Context) -> Real:
    """Return κ = ⟨A²⟩/⟨|A|⟩², if a share r of the variance is Gaussian and the rest is a hop.

    It solves κ = (π/2) r + 4 (1 − r) `hop_square`(w), where r is `independent`, and w = vγ/2α is
    itself proportional to κ.
    """

    def excess(kappa: Real) -> Real:
        hop = 4 * hop_square(kappa * w_over_kappa, ctx)
        return kappa - independent * ctx.pi / 2 - (1 - independent) * hop

    return find_root(excess, Root(ctx.convert(3) / 2, 1), noise(ctx) / 4).x


def _close(alpha: Real, beta: Real, theta: Real, mean: Response, ctx: Context, step: bool) -> Bath:
    """Return the bath at this β and θ, with γ and v from the second and fourth equations."""
    P, switching = mean.density, mean.switching
    gamma = beta**2 * (2 - switching) / alpha
    if not step:
        return Bath(beta, theta, gamma, P**2, P, switching, 0)
    kappa = shape(beta * switching / (2 * P), beta * P * gamma / (2 * alpha), ctx)
    return Bath(beta, theta, gamma, kappa * beta * P, P, switching, kappa)


class _Guess(NamedTuple):
    """A guess holds θ, the nearly constant z = β/√(1 + θ²), and their equations' slopes."""

    theta: Real
    z: Real
    theta_slope: Real = 2
    z_slope: Real = 1


def _first_guess(alpha: float, rho: float, step: bool, lost: int) -> _Guess:
    """Guess θ² as the sum of its limits for little diversity, for much, and next to α_c."""
    square = 2 * alpha + (rho / alpha if step else 6 * rho + max(rho - 0.16, 0) / alpha**2)
    square += 4 ** (lost / 3) if lost > 3 else 0
    return _Guess(math.sqrt(square), math.sqrt(math.pi / 2) * alpha)


def _refine(
    alpha: Real, rho: Real, step: bool, guess: _Guess, ctx: Context
) -> tuple[Bath, Real, _Guess]:
    """Return the solution, a bound on its relative error, and a better guess.

    The unknowns are the logarithms of θ and z relative to the guess. For each θ that is tried, z is
    found from the first equation.
    """
    zero = ctx.convert(0)
    # γ/θ² falls to this floor as θ → ∞. Measuring from it keeps the equation nearly linear in
    # log θ, even next to α_c, where the floor reaches 1.
    floor = transition.at_fickle(alpha, ctx).alpha / alpha if alpha > 0.1 else 0
    tolerance = noise(ctx) / (1 - floor)
    # Both searches end on the last point that they tried, so these keep what was found there.
    inner, tried = Root(zero, guess.z_slope), []

    def surplus(theta: Real, log_z: Real) -> Real:
        beta = guess.z * ctx.exp(log_z) * ctx.hypot(1, theta)
        tried.append((beta, theta, mean := population(beta, theta, ctx)))
        return ctx.log(beta * mean.slope / alpha)

    def imbalance(log_theta: Real) -> Real:
        nonlocal inner
        theta = guess.theta * ctx.exp(log_theta)
        inner = find_root(partial(surplus, theta), inner, noise(ctx) / 2)
        bath = _close(alpha, *tried[-1], ctx, step)
        wanted = (bath.gamma + rho / bath.v) / theta**2
        return -ctx.log(max((wanted - floor) / (1 - floor), tolerance))

    outer = find_root(imbalance, Root(zero, guess.theta_slope), tolerance)
    bath = _close(alpha, *tried[-1], ctx, step)
    error = 4 * (noise(ctx) + 2 * tolerance / abs(outer.slope))
    return bath, error, _Guess(bath.theta, guess.z * ctx.exp(inner.x), outer.slope, inner.slope)


@lru_cache(maxsize=64)
def solve(alpha: Fraction, rho: Fraction, step: bool, bits: int = 40) -> Bath:
    """Return the solution at α < α_c, as fractions that are right to so many `bits`.

    For the linear payoff, `rho` is ρ/N.

    >>> round(float(solve(Fraction(1, 16), Fraction(1), step=True).variance), 9)
    0.090930959
    """
    rho = min(rho, Fraction(4) ** (bits + 60))  # by then the solution is at its limit
    lost = transition.bits_shared_with_critical(alpha)
    guess = _first_guess(float(alpha), float(rho), step, lost)
    working = max(lost + _GUARD_BITS, _ROUGH_BITS)
    while max(working, bits) <= _MOST_BITS:
        with arithmetic(working) as ctx:
            given = ctx.convert(alpha), ctx.convert(rho)
            bath, error, guess = _refine(*given, step, guess, ctx)
            missing = bits + math.ceil(ctx.log(error, 2))
            if missing <= 0:
                return Bath(*map(fraction, bath))
        working = FLOATS.prec if working < FLOATS.prec else working + missing + 1
    raise ConvergenceError("the mean-field equations cannot be solved to so many digits here")
