import decimal
import json
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product

import mpmath
import naive
import oracle
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.game.parameters import Point
from mganalytic.symbolic.rounding import decimal_at


def printed(result):
    return json.loads(result.render("json"), parse_float=str, parse_int=str)["value"]


def test_random_requests_agree_with_an_independent_evaluation():
    tally = oracle.judge(random.Random(1), 150, most_m=2, most_digits=60)
    assert {"variance", "fickle", "convergence", "wealth", "steps"} <= tally.keys()


def test_the_oracle_has_the_times_of_the_literal_walk():
    for x0, x1 in product(range(-6, 7), repeat=2):
        first, slope, constant = oracle.row_of_times(x1)
        time = slope * x0 + constant if x0 >= first else -3 * x0 - x1 - 4
        assert time == naive.walk((x0, x1), 0)[0]


def test_integers_past_the_floats_stay_exact(run):
    assert "≈ 0.000464203\n" in run("variance --m 1 --N 1000000000000001 --rho 100").out
    for n in (2**53 + 1, 10**17 + 101, 10**66 + 1):
        assert float(mg.c(n) * sp.sqrt(sp.pi * n / 2)) == pytest.approx(1, rel=1e-15)


def test_a_value_is_rounded_once(run):
    assert "≈ 1.2\n" in run("variance --m 2 --regime kinetic --N 1023 --delta 124 --digits 2").out


@pytest.mark.parametrize(
    ("m", "R", "exact", "digits", "text"),
    [(1, 1, "25/64", 5, "0.39062"), (1, 3, "39/128", 6, "0.304688")],
)
def test_an_exact_tie_goes_to_the_even_digit(m, R, exact, digits, text):
    result = mg.fickle(m, "multinomial", R=R, digits=digits)
    assert (str(result.exact), printed(result)) == (exact, text)


def test_a_tie_is_found_behind_fractions_that_do_not_end():
    def at(Delta):
        return str(decimal_at(mg.N * mg.Delta, Point(3, "Delta", Fraction(Delta)), 2))

    assert (at("5/12"), at("7/12")) == ("1.2", "1.8")
    assert at(Fraction(5, 12) + Fraction(1, 10**900)) == "1.3"


def test_a_value_is_off_a_tie_by_however_little():
    assert printed(mg.wealth(1, rho="1e-18", regime="scaling", digits=2)) == "0.63"
    assert printed(mg.convergence(1, rho="1e-18", regime="scaling", digits=1)) == "0.8"
    # This is 3.125e-8, plus about exp(−5e7).
    assert printed(mg.variance(1, "scaling", N=21, delta="0.003", digits=3)) == "3.13e-8"


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        ("9999/1000", 3, "10.0"),
        ("1234", 3, "1230"),
        ("12345", 3, "1.23e+4"),
        ("1/10000", 2, "0.00010"),
        ("1/100000", 2, "1.0e-5"),
        ("-1/8", 2, "-0.12"),
        ("0", 4, "0"),
    ],
)
def test_how_a_decimal_is_written(value, digits, text):
    assert str(decimal_at(sp.Rational(value), Point(), digits)) == text


def test_steps_outlast_cancellation():
    R = 10**15 + 1
    formulas, found = mg.steps((3, 1, 0, -2), 1).steps[0], mg.steps((3, 1, 0, -2), 1, R=R)
    expected = [float(oracle.value(formula, {"R": R}, 60)) for formula in formulas]
    assert [entry["value"] for entry in found.to_dict()["bit0"]] == expected


REQUESTS = [
    (quantity, {"m": 1, "N": 1023, **diversity, "digits": digits})
    for quantity in (mg.variance, mg.wealth, mg.convergence)
    for diversity in ({"rho": "0.03"}, {"delta": 7})
    for digits in (3, 45)
]


def answered(request):
    quantity, options = request
    return quantity(**options).render("csv")


def test_the_callers_precision_is_neither_read_nor_changed():
    expected = list(map(answered, REQUESTS))
    with mpmath.workdps(3), decimal.localcontext(prec=2, rounding=decimal.ROUND_UP):
        assert list(map(answered, REQUESTS)) == expected
        assert mpmath.mp.dps == 3


def test_threads_do_not_change_one_anothers_digits():
    expected, before = list(map(answered, REQUESTS)), mpmath.mp.prec
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            found = list(pool.map(answered, 4 * REQUESTS))
    finally:
        sys.setswitchinterval(interval)
        after, mpmath.mp.prec = mpmath.mp.prec, before
    assert found == 4 * expected and after == before
