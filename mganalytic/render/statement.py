"""A statement is a formula that is written in LaTeX, from which its text is made."""

import re
from dataclasses import dataclass

from mganalytic.render.tex import breaks, nodes, page
from mganalytic.render.tex.plain import one_line, wrapped
from mganalytic.render.text import WIDTH, spell

_LONGEST_START = 30  # characters of a left-hand side that later lines are indented past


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
        if not left:
            return in_lines(indent, one_line(right))
        start = f"{indent}{one_line(left)} {one_line(right[:1])} "
        if len(right) == 2 and right[1].name == r"\frac":
            top, bottom = map(one_line, right[1].parts)
            if re.search(" [+-] ", top + bottom):
                return stacked(start, top, bottom)
        return in_lines(start, one_line(right[1:]))


def in_lines(start: str, formula: str) -> str:
    """Return the `start` of an equation and then the formula, broken to fit the terminal."""
    start, formula = spell(start), spell(formula)
    if len(start) > _LONGEST_START:
        indent = " " * (len(start) - len(start.lstrip()))
        lines = wrapped(start.lstrip() + formula, WIDTH - len(indent) - 4)
        return indent + f"\n{indent}    ".join(lines)
    return start + ("\n" + " " * len(start)).join(wrapped(formula, WIDTH - len(start)))


def stacked(start: str, top: str, bottom: str) -> str:
    """Return the `start` of an equation and then a fraction, whose sides may take several lines."""
    start = spell(start)
    above, below = (wrapped(spell(side), WIDTH - len(start)) for side in (top, bottom))
    bar = max(map(len, above + below))

    def placed(lines: list[str]) -> list[str]:
        return [" " * (len(start) + (bar - max(map(len, lines))) // 2) + line for line in lines]

    return "\n".join([*placed(above), start + spell("─") * bar, *placed(below)])
