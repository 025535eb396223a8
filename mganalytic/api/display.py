"""What a reader is shown of a result, in any of the formats meant for reading."""

from typing import TYPE_CHECKING

import sympy as sp

from mganalytic.api.numbers import DEFAULT_DIGITS, FLOAT_DIGITS, decimal, exact_text
from mganalytic.render.explanation import Shown
from mganalytic.render.formula import APPROXIMATELY, Equation, Estimate
from mganalytic.render.table import Table
from mganalytic.render.text import Math, greek
from mganalytic.theory.derivation import LABELS, Derivation, cases_table, limit_equations
from mganalytic.theory.functions import meanings

if TYPE_CHECKING:
    from mganalytic.api.result import Result

_LONGEST_EXACT = 60
_LONGEST_FORMULA = 420  # characters that may stand above a number without burying it
_LONGEST_DISTRIBUTION = 16


def _general_formula(result: "Result") -> sp.Expr | None:
    buries = result.value is not None and len(str(result.expr)) > _LONGEST_FORMULA
    return None if buries else result.expr


def legend(result: "Result") -> list[str]:
    formula = _general_formula(result)
    if formula is None:
        hidden = result.expr is not None
        return ["For the long formula, give --regime and no parameters."] * hidden
    return meanings(formula)


def equations(result: "Result") -> list[Shown]:
    """The formula, then its value, or else what more is known of it."""
    found, label, value = result._found, LABELS[result.quantity], result._substituted
    sampled, formula = found.error is not None, _general_formula(result)
    relation = APPROXIMATELY if sampled else Math("=")
    shown: list[Shown] = [] if formula is None else [Equation(label, formula, relation)]
    if result.value is None and found.error is not None:
        name = Math("standard error", r"\text{standard error}")
        shown.append(Equation(name, found.error, APPROXIMATELY))
    if value != found.expr or formula is None:
        given = ", ".join(f"{name} = {x}" for name, x in result._point.given().items())
        shown += [f"With {greek(given)}:"] * bool(given)
        text = exact_text(value)
        if text and (result.value is None or (not sampled and len(text) <= _LONGEST_EXACT)):
            shown.append(Equation(label, sp.factor_terms(value), relation))
    if result.value is not None and not value.is_Integer:
        digits = FLOAT_DIGITS if sampled else result._digits or DEFAULT_DIGITS
        shown.append(Estimate(label, decimal(value, digits), result.stderr))
    if result._point.name is None:
        shown += limit_equations(result.quantity, {} if result._explain else found.limits)
        shown += _details(label, found)
    return shown


def _details(label: Math, found: Derivation) -> list[Shown]:
    if found.distribution and len(found.distribution) <= _LONGEST_DISTRIBUTION:
        chances = [[time, Math(str(chance))] for time, chance in found.distribution.items()]
        return [Table([label, "probability"], chances)]
    cells = "xμ the starting cell of state μ:"
    if isinstance(found.by_cell, sp.Piecewise):
        return [f"From state 0, with {cells}", cases_table(label, found.by_cell)]
    if found.by_cell is not None:
        return [f"With {cells}", Equation(Math(f"{label}(x)"), found.by_cell)]
    return []
