"""What `average` returns: a result like the others, which also says what was averaged.

`distribution` and `diversity` share its warnings of range, and the layout of a `Page`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mganalytic.catalogue.averages import AverageRequest
from mganalytic.catalogue.entry import PAPER, Bound
from mganalytic.explain.shared_steps import framed
from mganalytic.game.parameters import Point
from mganalytic.render import explanation
from mganalytic.render.explanation import Explanation, Shown, Step
from mganalytic.render.table import HasRows
from mganalytic.render.text import Math, blocks, bullets, greek, latex_comments, paragraph
from mganalytic.results.answer import Answer
from mganalytic.results.result import Result
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.trust.accuracy import Measured
from mganalytic.trust.notes import Note

_STEP = Math("ΔA")  # what an explanation's first step names, in place of a quantity of the paper
_PAST = {
    "Delta": "waiting effects set in, and they are left out",
    "R": "the biases are too narrow to fill the fickle agents' thresholds evenly",
    "rho": "the game starts too near the origin to reach all positions alike",
}


def kinetic_doubt(bounds: Sequence[Bound], m: int, point: Point) -> Note | None:
    """The warning for a result that no other regime has, if the point is outside its range."""
    start = "Outside the kinetic regime's range, which needs"
    if point.N is not None and AGENTS_PER_STATE * 2**m > point.N:
        why = f"N ≥ {AGENTS_PER_STATE} × 2^m so that the strategies are dense"
        return Note("out-of-range", f"{start} {why}.")
    known = {name: float(f"{value:.3g}") for name, value in point.approximate().items()}
    for bound in bounds:
        if bound.name in known and not bound.holds(here := known[bound.name]):
            symbol = greek(bound.name)
            needs = f"{symbol} {bound.relation} {bound.limit:g} (here {symbol} = {here:.3g})"
            return Note("out-of-range", f"{start} {needs}: {_PAST[bound.name]}.")
    return None


def explained(title: str, m: int, steps: list[Step]) -> Explanation:
    return Explanation(title, framed(_STEP, m, steps, {}))


@dataclass(frozen=True)
class Averaged(Answer):
    request: AverageRequest

    @property
    def title(self) -> str:
        label = self.request.entry.quantity.label
        return super().title.replace(":", f" {label}:", 1)

    @cached_property
    def outside(self) -> Note | None:
        request = self.request
        return kinetic_doubt(request.entry.holds(request.memory), request.memory, request.point)

    @cached_property
    def measured(self) -> Measured:
        """No table of errors can cover every polynomial."""
        text = "Its accuracy against simulated games has not been measured."
        judged = self.is_number and self.request.point.name and not self.request.poisson
        return Measured(notes=(Note("accuracy", text),) if judged else ())

    def formula_notes(self) -> Iterator[Note]:
        request = self.request
        new = " The counted gaps are new." if request.method == "counted" else ""
        origin = Note("origin", f"By the method of {PAPER}, Sec. V, Eqs. (38) and (49).{new}")
        yield from (origin if x.kind == "origin" else x for x in super().formula_notes())

    def explanation(self) -> Explanation:
        steps = self.request.entry.recipe(self.request).narrate(self.found)
        return explained(self.title, self.request.memory, steps)


@dataclass(frozen=True, repr=False, eq=False)
class Average(Result):
    """The average of a polynomial. Its `parameters` also say which, and over what."""

    _answer: Averaged

    @property
    def parameters(self) -> dict[str, Any]:
        """The parameters that were put in; `sequence` is None for all of them."""
        request = self._answer.request
        own = {"sequence": request.sequence, "poisson": request.poisson}
        return {"polynomial": str(request.polynomial), **own, **super().parameters}


class Page(HasRows):
    """A result that is a title, some things to show, and notes."""

    @property
    def notes(self) -> list[str]:
        raise NotImplementedError

    @property
    def _title(self) -> str:
        raise NotImplementedError

    def _shown(self) -> list[Shown]:
        raise NotImplementedError

    def _steps(self) -> Explanation | None:
        """The derivation, if it was asked for."""
        return None

    def _text(self) -> str:
        steps = self._steps()
        start = blocks(steps.render(), "Result") if steps else paragraph(self._title)
        return blocks(start, *map(explanation.as_text, self._shown()), bullets(self.notes))

    def _latex(self) -> str:
        shown = "\n".join(map(explanation.as_latex, self._shown()))
        if steps := self._steps():
            return explanation.latex_document(blocks(explanation.latex_section(steps), shown))
        return latex_comments([self._title, *self.notes]) + "\n" + shown

    def _markdown(self) -> str:
        steps = self._steps()
        start = steps.render("markdown") if steps else f"**{self._title}**"
        notes = "\n".join(f"- {explanation.as_markdown(note)}" for note in self.notes)
        return blocks(start, *map(explanation.as_markdown, self._shown()), notes)

    _repr_markdown_ = _markdown
