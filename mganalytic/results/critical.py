"""`critical` returns this result."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from mganalytic.explain.labels import CRITICAL
from mganalytic.explain.mean_field import transition as replica_words
from mganalytic.explain.shared_steps import framed
from mganalytic.explain.transient import shrinking_steps as shrinking_words
from mganalytic.game.parameters import Point
from mganalytic.render.base import Digits
from mganalytic.render.explanation import Explanation
from mganalytic.render.formula import Estimate
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Table
from mganalytic.render.text import plain
from mganalytic.results.arrays import LikeNumber
from mganalytic.symbolic.rounding import DEFAULT_DIGITS, FLOAT_DIGITS, decimal_at
from mganalytic.symbolic.symbols import rational
from mganalytic.theory.mean_field import transition
from mganalytic.theory.transient import shrinking_steps

_TITLE = "Critical complexity"
_NOTES = {
    "replica": (
        "Here $α = 2^m/N$, for memory $m$ and $N$ agents. Below $α_c$ the game is unpredictable, "
        "and above it a part of the outcome can be foretold from the history.",
        "Derived from $erf(z/√2) = z²(1 + Q)$, the solution of Challet, Marsili and Zecchina, "
        "Phys. Rev. Lett. 84, 1824 (2000).",
        "Exact at large $N$ for two strategies, the linear payoff and an exogenous history, "
        "whatever the diversity. For the paper's game it is an approximation.",
    ),
    "steps": (
        "Here $α = 2^m/N$, for memory $m$ and $N$ agents. At $α_c$ the mean step vanishes before "
        "the game reaches the origin, so the convergence time and the wealth spread diverge.",
        "The paper's result: Phys. Rev. E 71, 066103 (2005), Sec. IX. It is derived here from "
        "Eq. (23), for many states, with the size of the starting position replaced by its mean.",
        shrinking_words.OTHER_CRITICAL,
    ),
}


@dataclass(frozen=True, repr=False)
class Critical(LikeNumber, Paged):
    """The critical complexity α_c is the α = 2^m/N at which the game becomes predictable."""

    _digits: int | None = None
    _explain: bool = False
    _method: str = "replica"

    @property
    def exact(self) -> sp.Expr | None:
        """The exact value is a SymPy number, or None if it has no closed form."""
        return shrinking_steps.critical_alpha() if self._method == "steps" else None

    @property
    def value(self) -> float:
        """The value is a float. The printed formats have the digits that were asked for."""
        return float(self._decimal(2 * FLOAT_DIGITS))

    @property
    def notes(self) -> list[str]:
        """The notes say what the result assumes, and where it comes from."""
        return list(map(plain, _NOTES[self._method]))

    def explain(self) -> Explanation:
        """Return the steps of the computation that gave this result."""
        if self._method == "steps":
            steps = shrinking_words.critical()
        else:
            steps = replica_words.critical(transition.critical(60))
        return Explanation(_TITLE, framed(CRITICAL, steps, {}))

    def __float__(self) -> float:
        return self.value

    def _decimal(self, digits: int) -> Digits:
        # Fifteen digits to spare settle the rounding, since α_c has no such run of 0s or 9s.
        value = self.exact or rational(transition.critical(4 * digits + 60).fickle)
        return decimal_at(value, Point(), digits)

    def _rounded(self) -> float:
        return self.value if self._digits is None else self._decimal(self._digits)

    def to_dict(self) -> dict[str, Any]:
        """Return the result as the data of its JSON."""
        exact = None if self.exact is None else str(self.exact)
        data: dict[str, Any] = {"quantity": "critical", "exact": exact, "value": self._rounded()}
        data |= {"stderr": None, "notes": self.notes}
        data |= {"in_range": True, "accuracy": None, "warnings": []}
        return data | {"explanation": self.explain().to_dict()} if self._explain else data

    def _estimate(self) -> Estimate:
        return Estimate(CRITICAL, self._decimal(self._digits or DEFAULT_DIGITS), exact=self.exact)

    def _page(self, format: str) -> Page:
        steps = [self.explain()] if self._explain else []
        return Page(lead=[self._estimate()], steps=steps, title=_TITLE, notes=_NOTES[self._method])

    def _in_a_formula(self, printer: Any) -> str:
        return self._estimate().latex()

    def _sheet(self) -> Table:
        return Table(["quantity", "value"], [["critical", self._rounded()]])
