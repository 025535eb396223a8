"""This module shows one of the paper's equations, with its verdict and its working."""

from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from mganalytic.catalogue.entry import PAPER
from mganalytic.errors import InputError
from mganalytic.paper import audit
from mganalytic.paper.findings import as_printed
from mganalytic.paper.notation.glossary import definitions
from mganalytic.paper.sections import CONTENTS, DEFINITION, RESULT, STEP
from mganalytic.paper.sections.worked import in_latex, steps, worked
from mganalytic.render.base import BARE
from mganalytic.render.explanation import Explanation, Shown, Step
from mganalytic.render.layout import Page, Paged
from mganalytic.render.statement import Statement
from mganalytic.render.table import Table
from mganalytic.render.tex.plain import one_line
from mganalytic.render.text import plain
from mganalytic.symbolic.code_printing import printed
from mganalytic.symbolic.rounding import formula_text

_VERDICTS = {
    (RESULT, "agrees"): "We derive this result, and it agrees with the paper.",
    (RESULT, "erratum"): "We derive this result, and the paper has a misprint in it.",
    (RESULT, "differs"): "We derive this result, and it fails our audit.",
    (STEP, "agrees"): "We check this step, and it is right as printed.",
    (STEP, "erratum"): "We check this step, and have corrected a misprint in it.",
    (STEP, "differs"): "We check this step, and the check fails.",
    (DEFINITION, None): "This is a definition.",
    (DEFINITION, "agrees"): "This is a definition, and its two forms agree.",
    (DEFINITION, "differs"): "This is a definition, and its two forms differ.",
}
_GAPS = (
    "In `expression`, G0², G1², … stand for the attractor averages of the squared step along each "
    "axis, or of the squared mean of its two steps."
)


def cited(numbers: tuple[int, ...]) -> str:
    """Return a citation of one or more equations, such as 'Eqs. (3), (8) and (47)'."""
    *first, last = (f"({number})" for number in numbers)
    return f"Eqs. {', '.join(first)} and {last}" if first else f"Eq. {last}"


@dataclass(frozen=True, repr=False)
class Numbered(Paged):
    """This is Eq. (`number`) of the paper, whose `kind` is 'result', 'step' or 'definition'.

    `latex` has both sides, `status` is the audit's verdict, and `see` names a command or a lesson.
    `uses` has the numbers of the equations that this one is worked from. `checked` is 'symbolic',
    'exhaustive' or 'examples', or None for a definition.
    """

    number: int
    section: str
    title: str
    kind: str
    latex: str
    status: str | None
    see: str
    uses: tuple[int, ...]
    checked: str | None
    _claim: audit.Claim | None = field(compare=False)
    _explain: bool = False

    @property
    def expr(self) -> sp.Basic | None:
        """Return the derived right-hand side of a result, and None for any other equation."""
        if self.kind != RESULT or self._claim is None:
            return None
        value = self._claim.formula
        if self._claim.id == "scaling-steps":  # found for A > 0, and along each axis
            return value[0] * sp.sign(sp.Symbol("A"))
        return sp.Tuple(*value) if isinstance(value, tuple) else value

    def explain(self) -> Explanation:
        """Return the working of this equation from its sources, with the symbols that it uses."""
        if self.kind == DEFINITION:
            raise InputError(
                f"Eq. ({self.number}) is a definition, and has no derivation; see {self.see}"
            )
        own = list(steps(self.number))
        if self.uses:
            sources = (Statement(rf"\text{{({n})}} \quad {in_latex(n)}") for n in self.uses)
            own.insert(0, Step("The sources", f"We start from {cited(self.uses)}.", *sources))
        symbols = definitions([Step("", "", Statement(self.latex)), *own])
        opening = [Step("The symbols", " ".join(symbols))] if symbols else []
        return Explanation(f"The working of Eq. ({self.number})", (*opening, *own))

    def _sympy_(self) -> sp.Basic:
        if self.expr is None:
            raise InputError(f"Eq. ({self.number}) is a {self.kind}, and has no derived value")
        return self.expr

    def _in_a_formula(self, printer: Any) -> str:
        return self.latex if self.expr is None else printed(printer, self.expr)

    def _said(self) -> list[str]:
        """Return the verdict, what the equation means, and what is wrong with it, if anything."""
        claim, verdict = self._claim, _VERDICTS[self.kind, self.status]
        why = "" if claim is None else audit.why_misprinted(claim) or claim.reason
        return [f"{worked(self.number).about} {verdict}", *filter(None, [why])]

    def _printed(self) -> str | None:
        """Return the paper's form of the equation in LaTeX, if that is not ours."""
        if self._claim is None or self.status == "agrees":
            return None
        theirs = as_printed(self._claim)
        return None if theirs == self.latex else theirs

    def to_dict(self) -> dict[str, Any]:
        """Return the data that the JSON format holds."""
        expr = self.expr
        in_gaps = expr is not None and expr.has(sp.Symbol("G0"))
        data = {x: getattr(self, x) for x in ("number", "section", "title", "kind", "latex")} | {
            "expression": formula_text(expr) if isinstance(expr, sp.Expr) else expr and str(expr),
            "status": self.status,
            "see": self.see,
            "printed": self._printed(),
            "notes": [*map(plain, self._said()), *[_GAPS] * in_gaps],
            "uses": list(self.uses),
            "checked": self.checked,
        }
        if self._explain:
            data["explanation"] = [] if self.kind == DEFINITION else self.explain().to_dict()
        return data

    def _sheet(self) -> Table:
        data = self.to_dict() | {"uses": " ".join(map(str, self.uses))}
        row = {name: x or "" for name, x in data.items() if not isinstance(x, list)}
        return Table(list(row), [list(row.values())])

    def _pointer(self) -> str:
        where = f"`{self.see}`"
        if self.see.startswith("lesson"):
            where = f"{self.see}, from `mganalytic lessons --out DIR`"
        if self.kind == DEFINITION:
            return "It has no derivation to explain. " * self._explain + f"See {where}."
        sources = f" from {cited(self.uses)}" if self.uses else ""
        return f"Add --explain to see it worked{sources}. " * (not self._explain) + f"See {where}."

    def _pages(self, format: str) -> list[Page]:
        heading = f"Eq. ({self.number}), Sec. {self.section}: {CONTENTS[self.number].title}"
        (about, *why), theirs = self._said(), self._printed()
        working = self._explain and self.kind != DEFINITION
        if format == "latex" and not working:  # a manuscript gets only the equation
            misprint = [f"The paper prints: {one_line(theirs)}"] if theirs else []
            notes = [about, *misprint, *why]
            return [Page(title=f"{PAPER}, {heading}", body=[Statement(self.latex)], notes=notes)]
        shown: list[Shown] = ["The paper prints:", Statement(theirs)] if theirs else []
        body = [Statement(self.latex), about, *shown, *why, self._pointer()]
        return [
            Page(title=heading, body=body),
            *([Page(steps=[self.explain()])] if working else []),
        ]

    def _asides(self, format: str) -> list[str]:
        if self.status != "erratum" or format != BARE:
            return []
        return [f"This is the corrected form. {self._said()[1]}"]


def numbered(number: int, explain: bool = False, claim: audit.Claim | None = None) -> Numbered:
    """Return the equation of this number. Give its `claim` if the audit has already judged that."""
    listed, own = CONTENTS[number], worked(number)
    if claim is None and listed.claim:
        claim = audit.judged(listed.claim, working=explain or listed.kind != RESULT)
    return Numbered(
        number=number,
        section=listed.section,
        title=plain(listed.title),
        kind=listed.kind,
        latex=in_latex(number, claim and claim.formula),
        status=claim and claim.status,
        see=own.see,
        uses=own.uses,
        checked=own.checked,
        _claim=claim,
        _explain=explain,
    )
