"""A long formula is broken where a person would break it: at a relation, a sign or a factor."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from math import inf
from typing import NamedTuple

from mganalytic.render.tex import nodes as tex, widths
from mganalytic.render.tex.nodes import Node

_INDENT, _SIGN = 10, 13  # points taken by \quad, and by a sign that starts a line
_SHORT_SIDE = 45  # a left-hand side that should not stand alone on a line
# What a break costs: any at all, one between factors, and each bracket that it is inside.
_LINE, _FACTORS, _DEPTH = 10, 5, 7


class _Break(NamedTuple):
    """A break is a place where a formula may go on to a new line, at this cost."""

    cost: float
    sign: str = ""  # what the new line starts with


def _breaks(nodes: list[Node]) -> Iterator[tuple[int, _Break]]:
    """Yield each node before which the formula may be broken, with that break."""
    depth = 0
    for i, (before, node) in enumerate(pairwise(nodes), 1):
        depth += before.opens - before.closes
        inside = _DEPTH * depth
        factor = node.opens or node.name in tex.LARGE
        if node.name in tex.RELATION_NAMES:
            yield i, _Break(3 * inside - 2)
        elif tex.is_binary(nodes, i):
            # A bracket that holds a plain argument is the last place to break.
            opening = _opening(nodes, i)
            yield i, _Break(inside + (12 if opening and not opening.size else 0))
        elif before.name in (r"\quad", r"\qquad"):
            yield i, _Break(inside - 3)
        elif before.name in (",", r"\;") or (before.name == "\\ " and nodes[i - 2].name == ","):
            yield i, _Break(inside + _FACTORS)
        elif (before.name, node.name, node.size) == ("]", "[", r"\left"):
            yield i, _Break(inside - 3 * _LINE, r"\times ")  # each long sum starts its own line
        elif before.name == r"\," or (factor and (before.closes or before.name in tex.FRACTIONS)):
            yield i, _Break(inside + _FACTORS, r"\times ")


def _opening(nodes: list[Node], i: int) -> Node | None:
    """Return the innermost bracket that is open at node `i`."""
    depth = 0
    for node in reversed(nodes[:i]):
        depth += node.opens - node.closes
        if depth > 0:
            return node
    return None


def _cheapest(nodes: list[Node], room: float) -> tuple[float, list[tuple[int, str]]]:
    """Return the cost of the best breaks, and each line's first node and sign."""
    edges = [0, *accumulate(widths.each(nodes))]
    places = {0: _Break(0)} | dict(_breaks(nodes))
    best: dict[int, tuple[float, list[tuple[int, str]]]] = {len(nodes): (0, [])}
    for start in sorted(places, reverse=True):
        cost, sign = places[start]
        margin = (_INDENT + _SIGN * bool(sign)) if start else 0
        choices = []
        for end in sorted(best):
            spare = room - margin - (edges[end] - edges[start])
            ragged = 4 * (spare / room) ** 2 if spare >= 0 else 1000 - 10 * spare
            choices.append((_LINE + cost + ragged + best[end][0], [(start, sign), *best[end][1]]))
            if spare < 0:
                break
        best[start] = min(choices, default=(inf, []))
    return best[0]


def _fixed_brackets(nodes: list[Node], starts: list[int]) -> list[Node]:
    """Return the nodes with a fixed size for brackets on different lines, as LaTeX needs."""
    nodes, opened = list(nodes), list[int]()
    for i, node in enumerate(nodes):
        if node.size == r"\left":
            opened.append(i)
        elif node.size and opened and any(opened[-1] < start <= i for start in starts):
            first = opened.pop()
            size = r"\bigg" if any(map(widths.is_tall, nodes[first:i])) else r"\big"
            for at, side in ((first, "l"), (i, "r")):
                source = nodes[at].source.replace(nodes[at].size, size + side, 1)
                nodes[at] = replace(nodes[at], source=source)
        elif node.size and opened:
            opened.pop()
    return nodes


def _lines(nodes: list[Node], starts: list[tuple[int, str]]) -> list[str]:
    """Return the LaTeX of each line, given its first node and sign."""
    places = [place for place, _ in starts]
    nodes = _fixed_brackets(nodes, places)
    lines = []
    for (start, sign), end in zip(starts, [*places[1:], len(nodes)], strict=True):
        line = nodes[start:end]
        while line[1:] and line[-1].name in (r"\,", r"\;", "\\ ", r"\quad", r"\qquad"):
            line.pop()
        lines.append(sign + tex.written(line))
    return lines


def _aligned(left: str, lines: list[str]) -> str:
    rows = [f"{left} &{lines[0]}".lstrip(), *(rf"&\quad {line}" for line in lines[1:])]
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def _folded(node: Node, room: float) -> Node:
    """Return a fraction that is too wide with its long side or sides on several lines."""
    if node.name != r"\frac" or widths.total([node]) <= room:
        return node
    top, bottom = (
        tex.written(side)
        if widths.total(side, widths.TEXT) <= room - 3
        else _aligned("", _lines(side, _cheapest(side, room - 8)[1]))
        for side in node.parts
    )
    (folded,) = tex.read(rf" \frac{{{top}}}{{{bottom}}}")
    return folded


def broken(latex: str, room: float) -> str:
    r"""Return the formula for display, on as many lines as it needs in `room` points.

    >>> print(broken("y = a + b + c + d + e + f", 90))
    \begin{aligned}
    y &= a + b + c \\
    &\quad + d + e + f
    \end{aligned}
    """
    nodes = tex.read(latex)
    if widths.total(nodes) <= room:
        return latex
    left, right = tex.sides(nodes)
    taken = widths.total(left)
    beside = room - _SIGN - 2 - (taken if taken < _SHORT_SIDE else _INDENT)
    right = [_folded(node, beside) for node in right]
    if widths.total(left + right) <= room:
        return tex.written(left + right)
    hanging, flush = _cheapest(right, room - taken - 2), _cheapest(left + right, room - 2)
    if left and hanging[0] <= flush[0] + 2:
        return _aligned(tex.written(left), _lines(right, hanging[1]))
    return _aligned("", _lines(left + right, flush[1]))


def gathered(formulas: list[str]) -> str:
    """Return several formulas as one display."""
    if len(formulas) == 1:
        return formulas[0]
    return "\\begin{gathered}\n" + " \\\\[1ex]\n".join(formulas) + "\n\\end{gathered}"
