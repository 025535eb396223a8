"""This module lays out formulas in LaTeX as the paper does.

Only a common factor and an order are chosen here. Every coefficient is read from the derived
formula that is passed in, and a formula of another shape raises `ValueError`.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import sympy as sp

from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.symbols import STEP, Delta, N, R, rho

Arrange = Callable[[sp.Expr], str]
Terms = Iterable[tuple[sp.Expr, str]]  # each term's coefficient, and what it multiplies


def summed(terms: Terms, fraction: str = r"\tfrac") -> str:
    """Return the LaTeX of a sum of the terms that are not zero, in this order."""
    latex = ""
    for coefficient, factor in terms:
        if not isinstance(coefficient, sp.Rational):
            raise ValueError(f"{coefficient} is not a rational coefficient")
        top, bottom = abs(coefficient.p), coefficient.q
        number = f"{fraction}{{{top}}}{{{bottom}}}" if bottom > 1 else str(top)
        term = factor if number == "1" and factor else f"{number} {factor}".strip()
        if top:
            sign = "-" if coefficient.p < 0 else "+"
            latex += f" {sign} {term}" if latex else sign.strip("+") + term
    return latex or "0"


def in_basis(expr: sp.Expr, basis: Mapping[Any, str]) -> Terms:
    """Return the coefficient of each product of the `basis` in a sum, with the product's LaTeX."""
    found = sp.expand(expr, func=False).as_coefficients_dict()
    if found.keys() - basis.keys():
        raise ValueError(f"{expr} has other terms")
    return [(sp.S(found.get(product, 0)), latex) for product, latex in basis.items()]


def polynomial(poly: sp.Poly, unit: str = r"\Delta", scale: int = 1) -> str:
    """Return the LaTeX of a polynomial in falling powers of `unit`, which stands for Δ/`scale`."""
    return summed(
        (coefficient * scale**n, f"{unit}^{{{n}}}" if n > 1 else unit * n)
        for (n,), coefficient in poly.terms()
    )


def ratio(expr: sp.Expr, outside: int, constant: int, agents: int = 1) -> str:
    """Return the LaTeX of a rational function of Δ, laid out as Eq. (56) is.

    The denominator is `outside`·N^`agents` times a polynomial whose last term is `constant`.
    """
    top, bottom = (sp.Poly(side, Delta) for side in (expr * N**agents).as_numer_denom())
    scale = sp.Rational(constant) / bottom.EC()
    factor = summed([(sp.Integer(outside), "N" if agents == 1 else f"N^{{{agents}}}")])
    above, below = (polynomial(x) for x in (top * (scale * outside), bottom * scale))
    return rf"\frac{{{above}}}{{{factor} \left({below}\right)}}"


def _quadratic_form(expr: sp.Expr, outside: int, order: str) -> str:
    """Return the LaTeX of Eq. (26) or (27). `order` lists each c(R + i)·c(R + j) as digits ij."""
    basis = {
        c(R + int(i)) * c(R + int(j)): f"c_{{R+{i}}}^2" if i == j else f"c_{{R+{i}}} c_{{R+{j}}}"
        for i, j in map(list, order.split())
    }
    return rf"\frac{{N}}{{{outside}}} \left({summed(in_basis(expr * outside / N, basis))}\right)"


def _by_bias(expr: sp.Expr) -> str:
    """Return the LaTeX of Eq. (60) or (61), with each p(ω) written as a binomial."""
    biases = sorted(int(chance.args[1]) for chance in expr.atoms(p))
    basis = {p(R, x): rf"\binom{{R}}{{\frac{{R-{x}}}{{2}}}} \frac{{1}}{{2^R}}" for x in biases}
    return summed(in_basis(expr, basis), r"\frac")


def in_steps(expr: sp.Expr) -> str:
    """Return the LaTeX of a multiple of √(2/πR)."""
    return summed([(expr / STEP, r"\sqrt{\frac{2}{\pi R}}")], r"\frac")


def root_of_rho(expr: sp.Expr) -> str:
    """Return the LaTeX of a number of the form a + b√2, times √ρ."""
    terms = in_basis(expr / sp.sqrt(rho), {sp.S.One: "", sp.sqrt(2): r"\sqrt{2}"})
    return rf"\left({summed(terms)}\right) \sqrt{{\rho}}"


# By quantity, regime and memory.
RESULTS: dict[tuple[str, str, int | None], Arrange] = {
    ("variance", "multinomial", 1): partial(_quadratic_form, outside=128, order="11 13 33"),
    ("variance", "multinomial", 2): partial(
        _quadratic_form, outside=1024, order="77 55 33 11 75 73 53 51"
    ),
    ("variance", "kinetic", 1): partial(ratio, outside=96, constant=1),
    ("variance", "kinetic", 2): partial(ratio, outside=64, constant=2),
    ("fickle", "multinomial", 1): _by_bias,
    ("fickle", "multinomial", 2): _by_bias,
    ("fickle", "scaling", 1): in_steps,
    ("fickle", "scaling", 2): in_steps,
    ("fickle", "kinetic", 1): partial(ratio, outside=8, constant=1),
    ("fickle", "kinetic", 2): partial(ratio, outside=32, constant=2),
}


def attempted(arrange: Arrange | None, expr: sp.Expr) -> str:
    """Return the arrangement of a formula, or an empty string if it is not of that shape."""
    try:
        return arrange(expr) if arrange else ""
    except (ValueError, sp.PolynomialError):
        return ""
