"""What a reader is shown of an answer: what was asked for, how far to trust it, then the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from mganalytic.explain import arrangements
from mganalytic.explain.glossary import meanings
from mganalytic.explain.shared_steps import cases_table, limit_equations
from mganalytic.render import explanation
from mganalytic.render.explanation import Explanation, Shown, Step
from mganalytic.render.formula import APPROXIMATELY, EQUALS, Equation, Estimate, math
from mganalytic.render.table import Table
from mganalytic.render.tex import page
from mganalytic.render.text import Math, blocks, bullets, greek, latex_comments, paragraph
from mganalytic.results.answer import Answer
from mganalytic.symbolic.rounding import DEFAULT_DIGITS, FLOAT_DIGITS, decimal_at, exact_length
from mganalytic.symbolic.solved import solved_functions
from mganalytic.symbolic.symbols import substitute
from mganalytic.trust.notes import IMPOSSIBLE, Note, texts

_LONGEST_EXACT = 60
_LONGEST_FORMULA = 420  # characters of a formula that is shown at all beside its number
_BRIEF_FORMULA = 3  # lines, likewise in the short text
_LONGEST_DISTRIBUTION = 16
_BACKGROUND = ("remark", "zone", "too-long")  # the notes that the short text leaves to --explain
_OF_THE_FORMULA = ("origin", "assumption", "caution", *_BACKGROUND)


class Reading(NamedTuple):
    """The parts of an answer in the order of reading; `alarms` come before everything."""

    alarms: list[str]
    value: list[Shown]
    trust: list[str]
    title: str
    formulas: list[Shown]
    notes: list[str]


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
    return greek(", ".join(f"{name} = {x}" for name, x in answer.request.point.given().items()))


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


def _formulas(answer: Answer, formula: Equation | None) -> Iterator[Shown]:
    """The formula, and what more is known of it."""
    request, found, label = answer.request, answer.found, _label(answer)
    if formula is not None:
        yield formula
    if not answer.is_number:
        if found.error is not None:
            error = Math("standard error", r"\text{standard error}")
            yield Equation(error, found.error, APPROXIMATELY)
        if (value := _put_in(answer)) != found.expr and exact_length(value):
            yield f"With {_given(answer)}:"
            yield _equation(answer, sp.factor_terms(value))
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
    """The warnings that a value is impossible, and the others."""
    said = [(note.kind == IMPOSSIBLE, f"Warning: {note.text}") for note in warnings]
    return [text for first, text in said if first], [text for first, text in said if not first]


def reading(answer: Answer, brief: bool) -> Reading:
    """A `brief` one, of a number, leaves out a long formula and the background."""
    brief = brief and answer.is_number and not answer.request.explain
    alarms, trust = warned(answer.warnings)
    notes = [note for note in answer.notes() if note not in answer.warnings]
    formula = _formula(answer, brief)
    formulas = list(_formulas(answer, formula))
    legend = _legend(answer, formulas)
    if not answer.is_number:
        return Reading(alarms, [], trust, answer.title, formulas, texts(notes) + legend)
    trust += texts(note for note in notes if note.kind not in _OF_THE_FORMULA)
    about = [note for note in notes if note.kind in _OF_THE_FORMULA]
    kept = texts(note for note in about if not (brief and note.kind in _BACKGROUND))
    if formula is None and answer.formula is not None and answer.formula.free_symbols:
        where = "--format json" if answer.request.explain else "--explain"
        legend.append(f"{where} has the formula{', and more notes' * (len(kept) < len(about))}.")
    title = ", ".join(filter(None, [answer.title, _given(answer)]))
    return Reading(alarms, [_value(answer)], trust, title, formulas, kept + legend)


def equations(answer: Answer) -> list[Shown]:
    """What the short text displays, with what was asked for first."""
    parts = reading(answer, brief=True)
    return parts.value + parts.formulas


def as_text(answer: Answer) -> str:
    alarms, value, trust, title, formulas, notes = reading(answer, brief=True)
    shown, doubts = list(map(explanation.as_text, formulas)), "\n".join(map(paragraph, trust))
    lead = ["\n".join(map(paragraph, alarms))]
    if value:
        lead.append(f"{explanation.as_text(value[0])}\n{doubts}".rstrip())
    else:
        shown.insert(1, doubts)
    if answer.request.explain:
        lead.append(explained(answer).render())
        shown = ["Result", *shown, *map(explanation.as_text, value)]
    return blocks(*lead, "" if answer.request.explain else paragraph(title), *shown, bullets(notes))


def _in_latex(answer: Answer) -> str:
    """Whatever qualifies a formula or a number is typeset with it."""
    alarms, value, trust, title, formulas, notes = reading(answer, brief=False)
    if value:
        shown = [*alarms, *value, " ".join([*trust, f"{title}."]), *formulas, " ".join(notes)]
    else:
        if page.current().wants_one:  # the formula with the parameters put in is what was asked for
            given = f"With {_given(answer)}:"
            formulas = [formulas[formulas.index(given) + 1]] if given in formulas else formulas[:1]
            title = ", ".join(filter(None, [title, _given(answer)]))
        shown = [*alarms, formulas[0], " ".join(trust), *formulas[1:]]
        shown.append(" ".join([f"{title}.", *notes]))
    return explanation.latex_run(shown)


def latex_section(answer: Answer) -> str:
    """The derivation and the result, as one section of a document."""
    with page.in_a_document():
        result = r"\paragraph{Result.}\mbox{}" + "\n" + _in_latex(answer)
        return blocks(explanation.latex_section(explained(answer)), result)


def as_latex(answer: Answer) -> str:
    if answer.request.explain:
        return explanation.latex_document(latex_section(answer))
    return latex_comments([answer.title]) + "\n" + _in_latex(answer)


def as_markdown(answer: Answer) -> str:
    alarms, value, trust, title, formulas, notes = reading(answer, brief=True)
    heading = f"**{explanation.as_markdown(title)}**"
    if answer.request.explain:
        heading = blocks(explained(answer).render("markdown"), "**Result**")
    before, after = (
        ([*value, *trust], formulas) if value else ([], [*formulas[:1], *trust, *formulas[1:]])
    )
    return blocks(
        *map(explanation.as_markdown, [*alarms, *before]),
        heading,
        *map(explanation.as_markdown, after),
        explanation.markdown_bullets(notes),
    )
