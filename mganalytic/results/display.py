"""What a reader is shown of an answer, in each of the formats meant for reading."""

from collections.abc import Iterator

import sympy as sp

from mganalytic.explain.glossary import meanings
from mganalytic.explain.shared_steps import cases_table, limit_equations
from mganalytic.render import explanation
from mganalytic.render.explanation import Shown
from mganalytic.render.formula import APPROXIMATELY, Equation, Estimate
from mganalytic.render.table import Table
from mganalytic.render.text import Math, blocks, bullets, greek, latex_comments, paragraph
from mganalytic.results.answer import Answer
from mganalytic.symbolic.rounding import DEFAULT_DIGITS, FLOAT_DIGITS, decimal_at, exact_text
from mganalytic.symbolic.symbols import substitute
from mganalytic.trust.notes import texts

_LONGEST_EXACT = 60
_LONGEST_FORMULA = 420  # characters that may stand above a number without burying it
_LONGEST_DISTRIBUTION = 16


def _general_formula(answer: Answer) -> sp.Expr | None:
    buries = answer.is_number and len(str(answer.formula)) > _LONGEST_FORMULA
    return None if buries else answer.formula


def _legend(answer: Answer) -> list[str]:
    """One line that says what the symbols are, if a formula is shown."""
    request, found, formula = answer.request, answer.found, _general_formula(answer)
    if formula is None:
        return []
    formulas, names = [formula], [request.entry.quantity.label, *request.point.given()]
    if request.point.name is None:
        formulas += found.limits.values()
        names += (where.split()[0] for where in found.limits)
        if found.by_cell is not None:
            formulas.append(found.by_cell)
    return meanings(*formulas, also=names)


def _notes(answer: Answer) -> list[str]:
    notes = texts(answer.notes())
    if _general_formula(answer) is None and answer.formula is not None:
        return ["For the long formula, use --explain or --format json.", *notes]
    return notes


def _said(answer: Answer) -> list[str]:
    return _legend(answer) + _notes(answer)


def equations(answer: Answer) -> Iterator[Shown]:
    """The formula, then its value, or else what more is known of it."""
    request, found = answer.request, answer.found
    value = answer.substituted if request.point.name else substitute(found.expr, request.point)
    label, formula = request.entry.quantity.label, _general_formula(answer)
    relation = APPROXIMATELY if answer.sampled else Math("=")
    if formula is not None:
        yield Equation(label, formula, relation)
    if not answer.is_number and found.error is not None:
        yield Equation(Math("standard error", r"\text{standard error}"), found.error, APPROXIMATELY)
    if value != found.expr or formula is None:
        if given := ", ".join(f"{name} = {x}" for name, x in request.point.given().items()):
            yield f"With {greek(given)}:"
        text = exact_text(value)
        if text and (
            not answer.is_number or (answer.exact is not None and len(text) <= _LONGEST_EXACT)
        ):
            yield Equation(label, sp.factor_terms(value), relation)
    if answer.is_number and not value.is_Integer:
        digits = FLOAT_DIGITS if answer.sampled else answer.digits or DEFAULT_DIGITS
        yield Estimate(label, decimal_at(found.expr, request.point, digits), answer.stderr)
    if request.point.name is None:
        if not request.explain:
            yield from limit_equations(label, found.limits)
        yield from _details(label, answer)


def _details(label: Math, answer: Answer) -> list[Shown]:
    found = answer.found
    if found.distribution and len(found.distribution) <= _LONGEST_DISTRIBUTION:
        chances = [[time, Math(str(chance))] for time, chance in found.distribution.items()]
        return [Table([label, "probability"], chances)]
    if isinstance(found.by_cell, sp.Piecewise):
        return ["From state 0, cell by cell:", cases_table(label, found.by_cell)]
    if found.by_cell is not None:
        return ["Cell by cell:", Equation(Math(f"{label}(x)"), found.by_cell)]
    return []


def as_text(answer: Answer) -> str:
    if answer.request.explain:
        start = blocks(answer.explanation().render(), "Result")
    else:
        start = paragraph(answer.title)
    return blocks(start, *map(explanation.as_text, equations(answer)), bullets(_said(answer)))


def latex_section(answer: Answer) -> str:
    """The derivation and the result, as one section of a document."""
    shown = [*equations(answer), *_legend(answer), " ".join(_notes(answer))]
    return blocks(
        explanation.latex_section(answer.explanation()),
        r"\paragraph{Result.}\mbox{}",
        *map(explanation.as_latex, shown),
    )


def as_latex(answer: Answer) -> str:
    if answer.request.explain:
        return explanation.latex_document(latex_section(answer))
    comments = latex_comments([answer.title, *_notes(answer)])
    shown = [*equations(answer), *_legend(answer)]
    return "\n".join([comments, *map(explanation.as_latex, shown)])


def as_markdown(answer: Answer) -> str:
    start = answer.explanation().render("markdown") if answer.request.explain else ""
    notes = "\n".join(f"- {explanation.as_markdown(note)}" for note in _said(answer))
    return blocks(start, *map(explanation.as_markdown, equations(answer)), notes)
