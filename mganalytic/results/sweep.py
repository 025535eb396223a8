"""Several results come as one list: the regimes side by side, or the points of a sweep."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mganalytic.catalogue.moved_points import IN_A_SWEEP
from mganalytic.catalogue.question import Question
from mganalytic.errors import InputError
from mganalytic.explain.shared_steps import listed, said_once
from mganalytic.notes import Note, as_dicts, counted
from mganalytic.render import plot
from mganalytic.render.base import BARE
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Table
from mganalytic.render.tex.page import current
from mganalytic.render.text import greek, marked, plain
from mganalytic.results import display, qualifying, rows
from mganalytic.results.arrays import LikeArray
from mganalytic.results.result import Result
from mganalytic.symbolic.code_printing import printed

if TYPE_CHECKING:
    import numpy as np
    from matplotlib.axes import Axes
    from numpy.typing import NDArray


_ON_A_BRANCH = "A formula here holds only on its own branch; --format json gives its conditions."


def _where(some: list[Question], every: list[Question]) -> str:
    """Return the words that pick out some of a sweep's formulas, such as "At m = 5: "."""
    memories, regimes = (dict.fromkeys(getattr(x, name) for x in some) for name in ("m", "regime"))
    places = []
    if len(memories) < len({x.m for x in every}):
        places.append(f"at $m$ = {listed(memories)}")
    if len(regimes) < len({x.regime for x in every if x.m in memories}):
        places.append(f"in the {' or '.join(regimes)} regime")
    return f"{', '.join(places).capitalize()}: " if places else ""


class Results(LikeArray, Paged, list[Result]):
    """This list of results prints as a whole, and stands for the array of their values."""

    def __init__(
        self, results: Iterable[Result], swept: bool, left_out: Iterable[str] = ()
    ) -> None:
        super().__init__(results)
        self._swept, self._left_out = swept, list(left_out)

    def to_dict(self) -> list[dict[str, Any]]:
        """Return the data that the JSON format holds."""
        return [result.to_dict() for result in self]

    def _sheet(self, read: bool = False) -> Table:
        names = rows.columns(result._question for result in self)
        return Table(names, [rows.cells(result, names, read) for result in self])

    def to_numpy(self) -> "NDArray[np.float64]":
        """Return the values, in order, as a flat array of floats."""
        import numpy as np

        return np.array([float(result) for result in self], float)

    def plot(self, ax: "Axes | None" = None, x: str | None = None, **style: Any) -> "Axes":
        """Draw the values as lines on `ax`, or on new axes, which are returned.

        `x` is m, N, alpha, R, rho or delta; by default, alpha or the option with the most values.
        Each value of any other option gets a line, and matplotlib gets the `style`.
        """
        points = [
            plot.Plotted(
                rows.series_of(question) | rows.as_asked(question.m, question.asked),
                rows.coordinates(question.m, question.point),
                float(result),
                result.stderr,
                trusted=not result.warnings,
                calibrated=any(x.kind == "calibrated" for x in qualifying.provisos(result)),
            )
            for result in self
            for question in [result._question]
        ]
        quantity = self[0]._question.entry.quantity
        label = plot.axis_label(quantity.title, quantity.label)
        return plot.draw(points, label=label, source="theory", ax=ax, x=x, style=style)

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        sliced = isinstance(index, slice) and found
        return Results(found, self._swept)._sharing_labels(self) if sliced else found

    @property
    def _with_theory(self) -> list[Result]:
        return [result for result in self if not result._question.no_theory]

    def _by_formula(self) -> list[list[Result]]:
        groups: dict[tuple[str, int | None], list[Result]] = {}
        for result in self._with_theory:
            groups.setdefault((result._question.regime, result._question.m), []).append(result)
        return list(groups.values())

    def _firsts(self) -> list[Result]:
        """Return the first result of each regime and memory, to stand for the rest of its sweep."""
        return [group[0] for group in self._by_formula()]

    def _to_read(self) -> list[Result]:
        """Return each regime, or a sweep's first point of each formula, with shared steps once."""
        if not self[0]._question.explain:
            return [] if self._swept else list(self)
        firsts: dict[object, Result] = {}
        for x in self._with_theory:
            firsts.setdefault((x._title, x._sampled or x._derivation.expr), x)
        named = []
        for x in firsts.values():
            whole = x._explanation()
            if self._swept:
                whole = replace(whole, title=f"{marked(whole.title)}; at {rows.place(x)}")
            name = f"at {rows.place(x)}" if self._swept else f"of the {x._question.regime} regime"
            named.append((name, whole))
        pairs = zip(firsts.values(), said_once(named), strict=True)
        return [replace(result, _shortened=steps) for result, steps in pairs]

    @property
    def _warnings(self) -> list[Note]:
        if not self._swept:
            return list(dict.fromkeys(note for result in self for note in result._warnings))
        firsts = ((x, dict(reversed(x._warnings))) for x in self)
        return counted(((x, Note(*n)) for x, k in firsts for n in k.items()), len(self), rows.place)

    @property
    def warnings(self) -> list[dict[str, str]]:
        """These are the results' warnings; a sweep has one of each kind, with its count."""
        return as_dicts(self._warnings)

    def _moves(self) -> list[str]:
        moves = [note for result in self for note in result._question.moves]
        if not self._swept:
            return [note.text for note in moves]
        kinds = {note.kind for note in moves}
        return [text for kind, text in IN_A_SWEEP.items() if kind in kinds]

    def _provisos(self) -> list[str]:
        counts = Counter(
            x.text for result in self for x in qualifying.provisos(result, not self._swept)
        )
        return [
            text if count == len(self) else f"At {count} of {len(self)} points: {text}"
            for text, count in counts.items()
        ]

    def _shared_notes(self) -> list[str]:
        """Return the notes that hold for all the points of a formula, saying which formula."""
        places: dict[str, list[Question]] = {}
        for first, *others in self._by_formula():
            everywhere = (
                note
                for note in qualifying.point_notes(first)
                if all(note in qualifying.point_notes(other) for other in others)
            )
            for note in (*first._formula_notes(), *everywhere):
                places.setdefault(note.text, []).append(first._question)
        every = [result._question for result in self._firsts()]
        return [_where(at, every) + text for text, at in places.items()]

    def _title(self) -> str:
        first, *others = self._firsts() or self
        alike = not others and all((x.m, x.regime) == (first.m, first.regime) for x in self)
        if alike:
            return first._title
        title = first._question.entry.quantity.title
        return title if len({x.regime for x in self}) > 1 else f"{title}: {first.regime} regime"

    def _caption(self) -> str:
        """Return the sentence that says what a sweep's table holds."""
        asked = [rows.as_asked(x.m, x._question.asked) for x in self]
        swept = [f"${greek(name)}$" for name in asked[0] if len({x[name] for x in asked}) > 1]
        against = f" for each {' and '.join(swept)}" if swept else ""
        return f"{self._title()}. The table gives the theory's value{against}."

    def _pages(self, format: str) -> list[Page]:
        if self._swept:
            return [self._page(format)]
        if current().wants_one and len(self) > 1:
            regimes = ", ".join(result.regime for result in self)
            raise InputError(
                f"--bare and --label take one formula: give --regime, one of {regimes}"
            )
        pages = [display.page(result, format) for result in self._to_read()]
        return [*pages, Page(notes=self._left_out)] if self._left_out else pages

    def _page(self, format: str) -> Page:
        table = self._sheet(read=True)
        label = self[0]._question.entry.quantity.label if format == "latex" else "value"
        alarms, warnings = display.warned(self._warnings)
        page = Page(
            alarms=alarms,
            warnings=warnings,
            steps=[display.explained(result) for result in self._to_read()],
            title=self._title(),
            table=replace(
                table,
                columns=[label if name == "value" else name for name in table.columns],
                caption=self._caption() if format == "latex" else "",
                key_columns=table.columns.index("value"),
                _shorten="ask for fewer points",
            ),
            notes=[*self._moves(), *self._provisos(), *self._shared_notes(), *self._left_out],
        )
        if format not in ("text", "latex"):
            return page
        return display.with_room(page, ((rows.place(x), x) for x in self._with_theory))

    def _in_a_formula(self, printer: Any) -> str:
        return printed(printer, list(self))

    def _asides(self, format: str) -> list[str]:
        said = [] if format == "text" else list(self._left_out)
        if format in ("csv", "markdown", BARE):
            said += self._moves() + self._provisos()
        if format == "csv" and any(x._derivation.requires and not x._is_number for x in self):
            said.append(_ON_A_BRANCH)
        return list(map(plain, said))
