"""This module lists the paper's equations, without deriving any of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Any

from mganalytic.paper.sections import CONTENTS, SECTIONS
from mganalytic.render.layout import Page, Paged
from mganalytic.render.table import Table
from mganalytic.render.text import blocks, paragraph, plain, spell

if TYPE_CHECKING:
    from mganalytic.paper.equations.numbered import Numbered

_KINDS = (
    "A result is derived here, a step leads to a result, and a definition fixes the notation. "
    "`mganalytic equation N` shows one equation, and --explain works it from the earlier ones."
)


@dataclass(frozen=True, repr=False)
class Index(Paged):
    """This lists every equation's number and title. Iterating over it derives each in turn."""

    def __iter__(self) -> Iterator["Numbered"]:
        from mganalytic.paper.equations.numbered import numbered

        return map(numbered, CONTENTS)

    def __len__(self) -> int:
        return len(CONTENTS)

    def to_dict(self) -> list[dict[str, Any]]:
        """Return the JSON of every equation."""
        return [each.to_dict() for each in self]

    def _page(self, format: str) -> Page:
        rows = [[x.number, x.section, x.title, x.kind] for x in CONTENTS.values()]
        caption = "The paper's numbered equations, with the section and the kind of each."
        return Page(table=Table(["number", "section", "title", "kind"], rows, caption))

    def _text(self) -> str:
        parts = (
            f"Sec. {section}. {SECTIONS[section]}"
            + "".join(f"\n{f'({x.number})':>6}  {x.kind:<10}  {plain(x.title)}" for x in listed)
            for section, listed in groupby(CONTENTS.values(), lambda x: x.section)
        )
        return blocks(*map(spell, parts), paragraph(_KINDS))
