"""Several results at once: the regimes side by side, or the points of a sweep."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from mganalytic.api.result import Result
from mganalytic.render.explanation import latex_document
from mganalytic.render.table import Table, Tabular
from mganalytic.render.text import blocks, bullets, latex_comments, paragraph

# How one point's warning begins, and what a sweep says once in its place.
_MOVES = {
    "R must be odd": "Each R is the nearest odd one.",
    "R must be at least 1": "R = 1 stands for any smaller R.",
}


class Results(Tabular, list[Result]):
    """A list of `Result`s that prints as a whole."""

    def __init__(
        self, results: Iterable[Result], swept: bool, left_out: Iterable[str] = ()
    ) -> None:
        super().__init__(results)
        self._swept, self._left_out = swept, tuple(left_out)

    def to_dict(self) -> list[dict[str, Any]]:
        return [result.to_dict() for result in self]

    def _table(self) -> Table:
        rows = [result._row() for result in self]
        order = ["regime", "m", "N", "R", "rho", "Delta", "value", "stderr", "in_range"]
        columns = [name for name in order if any(row.get(name, "") != "" for row in rows)]
        return Table(columns, [[row.get(name, "") for name in columns] for row in rows])

    def _firsts(self) -> list[Result]:
        """The first result of each regime, which stands for the rest of its sweep."""
        return list({result.regime: result for result in reversed(self)}.values())[::-1]

    @property
    def _warnings(self) -> list[str]:
        if not self._swept:
            return [warning for result in self for warning in result._warnings]
        outside = sum(result._row()["in_range"] == "no" for result in self)
        warnings = [f"{outside} of {len(self)} points are outside their regime's range."]
        said = [warning for result in self for warning in result._warnings]
        moves = [move for start, move in _MOVES.items() if any(w.startswith(start) for w in said)]
        return warnings * (outside > 0) + moves

    def _sweep_notes(self) -> list[str]:
        shared = (
            note
            for first in self._firsts()
            for note in first._notes
            if all(note in result._notes for result in self if result.regime == first.regime)
        )
        return self._warnings + list(dict.fromkeys(shared))

    def _text(self) -> str:
        if not self._swept:
            parts = [result.render() for result in self] + list(map(paragraph, self._left_out))
            return "\n\n\n".join(parts)
        starts = [x.explain().render() if x._explain else x._title for x in self._firsts()]
        return blocks(*starts, super()._text(), bullets([*self._sweep_notes(), *self._left_out]))

    def _latex(self) -> str:
        if self[0]._explain:
            sections = [result._latex_section() for result in self._firsts()]
            return latex_document(blocks(*sections, super()._latex() * self._swept))
        if not self._swept:
            return blocks(*(result.render("latex") for result in self))
        table = replace(self._table(), caption=self[0]._title)
        return latex_comments(self._sweep_notes()) + "\n" + table.render("latex")

    def _markdown(self) -> str:
        if self._swept:
            steps = [x.explain().render("markdown") for x in self._firsts() if x._explain]
            return blocks(*steps, super()._markdown())
        return blocks(*(blocks(f"**{x._title}**" * (not x._explain), x._markdown()) for x in self))

    _repr_markdown_ = _markdown

    def _repr_html_(self) -> str | None:
        return super()._repr_html_() if self._swept else None
