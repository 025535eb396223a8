"""A kinetic formula, such as Eq. (56), is expanded at large Δ. The paper gives only one term."""

from dataclasses import replace
from typing import Any

import sympy as sp

from mganalytic.symbolic.symbols import Delta
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic.classes import DELTA, POLYNOMIALS


def first_terms(whole: Derivation[Any], count: int) -> Derivation[Any]:
    """Return the first `count` terms of a ratio of polynomials in Δ, by long division.

    >>> first_terms(Derivation(Delta**2 / (Delta + 1), None), 3).expr
    Delta - 1 + 1/Delta
    """
    number, rest = whole.expr.as_coeff_Mul()
    factor, ratio = rest.as_independent(Delta, as_Add=False)
    left, divisor = map(POLYNOMIALS, (number * ratio).as_numer_denom())
    terms: list[sp.Expr] = []
    shift = 0  # what is `left` to divide has been multiplied by Δ**shift
    while left and len(terms) < count:
        while left.degree() < divisor.degree():
            left, shift = left * DELTA, shift + 1
        term = left.leading_term() // divisor.leading_term()
        terms.append(term.as_expr() / Delta**shift)
        left -= term * divisor
    next_power = left.degree() - divisor.degree() - shift
    return replace(
        whole,
        expr=sp.Mul(sp.Add(*terms), factor),
        limits={where: x for where, x in whole.limits.items() if where == "Delta -> oo"},
        remainder=factor * Delta**next_power if left else whole.remainder,
        whole=whole,
    )
