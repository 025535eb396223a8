"""Several results at once: the regimes side by side, or the points of a sweep."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mganalytic.catalogue.request import Request
from mganalytic.errors import InputError
from mganalytic.explain.shared_steps import listed, said_once
from mganalytic.render import plot
from mganalytic.render.base import BARE
from mganalytic.render.explanation import latex_document, latex_run
from mganalytic.render.table import Table, Tabular, with_notes
from mganalytic.render.tex import page
from mganalytic.render.text import blocks, bullets, paragraph
from mganalytic.results import display, rows
from mganalytic.results.answer import Answer
from mganalytic.results.arrays import LikeArray
from mganalytic.results.result import Result, answer_of
from mganalytic.symbolic.code_printing import printed
from mganalytic.trust.moved_points import IN_A_SWEEP
from mganalytic.trust.notes import IMPOSSIBLE, Note, as_dicts, counted, texts

if TYPE_CHECKING:
    import numpy as np
    from matplotlib.axes import Axes
    from numpy.typing import NDArray


def _where(some: list[Request], every: list[Request]) -> str:
    memories, regimes = (dict.fromkeys(getattr(x, name) for x in some) for name in ("m", "regime"))
    if len(memories) < len({x.m for x in every}):
        return f"At m = {listed(memories)}: "
    if len(regimes) == 1 < len({x.regime for x in every}):
        return f"In the {listed(regimes)} regime: "
    return ""


class Results(LikeArray, Tabular, list[Result]):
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
        answers = self._answers
        names = rows.columns(answer.request for answer in answers)
        return Table(names, [rows.cells(answer, names) for answer in answers])

    def to_numpy(self) -> "NDArray[np.float64]":
        """The values, in order, as a flat array of floats."""
        import numpy as np

        return np.array([float(result) for result in self], float)

    def plot(self, ax: "Axes | None" = None, x: str | None = None, **style: Any) -> "Axes":
        """Draw the values as lines on `ax`, or on new axes, which are returned.

        `x` is m, N, alpha, R, rho or delta; by default, alpha or the option with the most values.
        Each value of any other option gets a line, and matplotlib gets the `style`.
        """
        points = [
            plot.Plotted(
                rows.series_of(request) | rows.as_asked(request.m, request.asked),
                rows.coordinates(request.m, request.point),
                float(result),
                result.stderr,
                trusted=not result.warnings,
            )
            for result in self
            for request in [answer_of(result).request]
        ]
        quantity = answer_of(self[0]).request.entry.quantity
        label = plot.axis_label(quantity.title, quantity.label)
        return plot.draw(points, label=label, source="theory", ax=ax, x=x, style=style)

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        sliced = isinstance(index, slice) and found
        return Results(found, self._swept)._sharing_labels(self) if sliced else found  # noqa: SLF001

    def _by_formula(self) -> list[list[Answer]]:
        groups: dict[tuple[str, int | None], list[Answer]] = {}
        for answer in self._answers:
            groups.setdefault((answer.request.regime, answer.request.m), []).append(answer)
        return list(groups.values())

    def _firsts(self) -> list[Answer]:
        """The first answer of each regime and memory, which stands for the rest of its sweep."""
        return [group[0] for group in self._by_formula()]

    def _to_read(self) -> list[Answer]:
        """Each regime, or in a sweep the first point of each formula, with shared steps once."""
        answers = self._answers
        if not answers[0].request.explain:
            return [] if self._swept else answers
        firsts: dict[object, Answer] = {}
        for x in answers:
            firsts.setdefault((x.title, x.sampled or x.found.expr), x)
        named = []
        for x in firsts.values():
            whole = x.explanation()
            if self._swept:
                whole = replace(whole, title=f"{whole.title}; at {rows.place(x)}")
            name = f"at {rows.place(x)}" if self._swept else f"of the {x.request.regime} regime"
            named.append((name, whole))
        pairs = zip(firsts.values(), said_once(named), strict=True)
        return [replace(answer, shortened=steps) for answer, steps in pairs]

    @property
    def warnings(self) -> list[dict[str, str]]:
        """The results' warnings; in a sweep, one for each kind, with its count."""
        answers = self._answers
        if not self._swept:
            return as_dicts(dict.fromkeys(note for answer in answers for note in answer.warnings))
        firsts = ((x, dict(reversed(x.warnings))) for x in answers)
        return counted(((rows.place(x), Note(*n)) for x, k in firsts for n in k.items()), len(self))

    def _moves(self) -> list[str]:
        moves = [note for answer in self._answers for note in answer.moves]
        if not self._swept:
            return texts(moves)
        kinds = {note.kind for note in moves}
        return [text for kind, text in IN_A_SWEEP.items() if kind in kinds]

    def _provisos(self) -> list[str]:
        counts = Counter(
            x.text for answer in self._answers for x in answer.provisos(not self._swept)
        )
        return [
            text if count == len(self) else f"At {count} of {len(self)} points: {text}"
            for text, count in counts.items()
        ]

    def _sweep_notes(self) -> list[str]:
        """What holds for a whole formula's points; it says where, unless it holds for all."""
        places: dict[str, list[Request]] = {}
        for first, *others in self._by_formula():
            everywhere = (
                note
                for note in first.point_notes()
                if all(note in other.point_notes() for other in others)
            )
            for note in (*first.formula_notes(), *everywhere):
                places.setdefault(note.text, []).append(first.request)
        every = [answer.request for answer in self._firsts()]
        shared = (_where(at, every) + text for text, at in places.items())
        doubts = [warning["text"] for warning in self.warnings]
        return [*doubts, *self._moves(), *self._provisos(), *shared]

    def _titles(self) -> list[str]:
        firsts = self._firsts()
        if len(firsts) == 1 or not any(
            x.request.by_default or x.request.m != firsts[0].request.m for x in firsts
        ):
            return [answer.title for answer in firsts]
        return [firsts[0].request.entry.quantity.title]

    def _text(self) -> str:
        if not self._swept:
            parts = [*map(display.as_text, self._to_read()), *map(paragraph, self._left_out)]
            return "\n\n\n".join(parts)
        explained = [display.explained(x).render() for x in self._to_read()]
        alarms = [x["text"] for x in self.warnings if x["kind"] == IMPOSSIBLE]
        notes = [text for text in self._sweep_notes() if text not in alarms]
        return blocks(
            *(paragraph(f"Warning: {text}") for text in alarms),
            *(explained or self._titles()),
            super()._text(),
            bullets([*notes, *self._left_out]),
        )

    def _typeset_table(self) -> str:
        table, quantity = self._table(), self._answers[0].request.entry.quantity
        columns = [quantity.label if name == "value" else name for name in table.columns]
        titles = self._titles()
        caption = titles[0] if len(titles) == 1 else quantity.title
        table = replace(table, columns=columns, caption=caption)
        return with_notes(table, self._sweep_notes()).render("latex")

    def _latex(self, printer: Any = None) -> str:
        if printer is not None:  # `sympy.latex` calls a method of this name
            return printed(printer, list(self))
        if answer_of(self[0]).request.explain:
            sections = map(display.latex_section, self._to_read())
            return latex_document(blocks(*sections, self._typeset_table() if self._swept else ""))
        if self._swept:
            return self._typeset_table()
        if page.current().wants_one and len(self) > 1:
            regimes = ", ".join(result.regime for result in self)
            raise InputError(
                f"--bare and --label take one formula: give --regime, one of {regimes}"
            )
        return blocks(*(result.render("latex") for result in self), latex_run(self._left_out))

    def _markdown(self) -> str:
        if self._swept:
            steps = [display.explained(answer).render("markdown") for answer in self._to_read()]
            return blocks(*steps, super()._markdown())
        return blocks(*map(display.as_markdown, self._to_read()))

    _repr_markdown_ = _markdown

    def _repr_html_(self) -> str | None:
        return super()._repr_html_() if self._swept else None

    def _asides(self, format: str) -> list[str]:
        left_out = [] if format == "text" else self._left_out
        if format in ("csv", "markdown", BARE):
            return left_out + self._moves() + self._provisos()
        return left_out
