"""This module writes a claim's value in LaTeX, in the paper's own arrangement."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import sympy as sp

from mganalytic.explain import arrangements
from mganalytic.explain.arrangements import Arrange, in_basis, polynomial, summed
from mganalytic.render.formula import latex
from mganalytic.symbolic.binomials import c
from mganalytic.symbolic.symbols import STEP, Delta, N, R

_ATTRACTOR = r"\rangle_{\mathrm{att}}"


def _in_eighths(expr: sp.Expr, steps: int) -> str:
    """Return the mean product of so many steps, each 2/N times a count, in powers of Δ/8."""
    counts = sp.Poly(expr * (N / 2) ** steps, Delta)
    inside = polynomial(counts, r"\left(\frac{\Delta}{8}\right)", 8)
    inside = re.sub(r"\\left\((\\frac\{\\Delta\}\{8\})\\right\)$", r"\1", inside)
    return rf"\frac{{{2**steps}}}{{N^{steps}}} \left[{inside}\right]"


def _weight_m2(expr: sp.Expr) -> str:
    inside = polynomial(sp.Poly(8 * N**4 * expr, Delta)).replace(r"\tfrac", r"\frac")
    return rf"\frac{{1}}{{8 N^4}} \left({inside}\right)"


def _variance_m1(expr: sp.Expr) -> str:
    squares = {
        (N * gap) ** 2: rf"\langle(N \Delta A^{sign})^2{_ATTRACTOR}"
        for gap, sign in zip(sp.symbols("G:2"), "+-", strict=True)
    }
    return rf"\frac{{{summed(in_basis(192 * N * expr, squares | {sp.S.One: ''}))}}}{{192 N}}"


def _variance_m2(expr: sp.Expr) -> str:
    one = rf"\langle\Delta A(%d)^2{_ATTRACTOR}"
    two = rf"\left\langle\frac{{(\Delta A(%d)+\Delta A(%d))^2}}{{4}}\right{_ATTRACTOR}"
    zero, first, second, third = (gap**2 for gap in sp.symbols("G:4"))
    squares = {zero: one % 0, first: two % (1, 5), third: one % 2, second: two % (4, 6)}
    *terms, (constant, _) = in_basis(256 * expr / N, squares | {sp.S.One: "", N**-2: ""})
    last = f" {'-' if constant < 0 else '+'} {latex(abs(constant) / N**2)}" if constant else ""
    return rf"\frac{{N}}{{256}} \left\{{{summed(terms)}{last}\right\}}"


def _mean_decision(expr: sp.Expr) -> str:
    basis = {c(R + j): f"c_{{R+{j}}}" for j in (1, 3)}
    share = expr.expand(func=False).coeff(c(R + 1))
    inside = summed(in_basis(expr / share, basis))
    return summed([(share, rf"\left({inside}\right)")], r"\frac")


def _f_limit(expr: sp.Expr) -> str:
    constant, rest = sp.expand(expr).as_coeff_Add()
    return summed([(constant, rf"\left(1 - {latex(-rest / constant)}\right)")], r"\frac")


def _choosing_1(expr: sp.Expr) -> str:
    basis = {sp.S.One: "", sp.Symbol("A"): r"A^{\mu^*(t)}"}
    return rf"\frac{{N}}{{2}} \left({summed(in_basis(2 * expr / N, basis))}\right)"


def _wealth_spread(expr: sp.Expr) -> str:
    x, y = sp.symbols("x y")
    return summed(in_basis(expr, {x**2: "x^2", y**2: "y^2", x: "x", y: "y", sp.S.One: ""}))


# These stand for the whole of a right-hand side, in the symbols of the catalogue's formulas.
RIGHT_SIDES: dict[str, Arrange] = {
    name.format(m): arrangements.RESULTS[quantity, regime, m]
    for name, quantity, regime in [
        ("multinomial-variance-m{}", "variance", "multinomial"),
        ("m{}kinetic", "variance", "kinetic"),
        ("m{}fickle", "fickle", "multinomial"),
        ("m{}scale", "fickle", "scaling"),
        ("m{}ficklek", "fickle", "kinetic"),
    ]
    for m in (1, 2)
} | {
    "poisson-weight-m1": partial(_in_eighths, steps=2),
    "poisson-numerator-m1": partial(_in_eighths, steps=4),
    "attdelta": partial(arrangements.ratio, outside=1, constant=1, agents=2),
    "poisson-weight-m2": _weight_m2,
    "scaling-time": arrangements.root_of_rho,
    "periodic-average-a": _mean_decision,
    "wealth-polynomial": _wealth_spread,
    "f-small-rho": _f_limit,
    "f-large-rho": _f_limit,
}
_FORMS: dict[str, Callable[[Any], str]] = RIGHT_SIDES | {
    "attvar": _variance_m1,
    "m2var": _variance_m2,
    "agents-choosing-1": _choosing_1,
}


def _part(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_part, value))})"
    if isinstance(value, str | float):
        return str(value)
    if value and sp.S(value / STEP).is_Rational:
        return arrangements.in_steps(value)
    return latex(sp.S(value))


def filled(template: str, name: str | None, value: Any) -> str:
    """Return a LaTeX template with a claim's value in place of @@, or its parts for @0, @1, ..."""
    if "@" not in template:
        return template
    parts = list(map(_part, value if isinstance(value, tuple) else [value]))
    if name in _FORMS:
        parts = [arrangements.attempted(_FORMS[name], sp.S(value)) or parts[0]]
    elif name and name.startswith("sequence-m"):
        parts = [", ".join(parts)]
    whole = r",\ ".join(parts)
    return re.sub(r"@([@\d])", lambda x: whole if x[1] == "@" else parts[int(x[1])], template)
