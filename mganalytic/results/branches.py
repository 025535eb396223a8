"""A formula that holds only on one branch is handed out with a factor that is NaN off it."""

from typing import Any

import sympy as sp

from mganalytic.catalogue.entry import Biases
from mganalytic.catalogue.question import Question
from mganalytic.symbolic.guards import guard, guarded
from mganalytic.symbolic.symbols import Delta, R, in_terms_of, independent, rho, substitute
from mganalytic.theory.derivation import Derivation


def general(question: Question, found: Derivation[Any]) -> sp.Expr:
    """Return the formula for computing, in N and one measure of diversity."""
    formula = independent(found.expr, question.point.name)
    return guarded(formula, _guard(formula, question, found))


def kept_to_branch(formula: sp.Expr, question: Question, found: Derivation[Any]) -> sp.Expr:
    """Return a formula that has some of its parameters put in, as NaN off its branch."""
    return guarded(formula, substitute(_guard(formula, question, found), question.point))


def _guard(formula: sp.Expr, question: Question, found: Derivation[Any]) -> sp.Expr:
    """Return 1 where the question would give this formula, and NaN elsewhere, in its diversity."""
    conditions = found.requires
    if found.expr.has(R, rho, Delta) and question.entry.biases is Biases.AT_LEAST_ONE:
        conditions += ((R, sp.S.One),)
    given = [x for x in (R, rho, Delta) if formula.has(x) or x.name == question.point.name]
    return in_terms_of(guard(conditions), min(given or [rho], key=lambda x: not formula.has(x)))
