"""The parts of the mean-field solver keep the precision that they promise."""

import math
from fractions import Fraction

import mpmath
import pytest
import sympy as sp

from mganalytic.errors import InputError
from mganalytic.symbolic.arithmetic import FLOATS, arithmetic, fraction, noise
from mganalytic.symbolic.roots import Root, find_root
from mganalytic.theory.default import lockstep
from mganalytic.theory.mean_field import below_transition, functions, one_agent, transition

WIDE = mpmath.MPContext()
WIDE.prec = 260


@pytest.mark.parametrize("start", [-30.0, 0.9, 40.0])
@pytest.mark.parametrize("slope", [-1.0, 0.0, 1e-6, 1e6])
@pytest.mark.parametrize("shape", [math.atan, math.sinh, math.cbrt])
def test_a_root_is_found_from_any_guess(shape, slope, start):
    tried = []

    def rising(x):
        tried.append(x)
        return shape(x - 1.25)

    found = find_root(rising, Root(start, slope), 1e-13)
    assert found.x == tried[-1] == pytest.approx(1.25, abs=2e-13)
    if shape is math.atan:  # secants crawl down an exponential, and overshoot a cube root
        assert len(tried) < 30 and found.slope > 0


def test_a_root_comes_with_its_slope_and_a_jump_is_cornered():
    found = find_root(lambda x: x**3 - 8, Root(1.0, 1.0), 1e-13)
    assert found == pytest.approx((2, 12), rel=1e-3)
    jump = find_root(lambda x: math.copysign(1, x - 0.3), Root(1.0, 1.0), 1e-13)
    assert jump.x == pytest.approx(0.3, abs=1e-15)


@pytest.mark.parametrize("bits", [24, 53, 150])
@pytest.mark.parametrize("y", [-4, 0.5, 2.9, 3, 8, 9, 200])
def test_the_hazard_rate_keeps_its_bits(y, bits):
    rate = WIDE.npdf(y) / WIDE.ncdf(-y)
    with arithmetic(bits) as ctx:
        found = [fraction(x) for x in one_agent._hazard(ctx.convert(y), ctx)]
    for one, other in zip(found, (rate, rate - y), strict=True):
        assert abs(one / fraction(other) - 1) < 2 ** (12 - bits)


@pytest.mark.parametrize(("beta", "t"), [(0.01, 0.1), (1, 2), (40, 300)])
def test_the_population_is_right_to_its_noise(beta, t):
    with arithmetic(80) as ctx:
        precise = list(map(float, one_agent.population(*map(ctx.convert, (beta, t)), ctx)))
    assert one_agent.population(beta, t, FLOATS) == pytest.approx(
        precise, rel=4 * noise(FLOATS), abs=0
    )


@pytest.mark.parametrize("w", [0.01, 0.1, 0.11])
def test_the_hop_keeps_its_bits(w):
    waves = (WIDE.exp(-2 * w * (WIDE.pi * n) ** 2) / (WIDE.pi * n) ** 2 for n in range(1, 40))
    with arithmetic(150) as ctx:
        found = fraction(below_transition.hop_square(ctx.convert(w), ctx))
    assert abs(found - fraction(WIDE.fsum(waves)) - Fraction(1, 3)) < 2**-145


@pytest.mark.parametrize("share", [0.11, 0.3, 0.9])
def test_the_clipped_choice_is_found_from_its_fickle_share(share):
    z = transition.at_fickle(share, FLOATS).z
    assert math.erf(z / math.sqrt(2)) == pytest.approx(share, rel=1e-14)


@pytest.mark.parametrize("bits", [3, 30, 45, 120])
def test_the_bits_shared_with_the_critical_point_are_counted(bits):
    for sign in (1, -1):
        alpha = transition.critical(200).fickle * (1 + sign * Fraction(3, 2 ** (bits + 1)))
        assert transition.bits_shared_with_critical(alpha) == bits
        assert transition.is_above(alpha) == (sign > 0)


@pytest.mark.parametrize("alpha", [Fraction(1, 10**12), Fraction(1, 2)])
def test_z_and_E_keep_their_bits(alpha):
    z = WIDE.convert(functions.z.solve(100, alpha))
    E = WIDE.erf(z / WIDE.sqrt(2))
    assert abs(fraction(z**2 * (2 - E) + E - 2 * z * WIDE.npdf(z)) / alpha - 1) < 2**-98
    assert abs(functions.fickle_share.solve(100, alpha) / fraction(E) - 1) < 2**-98
    call = functions.fickle_share(sp.Rational(alpha))
    assert float(call.doit()) == pytest.approx(float(E), rel=1e-14)


def test_each_payoff_has_its_own_solved_function():
    for function, step in [(functions.mean_field, True), (functions.mean_field_linear, False)]:
        expected = below_transition.solve(Fraction(1, 8), Fraction(1, 4), step).variance
        assert function.in_floats(1 / 8, 1 / 4) == pytest.approx(float(expected), rel=1e-11)
    assert below_transition.solve(Fraction(1, 8), Fraction(1, 4), False).kappa == 0
    assert functions.mean_field(0.125, 0) == pytest.approx(functions.mean_field_linear(0.125, 0))
    with pytest.raises(InputError, match="positive α"):
        functions.mean_field(0, 1).evalf()


@pytest.mark.parametrize(
    ("alpha", "rho", "step"),
    [("0.33740018858", "0", True), ("1e-9", 1 / (2 * math.pi), False), ("0.2", "3", True)],
)
def test_an_ill_conditioned_solution_still_has_the_bits_asked_for(alpha, rho, step):
    rough, fine = (
        below_transition.solve(Fraction(alpha), Fraction(rho), step, bits) for bits in (40, 60)
    )
    assert all(abs(x - y) <= y / 2**40 for x, y in zip(rough, fine, strict=True))


def test_solved_values_keep_their_digits_and_floats_their_stated_error():
    precise = below_transition.solve(Fraction(1, 8), Fraction(1), True, 70).variance
    found = functions.mean_field(sp.Rational(1, 8), 1).evalf(17)
    assert abs(sp.Rational(found) / sp.Rational(precise) - 1) < 1e-17
    quick = functions.mean_field.in_floats(1 / 8, 1)
    assert abs(Fraction(quick) / precise - 1) < 2**-44


@pytest.mark.parametrize(
    ("alpha", "rho", "D"), [(1 / 64, 0.001, 16), (1 / 16, 0.2, 16), (1 / 16, 0.3, 64)]
)
def test_the_parity_factor_keeps_its_bits(alpha, rho, D):
    e = WIDE.erfc(1 / WIDE.sqrt(WIDE.pi * (WIDE.mpf(alpha) + rho)))

    def excess(x):
        """With x as the variable, since the fixed point gives τ² explicitly."""
        return alpha * (1 - x) ** 2 / (rho + alpha * x * (2 - x))

    def square(x):
        return x**2 - 4 * e * (1 + (1 - x) ** 2) - WIDE.mpf(8) / D

    with WIDE.workprec(80):
        first = WIDE.findroot(square, 1)
        by_parts = WIDE.quad(lambda x: -WIDE.diff(excess, x) * abs(square(x)) ** 0.5, [first, 1])
    found = lockstep.parity_factor.solve(60, *map(Fraction, (alpha, rho, D)))
    assert abs(found - 1 - fraction(by_parts)) < 2**-58


def test_a_slightly_negative_diversity_is_refused():
    with pytest.raises(InputError, match="no negative number"):
        lockstep.parity_factor.numeric(WIDE, WIDE.mpf(0.25), WIDE.mpf(-0.125), WIDE.mpf(16))
