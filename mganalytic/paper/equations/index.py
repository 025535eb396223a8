"""The list of the equations."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Any

from mganalytic.paper.numbering.entry import SECTIONS
from mganalytic.paper.numbering.listing import ENTRIES
from mganalytic.render.table import Table, Tabular
from mganalytic.render.text import blocks, paragraph

if TYPE_CHECKING:
    from mganalytic.paper.equations.numbered import Numbered

_KINDS = (
    "A result is derived here, a step leads to one, and a definition fixes the notation. "
    "mganalytic equation N shows one."
)


@dataclass(frozen=True, repr=False)
class Index(Tabular):
    """Every equation's number and title. Going through it derives each in turn."""

    def __iter__(self) -> Iterator["Numbered"]:
        from mganalytic.paper.equations.numbered import numbered

        return map(numbered, ENTRIES.values())

    def __len__(self) -> int:
        return len(ENTRIES)

    def to_dict(self) -> list[dict[str, Any]]:
        return [each.to_dict() for each in self]

    def _table(self) -> Table:
        rows = [[x.number, x.section, x.title, x.kind] for x in ENTRIES.values()]
        return Table(["number", "section", "title", "kind"], rows, "The paper's equations.")

    def _text(self) -> str:
        parts = (
            f"Sec. {section}. {SECTIONS[section]}"
            + "".join(f"\n{f'({x.number})':>6}  {x.kind:<10}  {x.title}" for x in entries)
            for section, entries in groupby(ENTRIES.values(), lambda entry: entry.section)
        )
        return blocks(*parts, paragraph(_KINDS))
