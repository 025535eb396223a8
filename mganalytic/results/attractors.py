"""`attractors` returns the number of attractor sequences, and those that were asked for."""

from dataclasses import dataclass, field
from typing import Any

from mganalytic.game import sequences as de_bruijn
from mganalytic.game.sequences import States
from mganalytic.render.base import FORMATS, to_json
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Table
from mganalytic.render.text import paragraph, plain

_FEWER = "give a smaller --limit"
_LONG_LIST = 200  # sequences, which fill several pages
_LONGEST_COUNT_BITS = 13_000  # JSON readers refuse integers of over 4300 digits


@dataclass(frozen=True, repr=False)
class Attractors(Paged):
    """There are `count` attractor sequences at memory `m`; `sequences` has those asked for.

    Two more formats are offered: `graphml`, the de Bruijn graph with the steps of the first
    sequence, and `records`, which is JSON in rows and without the count's many digits.
    """

    _formats = (*FORMATS, "graphml", "records")

    m: int
    count: int
    sequences: list[States] | None = None
    seed: int | None = None
    _unused: tuple[str, ...] = field(default=(), compare=False)  # notes on idle options

    @property
    def conjugates(self) -> list[States] | None:
        """Each sequence's conjugate has the roles of 0 and 1 exchanged."""
        return self.sequences and [de_bruijn.conjugate(sequence) for sequence in self.sequences]

    @property
    def _log2_count(self) -> int:
        return self.count.bit_length() - 1

    def _count(self) -> int | str:
        return self.count if self._log2_count < _LONGEST_COUNT_BITS else f"2**{self._log2_count}"

    def to_dict(self) -> dict[str, Any]:
        """Return the memory, the count, and any sequences and seed."""
        data: dict[str, Any] = {"m": self.m, "count": self._count()}
        data["log2_count"] = self._log2_count
        if self.sequences is not None:
            data["sequences"] = [list(sequence) for sequence in self.sequences]
        return data if self.seed is None else data | {"seed": self.seed}

    def _records(self) -> str:
        """Return JSON in rows, without the count, which is too large for pandas and JavaScript."""
        counted = {"m": self.m, "log2_count": self._log2_count}
        numbered = enumerate(self.sequences or [], 1)
        return to_json([counted | {"sequence": n, "states": x} for n, x in numbered] or [counted])

    def _graphml(self) -> str:
        import networkx as nx

        graph = de_bruijn.de_bruijn_graph(self.m, self.sequences[0] if self.sequences else None)
        return "\n".join(nx.generate_graphml(graph))

    def _asides(self, format: str) -> list[str]:
        notes = [*self._unused, *([] if format in ("text", "json") else self._drawn())]
        long = format == "text" and len(self.sequences or ()) > _LONG_LIST
        return [*notes, f"To shorten this list, {_FEWER}."] if long else notes

    def _drawn(self) -> list[str]:
        return [] if self.seed is None else [f"Drawn uniformly with seed {self.seed}."]

    def _title(self) -> str:
        total = self.count if self.count < 10**12 else f"$2^{self._log2_count}$"
        which = f"{len(self.sequences)} of the {total}" if self.sequences else "The number of"
        return f"{which} attractor sequences at $m = {self.m}$"

    def _page(self, format: str) -> Page:
        return Page(title=self._title(), table=self._table(), notes=[*self._unused, *self._drawn()])

    def _table(self) -> Table:
        if self.sequences is None:
            return Table(["m", "count"], [[self.m, self._count()]])
        numbers = {sequence: number for number, sequence in enumerate(self.sequences, 1)}
        rows = [
            [number, " ".join(map(str, sequence)), numbers.get(de_bruijn.conjugate(sequence), "")]
            for number, sequence in enumerate(self.sequences, 1)
        ]
        return Table(["sequence", "historical states", "conjugate"], rows, _shorten=_FEWER)

    def _text(self) -> str:
        """Return the count alone, for scripts, or else a line for each sequence."""
        if self.sequences is None:
            return str(self._count())
        drawn = "" if self.seed is None else f", drawn uniformly with seed {self.seed}"
        lines = [plain(self._title()) + drawn]
        for number, states, partner in self._table().rows:
            pair = f"  (conjugate of {partner})" if partner else ""
            lines.append(paragraph(f"{states}{pair}", f"{number}: "))
        return "\n".join(lines)
