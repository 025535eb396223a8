import re
from fractions import Fraction
from math import prod

import pytest
import sympy as sp
from hypothesis import given, strategies as st

import mganalytic as mg
from mganalytic.errors import InputError, LimitError
from mganalytic.explain.kinetic.polynomials import written
from mganalytic.inputs import polynomials
from mganalytic.inputs.polynomials import polynomial

NAMES = [*(f"S{t}" for t in range(16)), "G0", "G1", "F"]


def read(typed):
    return polynomial(typed, NAMES, "the names")


def expanded(typed):
    return sum(sp.Rational(x) * prod(map(sp.Symbol, term)) for term, x in read(typed).terms)


atoms = st.sampled_from([*sp.symbols("G0 S1 S10 F"), sp.Integer(2), sp.Rational(-3, 7)])
expressions = st.recursive(
    atoms,
    lambda parts: st.one_of(
        st.builds(lambda x, y: x - y, parts, parts),
        st.builds(lambda x, y: x * y, parts, parts),
        st.builds(lambda x, y, n: x + y**n, parts, atoms, st.integers(0, 2)),
    ),
    max_leaves=5,
)


@given(expressions)
def test_it_reads_what_sympy_prints_and_what_it_prints_itself(expr):
    assert expanded(expr) == sp.expand(expr) == expanded(str(read(expr)))


@pytest.mark.parametrize(
    ("typed", "same"),
    [
        ("-G0^2", "0 - G0*G0"),
        ("2^3^2*F", "512*F"),
        ("F/2/4", "0.125*F"),
        ("2^-2*F", "25e-2*F"),
        ("1 - F - -F", "1"),
        (" g0 ** 2 ", "G0^2"),
        ("G₀²·S₁₀ − 1_000", "G0^2*S10 - 1000"),
        ("S0·5 + F²·2 + 2 · 3×F", "5*S0 + 2*F^2 + 6*F"),
        ("(G0 - G0)^3 + F^0", "1"),
    ],
)
def test_precedence_and_spellings(typed, same):
    assert expanded(typed) == expanded(same)


@given(expressions)
def test_the_printed_polynomial_reads_back_as_the_one_that_was_parsed(expr):
    printed = written(read(expr).terms)
    assert expanded(re.sub(r"(?<=[^-+− ]) (?=[A-Z])", "*", printed)) == sp.expand(expr)


@pytest.mark.parametrize(
    ("typed", "shown", "latex"),
    [
        ("S0/2*S1", "S₀ S₁/2", "S_0S_1/2"),
        ("S0^2^3", "S₀⁸", "S_0^8"),
        ("2*3*S0^2*5", "30 S₀²", "30S_0^2"),
        ("-(F - 0.5)", "−F + 1/2", "-F+1/2"),
        ("S0 - S0", "0", "0"),
    ],
)
def test_the_label_is_the_polynomial_that_was_parsed(typed, shown, latex):
    result = mg.average(typed, m=1)
    assert f"⟨{shown}⟩_att =" in str(result)
    assert rf"\langle{latex}\rangle" in re.sub(r"[{} ]|\\,", "", result.render("latex"))


def test_a_long_polynomial_is_named_in_a_note():
    assert "X = G₀³ + 3 G₀² G₁ + 3 G₀ G₁² + G₁³." in mg.average("(G0 + G1)^3", m=1).notes
    assert any("21 terms in all" in x for x in mg.average("(G0 + G1 + F)^5", m=1).notes)


@pytest.mark.parametrize(
    ("typed", "same"),
    [
        ("F^6*(G0 + 1)^6 - (F*G0 + F)^6", "0"),
        ("10^100 - 1e100", "0"),
        ("1^400*F^1*2^1*0^0", "2*F"),
        ("(" * 100 + "F" + ")" * 100, "F"),
        ("-" * 100 + "F", "F"),
        ("F" + "^1" * 100, "F"),
    ],
    ids=range(6),
)
def test_a_polynomial_at_a_limit_is_read(typed, same):
    assert expanded(typed) == expanded(same)


def test_the_work_of_multiplying_out_is_limited_over_the_whole_polynomial(monkeypatch):
    monkeypatch.setattr(polynomials, "_MOST_PRODUCTS", 17)
    product = "(S0 + S1 + F)*(G0 + G1 + F)"
    assert len(read(product).terms) == 9
    with pytest.raises(LimitError):
        read(f"{product} + {product}")


def test_a_decimal_is_exact():
    assert read("0.1*F").terms == ((("F",), Fraction(1, 10)),)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("", "ends too soon"),
        ("G0 +", "ends too soon"),
        ("G7", "no name 'G7'"),
        ("sqrt(G0)", "no function 'sqrt'"),
        ("__import__('os')", "no function"),
        ("G0.real", "out of place"),
        ("1/G0", "not a polynomial"),
        ("G0^-1", "not a polynomial"),
        ("G0^0.5", "not a polynomial"),
        ("2^G0", "not a polynomial"),
        ("F/(1 - 1)", "divides by zero"),
        ("0^-1", "divides by zero"),
        ("2G0", r"needs \*"),
        ("G0 G1", r"needs \*"),
        ("G0(G1)", r"needs \*"),
        ("(G0", "brackets"),
        ("G0)", "brackets"),
        ("0,5*F", "',' out of place"),
        ("0·5*S0^2", "raised dot"),
        ("F^2·5", "raised dot"),
        ("0.·5", "raised dot"),
        ("F G_", r"needs \*"),
        ("2*·5", "out of place"),
        ("2××3", "out of place"),
        ("2₃*F", r"needs \*"),
        ("1e99999", "out of place"),
    ],
)
def test_what_is_not_a_polynomial_gets_one_line(typed, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(typed)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("G0^13", "degree 12"),
        ("G0^7*F^6", "degree 12"),
        ("G0^(10^90)", "degree 12"),
        ("9^9^9", "power of a number"),
        ("1e999*F", "100 digits"),
        ("F - 10^100 - 1", "100 digits"),
        ("1^401", "limited to 400$"),
        ("1^-401", "limited to 400$"),
        ("(F + 1)*F^12", "degree 12"),
        ("1^" * 150 + "1", "brackets"),
        ("+".join([f"({'+'.join(NAMES)})^3"] * 30), "2000 terms"),
        (f"({'+'.join(NAMES)})^12", "2000 terms"),
        ("(" * 500 + "F" + ")" * 500, "brackets"),
        ("-" * 5000 + "F", "brackets"),
        ("F+" * 30000 + "F", "characters"),
    ],
    ids=range(15),
)
def test_a_polynomial_past_a_limit_is_refused(typed, message):
    with pytest.raises(LimitError, match=message):
        read(typed)
