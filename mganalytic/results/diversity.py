"""`diversity` returns the diversity at which the theory gives a variance."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy as sp

from mganalytic.explain.glossary import meanings
from mganalytic.explain.labels import VARIANCE
from mganalytic.notes import Note, as_dicts, texts
from mganalytic.render.base import BARE, Digits
from mganalytic.render.formula import Estimate
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Table
from mganalytic.render.text import Math, plain
from mganalytic.results.arrays import LikeNumber
from mganalytic.results.qualifying import point_notes, provisos
from mganalytic.results.result import Result

_LABELS = {"rho": Math("ρ", r"\rho"), "R": Math("R"), "Delta": Math("Δ", r"\Delta")}
_FLATTEST = 0.1  # of d log σ²/d log ρ; below it, an error of 7% in the variance doubles ρ


@dataclass(frozen=True, repr=False)
class Diversity(LikeNumber, Paged):
    """This diversity gives the variance asked for; `variance` is the default result there."""

    variance: Result
    _target: Fraction
    _slope: float
    _others: tuple[float, ...]
    _playable: Result | None

    @property
    def m(self) -> int | None:
        """The game has this memory."""
        return self.variance.m

    @property
    def parameters(self) -> dict[str, Any]:
        """The number of agents and the variance were given."""
        return {"N": self.variance.parameters["N"], "variance": str(self._target)}

    @property
    def value(self) -> float:
        """The value is the diversity ρ = R/N."""
        return self._measures["rho"]

    @property
    def R(self) -> float:
        """R measures the same diversity. It is not rounded, though a game needs an odd one."""
        return self._measures["R"]

    @property
    def Delta(self) -> float:
        """The kinetic step size Δ measures the same diversity."""
        return self._measures["Delta"]

    @property
    def accuracy(self) -> float | None:
        """Games have shown the variance here, not ρ, to be within this relative error."""
        return self.variance.accuracy

    @property
    def warnings(self) -> list[dict[str, str]]:
        """These are the variance's warnings here, and any reason why it does not pin ρ down."""
        return as_dicts(self._warnings)

    @property
    def _warnings(self) -> list[Note]:
        own = []
        if self._others:
            others = " and ".join(f"{rho:.6g}" for rho in self._others)
            text = f"The theory's variance rises at first here, so $ρ = {others}$ gives it too."
            own.append(Note("not-unique", text))
        if abs(self._slope) < _FLATTEST:
            text = (
                "The variance hardly changes with $ρ$ here, so a small error in it moves $ρ$ far."
            )
            own.append(Note("insensitive", text))
        return [*self.variance._warnings, *own]

    @property
    def in_range(self) -> bool:
        """This is False if there is a warning."""
        return not self.warnings

    @property
    def notes(self) -> list[str]:
        """The warnings come first, then what the result assumes and where it comes from."""
        return [*texts(self._warnings), *map(plain, self._remarks())]

    def _remarks(self) -> list[str]:
        """Return how firmly the variance fixes ρ, and then the variance's own notes."""
        result, own = self.variance, []
        if abs(self._slope) >= _FLATTEST:
            own.append(f"An error of 1% in the variance moves $ρ$ by {1 / abs(self._slope):.2g}%.")
        if self._playable is not None:
            odd = round(self._playable._question.point.approximate()["R"])
            own.append(f"The nearest odd $R = {odd}$ gives $σ²/N = {self._playable.value:.6g}$.")
        carried = [*provisos(result), *point_notes(result), *result._formula_notes()]
        about_value = (note.text for note in carried if note.kind != "remark")
        return [
            *own,
            "This inverts the default variance, and what follows is said of that variance.",
            *about_value,
            *meanings(also=[VARIANCE, *_LABELS]),
        ]

    def __float__(self) -> float:
        return self.value

    def to_dict(self) -> dict[str, Any]:
        """Return the data that the JSON format holds."""
        return {
            "quantity": "diversity",
            "m": self.m,
            "regime": self.variance.regime,
            "parameters": self.parameters,
            "exact": None,
            "value": self.value,
            "R": self.R,
            "Delta": self.Delta,
            "stderr": None,
            "notes": self.notes,
            "in_range": self.in_range,
            "accuracy": self.accuracy,
            "warnings": self.warnings,
        }

    @property
    def _measures(self) -> dict[str, float]:
        return self.variance._question.point.approximate()

    def _sympy_(self) -> sp.Expr:
        return sp.Float(self.value)

    def _page(self, format: str) -> Page:
        known, N = self._measures, self.parameters["N"]
        target = f"$σ²/N = {float(self._target):.6g}$"
        return Page(
            lead=[Estimate(label, Digits(f"{known[x]:.6g}")) for x, label in _LABELS.items()],
            warnings=[note.text for note in self._warnings],
            title=f"Diversity that gives {target}: $m = {self.m}$, $N = {N}$",
            notes=self._remarks(),
        )

    def _sheet(self) -> Table:
        row = {"m": self.m, "N": self.parameters["N"], "variance": float(self._target)}
        row |= {"value": self.value, "R": self.R, "Delta": self.Delta}
        return Table([*row, "in_range"], [[*row.values(), "yes" if self.in_range else "no"]])

    def _asides(self, format: str) -> list[str]:
        return texts(provisos(self.variance)) if format in ("csv", BARE) else []
