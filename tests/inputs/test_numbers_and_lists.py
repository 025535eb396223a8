"""A comma inside a number is never a silent misread, and a number is a number in any form."""

import math
import warnings

import numpy as np
import pytest
import sympy

import mganalytic as mg


@pytest.mark.parametrize(
    ("option", "typed", "advice"),
    [
        ("N", "255,1,023", "write 1,023 without one, as 1023"),
        ("N", "1,023,2,047,4,095", "as 1023"),
        ("N", "[255, 1,023]", "as 1023"),
        ("N", "255, 1,101", "inside its numbers"),
        ("N", "101:1,023:5", "no comma"),
        ("R", "1,3,1,000,001", "as 1000001"),
        ("rho", "0.1,1,1,000", "as 1000"),
        ("rho", "0,1,0,5", "inside its numbers"),
        ("rho", "0,01,1", "inside its numbers"),
        ("rho", "1,5, 2,5", "inside its numbers"),
        ("rho", "0,5;1,5", "inside its numbers"),
        ("rho", "0,1:10:5", "no comma"),
    ],
)
def test_a_comma_inside_a_number_of_a_list_is_named(run, option, typed, advice):
    point = {"N": "1023", "R" if option == "R" else "rho": "1"} | {option: typed}
    done = run(["variance", "--m", "1", *(f"--{name}={x}" for name, x in point.items())])
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert "comma" in done.err
    assert advice in done.err


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("1,10,100,1000", [1, 10, 100, 1000]),
        ("0,1,10", [0, 1, 10]),
        ("0.1,0.01,0.001", [0.1, 0.01, 0.001]),
        ("1, 2, 3", [1, 2, 3]),
        ("1,0,5,", [1, 0, 5]),
        ("1e-3,0.05", [0.001, 0.05]),
    ],
)
def test_a_plain_list_is_still_a_list(typed, values):
    frame = mg.variance(alpha=0.01, rho=typed).to_frame()
    assert list(frame["rho"]) == values


def test_thousands_are_not_two_components_of_k():
    with pytest.raises(mg.InputError, match="as 1000"):
        mg.steps("1,000")


@pytest.mark.parametrize("number", [sympy.sqrt(2), sympy.pi, sympy.E / 10, sympy.log(3) + 1])
def test_an_irrational_number_is_rounded_and_says_so(number):
    with pytest.warns(UserWarning, match="rounded to 16 digits"):
        found = mg.variance(1, "scaling", rho=[number, 1])
    assert found[0].value == mg.variance(1, "scaling", rho=float(number)).value


def test_a_result_serves_as_its_number():
    with warnings.catch_warnings(action="ignore"):
        assert (
            mg.variance(alpha=mg.critical(), rho=1).to_dict()["parameters"]
            == (mg.variance(alpha=mg.critical().value, rho=1).to_dict()["parameters"])
        )


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("sqrt(2)", "work it out first"),
        ("10^3", "work it out first"),
        ("2**10", "work it out first"),
        (2 * mg.rho, "leave it out for a formula"),
        *((x, "positive number") for x in (sympy.I, sympy.oo, sympy.nan, 1j, True, np.True_)),
        *((x, "positive number") for x in (math.nan, sympy.exp(-9999), sympy.exp(9999))),
    ],
    ids=str,
)
def test_what_is_no_number_is_still_refused(typed, advice):
    with warnings.catch_warnings(action="ignore"), pytest.raises(mg.InputError, match=advice):
        mg.variance(alpha=0.01, rho=typed)
