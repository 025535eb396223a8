"""A result's page has what was asked for, then how far to trust it, then the rest."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import sympy as sp

from mganalytic.explain import arrangements
from mganalytic.explain.glossary import meanings
from mganalytic.explain.shared_steps import cases_table, limit_equations, named
from mganalytic.notes import IMPOSSIBLE, Note
from mganalytic.render.coefficients import as_series, in_decimals
from mganalytic.render.explanation import Explanation, Shown, Stack, Step
from mganalytic.render.formula import APPROXIMATELY, EQUALS, Equation, Estimate, math
from mganalytic.render.layout import Page
from mganalytic.render.statement import Statement
from mganalytic.render.table import Table
from mganalytic.render.tex.page import current
from mganalytic.render.text import Math, greek, marked
from mganalytic.results import qualifying
from mganalytic.symbolic.rounding import DEFAULT_DIGITS, FLOAT_DIGITS, decimal_at, exact_length
from mganalytic.symbolic.solved import solved_functions
from mganalytic.symbolic.symbols import Delta, substitute

if TYPE_CHECKING:
    from mganalytic.results.result import Result

_LONGEST_EXACT = 60
_LONGEST_FORMULA = 420  # characters of a formula that is shown at all beside its number
_BRIEF_FORMULA = 3  # lines, likewise in the short text
_LONGEST_DISTRIBUTION = 16
_LONGEST_CELL = 32  # characters of a formula in a table
_BACKGROUND = ("remark", "zone", "too-long")  # the notes that the short text leaves to --explain
_OF_THE_FORMULA = ("origin", "assumption", "caution", *_BACKGROUND)


def arranged(result: "Result") -> str:
    """Return the formula in LaTeX as the paper lays it out, or nothing if the paper lacks it."""
    question = result._question
    if result.method not in (None, "midpoint") or question.rules.traits or result._derivation.whole:
        return ""
    arrange = arrangements.RESULTS.get((question.quantity, question.regime, question.m))
    return arrangements.attempted(arrange, result._derivation.expr)


def explained(result: "Result") -> Explanation:
    """Return the derivation, which ends on the formula as it is shown elsewhere."""
    whole, form = result._shortened or result._explanation(), arranged(result)

    def shown(item: Shown) -> Shown:
        same = isinstance(item, Equation) and item.expr == result._derivation.expr
        return replace(item, arranged=form) if isinstance(item, Equation) and same else item

    steps = (Step(x.title, x.why, *map(shown, x.shown)) for x in whole.steps)
    return replace(whole, steps=tuple(steps)) if form else whole


def _label(result: "Result") -> Math:
    return result._question.entry.quantity.label


def _equation(result: "Result", expr: sp.Expr, form: str = "") -> Equation:
    """Return the equation that gives the result's quantity as `expr`."""
    found, question = result._derivation, result._question
    remainder = found.remainder
    relation = APPROXIMATELY if result._sampled or remainder is not None else EQUALS
    equation = Equation(_label(result), expr, relation, form)
    if not (expr.has(Delta) and (found.whole or remainder)):
        return _rounded(result, equation)
    if remainder and expr != found.expr:
        remainder = substitute(remainder, question.point)
    digits = None if result._is_number else question.digits
    return as_series(replace(equation, relation=EQUALS), Delta, remainder, digits)


def _rounded(result: "Result", equation: Equation) -> Equation:
    """Return the equation with decimal coefficients, if digits were asked of a formula."""
    digits = result._question.digits
    return in_decimals(equation, digits) if digits and not result._is_number else equation


def _formula(result: "Result", brief: bool) -> Equation | None:
    """Return the general formula, unless it would bury the number or only repeat it."""
    formula = result._formula
    if formula is None:
        return None
    if not result._is_number:
        return _equation(result, formula, arranged(result))
    if len(sp.sstr(formula, order="none")) > _LONGEST_FORMULA or not formula.free_symbols:
        return None
    equation = _equation(result, formula, arranged(result))
    long = brief and (solved_functions(formula) or equation.text().count("\n") >= _BRIEF_FORMULA)
    return None if long else equation


def _given(result: "Result") -> str:
    """Return the parameters that were given, as words."""
    return greek(", ".join(f"${name} = {x}$" for name, x in result._question.point.given().items()))


def _put_in(result: "Result") -> sp.Expr:
    """Return the formula with the given parameters put in, still in the diversity it had."""
    point = result._question.point
    return result._substituted if point.name else substitute(result._derivation.expr, point)


def _value(result: "Result") -> Shown:
    """Return the number, after its exact value if that is short."""
    if result._derivation.warning:
        return Statement(rf"{_label(result).latex} = \infty") if result.value else "No value."
    value = _put_in(result)
    if value.is_Integer or result._derivation.warning:
        return _equation(result, value)
    whole = result.exact is not None and result._derivation.remainder is None
    short = whole and 0 < (exact_length(value) or 0) <= _LONGEST_EXACT
    digits = FLOAT_DIGITS if result._sampled else result._digits or DEFAULT_DIGITS
    decimal = decimal_at(result._derivation.expr, result._question.point, digits)
    return Estimate(
        _label(result), decimal, result.stderr, sp.factor_terms(value) if short else None
    )


def _with_parameters(result: "Result") -> Equation | None:
    """Return the formula with the given parameters put in, unless they leave it as it was."""
    value = _put_in(result)
    changed = value != result._derivation.expr and exact_length(value)
    return _equation(result, sp.factor_terms(value)) if changed else None


def _asked_for(result: "Result") -> Equation:
    """Return the formula of a result that is not a number, with any given parameters put in."""
    return _with_parameters(result) or _equation(result, result._derivation.expr, arranged(result))


def formula_cell(result: "Result") -> Math:
    """Return the formula of a result that is not a number, for a table that people read."""
    return _asked_for(result).cell()


def with_room(page: Page, placed: Iterable[tuple[str, "Result"]]) -> Page:
    """Return a sweep's page, with displays in place of its table if a formula is too long for it.

    Each result comes with the words for its place in the sweep. A last note names the symbols.
    """
    rows = page.table.rows if page.table else ()
    formulas = [cell for row in rows for cell in row if isinstance(cell, Math)]
    page = replace(page, notes=[*page.notes, *meanings(*(cell.value for cell in formulas))])
    if all(len(cell) <= _LONGEST_CELL for cell in formulas):
        return page
    body: list[Shown] = []
    for place, result in placed:
        body.append(f"At {place}, in the {result.regime} regime:")
        if result._is_number:
            body.append(_value(result))
        else:
            body += [_asked_for(result), *_error(result)]
    return replace(page, table=None, body=[Stack(body)] if current().wants_one else body)


def _error(result: "Result") -> list[Equation]:
    """Return the standard error of a sampled formula, or nothing for an exact one."""
    error = result._derivation.error
    return [] if error is None else [Equation(named("standard error"), error, APPROXIMATELY)]


def _formulas(result: "Result", formula: Equation | None) -> Iterator[Shown]:
    """Yield the formula, and what more is known of it."""
    question, found, label = result._question, result._derivation, _label(result)
    if formula is not None:
        yield formula
    if not result._is_number:
        yield from _error(result)
        if put_in := _with_parameters(result):
            yield from (f"With {_given(result)}:", put_in)
    if question.point.name is not None:
        return
    if not question.explain:
        yield from (_rounded(result, x) for x in limit_equations(label, found.limits))
    if found.distribution and len(found.distribution) <= _LONGEST_DISTRIBUTION:
        yield Table([label, "probability"], [[x, math(p)] for x, p in found.distribution.items()])
    elif isinstance(found.by_cell, sp.Piecewise):
        yield from ("From state 0, cell by cell:", cases_table(label, found.by_cell))
    elif found.by_cell is not None:
        yield from ("Cell by cell:", Equation(Math(f"{label}(x)"), found.by_cell))


def _legend(result: "Result", shown: Sequence[Shown]) -> list[str]:
    """Return one line that says what the symbols are, if a formula is shown."""
    question, found = result._question, result._derivation
    formulas = [item.expr for item in shown if isinstance(item, Equation)]
    if not formulas:
        return []
    names = [_label(result), *question.point.given()]
    if question.point.name is None:
        formulas += [*found.limits.values(), *([] if found.by_cell is None else [found.by_cell])]
        names += (where.split()[0] for where in found.limits)
    return meanings(*formulas, also=names)


def warned(warnings: Sequence[Note]) -> tuple[list[str], list[str]]:
    """Return the warnings that a value is impossible, and then the others."""
    alarms = [note.text for note in warnings if note.kind == IMPOSSIBLE]
    return alarms, [note.text for note in warnings if note.kind != IMPOSSIBLE]


def page(result: "Result", format: str) -> Page:
    """Return a result's page. A number comes without a long formula, unless it is explained."""
    explain = result._question.explain
    brief = result._is_number and not explain and format != "latex"
    alarms, warnings = warned(result._warnings)
    notes = [note for note in qualifying.notes(result) if note not in result._warnings]
    formula = _formula(result, brief)
    body = list(_formulas(result, formula))
    legend = _legend(result, body)
    title = ", ".join(filter(None, [marked(result._title), _given(result)]))
    steps = [explained(result)] if explain else []
    whole = Page(alarms=alarms, warnings=warnings, steps=steps, title=title, body=body)
    if not result._is_number:
        whole = replace(whole, notes=[note.text for note in notes] + legend)
        if current().wants_one:  # the formula with the parameters put in is what was asked for
            return replace(whole, body=[_asked_for(result), *_error(result)])
        return replace(whole, title=result._title)
    about = [note for note in notes if note.kind in _OF_THE_FORMULA]
    kept = [note.text for note in about if not (brief and note.kind in _BACKGROUND)]
    if formula is None and result._formula is not None and result._formula.free_symbols:
        where = "--format json" if explain else "--explain"
        legend.append(f"{where} has the formula{', and more notes' * (len(kept) < len(about))}.")
    provisos = [note.text for note in notes if note not in about]
    return replace(whole, lead=[_value(result)], provisos=provisos, notes=kept + legend)
