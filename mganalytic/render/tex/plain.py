"""These functions turn a LaTeX formula into the text that the terminal shows."""

import re

from mganalytic.render.signs import DIGITS, SIGNS, lowered, raised
from mganalytic.render.tex import nodes as tex
from mganalytic.render.tex.nodes import Node

_SIGNS = (
    {latex: sign for sign, (_, latex) in SIGNS.items() if latex != "-"}
    | {
        r"\sum": "Σ",
        r"\prod": "Π",
        r"\bigcap": "∩",
        r"\cdots": "…",
        r"\{": "{",
        r"\}": "}",
        r"\,": " ",
        "\\ ": " ",
        r"\quad": " ",
        r"\qquad": " ",
        r"\!": "",
        r"\;": " ",
        r"\%": "%",
        r"\dots": "…",
        r"\leq": "≤",
        r"\geq": "≥",
        r"\neq": "≠",
    }
    | {name: name[1:] for name in tex.FUNCTIONS}
)
_ENDS_A_TERM = {",", r"\quad", r"\qquad", *tex.RELATION_NAMES, *tex.OPERATOR_NAMES}


def _loose(text: str, signs: str) -> bool:
    """Return whether one of these signs stands outside every bracket."""
    depth = 0
    for letter in text:
        depth += (letter in "([{⟨") - (letter in ")]}⟩")
        if not depth and letter in signs:
            return True
    return False


def _grouped(text: str, signs: str) -> str:
    return f"({text})" if _loose(text, signs) else text


def _script(mark: str, nodes: list[Node]) -> str:
    """Return a subscript or a superscript in text."""
    text = _joined(nodes, tight=True)
    if not text.strip(DIGITS):
        return raised(text) if mark == "^" else lowered(text)
    if text == "*":
        return text
    return mark + (text if len(text) == 1 or (mark == "_" and text.isalpha()) else f"({text})")


def _body(node: Node, tight: bool) -> str:
    """Return one node in text, without its scripts. An unknown command is an error."""
    parts = [_joined(part, tight) for part in node.parts]
    if node.name in tex.FRACTIONS:
        single = len(node.parts[1]) == 1 or parts[1].isdigit()
        below = _grouped(parts[1], "+-/ ") if single else f"({parts[1]})"
        return f"{_grouped(parts[0], '+-/')}/{below}"
    if node.name == r"\binom":
        return f"C({parts[0]}, {parts[1]})"
    if node.name == r"\sqrt":
        return "√" + _grouped(parts[0], "+-/ ")
    if node.parts or node.name in tex.UPRIGHT:
        return "".join(parts) or node.words
    if node.name in _SIGNS or not node.name.startswith("\\"):
        return _SIGNS.get(node.name, node.name)
    raise ValueError(f"plain text has no form for the LaTeX command {node.name}")


def _joined(nodes: list[Node], tight: bool = False) -> str:
    """Return nodes in text, with no spaces if `tight`."""
    text = ""
    for i, node in enumerate(nodes):
        body, scripts = _body(node, tight), dict(node.scripts)
        following = nodes[i + 1] if i + 1 < len(nodes) else None
        if node.name in tex.FRACTIONS and following and not following.closes:
            body = body if following.name in _ENDS_A_TERM else f"({body})"
        if node.name in ("c", "p") and "_" in scripts:  # the terminal writes these as functions
            body += f"({_joined(scripts.pop('_'))})"
        body += "".join(_script(mark, script) for mark, script in scripts.items())
        spaced = node.name in tex.RELATION_NAMES or tex.is_binary(nodes, i)
        if tight:
            text += body.strip()
        elif spaced:
            text += f" {body} "
        else:
            apart = node.source[:1].isspace() and i and not (nodes[i - 1].opens or node.closes)
            signed = i and nodes[i - 1].name in tex.OPERATOR_NAMES
            signed = signed or (i and (nodes[i - 1].name, node.name) == (r"\Delta", "A"))
            text += (" " if apart and not signed else "") + body + (" " if body == "," else "")
    return re.sub(" +", " ", text).strip()


def one_line(formula: str | list[Node]) -> str:
    r"""Return a LaTeX formula as one line of text. A space in the source is kept between factors.

    >>> one_line(r"\frac{N}{128} \left(7 c_{R+1}^2 - \tfrac{1}{4} \Delta\right)")
    '(N/128) (7 c(R + 1)² - (1/4) Δ)'
    """
    return _joined(tex.read(formula) if isinstance(formula, str) else formula)


def wrapped(text: str, room: int) -> list[str]:
    """Return a formula's lines, broken before a sign and outside brackets where that can be."""
    lines, depth = [], 0
    while len(text) > room:
        places, inside = [], depth
        for i, letter in enumerate(text[: room + 1]):
            inside += (letter in "([{⟨") - (letter in ")]}⟩")
            if letter == " " and i and text[i - 1] not in "+-=≈~":
                between_terms = text[i + 1 : i + 3] in ("+ ", "- ", "= ", "≈ ", "~ ")
                places.append((i < room // 3, inside, not between_terms, -i))
        if not places:
            break
        _, depth, _, back = min(places)
        lines.append(text[:-back])
        text = text[1 - back :]
    return [*lines, text]
