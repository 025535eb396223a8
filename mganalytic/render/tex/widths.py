"""These functions estimate how wide LaTeX sets a formula, in points of 10 pt Computer Modern."""

import re

from mganalytic.render.tex import nodes as tex
from mganalytic.render.tex.nodes import Node

DISPLAY, TEXT, SCRIPT = 0, 1, 2
_SCALES = (1, 1, 0.81, 0.7)  # small type is cut wider than its size
_THIN = 1.67
# Glyphs by their width, rounded up. A Greek letter, or any that is not listed, takes the default.
_ITALIC = {
    2.9: r", . | ; ' : ! [ ]",
    4.0: r"i l t ( ) \langle \rangle",
    4.5: r"b c \cdot \lfloor \rfloor",
    5.0: r"0 1 2 3 4 5 6 7 8 9 / * e j o r s \{ \} \theta \xi",
    5.5: r"a d g k p q v y z I \rho \delta \tau \nu",
    6.8: r"J L S Z \omega \alpha \psi",
    7.5: r"w A E T \Omega \Sigma \Pi \Phi",
    8.4: r"B C D F G O P Q R U V Y \Delta \Theta \Psi",
    9.3: r"m H K N X",
    10.9: r"M W \infty",
    13.4: r"\ldots \cdots \dots",
}
_GLYPHS = {name: size for size, names in _ITALIC.items() for name in names.split()}
_SPACES = {r"\,": _THIN, r"\;": 2.8, "\\ ": 3.4, r"\!": -_THIN, r"\quad": 10, r"\qquad": 20}
_ROMAN = {2.8: "il.,:;'![]", 3.4: " fj-I", 4.0: "rst()", 4.5: "cez", 5.0: "ago0123456789/*"}
_ROMAN |= {5.6: "bdhknpquvxyS", 8.4: "m%", 10.3: "MW"}
_UPRIGHT = {letter: size for size, letters in _ROMAN.items() for letter in letters}


def _upright(words: str) -> float:
    return sum(_UPRIGHT.get(letter, 7.5) for letter in re.sub(r"[\\{}]", "", words))


def is_tall(node: Node) -> bool:
    """Return whether brackets round this node must grow."""
    return node.name in {r"\frac", r"\binom", r"\begin", *tex.LARGE} or any(
        is_tall(inner) for part in node.parts for inner in part
    )


def _array(nodes: list[Node], style: int) -> float:
    """Return the width of an environment with rows and columns."""
    rows: list[list[list[Node]]] = [[[]]]
    for node in nodes:
        if node.name == r"\\":
            rows.append([[]])
        elif node.name == "&":
            rows[-1].append([])
        else:
            rows[-1][-1].append(node)
    columns = range(max(map(len, rows)))
    return sum(max(total(row[i], style) for row in rows if i < len(row)) for i in columns)


def _body(node: Node, style: int) -> float:
    """Return the width of a node without its scripts."""
    name, scale = node.name, _SCALES[style]
    if name in tex.FRACTIONS or name == r"\binom":
        inner = min(max(style, name == r"\tfrac") + 1, 3)
        around = 2.4 if name in tex.FRACTIONS else 14.8 if style == DISPLAY else 9.2
        return max(total(part, inner) for part in node.parts) + around
    if name == r"\begin":
        plain = node.words in ("aligned", "gathered")
        return _array(node.parts[0], DISPLAY if plain else TEXT) + (4.5 if plain else 22)
    if node.parts:
        return total(node.parts[0], style) + (10 * scale if name == r"\sqrt" else 0)
    if name in tex.UPRIGHT or name in tex.FUNCTIONS:
        return scale * _upright(node.words or name)
    if name in tex.LARGE:
        return scale * (8.4 if name == r"\int" else 14.5 if style == DISPLAY else 10.6)
    if name in tex.RELATION_NAMES or name in tex.OPERATOR_NAMES - {r"\cdot"}:
        return scale * (10 if name in (r"\to", r"\gg", r"\ll") else 7.8)
    return _SPACES.get(name, scale * _GLYPHS.get(name, 6.1))


def each(nodes: list[Node], style: int = DISPLAY) -> list[float]:
    """Return the width of each node, with the space that it brings."""
    sizes, opened = [], list[int]()
    for i, node in enumerate(nodes):
        size, small = _body(node, style), min(max(style, TEXT) + 1, 3)
        script = max((total(part, small) + 0.5 for part in node.scripts.values()), default=0)
        stacked = style == DISPLAY and node.name in {r"\lim", *tex.LARGE} - {r"\int"}
        size = max(size, script) if stacked else size + script
        if node.name in {r"\operatorname", *tex.LARGE, *tex.FUNCTIONS}:
            size += 2 * _THIN
        elif style < SCRIPT:
            spaced = 5.6 if node.name in tex.RELATION_NAMES else _THIN * (node.name == ",")
            size += 4.5 if tex.is_binary(nodes, i) else spaced
        sizes.append(size)
        if node.size == r"\left":
            opened.append(i)
        elif node.size and opened:
            start = opened.pop()
            grown = 5.2 if any(map(is_tall, nodes[start:i])) else 1.8
            sizes[start] += grown
            sizes[i] += grown
    return sizes


def total(nodes: list[Node], style: int = DISPLAY) -> float:
    """Return the width of the nodes together."""
    return sum(each(nodes, style))


def width(latex: str, style: int = DISPLAY) -> float:
    """Return the width of a formula in LaTeX."""
    return total(tex.read(latex), style)


def prose_width(latex: str) -> float:
    """Return the width of text that has formulas between dollar signs."""
    parts = re.split(r"(?<!\\)\$", latex)
    typed = sum(1.2 * len(x) for x in re.findall(r"\\texttt\{(.*)\}", latex))
    words = "".join(parts[::2]).replace(r"\texttt", "")
    return _upright(words) + typed + sum(width(x, TEXT) for x in parts[1::2])
