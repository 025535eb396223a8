"""What a reader is shown of an answer: what was asked for, how far to trust it, then the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp

from mganalytic.explain import arrangements
from mganalytic.explain.glossary import meanings
from mganalytic.explain.shared_steps import cases_table, limit_equations
from mganalytic.render import layout
from mganalytic.render.explanation import Explanation, Shown, Step, latex_document
from mganalytic.render.formula import APPROXIMATELY, EQUALS, Equation, Estimate, math
from mganalytic.render.layout import Page
from mganalytic.render.table import Table
from mganalytic.render.tex.page import current, in_a_document
from mganalytic.render.text import Math, greek, marked
from mganalytic.results.answer import Answer
from mganalytic.symbolic.rounding import DEFAULT_DIGITS, FLOAT_DIGITS, decimal_at, exact_length
from mganalytic.symbolic.solved import solved_functions
from mganalytic.symbolic.symbols import substitute
from mganalytic.trust.notes import IMPOSSIBLE, Note

_LONGEST_EXACT = 60
_LONGEST_FORMULA = 420  # characters of a formula that is shown at all beside its number
_BRIEF_FORMULA = 3  # lines, likewise in the short text
_LONGEST_DISTRIBUTION = 16
_BACKGROUND = ("remark", "zone", "too-long")  # the notes that the short text leaves to --explain
_OF_THE_FORMULA = ("origin", "assumption", "caution", *_BACKGROUND)


def arranged(answer: Answer) -> str:
    """The formula in LaTeX as the paper lays it out, if the paper has it."""
    request = answer.request
    if answer.method not in (None, "midpoint") or request.rules.traits:
        return ""
    arrange = arrangements.RESULTS.get((request.quantity, request.regime, request.m))
    return arrangements.attempted(arrange, answer.found.expr)


def explained(answer: Answer) -> Explanation:
    """The derivation, which ends on the formula as it is shown elsewhere."""
    whole, form = answer.explanation(), arranged(answer)

    def shown(item: Shown) -> Shown:
        same = isinstance(item, Equation) and item.expr == answer.found.expr
        return replace(item, arranged=form) if isinstance(item, Equation) and same else item

    steps = (Step(x.title, x.why, *map(shown, x.shown)) for x in whole.steps)
    return replace(whole, steps=tuple(steps)) if form else whole


def _label(answer: Answer) -> Math:
    return answer.request.entry.quantity.label


def _equation(answer: Answer, expr: sp.Expr, form: str = "") -> Equation:
    return Equation(_label(answer), expr, APPROXIMATELY if answer.sampled else EQUALS, form)


def _formula(answer: Answer, brief: bool) -> Equation | None:
    """The general formula, unless it would bury the number or only repeat it."""
    formula = answer.formula
    if formula is None:
        return None
    if not answer.is_number:
        return _equation(answer, formula, arranged(answer))
    if len(sp.sstr(formula, order="none")) > _LONGEST_FORMULA or not formula.free_symbols:
        return None
    equation = _equation(answer, formula, arranged(answer))
    long = brief and (solved_functions(formula) or equation.text().count("\n") >= _BRIEF_FORMULA)
    return None if long else equation


def _given(answer: Answer) -> str:
    return greek(", ".join(f"${name} = {x}$" for name, x in answer.request.point.given().items()))


def _put_in(answer: Answer) -> sp.Expr:
    point = answer.request.point
    return answer.substituted if point.name else substitute(answer.found.expr, point)


def _value(answer: Answer) -> Shown:
    value = _put_in(answer)
    if value.is_Integer:
        return _equation(answer, value)
    short = answer.exact is not None and 0 < (exact_length(value) or 0) <= _LONGEST_EXACT
    digits = FLOAT_DIGITS if answer.sampled else answer.digits or DEFAULT_DIGITS
    decimal = decimal_at(answer.found.expr, answer.request.point, digits)
    return Estimate(
        _label(answer), decimal, answer.stderr, sp.factor_terms(value) if short else None
    )


def _with_parameters(answer: Answer) -> Equation | None:
    """Return the formula with the given parameters put in, unless they leave it as it was."""
    value = _put_in(answer)
    changed = value != answer.found.expr and exact_length(value)
    return _equation(answer, sp.factor_terms(value)) if changed else None


def _formulas(answer: Answer, formula: Equation | None) -> Iterator[Shown]:
    """The formula, and what more is known of it."""
    request, found, label = answer.request, answer.found, _label(answer)
    if formula is not None:
        yield formula
    if not answer.is_number:
        if found.error is not None:
            error = Math("standard error", r"\text{standard error}")
            yield Equation(error, found.error, APPROXIMATELY)
        if put_in := _with_parameters(answer):
            yield from (f"With {_given(answer)}:", put_in)
    if request.point.name is not None:
        return
    if not request.explain:
        yield from limit_equations(label, found.limits)
    if found.distribution and len(found.distribution) <= _LONGEST_DISTRIBUTION:
        yield Table([label, "probability"], [[x, math(p)] for x, p in found.distribution.items()])
    elif isinstance(found.by_cell, sp.Piecewise):
        yield from ("From state 0, cell by cell:", cases_table(label, found.by_cell))
    elif found.by_cell is not None:
        yield from ("Cell by cell:", Equation(Math(f"{label}(x)"), found.by_cell))


def _legend(answer: Answer, shown: Sequence[Shown]) -> list[str]:
    """One line that says what the symbols are, if a formula is shown."""
    request, found = answer.request, answer.found
    formulas = [item.expr for item in shown if isinstance(item, Equation)]
    if not formulas:
        return []
    names = [_label(answer), *request.point.given()]
    if request.point.name is None:
        formulas += [*found.limits.values(), *([] if found.by_cell is None else [found.by_cell])]
        names += (where.split()[0] for where in found.limits)
    return meanings(*formulas, also=names)


def warned(warnings: Sequence[Note]) -> tuple[list[str], list[str]]:
    """Return the warnings that a value is impossible, and then the others."""
    alarms = [note.text for note in warnings if note.kind == IMPOSSIBLE]
    return alarms, [note.text for note in warnings if note.kind != IMPOSSIBLE]


def page(answer: Answer, format: str) -> Page:
    """Return a result's page. A number comes without a long formula, unless it is explained."""
    explain = answer.request.explain
    brief = answer.is_number and not explain and format != "latex"
    alarms, warnings = warned(answer.warnings)
    notes = [note for note in answer.notes() if note not in answer.warnings]
    formula = _formula(answer, brief)
    body = list(_formulas(answer, formula))
    legend = _legend(answer, body)
    title = ", ".join(filter(None, [marked(answer.title), _given(answer)]))
    steps = [explained(answer)] if explain else []
    whole = Page(alarms=alarms, warnings=warnings, steps=steps, title=title, body=body)
    if not answer.is_number:
        whole = replace(whole, notes=[note.text for note in notes] + legend)
        if current().wants_one:  # the formula with the parameters put in is what was asked for
            return replace(whole, body=[_with_parameters(answer) or body[0]])
        return replace(whole, title=answer.title)
    about = [note for note in notes if note.kind in _OF_THE_FORMULA]
    kept = [note.text for note in about if not (brief and note.kind in _BACKGROUND)]
    if formula is None and answer.formula is not None and answer.formula.free_symbols:
        where = "--format json" if explain else "--explain"
        legend.append(f"{where} has the formula{', and more notes' * (len(kept) < len(about))}.")
    provisos = [note.text for note in notes if note not in about]
    return replace(whole, lead=[_value(answer)], provisos=provisos, notes=kept + legend)


# Until Result and Results define their pages.


def equations(answer: Answer) -> list[Shown]:
    shown = page(answer, "text")
    return [*shown.lead, *shown.body]


def as_text(answer: Answer) -> str:
    return layout.page_text(page(answer, "text"))


def latex_section(answer: Answer) -> str:
    with in_a_document():
        return layout.page_section(page(answer, "latex"))


def as_latex(answer: Answer) -> str:
    if answer.request.explain:
        return latex_document(latex_section(answer))
    return layout.page_latex(page(answer, "latex"))


def as_markdown(answer: Answer) -> str:
    return layout.page_markdown(page(answer, "markdown"))
