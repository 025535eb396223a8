"""`simulate` returns one ensemble's averages, or a sweep of them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import isnan, nan
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mganalytic import catalogue, inputs
from mganalytic.game.parameters import Point
from mganalytic.notes import Note, as_dicts, counted
from mganalytic.render import plot, text
from mganalytic.render.layout import NOTEBOOK, Page, Paged
from mganalytic.render.table import Cell, Table, summarised
from mganalytic.results.arrays import LikeArray
from mganalytic.results.measured import (
    Average as Average,
    HoldsArrays,
    SeveralNumbers,
    average as average,
)
from mganalytic.results.rows import coordinates
from mganalytic.results.trajectory import bias_name, variant
from mganalytic.trust.doubts import CENSORED, NOT_RELAXED, concerns
from mganalytic.version import versions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The order of the columns is promised, so each release adds its own at the end.
_FIRST = ("variance", "fickle", "convergence", "wealth", "predictability")
_LATER = ("relaxation", "nash", "long_cycles")
QUANTITIES, PER_GAME = (*_FIRST, *_LATER), (*_FIRST, "period", *_LATER)

_PERIODS_SHOWN = 8
_MEANS = "Means over simulated games, with the standard error of the last digits in brackets"
_EACH_GAME = "Each game's own measurements"
_COUNTS = ("convergence", "period", "relaxation", "nash", "long_cycles")
_SHARES = {"nash": "Nash share", "long_cycles": "share of long cycles"}  # which have no theory
_WIDTHS = {"variance": 11, "fickle": 10, "wealth": 11, "game": 6}  # where the heading is too short


class Layout(NamedTuple):
    """A layout says which point of what sweep a simulation is, and whether to show each game.

    `asked` holds its options as they were given, and `varied` the widths of the parameters that
    tell the sweep's rows apart.
    """

    asked: dict[str, Any]
    varied: dict[str, int]
    in_sweep: bool = False
    per_game: bool = False

    @property
    def widths(self) -> list[int]:
        """Return the widths of the columns of text, which are known before any row is."""
        names = ("game", *_FIRST, "period") if self.per_game else _FIRST
        return [*self.varied.values(), *(_WIDTHS.get(name, len(name)) for name in names)]


@dataclass(frozen=True, repr=False, eq=False)
class Simulation(SeveralNumbers, HoldsArrays):
    """A simulation holds averages over games. One that is not defined, or is censored, is None.

    `games` holds each game's own value of each quantity, and its `period`; NaN where it has none.
    `aperiodic` counts the games without a known cycle, and `unrelaxed` those that did not relax.
    """

    parameters: dict[str, Any]
    variance: Average | None
    fickle: Average | None
    convergence: Average | None
    wealth: Average | None
    periods: dict[int, int]
    aperiodic: int
    notes: list[str]
    predictability: Average | None
    relaxation: Average | None
    nash: Average | None
    long_cycles: Average | None
    unrelaxed: int
    games: dict[str, NDArray[np.float64]]
    warnings: list[dict[str, str]]
    _layout: Layout = field(compare=False)
    versions: dict[str, str] = field(default_factory=versions)

    def to_dict(self) -> dict[str, Any]:
        """Return the data that the JSON format holds."""
        games = {name: _column(self, name, None) for name in self.games if self._layout.per_game}
        return {
            "parameters": dict(self.parameters),
            **{name: mean and mean._asdict() for name, mean in _averages(self).items()},
            "periods": {str(period): count for period, count in self.periods.items()},
            "aperiodic": self.aperiodic,
            "unrelaxed": self.unrelaxed,
            **({"games": games} if games else {}),
            "notes": list(self.notes),
            "warnings": [dict(warning) for warning in self.warnings],
            "versions": dict(self.versions),
        }

    def _page(self, format: str) -> Page:
        warnings = [warning["text"] for warning in self.warnings]
        if self._layout.per_game or format not in ("text", NOTEBOOK):
            return Page(table=table_of([self], format), warnings=warnings, notes=self.notes)
        rows = [
            [name, str(mean or _absent(self, name) or "not defined")]
            for name, mean in _averages(self).items()
        ]
        common = sorted(Counter(self.periods).most_common(_PERIODS_SHOWN))
        others = sum(self.periods.values()) - sum(count for _, count in common)
        counts = [*common, ("other", others), ("no cycle found", self.aperiodic)]
        periods = ", ".join(f"{period}: {count}" for period, count in counts if count)
        return Page(
            title=f"{_title(self)}, $R = {self.parameters['R']}$",
            table=Table(["quantity", "mean ± standard error"], rows),
            body=[f"Games by period: {periods}"] if self.periods else [],
            warnings=warnings,
            notes=self.notes,
        )


class Simulations(LikeArray, Paged, list[Simulation]):
    """This list has a `Simulation` for each point of a sweep. As an array it is their variances."""

    def to_dict(self) -> list[dict[str, Any]]:
        """Return the data that the JSON format holds."""
        return [simulation.to_dict() for simulation in self]

    @property
    def warnings(self) -> list[dict[str, str]]:
        """Return one warning for each kind among the points' warnings, with its count."""
        return as_dicts(
            counted(((x, Note(**w)) for x in self for w in x.warnings), len(self), place)
        )

    def to_numpy(self, quantity: str = "variance") -> NDArray[np.float64]:
        """Return the means of one quantity in order, with NaN where there is none."""
        name = inputs.choice("quantity", quantity, QUANTITIES)
        return np.array([mean.mean if (mean := getattr(x, name)) else nan for x in self], float)

    def plot(
        self,
        ax: "Axes | None" = None,
        x: str | None = None,
        *,
        quantity: str = "variance",
        **style: Any,
    ) -> "Axes":
        """Draw one quantity as points with error bars on `ax`, or on new axes, which are returned.

        `x` is m, N, alpha, R, rho or delta; by default, alpha or the option with the most values.
        Each value of any other option gets a series, and matplotlib gets the `style`.
        """
        name = inputs.choice("quantity", quantity, QUANTITIES)
        points = [plotted(point, name) for point in self if getattr(point, name)]
        label = axis_label(name)
        return plot.draw(points, label=label, source="simulation", ax=ax, x=x, style=style)

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        sliced = isinstance(index, slice) and found
        return Simulations(found)._sharing_labels(self) if sliced else found

    def _page(self, format: str) -> Page:
        each = [f"at {place(x)}: {doubt['text']}" for x in self for doubt in x.warnings]
        counts = [warning["text"] for warning in self.warnings]
        table, *rest = text_tables(self) if format == "text" else [table_of(self, format)]
        return Page(table=table, body=rest, warnings=each if format == "latex" else counts)


def layout_of(simulation: Simulation) -> Layout:
    """Return the layout of a simulation, which is no part of its public face."""
    return simulation._layout


def doubts_about(simulation: Simulation, quantity: str) -> list[Note]:
    """Return the warnings that cast doubt on one quantity."""
    return [Note(**x) for x in simulation.warnings if concerns(x["kind"], quantity)]


def place(simulation: Simulation) -> str:
    """Return the simulation's point in its sweep, such as 'N = 255, R = 3'."""
    names = layout_of(simulation).varied
    return ", ".join(f"{name} = {simulation.parameters[name]}" for name in names)


def plotted(simulation: Simulation, quantity: str) -> plot.Plotted:
    """Return one quantity as a point of a plot, whose value is NaN if there is no mean."""
    mean, stderr = getattr(simulation, quantity) or (nan, None)
    trusted = not doubts_about(simulation, quantity)
    return plot.Plotted(simulation._layout.asked, _coordinates(simulation), mean, stderr, trusted)


def axis_label(quantity: str) -> str:
    """Return the label of a measured quantity's axis, which is the same as its theory's."""
    facts = catalogue.QUANTITIES.get(quantity)
    return plot.axis_label(facts.title, facts.label) if facts else _SHARES[quantity]


def table_of(points: list[Simulation], format: str) -> Table:
    """Return the points' table, in full for CSV, or else with a mean and its error in a cell."""
    layout, caption = points[0]._layout, _title(points[0])
    rows = [row for point in points for row in _rows(point, in_full=format == "csv")]
    if format == "latex":
        caption = f"{_EACH_GAME if layout.per_game else _MEANS}. {caption}"
    keys, cells = len(layout.varied) + layout.per_game, [list(row.values()) for row in rows]
    shorten = "leave out --per-game" if layout.per_game else "ask for fewer points"
    table = Table(list(rows[0]), cells, caption, key_columns=keys, _shorten=shorten)
    return summarised(table) if format == NOTEBOOK and layout.per_game else table


def text_tables(points: list[Simulation]) -> list[Table]:
    """Return the points' table in two parts, since one would be wider than a terminal."""
    whole = table_of(points, "text")
    keys, cut = whole.key_columns, -len(_LATER)
    first = [row[:cut] for row in (whole.columns, *whole.rows)]
    second = [[*row[:keys], *row[cut:]] for row in (whole.columns, *whole.rows)]
    return [
        replace(whole, columns=first[0], rows=first[1:]),
        replace(whole, columns=second[0], rows=second[1:], caption=""),
    ]


def _averages(simulation: Simulation) -> dict[str, Average | None]:
    return {quantity: getattr(simulation, quantity) for quantity in QUANTITIES}


def _absent(simulation: Simulation, quantity: str) -> str:
    """Return the word that stands in place of a missing mean, if there is one."""
    kinds = {note.kind for note in doubts_about(simulation, quantity)}
    return CENSORED if kinds & {CENSORED, NOT_RELAXED} else ""


def _coordinates(simulation: Simulation) -> dict[str, float]:
    m, N, R = (simulation.parameters[name] for name in ("m", "N", "R"))
    return coordinates(m, Point(N, "R", Fraction(R)))


def _title(simulation: Simulation) -> str:
    given, varied = simulation.parameters, layout_of(simulation).varied
    fixed = ", ".join(f"${name} = {given[name]}$" for name in ("m", "N", "s") if name not in varied)
    return f"{given['samples']} games, seed {given['seed']}: {fixed}, {variant(given)}"


def _column(simulation: Simulation, name: str, missing: str | None) -> list[Any]:
    """Return each game's own value of one quantity, with `missing` where it has none."""
    kind = int if name in _COUNTS else float
    return [missing if isnan(x) else kind(x) for x in simulation.games[name].tolist()]


def _rows(simulation: Simulation, in_full: bool) -> Iterator[dict[str, Cell]]:
    """Yield a point's row, or a row for each of its games."""
    layout = simulation._layout
    names = ("m", "N", "R", "seed") if in_full else layout.varied
    keys = {name: simulation.parameters[name] for name in names}
    if layout.per_game:
        columns = [_column(simulation, name, "") for name in simulation.games]
        for game, cells in enumerate(zip(*columns, strict=True)):
            yield {**keys, "game": game, **dict(zip(simulation.games, cells, strict=True))}
    elif in_full:
        yield _full_row(simulation)
    else:
        yield keys | {
            name: text.with_error_in_brackets(x.mean, x.stderr or 0)
            if x
            else _absent(simulation, name)
            for name, x in _averages(simulation).items()
        }


def _full_row(simulation: Simulation) -> dict[str, Cell]:
    """Return a point's row of the CSV format, whose columns are promised in this order."""
    given, known = simulation.parameters, _coordinates(simulation)

    def means(*names: str) -> Iterator[tuple[str, Cell]]:
        for name in names:
            mean, stderr = getattr(simulation, name) or ("", None)
            yield from ((name, mean), (f"{name}_stderr", "" if stderr is None else stderr))

    return {
        **{name: value for name, value in given.items() if name != "bias"},
        "rho": known["rho"],
        "Delta": known["Delta"],
        **dict(means("variance", "fickle", "convergence", "wealth")),
        "aperiodic": simulation.aperiodic,
        **dict(means("predictability")),
        "alpha": known["alpha"],
        "warnings": " ".join(warning["kind"] for warning in simulation.warnings),
        "bias": bias_name(given),
        **dict(means(*_LATER)),
        "unrelaxed": simulation.unrelaxed,
    }
