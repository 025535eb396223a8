"""What `check` returns."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from mganalytic.game.parameters import Point
from mganalytic.game.rules import in_words
from mganalytic.render.table import Cell, Table, Tabular, with_notes
from mganalytic.render.text import blocks, bullets, paragraph
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.trust import ranges
from mganalytic.trust.verdicts import FAIL, KNOWN_GAP, OUTSIDE, PASS, UNSETTLED
from mganalytic.version import versions

_COUNTED_AS = {
    PASS: "pass",
    FAIL: "fail",
    KNOWN_GAP: "with a known gap",
    OUTSIDE: "outside the theory's range",
    UNSETTLED: "unsettled",
}


class Comparison(NamedTuple):
    """`difference` is theory/simulated − 1, and `allowed` the largest that passes.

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


@dataclass(frozen=True, repr=False)
class Check(Tabular):
    """The `comparisons`. `passed` is False if any failed, or else None if none passed."""

    comparisons: list[Comparison]
    samples: int
    seed: int
    notes: list[str]
    payoff: str = "step"
    warnings: list[dict[str, str]] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=versions)
    _game: dict[str, Any] = field(default_factory=dict)  # what is not as in the paper

    @property
    def passed(self) -> bool | None:
        given = {row.verdict for row in self.comparisons}
        if FAIL in given:
            return False
        return True if PASS in given else None

    def to_dict(self) -> dict[str, Any]:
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

    def _table(self) -> Table:
        rows = [["" if cell is None else cell for cell in row] for row in self.comparisons]
        caption = f"{self.samples} games, seed {self.seed}, {self._rules()}."
        return Table(Comparison._fields, rows, caption, key_columns=4)

    def _latex(self) -> str:
        return with_notes(self._table(), self.notes).render("latex")

    def _rules(self) -> str:
        return ", ".join(in_words({"payoff": self.payoff} | self._game))

    def _heading(self, m: int, N: int, R: int) -> str:
        if not self._game and R and AGENTS_PER_STATE * 2**m <= N:
            return f"m = {m}, N = {N}, R = {R} ({ranges.zone(m, Point(N, 'R', Fraction(R)))})"
        return f"m = {m}, N = {N}, R = {R} (α = {2**m / N:.3g}, {self._rules()})"

    def _text(self) -> str:
        columns = ["quantity", "theory", "simulated", "stderr", "difference", "allowed", "verdict"]
        styles = ("", ".4g", ".4g", ".2g", "+.1%", ".1%", "")
        games: dict[str, list[list[Cell]]] = {}
        for row in self.comparisons:
            cells = zip(row[3:], styles, strict=True)
            games.setdefault(self._heading(*row[:3]), []).append(
                ["" if cell is None else format(cell, style) for cell, style in cells]
            )
        counts = Counter(row.verdict for row in self.comparisons)
        tally = ", ".join(
            f"{counts[verdict]} {words}"
            for verdict, words in _COUNTED_AS.items()
            if counts[verdict] or verdict in (PASS, FAIL)
        )
        summary = paragraph(f"{tally} ({self.samples} games each, seed {self.seed}).")
        tables = (Table(columns, rows, title).render() for title, rows in games.items())
        return blocks(*tables, summary, bullets(self.notes))
