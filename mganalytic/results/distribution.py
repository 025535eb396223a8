"""This module holds what `distribution` returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from mganalytic.catalogue.entry import NEW
from mganalytic.catalogue.variance import KINETIC, no_waiting
from mganalytic.errors import InputError, require
from mganalytic.explain.glossary import meanings
from mganalytic.explain.kinetic import distributions as narrator
from mganalytic.game.parameters import Point
from mganalytic.notes import Note, as_dicts
from mganalytic.render.explanation import Explanation
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Table
from mganalytic.render.tex import page
from mganalytic.render.text import greek, plain
from mganalytic.results.averages import explained, kinetic_doubt
from mganalytic.symbolic.symbols import Delta, put_in
from mganalytic.theory.kinetic.distributions import Law

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Distribution(Paged):
    """A distribution is the law of `name` at memory `m`: a formula, and a table if Δ is fixed."""

    name: str
    m: int
    state: int | None
    _law: Law = field(compare=False)
    _point: Point
    _step_size: Fraction | None
    _explain: bool

    @property
    def expr(self) -> sp.Expr:
        """This is the chance of the value `x`, as a formula in `x` and `Delta`.

        To make a numerical function of it, give `lambdify` the module "scipy" or "mpmath".
        """
        return self._law.expr

    @property
    def columns(self) -> list[str]:
        """The table's columns are `value` and `probability`."""
        return ["value", "probability"]

    @cached_property
    def rows(self) -> list[list[Any]]:
        """Each row is a value with its probability. Without Δ there are no rows.

        The values that are left out have a total probability below 10⁻¹².
        """
        chances = {} if self._step_size is None else self._law.table(self._step_size)
        return [list(row) for row in chances.items()]

    @property
    def parameters(self) -> dict[str, Any]:
        """These parameters were put in."""
        return self._point.given()

    @property
    def warnings(self) -> list[dict[str, str]]:
        """Each warning is a reason not to trust the numbers, with a `kind` and a `text`."""
        return as_dicts(self._doubts)

    @property
    def notes(self) -> list[str]:
        """The notes give the warnings first, then what the law assumes and where it comes from."""
        return [plain(text) for text in (*(x.text for x in self._doubts), *self._remarks())]

    @property
    def in_range(self) -> bool | None:
        """This is False if there is a warning, None while Δ is missing, and otherwise True."""
        return False if self.warnings else True if self.rows else None

    @property
    def _doubts(self) -> list[Note]:
        doubt = kinetic_doubt(KINETIC, self.m, self._point)
        return [doubt] if doubt else []

    def _remarks(self) -> list[str]:
        """Return sentences that say what is distributed, and what the law assumes."""
        waiting = (
            f"Leaves out waiting effects, which set in below $Δ ≈ {no_waiting(self.m).limit:g}$."
        )
        counted = "The gaps are counted, so the moments are those of `average --method counted`."
        return [
            f"${self._subject.symbol}$ is {self._subject.means}.",
            NEW,
            *KINETIC.assumes,
            waiting,
            *([counted] if self.m > 1 else []),
            *meanings(Delta),
        ]

    def explain(self) -> Explanation:
        """Return the steps of the computation that gave this law."""
        return explained(self._title, narrator.steps(self._law, self.m, self.state))

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the probabilities on `ax`, or on new axes, which are returned.

        The far tails are left out, and matplotlib gets the `style`.
        """
        rows, across = self._sheet().rows, f"${self._subject.symbol.latex}$"
        require("matplotlib", "all", "plot()")
        from matplotlib.cbook import normalize_kwargs
        from matplotlib.lines import Line2D

        if ax is None:
            import matplotlib.pyplot as plt

            ax = plt.subplots(layout="constrained")[1]
        if ax.has_data() and ax.get_xlabel() not in ("", across):
            raise InputError(f"these axes show another quantity; plot {self.name} on new ones")
        visible = max(chance for _, chance in rows) / 10**4
        label = f"m = {self.m}, Δ = {float(self._step_size or 0):.4g}"
        own: dict[str, Any] = {"marker": "o", "markersize": 4, "linewidth": 0.8}
        own["label"] = f"{label}\n(has a warning)" if self.warnings else label
        shown = zip(*(row for row in rows if row[1] > visible), strict=True)
        ax.plot(*shown, **own | normalize_kwargs(style, Line2D))
        ax.set(xlabel=across, ylabel="probability")
        ax.locator_params(axis="x", integer=True)
        ax.legend(fontsize="small", loc="upper right")
        return ax

    def to_dict(self) -> dict[str, Any]:
        """Return the law, its table and its notes as JSON holds them."""
        data = {"name": self.name, "m": self.m, "state": self.state, "method": "counted"}
        return {
            **data,
            "expression": str(self.expr.doit()),
            "parameters": self.parameters,
            "columns": self.columns,
            "rows": [list(row) for row in self.rows],
            "notes": self.notes,
            "in_range": self.in_range,
            "warnings": self.warnings,
        } | ({"explanation": self.explain().to_dict()} if self._explain else {})

    @property
    def _subject(self) -> narrator.Subject:
        return narrator.subject(self.name, self.state)

    @property
    def _title(self) -> str:
        given = (greek(f", ${name} = {x}$") for name, x in self.parameters.items())
        return (
            f"Distribution of {self._subject.name}: $m = {self.m}$, kinetic regime{''.join(given)}"
        )

    def _sympy_(self) -> sp.Expr:
        return put_in(self.expr, self._point) if self.rows else self.expr

    def _page(self, format: str) -> Page:
        body = narrator.formula(self._law, self._subject.symbol)
        if self.rows:
            body = [self._sheet()] if page.current().wants_one else [self._sheet(), *body]
        return Page(
            warnings=[note.text for note in self._doubts],
            steps=[self.explain()] if self._explain else [],
            title=self._title,
            body=body,
            notes=self._remarks(),
        )

    def _sheet(self) -> Table:
        if not self.rows:
            raise InputError("there are no numbers until --delta, or --N and a diversity, is given")
        return Table(self.columns, self.rows)
