"""One of the paper's equations, with whatever the audit derives for it."""

from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from mganalytic.catalogue.entry import PAPER
from mganalytic.errors import InputError
from mganalytic.paper import audit
from mganalytic.paper.findings import as_printed
from mganalytic.paper.forms import filled
from mganalytic.paper.numbering.entry import DEFINITION, RESULT, STEP, Entry
from mganalytic.render import explanation
from mganalytic.render.base import BARE
from mganalytic.render.explanation import Explanation, Shown, Step
from mganalytic.render.statement import Statement
from mganalytic.render.table import HasRows, Table
from mganalytic.render.tex import page
from mganalytic.render.text import blocks, latex_comments, paragraph
from mganalytic.symbolic.code_printing import printed
from mganalytic.symbolic.rounding import formula_text

_VERDICTS = {
    (RESULT, "agrees"): "Derived here; it agrees with the paper.",
    (RESULT, "erratum"): "Derived here; the paper has a misprint.",
    (RESULT, "differs"): "Derived here; it differs from the paper.",
    (STEP, None): "An intermediate step.",
    (STEP, "agrees"): "An intermediate step; our check of it agrees with the paper.",
    (STEP, "erratum"): "An intermediate step, corrected here; the paper has a misprint.",
    (STEP, "differs"): "An intermediate step; our check of it differs from the paper.",
    (DEFINITION, None): "A definition.",
    (DEFINITION, "agrees"): "A definition; our check of it agrees with the paper.",
    (DEFINITION, "differs"): "A definition; our check of it differs from the paper.",
}
_GAPS = (
    "In `expression`, G0², G1², … stand for the attractor averages of the squared step along each "
    "axis, or of the squared mean of its two steps."
)


@dataclass(frozen=True, repr=False)
class Numbered(HasRows):
    """Eq. (`number`) of the paper. `kind` is 'result', 'step' or 'definition'.

    `latex` has both sides, `status` is the audit's, and `see` is a command or a lesson.
    """

    number: int
    section: str
    title: str
    kind: str
    latex: str
    status: str | None
    see: str
    _entry: Entry = field(compare=False)
    _claim: audit.Claim | None = field(compare=False)
    _explain: bool = False

    @property
    def expr(self) -> sp.Basic | None:
        """The derived right-hand side of a result."""
        if self.kind != RESULT or self._claim is None:
            return None
        value = self._claim.formula
        if self._claim.id == "scaling-steps":  # found for A > 0, and along each axis
            return value[0] * sp.sign(sp.Symbol("A"))
        return sp.Tuple(*value) if isinstance(value, tuple) else value

    def explain(self) -> Explanation:
        """The derivation that gives this equation, or that passes through it."""
        found = _derivation(self._entry)
        if found is None:
            raise InputError(f"Eq. ({self.number}) has no derivation of its own; see {self.see}")
        return found

    def _sympy_(self) -> sp.Basic:
        if self.expr is None:
            raise InputError(f"Eq. ({self.number}) is a {self.kind}, and has no derived value")
        return self.expr

    @property
    def _why(self) -> str:
        return audit.why_misprinted(self._claim) if self._claim else ""

    def _misprint(self) -> list[Shown]:
        """The paper's form and what is wrong with it, if it is not ours."""
        claim = self._claim
        if claim is None or claim.status == "agrees":
            return []
        theirs = as_printed(self._entry.template, claim)
        if theirs == self.latex:
            return [f"Printed: {claim.published}. Derived: {claim.derived}."]
        return ["The paper prints:", Statement(theirs), self._why]

    def _about(self) -> str:
        return f"{_VERDICTS[self.kind, self.status]} {self._entry.about}"

    def to_dict(self) -> dict[str, Any]:
        expr, theirs = self.expr, [x.source for x in self._misprint() if isinstance(x, Statement)]
        notes = [self._about(), *filter(None, [self._why])]
        data = {
            name: getattr(self, name) for name in ("number", "section", "title", "kind", "latex")
        }
        data |= {
            "expression": formula_text(expr) if isinstance(expr, sp.Expr) else expr and str(expr),
            "status": self.status,
            "see": self.see,
            "printed": theirs[0] if theirs else None,
            "notes": notes + [_GAPS] * bool(expr is not None and expr.has(sp.Symbol("G0"))),
        }
        if self._explain:
            data["explanation"] = [step for each in self._worked() for step in each.to_dict()]
        return data

    def _sheet(self) -> Table:
        row = {name: x or "" for name, x in self.to_dict().items() if not isinstance(x, list)}
        return Table(list(row), [list(row.values())])

    def _worked(self) -> list[Explanation]:
        found = _derivation(self._entry) if self._explain else None
        return [] if found is None else [found]

    def _heading(self) -> str:
        return f"Eq. ({self.number}), Sec. {self.section}: {self.title}"

    def _shown(self) -> list[Shown]:
        return [Statement(self.latex), self._about(), *self._misprint()]

    def _pointer(self, mark: str) -> str:
        lacking = "It has no derivation of its own. " * (self._explain and not self._worked())
        if self.see.startswith("lesson"):
            return f"{lacking}See {self.see}, from {mark}mganalytic lessons --out DIR{mark}."
        return f"{lacking}See {mark}{self.see}{mark}" + "." * bool(mark)

    def _text(self) -> str:
        shown = (explanation.as_text(item) for item in self._shown() if item)
        worked = (each.render() for each in self._worked())
        return blocks(paragraph(self._heading()), *shown, paragraph(self._pointer("")), *worked)

    def _markdown(self) -> str:
        shown = map(explanation.as_markdown, [*self._shown(), self._pointer("`")])
        worked = (each.render("markdown") for each in self._worked())
        return blocks(f"**{explanation.as_markdown(self._heading())}**", *shown, *worked)

    _repr_markdown_ = _markdown

    def _latex(self, printer: Any = None) -> str:
        if printer is not None:  # `sympy.latex` calls a method of this name
            return self.latex if self.expr is None else printed(printer, self.expr)
        if not self._explain:
            comment = latex_comments([f"{PAPER}, {self._heading()}"])
            return f"{comment}\n{explanation.latex_run(self._shown())}"
        with page.in_a_document():
            body = explanation.latex_run([*self._shown(), self._pointer("`")])
            worked = map(explanation.latex_section, self._worked())
            return explanation.latex_document(blocks(body, *worked), self._heading())

    def _asides(self, format: str) -> list[str]:
        return [f"This is the corrected form. {self._why}"] if self._why and format == BARE else []


def about(equation: Numbered) -> str:
    return equation._entry.about


def numbered(entry: Entry, explain: bool = False, claim: audit.Claim | None = None) -> Numbered:
    """Give the `claim` if it has been judged already."""
    if claim is None and entry.claim:
        claim = audit.judged(entry.claim)
    latex = filled(entry.template, entry.claim, claim and claim.formula)
    status = claim.status if claim else None
    number, kind, title, see = entry.number, entry.kind, entry.title, entry.see
    return Numbered(number, entry.section, title, kind, latex, status, see, entry, claim, explain)


def _derivation(entry: Entry) -> Explanation | None:
    import mganalytic as mg
    from mganalytic.notes import quiet

    def cites(step: Step) -> bool:
        return any(
            f"Eq. ({entry.number})" in x for x in (step.why, *step.shown) if isinstance(x, str)
        )

    # The sequences are found at the start of every derivation that averages over them.
    sequences = {7: 1, 8: 2, 9: 2}.get(entry.number)
    worked = ("variance", sequences, "kinetic") if sequences else entry.worked
    if worked is None:
        return None
    with quiet():
        whole: Explanation = getattr(mg, worked[0])(*worked[1:]).explain()
    if sequences:
        last = next(i for i, x in enumerate(whole.steps) if "attractor sequences" in x.title)
        return Explanation(f"The attractor sequences: m = {sequences}", whole.steps[: last + 1])
    citing = [i for i, step in enumerate(whole.steps) if cites(step)]
    on_the_way = entry.kind == RESULT and entry.see.endswith("--explain") and citing
    return replace(whole, steps=whole.steps[: citing[-1] + 1]) if on_the_way else whole
