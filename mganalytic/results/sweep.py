"""Several results at once: the regimes side by side, or the points of a sweep."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from mganalytic.render.explanation import latex_document
from mganalytic.render.table import Table, Tabular
from mganalytic.render.text import blocks, bullets, latex_comments, paragraph
from mganalytic.results import display
from mganalytic.results.answer import Answer
from mganalytic.results.moves import IN_A_SWEEP
from mganalytic.results.notes import Note, as_dicts, texts
from mganalytic.results.result import Result, answer_of


class Results(Tabular, list[Result]):
    """A list of `Result`s that prints as a whole."""

    def __init__(
        self, results: Iterable[Result], swept: bool, left_out: Iterable[Note] = ()
    ) -> None:
        super().__init__(results)
        self._swept, self._left_out = swept, texts(left_out)

    def to_dict(self) -> list[dict[str, Any]]:
        return [result.to_dict() for result in self]

    @property
    def _answers(self) -> list[Answer]:
        return [answer_of(result) for result in self]

    def _table(self) -> Table:
        rows = [display.as_row(answer) for answer in self._answers]
        order = ["regime", "m", "N", "R", "rho", "Delta", "value", "stderr", "in_range"]
        columns = [name for name in order if any(row.get(name, "") != "" for row in rows)]
        return Table(columns, [[row.get(name, "") for name in columns] for row in rows])

    def _by_regime(self) -> list[list[Answer]]:
        groups: dict[str, list[Answer]] = {}
        for answer in self._answers:
            groups.setdefault(answer.request.regime, []).append(answer)
        return list(groups.values())

    def _firsts(self) -> list[Answer]:
        """The first answer of each regime, which stands for the rest of its sweep."""
        return [group[0] for group in self._by_regime()]

    @property
    def warnings(self) -> list[dict[str, str]]:
        """The results' warnings; in a sweep, one for each kind, with its count."""
        answers = self._answers
        if not self._swept:
            return as_dicts(dict.fromkeys(note for answer in answers for note in answer.warnings))
        by_kind: dict[str, list[tuple[Answer, str]]] = {}
        for answer in answers:
            for kind, text in dict(reversed(answer.warnings)).items():
                by_kind.setdefault(kind, []).append((answer, text))
        return as_dicts(
            Note(
                kind,
                f"{len(found)} of {len(self)} points are in doubt. The first is at "
                f"{display.place(found[0][0])}: {found[0][1]}",
            )
            for kind, found in by_kind.items()
        )

    def _moves(self) -> list[str]:
        moves = [note for answer in self._answers for note in answer.moves]
        if not self._swept:
            return texts(moves)
        kinds = {note.kind for note in moves}
        return [text for kind, text in IN_A_SWEEP.items() if kind in kinds]

    def _sweep_notes(self) -> list[str]:
        shared: list[Note] = []
        for first, *others in self._by_regime():
            shared += first.formula_notes()
            shared += (
                note
                for note in first.point_notes()
                if all(note in other.point_notes() for other in others)
            )
        doubts = [warning["text"] for warning in self.warnings]
        return [*doubts, *self._moves(), *dict.fromkeys(texts(shared))]

    def _text(self) -> str:
        if not self._swept:
            parts = [result.render() for result in self] + list(map(paragraph, self._left_out))
            return "\n\n\n".join(parts)
        starts = [
            x.explanation().render() if x.request.explain else x.title for x in self._firsts()
        ]
        return blocks(*starts, super()._text(), bullets([*self._sweep_notes(), *self._left_out]))

    def _latex(self) -> str:
        first = answer_of(self[0])
        if first.request.explain:
            sections = map(display.latex_section, self._firsts())
            return latex_document(blocks(*sections, super()._latex() if self._swept else ""))
        if not self._swept:
            return blocks(*(result.render("latex") for result in self))
        table = replace(self._table(), caption=first.title)
        return latex_comments(self._sweep_notes()) + "\n" + table.render("latex")

    def _markdown(self) -> str:
        if self._swept:
            explained = (x for x in self._firsts() if x.request.explain)
            steps = [answer.explanation().render("markdown") for answer in explained]
            return blocks(*steps, super()._markdown())
        return blocks(
            *(
                blocks("" if x.request.explain else f"**{x.title}**", display.as_markdown(x))
                for x in self._answers
            )
        )

    _repr_markdown_ = _markdown

    def _repr_html_(self) -> str | None:
        return super()._repr_html_() if self._swept else None

    def _asides(self, format: str) -> list[str]:
        left_out = [] if format == "text" else self._left_out
        return left_out + self._moves() if format in ("csv", "markdown") else left_out
