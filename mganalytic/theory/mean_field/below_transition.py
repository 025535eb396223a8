"""The four mean-field equations below α_c, for the unknowns β, t, v and S.

    α = β E[u′]            S = β²(1 + Q)/α            ρ = v (t² − S)
    v = κβP for the step payoff, and v = N P² for the linear payoff

At a given t the first equation fixes β, and two more give S and v. What is left of the third
rises with t, so it has one root.
"""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from mganalytic.errors import ConvergenceError
from mganalytic.symbolic.arithmetic import (
    FLOATS,
    Arithmetic,
    Real,
    Root,
    arithmetic,
    exactly,
    find_root,
)
from mganalytic.theory.mean_field import transition
from mganalytic.theory.mean_field.one_agent import Averages, population

_ROUGH_BITS = 24  # a first pass on a coarse grid saves most of the work
_GUARD_BITS = 16
_MOST_BITS = 700  # the work grows as their cube


class Bath(NamedTuple):
    """A solution. With the linear payoff `v` is v/N, and `kappa` is 0."""

    beta: Real
    t: Real
    S: Real
    v: Real
    P: Real
    switching: Real  # 1 − Q
    kappa: Real

    @property
    def variance(self) -> Real:
        """σ²/N."""
        return self.P / (4 * self.beta)


def hop_square(w: Real, numbers: Arithmetic) -> Real:
    """The paper's f at large D: the mean square of a hop from frac X to frac X − 1.

    X is Gaussian with variance w. A Fourier series serves at large w, and a sum over cells below.
    """
    of = numbers.of
    if w > 0.1:
        total = numbers.number(1) / 3
    else:
        width, size = of.sqrt(2 * w), of.sqrt(2 * w / of.pi)
        total = w - size + 0.5
    for n in count(1):
        if w > 0.1:
            term = of.exp(-2 * w * (of.pi * n) ** 2) / (of.pi * n) ** 2
        else:
            term = 2 * (n * of.erfc(n / width) - size * of.exp(-((n / width) ** 2)))
        total += term
        if abs(term) < numbers.noise**0.75:  # the next is smaller than its square
            break
    return total


def shape(independent: Real, w_over_kappa: Real, numbers: Arithmetic) -> Real:
    """κ = E[A²]/E[|A|]², if a share of the variance is Gaussian and the rest is a hop."""

    def excess(kappa: Real) -> Real:
        hop = 4 * hop_square(kappa * w_over_kappa, numbers)
        return kappa - independent * numbers.of.pi / 2 - (1 - independent) * hop

    return find_root(excess, Root(numbers.number(3) / 2, 1), numbers.noise / 4).x


def _close(
    alpha: Real, beta: Real, t: Real, mean: Averages, numbers: Arithmetic, step: bool
) -> Bath:
    P, switching = mean.density, mean.switching
    S = beta**2 * (2 - switching) / alpha
    if not step:
        return Bath(beta, t, S, P**2, P, switching, 0)
    kappa = shape(beta * switching / (2 * P), beta * P * S / (2 * alpha), numbers)
    return Bath(beta, t, S, kappa * beta * P, P, switching, kappa)


class _Guess(NamedTuple):
    """t and z = β/√(1 + t²), which hardly depends on t; and the slope of each one's equation."""

    t: Real
    z: Real
    t_slope: Real = 2
    z_slope: Real = 1


def _first_guess(alpha: float, rho: float, step: bool, lost: int) -> _Guess:
    """The sum of the limits of t², for little diversity, for much, and next to α_c."""
    square = 2 * alpha + (rho / alpha if step else 6 * rho + max(rho - 0.16, 0) / alpha**2)
    square += 4 ** (lost / 3) if lost > 3 else 0
    return _Guess(math.sqrt(square), math.sqrt(math.pi / 2) * alpha)


def _refine(
    alpha: Real, rho: Real, step: bool, guess: _Guess, numbers: Arithmetic
) -> tuple[Bath, Real, _Guess]:
    """The solution, a bound on its relative error, and a better guess.

    The unknowns are the logarithms of t and z relative to the guess, with z for each t in turn.
    """
    of, zero = numbers.of, numbers.number(0)
    t_start, z_start = numbers.number(guess.t), numbers.number(guess.z)
    tried: list[tuple[Real, Root, Bath]] = []
    # S/t² falls to this floor as t → ∞. Measuring from it keeps the equation nearly linear in
    # log t, even next to α_c, where the floor reaches 1.
    floor = transition.at_fickle(alpha, numbers).alpha / alpha if alpha > 0.1 else 0
    noise = numbers.noise / (1 - floor)

    def imbalance(log_t: Real) -> Real:
        t = t_start * of.exp(log_t)
        last: list[tuple[Real, Averages]] = []

        def surplus(log_z: Real) -> Real:
            beta = z_start * of.exp(log_z) * of.hypot(1, t)
            last.append((beta, population(beta, t, numbers)))
            return of.log(beta * last[-1][1].response / alpha)

        near = tried[-1][1] if tried else Root(zero, numbers.number(guess.z_slope))
        if len(tried) > 1:
            (a, older, _), (b, _, _) = tried[-2:]
            if abs(log_t - b) < abs(b - a):
                near = Root(near.x + (near.x - older.x) * (log_t - b) / (b - a), near.slope)
        root = find_root(surplus, near, numbers.noise / 2)
        bath = _close(alpha, last[-1][0], t, last[-1][1], numbers, step)
        tried.append((log_t, root, bath))
        return -of.log(max(((bath.S + rho / bath.v) / t**2 - floor) / (1 - floor), noise))

    outer = find_root(imbalance, Root(zero, numbers.number(guess.t_slope)), noise)
    _, inner, bath = tried[-1]
    error = 4 * (numbers.noise + 2 * noise / abs(outer.slope))
    return bath, error, _Guess(bath.t, z_start * of.exp(inner.x), outer.slope, inner.slope)


@lru_cache(maxsize=64)
def solve(alpha: Fraction, rho: Fraction, step: bool, bits: int = 40) -> Bath:
    """The solution at α < α_c, as fractions right to `bits` bits.

    For the linear payoff `rho` is ρ/N.

    >>> round(float(solve(Fraction(1, 16), Fraction(1), step=True).variance), 9)
    0.090930959
    """
    lost = transition.bits_shared_with_critical(alpha)
    guess = _first_guess(float(alpha), float(rho), step, lost)
    working = max(lost + _GUARD_BITS, _ROUGH_BITS)
    while max(working, bits) <= _MOST_BITS:
        with arithmetic(working) as numbers:
            given = numbers.number(alpha), numbers.number(rho)
            bath, error, guess = _refine(*given, step, guess, numbers)
            missing = bits + math.ceil(numbers.of.log(error, 2))
            if missing <= 0:
                return Bath(*map(exactly, bath))
        working = FLOATS.bits if working < FLOATS.bits else working + missing + _GUARD_BITS // 2
    raise ConvergenceError("the mean-field equations cannot be solved to so many digits here")
