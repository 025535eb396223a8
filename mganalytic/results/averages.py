"""What `average` returns: a result like the others, which also says what was averaged.

`distribution` and `diversity` share its warnings of range, and the layout of a `Report`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from mganalytic.catalogue.averages import AverageRequest
from mganalytic.catalogue.entry import PAPER, Entry
from mganalytic.explain.kinetic.averages import definitions
from mganalytic.explain.shared_steps import framed
from mganalytic.game.parameters import Point
from mganalytic.render.explanation import Explanation, Shown, Step
from mganalytic.render.layout import Page, Paged
from mganalytic.render.text import Math, plain
from mganalytic.results.answer import Answer
from mganalytic.results.result import Result
from mganalytic.trust.accuracy import Measured
from mganalytic.trust.notes import Note
from mganalytic.trust.ranges import broken_bound

_STEP = Math("ΔA")  # what an explanation's first step names, in place of a quantity of the paper
_WAITING = "waiting effects set in, and they are left out"


def kinetic_doubt(entry: Entry, m: int, point: Point) -> Note | None:
    """The warning for a result that no other regime has, if the point is outside its range."""
    if (broken := broken_bound(entry, m, point)) is None:
        return None
    why = f": {_WAITING}" if "Δ" in broken else ""
    return Note("out-of-range", f"{broken}{why}.")


def explained(title: str, steps: list[Step]) -> Explanation:
    return Explanation(title, framed(_STEP, steps, {}))


@dataclass(frozen=True)
class Averaged(Answer):
    request: AverageRequest

    @property
    def title(self) -> str:
        label = self.request.entry.quantity.label
        return super().title.replace(":", f" ${label}$:", 1)

    @cached_property
    def outside(self) -> Note | None:
        request = self.request
        return kinetic_doubt(request.entry, request.memory, request.point)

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
        yield from (Note("assumption", x) for x in definitions(self.found, request.polynomial))
        yield from (origin if x.kind == "origin" else x for x in super().formula_notes())

    def explanation(self) -> Explanation:
        narrate = self.request.entry.recipe(self.request).narrate
        return self.shortened or explained(self.title, narrate(self.found))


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


class Report(Paged):
    """A result with no one formula: any number that leads, a title, things to show, and notes."""

    @property
    def warnings(self) -> list[dict[str, str]]:
        raise NotImplementedError

    @property
    def notes(self) -> list[str]:
        """Warnings first, then what the result assumes and where it comes from."""
        return [*(warning["text"] for warning in self.warnings), *map(plain, self._remarks())]

    @property
    def _title(self) -> str:
        raise NotImplementedError

    def _sympy_(self) -> sp.Expr:
        raise NotImplementedError

    def _lead(self) -> list[Shown]:
        return []

    def _shown(self) -> list[Shown]:
        raise NotImplementedError

    def _remarks(self) -> list[str]:
        raise NotImplementedError

    def _steps(self) -> Explanation | None:
        """The derivation, if it was asked for."""
        return None

    def _page(self, format: str) -> Page:
        steps = self._steps()
        return Page(
            lead=self._lead(),
            warnings=[warning["text"] for warning in self.warnings],
            steps=[steps] if steps else [],
            title=self._title,
            body=self._shown(),
            notes=self._remarks(),
        )
