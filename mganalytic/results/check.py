"""What `check` returns."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from mganalytic.game.parameters import Point
from mganalytic.render.table import Cell, Table, Tabular
from mganalytic.render.text import blocks, bullets
from mganalytic.results import validity


class Comparison(NamedTuple):
    """`difference` is theory/simulated − 1, and `allowed` its bound.

    The `verdict` is 'pass', 'fail', or 'outside' the range in which the theory is known to hold.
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
    """The `comparisons`; `passed` is False if any of them failed."""

    comparisons: list[Comparison]
    samples: int
    seed: int
    notes: list[str]

    @property
    def passed(self) -> bool:
        return all(row.verdict != "fail" for row in self.comparisons)

    def to_dict(self) -> dict[str, Any]:
        rows = [row._asdict() for row in self.comparisons]
        run = {"samples": self.samples, "seed": self.seed}
        return {"passed": self.passed, **run, "comparisons": rows, "notes": list(self.notes)}

    def _table(self) -> Table:
        rows = [["" if cell is None else cell for cell in row] for row in self.comparisons]
        return Table(
            Comparison._fields, rows, f"{self.samples} games, seed {self.seed}.", key_columns=4
        )

    def _text(self) -> str:
        columns = ["quantity", "theory", "simulated", "stderr", "difference", "allowed", "verdict"]
        styles = ("", ".4g", ".4g", ".2g", "+.1%", ".1%", "")
        games: dict[str, list[list[Cell]]] = {}
        for row in self.comparisons:
            zone = validity.zone(row.m, Point(row.N, "R", Fraction(row.R)))
            cells = zip(row[3:], styles, strict=True)
            games.setdefault(f"m = {row.m}, N = {row.N}, R = {row.R} ({zone})", []).append(
                ["" if cell is None else format(cell, style) for cell, style in cells]
            )
        verdicts = [row.verdict for row in self.comparisons]
        summary = (
            f"{verdicts.count('pass')} pass, {verdicts.count('fail')} fail, "
            f"{verdicts.count('outside')} outside the theory's range "
            f"({self.samples} games each, seed {self.seed})."
        )
        tables = (Table(columns, rows, title).render() for title, rows in games.items())
        return blocks(*tables, summary, bullets(self.notes))
