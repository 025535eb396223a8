"""The `check` command: the crossover theory beside simulation."""

from dataclasses import dataclass
from fractions import Fraction
from math import hypot
from typing import Any, NamedTuple

from mganalytic import inputs
from mganalytic.api import quantities, ranges
from mganalytic.api.games import read_games
from mganalytic.api.simulate import simulate
from mganalytic.api.simulated import Simulation
from mganalytic.errors import LimitError
from mganalytic.game.parameters import Point
from mganalytic.inputs import Number
from mganalytic.limits import MAX_SAMPLES, QUANTITIES
from mganalytic.render.table import Cell, Table, Tabular
from mganalytic.render.text import blocks, bullets
from mganalytic.simulation.plain import Rules

_STANDARD_ERRORS = 4
_FEWEST_SAMPLES = 30  # below this a standard error is itself too uncertain for a verdict
_DEFAULT_MEMORIES, _DEFAULT_AGENTS = (1, 2), 1023
_DEFAULT_DIVERSITIES = ((1, None, None), (None, "1/4", None), (None, None, 8), (None, None, "1/4"))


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
        return Table(Comparison._fields, rows, f"{self.samples} games, seed {self.seed}.", _keys=4)

    def _text(self) -> str:
        columns = ["quantity", "theory", "simulated", "stderr", "difference", "allowed", "verdict"]
        styles = ("", ".4g", ".4g", ".2g", "+.1%", ".1%", "")
        games: dict[str, list[list[Cell]]] = {}
        for row in self.comparisons:
            zone = ranges.dominant_regime(row.m, Point(row.N, "R", Fraction(row.R)))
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


def _compare(quantity: str, rules: Rules, simulation: Simulation) -> tuple[Comparison, str]:
    """One comparison, and the reason if it has no verdict."""
    point = Point(rules.N, "R", Fraction(rules.R))
    mean, error = getattr(simulation, quantity) or (None, None)
    row = Comparison(rules.m, rules.N, rules.R, quantity, None, mean, error, None, None, "outside")
    if rules.can_tie:
        return row, "The theory is for odd R; with an even R, strategies tie."
    try:
        theory = getattr(quantities, quantity)(rules.m, "crossover", N=rules.N, R=rules.R)
    except LimitError:
        return row, f"There is no crossover theory of {quantity} at m = {rules.m}."
    row = row._replace(theory=theory.value, difference=theory.value / mean - 1 if mean else None)
    if outside := ranges.out_of_range(quantity, "crossover", rules.m, point):
        return row, f"At m = {rules.m}: {outside}"
    measured = ranges.accuracy(quantity, "crossover", rules.m, point)
    if measured is None or row.difference is None or not mean or error is None:
        return row, f"The theory's accuracy is not measured at m = {rules.m} and N = {rules.N}."
    allowed = measured[0] + _STANDARD_ERRORS * hypot(error, theory.stderr or 0) / mean
    verdict = "pass" if abs(row.difference) <= allowed else "fail"
    return row._replace(allowed=allowed, verdict=verdict), ""


def check(
    m: Number | None = None,
    N: Number | None = None,
    *,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    samples: Number = 2000,
    seed: Number | None = None,
    workers: Number | None = None,
    scheduler: str | None = None,
) -> Check:
    """Compare all four quantities with simulation; what is left out spans the regimes.

    A comparison passes within four standard errors plus the theory's measured accuracy there.
    """
    count = inputs.integer("samples", samples, _FEWEST_SAMPLES, MAX_SAMPLES)
    used, agents = inputs.seed(seed), _DEFAULT_AGENTS if N is None else N
    given = any(diversity is not None for diversity in (R, rho, delta))
    games = [
        game
        for memory in (_DEFAULT_MEMORIES if m is None else [m])
        for diversity in ([(R, rho, delta)] if given else _DEFAULT_DIVERSITIES)
        for game in read_games(memory, agents, *diversity)
    ]
    comparisons, notes = [], []
    for rules, rounded in games:
        notes += rounded * given
        simulation = simulate(
            rules.m,
            rules.N,
            R=rules.R,
            samples=count,
            seed=used,
            workers=workers,
            scheduler=scheduler,
        )
        assert isinstance(simulation, Simulation)
        for quantity in QUANTITIES:
            comparison, reason = _compare(quantity, rules, simulation)
            comparisons.append(comparison)
            notes.append(reason)
    notes.append("Allowed: four standard errors plus the theory's measured accuracy in that zone.")
    return Check(comparisons, count, used, [note for note in dict.fromkeys(notes) if note])
