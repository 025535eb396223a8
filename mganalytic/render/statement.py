"""A statement is a formula that is written in LaTeX, from which its text is made."""

import re
from dataclasses import dataclass

from mganalytic.render.tex import breaks, nodes, page
from mganalytic.render.tex.plain import one_line, wrapped
from mganalytic.render.text import WIDTH, spell


class Formula:
    """A formula is mathematics that is displayed on lines of its own."""

    def text(self, indent: str = "") -> str:
        """Return the lines that the terminal shows."""
        raise NotImplementedError

    def latex(self) -> str:
        """Return the formula for maths mode, on as many lines as the page needs."""
        raise NotImplementedError


@dataclass(frozen=True)
class Statement(Formula):
    """A statement's `source` is LaTeX on one line. Each format breaks it where it must."""

    source: str

    def latex(self) -> str:
        """Return the source, broken to fit the page."""
        return breaks.broken(self.source, page.current().room)

    def text(self, indent: str = "") -> str:
        """Return the lines that the terminal shows, with a fraction of sums stacked."""
        left, right = nodes.sides(nodes.read(self.source))
        if left and len(right) == 2 and right[1].name == r"\frac":
            start = indent + spell(f"{one_line(left)} {one_line(right[:1])} ")
            top, bottom = (spell(one_line(side)) for side in right[1].parts)
            margin, bar = " " * len(start), max(len(top), len(bottom))
            if len(start) + bar <= WIDTH and re.search(" [+-] ", top + bottom):
                rows = (
                    margin + top.center(bar),
                    start + spell("─") * bar,
                    margin + bottom.center(bar),
                )
                return "\n".join(row.rstrip() for row in rows)
        lines = wrapped(spell(one_line(left + right)), WIDTH - len(indent) - 4)
        return indent + f"\n{indent}    ".join(lines)
