"""`average` returns a result like the others, which also says what was averaged."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mganalytic.catalogue.averages import AverageQuestion
from mganalytic.catalogue.entry import PAPER, Entry
from mganalytic.explain.kinetic.averages import definitions
from mganalytic.explain.shared_steps import framed
from mganalytic.game.parameters import Point
from mganalytic.notes import Note
from mganalytic.render.explanation import Explanation, Step
from mganalytic.render.text import Math
from mganalytic.results.result import Result
from mganalytic.trust.accuracy import Measured
from mganalytic.trust.ranges import broken_bound

_STEP = Math("ΔA")  # what an explanation's first step names, in place of a quantity of the paper
_WAITING = "waiting effects set in, and they are left out"


def kinetic_doubt(entry: Entry, m: int, point: Point) -> Note | None:
    """Return the warning for a result that no other regime has, if it is out of its range."""
    if (broken := broken_bound(entry, m, point)) is None:
        return None
    why = f": {_WAITING}" if "Δ" in broken else ""
    return Note("out-of-range", f"{broken}{why}.")


def explained(title: str, steps: list[Step]) -> Explanation:
    """Return these steps about ΔA as a whole explanation."""
    return Explanation(title, framed(_STEP, steps, {}))


@dataclass(frozen=True, repr=False, eq=False)
class Averaged(Result):
    """An average is a result whose `parameters` also say which polynomial, and over what."""

    _question: AverageQuestion

    @property
    def parameters(self) -> dict[str, Any]:
        """These parameters were put in; `sequence` is None for all of the sequences."""
        question = self._question
        own = {"sequence": question.sequence, "poisson": question.poisson}
        return {"polynomial": str(question.polynomial), **own, **super().parameters}

    @property
    def _title(self) -> str:
        label = self._question.entry.quantity.label
        return super()._title.replace(":", f" ${label}$:", 1)

    @cached_property
    def _outside(self) -> Note | None:
        question = self._question
        return kinetic_doubt(question.entry, question.memory, question.point)

    @cached_property
    def _measured(self) -> Measured:
        """Accuracy is left unmeasured, since no table of errors can cover every polynomial."""
        text = "Its accuracy against simulated games has not been measured."
        judged = self._is_number and self._question.point.name and not self._question.poisson
        return Measured(notes=(Note("accuracy", text),) if judged else ())

    def _formula_notes(self) -> Iterator[Note]:
        question = self._question
        new = " The counted gaps are new." if question.method == "counted" else ""
        origin = Note("origin", f"By the method of {PAPER}, Sec. V, Eqs. (38) and (49).{new}")
        for text in definitions(self._derivation, question.polynomial):
            yield Note("assumption", text)
        yield from (origin if x.kind == "origin" else x for x in super()._formula_notes())

    def _explanation(self) -> Explanation:
        return explained(self._title, self._derivation.narrate(self._derivation))
