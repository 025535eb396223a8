"""What `simulate` returns: one ensemble's averages, or a sweep of them."""

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mganalytic.game.parameters import Point
from mganalytic.render.table import Cell, Table, Tabular
from mganalytic.render.text import blocks, bullets, paragraph, with_error, with_error_in_brackets
from mganalytic.simulation.measure import Schedule
from mganalytic.simulation.plain import Rules

QUANTITIES = ("variance", "fickle", "convergence", "wealth")

_PERIODS_SHOWN = 8


class Average(NamedTuple):
    """A mean over games and its standard error, which one game alone cannot give."""

    mean: float
    stderr: float | None

    def __str__(self) -> str:
        return with_error(self.mean, self.stderr) if self.stderr is not None else f"{self.mean:.4g}"


def average(values: NDArray[np.float64]) -> Average | None:
    defined = values[~np.isnan(values)]
    if not defined.size:
        return None
    error = float(defined.std(ddof=1) / defined.size**0.5) if defined.size > 1 else None
    return Average(float(defined.mean()), error)


@dataclass(frozen=True, repr=False)
class Simulation(Tabular):
    """Averages over an ensemble. A quantity that the variant does not define is None."""

    parameters: dict[str, Any]
    variance: Average | None
    fickle: Average | None
    convergence: Average | None
    wealth: Average | None
    periods: dict[int, int]
    aperiodic: int
    notes: list[str]

    @classmethod
    def _summarise(
        cls,
        rules: Rules,
        schedule: Schedule,
        seed: int,
        games: NDArray[np.float64],
        notes: list[str],
    ) -> Self:
        periods = Counter(games[~np.isnan(games[:, -1]), -1].astype(int).tolist())
        aperiodic = len(games) - periods.total()
        window = f"averaged over {schedule.steps} steps"
        if not schedule.seek_cycle:
            notes = [*notes, f"Each game is {window}, after a burn-in of {schedule.burn_in}."]
        elif aperiodic:
            notes = [
                *notes,
                f"{aperiodic} of the games found no cycle in {schedule.burn_in + schedule.steps} "
                f"steps and are then {window}. They count in every mean but the convergence time.",
            ]
        parameters = asdict(rules) | {"samples": len(games), "seed": seed}
        parameters |= {"burn_in": schedule.burn_in, "steps": schedule.steps}
        variance, fickle, convergence, wealth = map(average, games.T[:-1])
        counts = dict(sorted(periods.items()))
        return cls(parameters, variance, fickle, convergence, wealth, counts, aperiodic, notes)

    def _averages(self) -> dict[str, Average | None]:
        return {quantity: getattr(self, quantity) for quantity in QUANTITIES}

    def to_dict(self) -> dict[str, Any]:
        return {
            "parameters": dict(self.parameters),
            **{name: mean and mean._asdict() for name, mean in self._averages().items()},
            "periods": {str(period): count for period, count in self.periods.items()},
            "aperiodic": self.aperiodic,
            "notes": list(self.notes),
        }

    def _title(self) -> str:
        return (
            "{samples} games, seed {seed}: m = {m}, N = {N}, s = {s}, {payoff} payoff, "
            "{history} history"
        ).format(**self.parameters)

    def _brief_row(self) -> dict[str, Cell]:
        means = {
            name: with_error_in_brackets(mean.mean, mean.stderr or 0) if mean else ""
            for name, mean in self._averages().items()
        }
        return {"R": self.parameters["R"], **means}

    def _full_row(self) -> dict[str, Cell]:
        known = Point(self.parameters["N"], "R", self.parameters["R"]).approximate()
        row: dict[str, Cell] = self.parameters | {"rho": known["rho"], "Delta": known["Delta"]}
        for name, mean in self._averages().items():
            cells = ("" if x is None else x for x in mean or (None, None))
            row |= zip((name, f"{name}_stderr"), cells, strict=True)
        return row | {"aperiodic": self.aperiodic}

    def _table(self) -> Table:
        return Simulations([self])._table()

    def _sheet(self) -> Table:
        return Simulations([self])._sheet()

    def _text(self) -> str:
        rows = [[name, str(mean or "not defined")] for name, mean in self._averages().items()]
        common = sorted(Counter(self.periods).most_common(_PERIODS_SHOWN))
        others = sum(self.periods.values()) - sum(count for _, count in common)
        counts = [*common, ("other", others), ("no cycle found", self.aperiodic)]
        periods = ", ".join(f"{period}: {count}" for period, count in counts if count)
        return blocks(
            paragraph(f"{self._title()}, R = {self.parameters['R']}"),
            Table(["quantity", "mean ± standard error"], rows).render(),
            paragraph(f"Games by period: {periods}") if self.periods else "",
            bullets(self.notes),
        )


class Simulations(Tabular, list[Simulation]):
    """A list of `Simulation`s, one for each point of a sweep."""

    def to_dict(self) -> list[dict[str, Any]]:
        return [simulation.to_dict() for simulation in self]

    def _table(self) -> Table:
        rows = [simulation._brief_row() for simulation in self]
        return Table(list(rows[0]), [list(row.values()) for row in rows], self[0]._title())

    def _sheet(self) -> Table:
        rows = [simulation._full_row() for simulation in self]
        return Table(list(rows[0]), [list(row.values()) for row in rows])
