"""`check` returns the theory's values beside those of games, with a verdict on each."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from math import hypot, isfinite, nan
from typing import TYPE_CHECKING, Any, NamedTuple

from mganalytic import catalogue, inputs
from mganalytic.errors import InputError
from mganalytic.game.parameters import Point
from mganalytic.game.rules import in_words
from mganalytic.render import plot
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Cell, Table
from mganalytic.results.simulation import axis_label
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.trust import ranges
from mganalytic.trust.verdicts import FAIL, KNOWN_GAP, OUTSIDE, PASS, UNSETTLED
from mganalytic.version import versions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COUNTED_AS = {
    PASS: "pass",
    FAIL: "fail",
    KNOWN_GAP: "with a known gap",
    OUTSIDE: "outside the theory's range",
    UNSETTLED: "unsettled",
}


class Comparison(NamedTuple):
    """A comparison sets the theory of one quantity beside games at one point.

    `difference` is theory/simulated − 1, and `allowed` is the largest difference that passes.

    The `verdict` is 'pass' or 'fail'; 'known-gap' for a larger difference that matches the
    theory's measured error; 'outside' the theory's range; or 'unsettled' if the games cannot judge.
    """

    m: int
    N: int
    R: int
    quantity: str
    theory: float | None
    simulated: float | None
    stderr: float | None
    difference: float | None
    allowed: float | None
    verdict: str


def _residual(theory: plot.Plotted, games: plot.Plotted) -> plot.Plotted:
    """Return theory/games − 1 with its standard error, which is NaN if either is missing."""
    mean = games.value or nan
    error = hypot(theory.error or 0, theory.value / mean * (games.error or 0)) / mean
    return games._replace(value=theory.value / mean - 1, error=error)


@dataclass(frozen=True, repr=False)
class Check(Paged):
    """A check holds the `comparisons` of theory with games, and their notes and warnings."""

    comparisons: list[Comparison]
    samples: int
    seed: int
    notes: list[str]
    payoff: str = "step"
    warnings: list[dict[str, str]] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=versions)
    _game: dict[str, Any] = field(default_factory=dict)  # what is not as in the paper
    # For each comparison, the theory and the games as a plot takes them.
    _plotted: list[tuple[plot.Plotted, plot.Plotted]] = field(default_factory=list, compare=False)

    @property
    def passed(self) -> bool | None:
        """Return False if any comparison failed, or else None if none passed, or else True."""
        given = {row.verdict for row in self.comparisons}
        if FAIL in given:
            return False
        return True if PASS in given else None

    def to_dict(self) -> dict[str, Any]:
        """Return the data that the JSON format holds."""
        return {
            "passed": self.passed,
            "samples": self.samples,
            "seed": self.seed,
            "payoff": self.payoff,
            **self._game,
            "comparisons": [row._asdict() for row in self.comparisons],
            "notes": list(self.notes),
            "warnings": list(self.warnings),
            "versions": dict(self.versions),
        }

    def plot(
        self,
        ax: "Axes | None" = None,
        x: str | None = None,
        *,
        quantity: str = "variance",
        **style: Any,
    ) -> "Axes":
        """Draw the theory of one quantity through the games, over a panel of theory/games − 1.

        The panel takes the lowest part of `ax`, or of new axes, and the upper axes are returned.
        `x` and `style` are as in the `plot` of a sweep.
        """
        name = inputs.choice("quantity", quantity, catalogue.QUANTITIES)
        rows = zip(self.comparisons, self._plotted, strict=True)
        pairs = [pair for row, pair in rows if row.quantity == name]
        theory, games = [x for x, _ in pairs], [x for _, x in pairs]
        label = axis_label(name)
        for source, points in (("theory", theory), ("simulation", games)):
            if any(isfinite(point.value) for point in points):
                ax = plot.draw(points, label=label, source=source, ax=ax, x=x, style=style)
        if ax is None or not any(isfinite(point.value) for point in theory + games):
            raise InputError(f"this check has no numbers of the {name} to plot")
        plot.draw_residuals(ax, list(map(_residual, theory, games)))
        return ax

    def _page(self, format: str) -> Page:
        warnings = [warning["text"] for warning in self.warnings]
        if format == "text":
            return Page(
                body=[*self._by_point(), self._tally()], warnings=warnings, notes=self.notes
            )
        rows = [["" if cell is None else cell for cell in row] for row in self.comparisons]
        caption = (
            f"The theory beside {self.samples} simulated games at each point, with seed "
            f"{self.seed}: {self._rules()}. The difference is relative to the games."
        )
        table = Table(Comparison._fields, rows, caption, key_columns=4)
        return Page(table=table, warnings=warnings, notes=self.notes)

    def _rules(self) -> str:
        return ", ".join(in_words({"payoff": self.payoff} | self._game))

    def _heading(self, m: int, N: int, R: int) -> str:
        if not self._game and R and AGENTS_PER_STATE * 2**m <= N:
            return f"$m = {m}$, $N = {N}$, $R = {R}$ ({ranges.zone(m, Point(N, 'R', Fraction(R)))})"
        return f"$m = {m}$, $N = {N}$, $R = {R}$ ($α = {2**m / N:.3g}$, {self._rules()})"

    def _by_point(self) -> list[Table]:
        columns = ["quantity", "theory", "simulated", "stderr", "difference", "allowed", "verdict"]
        styles = ("", ".4g", ".4g", ".2g", "+.1%", ".1%", "")
        games: dict[str, list[list[Cell]]] = {}
        for row in self.comparisons:
            cells = zip(row[3:], styles, strict=True)
            games.setdefault(self._heading(*row[:3]), []).append(
                ["" if cell is None else format(cell, style) for cell, style in cells]
            )
        return [Table(columns, rows, title) for title, rows in games.items()]

    def _tally(self) -> str:
        counts = Counter(row.verdict for row in self.comparisons)
        tally = ", ".join(
            f"{counts[verdict]} {words}"
            for verdict, words in _COUNTED_AS.items()
            if counts[verdict] or verdict in (PASS, FAIL)
        )
        return f"{tally} ({self.samples} games each, seed {self.seed})."
