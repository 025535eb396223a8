"""`steps` returns the mean position, and the mean step for each winning bit."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from mganalytic.catalogue.entry import PAPER
from mganalytic.explain.glossary import meanings
from mganalytic.game.parameters import Point
from mganalytic.render.explanation import Shown, Stack
from mganalytic.render.formula import Equation, Estimate
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Table
from mganalytic.render.tex import page
from mganalytic.render.text import Math, plain, raised
from mganalytic.symbolic import rounding
from mganalytic.symbolic.symbols import STEP

_LONGEST_SHOWN = 40
_COLUMNS = ("expression", "exact", "value", "large_R")

# The winning bit of each part; the position has none.
PARTS = {"position": None, "bit0": 0, "bit1": 1}


@dataclass(frozen=True, repr=False)
class Steps(Paged):
    """The exact means are `position`, and `steps[bit]` for each winning bit, indexed by state.

    `large_R` holds their limits, under 'position', 'bit0' and 'bit1'.
    """

    k: tuple[int, ...]
    mu: int
    R: int | None
    position: list[sp.Expr]
    steps: tuple[list[sp.Expr], list[sp.Expr]]
    large_R: dict[str, list[sp.Expr]] | None

    def _parts(self) -> dict[str, list[sp.Expr]]:
        return dict(zip(PARTS, (self.position, *self.steps), strict=True))

    def _notes(self) -> list[str]:
        formulas = [expr for part in self._parts().values() for expr in part]
        return [
            *meanings(*(formulas if self.R is None else ()), also=("ΔA", "k", "R")),
            f"The paper's result: {PAPER}, Sec. II, Eqs. (22) to (24).",
            "These are exact means over populations at fixed $k$; the position is $A(t) − A(0)$.",
        ]

    def _entries(self, part: str) -> list[dict[str, Any]]:
        return [
            {
                "expression": rounding.formula_text(expr) if self.R is None else None,
                "exact": None if self.R is None else rounding.exact_text(expr),
                "value": None if self.R is None else rounding.float_at(expr, Point()),
                "large_R": self.large_R and str(self.large_R[part][state]),
            }
            | ({"sympy": rounding.sympify_text(expr)} if self.R is None else {})
            for state, expr in enumerate(self._parts()[part])
        ]

    def to_dict(self) -> dict[str, Any]:
        """Return k, μ, R, each part's entries by state, and the notes."""
        parts = {part: self._entries(part) for part in PARTS}
        return {
            "k": list(self.k),
            "mu": self.mu,
            "R": self.R,
            **parts,
            "notes": list(map(plain, self._notes())),
        }

    def _shown(self) -> list[Shown]:
        shown: list[Shown] = []
        at = f"$k = {self.k}$" + (f" and $R = {self.R}$" if self.R else "")
        for part, bit in PARTS.items():
            step = f"Mean step when state {self.mu} is historical and bit {bit} wins:"
            shown.append(f"Mean position at {at}:" if bit is None else step)
            text, latex = ("A", "A") if bit is None else ("ΔA", r"\Delta A")
            for state, expr in enumerate(self._parts()[part]):
                label = Math(text + raised(state), f"{latex}^{{{state}}}")
                exact = rounding.exact_text(expr)
                if self.R is None or (exact and len(exact) <= _LONGEST_SHOWN):
                    shown.append(Equation(label, expr))
                else:
                    value = rounding.decimal_at(expr, Point(), rounding.DEFAULT_DIGITS)
                    shown.append(Estimate(label, value))
            if self.R is None and self.large_R:
                multiples = ", ".join(str(limit / STEP) for limit in self.large_R[part])
                shown.append(f"At large $R$ these tend to $({multiples}) × √(2/(πR))$.")
        return shown

    def _page(self, format: str) -> Page:
        shown, stacked = self._shown(), format == "text" or page.current().wants_one
        return Page(body=[Stack(shown)] if stacked else shown, notes=self._notes())

    def _sympy_(self) -> sp.ImmutableMatrix:
        """Return a matrix for `sympify`, with a row for each part and a column for each state."""
        return sp.ImmutableMatrix(list(self._parts().values()))

    def _sheet(self) -> Table:
        rows = [
            [part, state, *("" if cell is None else cell for cell in map(entry.get, _COLUMNS))]
            for part in PARTS
            for state, entry in enumerate(self._entries(part))
        ]
        return Table(["part", "state", *_COLUMNS], rows)
