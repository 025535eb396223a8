"""`trajectory` returns the record of one game."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mganalytic.render.layout import NOTEBOOK, Page
from mganalytic.render.table import Table, summarised
from mganalytic.results.measured import HoldsArrays
from mganalytic.version import versions

_TITLE = "One game, seed {seed}: $m = {m}$, $N = {N}$, $s = {s}$, {variant}, $R = {R}$"
_ROWS_SHOWN = 100


def bias_name(parameters: dict[str, Any]) -> str:
    """Return the name of the law of the biases, which is 'custom' for a user's own."""
    return bias if isinstance(bias := parameters["bias"], str) else "custom"


def variant(parameters: dict[str, Any]) -> str:
    """Return the rules in words, such as 'step payoff, endogenous history, uniform biases'."""
    biases = "" if parameters["bias"] == "binomial" else f", {bias_name(parameters)} biases"
    return f"{parameters['payoff']} payoff, {parameters['history']} history{biases}"


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class TimeSeries(HoldsArrays):
    """At step t of one game, `mu[t]` is the historical state and `attendance[t]` is N·A."""

    mu: NDArray[np.int64]
    attendance: NDArray[np.int64]
    parameters: dict[str, Any]
    notes: list[str]
    versions: dict[str, str] = field(default_factory=versions)

    def to_dict(self) -> dict[str, Any]:
        """Return the data that the JSON format holds."""
        return self._table().to_dict() | {
            "parameters": dict(self.parameters),
            "notes": list(self.notes),
            "versions": dict(self.versions),
        }

    def _table(self, steps: int | None = None) -> Table:
        mu, attendance = self.mu[:steps].tolist(), self.attendance[:steps].tolist()
        rows = list(zip(range(len(mu)), mu, attendance, strict=True))
        title = _TITLE.format(**self.parameters, variant=variant(self.parameters))
        columns, m = ["t", "mu", "attendance"], self.parameters["m"]
        return Table(columns, rows, title, "trajectory", m, _shorten="give fewer --steps")

    def _page(self, format: str) -> Page:
        table = self._beginning() if format == NOTEBOOK else self._table()
        return Page(table=table, notes=self.notes)

    def _asides(self, format: str) -> list[str]:
        return [] if format in ("text", "json") else self.notes

    def _beginning(self) -> Table:
        return summarised(self._table(_ROWS_SHOWN), len(self.mu))

    def __repr__(self) -> str:
        return self._beginning().render()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Trajectory(TimeSeries):
    """A trajectory records one game. Row t of each array is the position before step t.

    `A[t, μ]` counts a tied agent at her mean; `attendance[t]` is the N·A actually played.
    `preferences[t, i]` is the payoff of agent i's first strategy less that of her best other
    one, and `strategies[i, a, μ]` is the decision ±1 of her strategy a.
    """

    A: NDArray[np.float64]
    k: NDArray[np.int64]
    preferences: NDArray[np.int64]
    strategies: NDArray[np.int8]
    R: float
    seed: int
