"""The mathematics that this package writes in LaTeX is read back here as a list of nodes."""

import re
from dataclasses import dataclass, field

from mganalytic.render.signs import OPERATORS, RELATIONS

RELATION_NAMES = {"=", "<", ">", r"\leq", r"\geq", r"\neq", *(x for _, x in RELATIONS.values())}
OPERATOR_NAMES = {"+", *(latex for _, latex in OPERATORS.values())}
OPENING = {"(", "[", r"\{", r"\langle", r"\lfloor"}
CLOSING = {")", "]", r"\}", r"\rangle", r"\rfloor"}
FRACTIONS = {r"\frac", r"\tfrac"}
LARGE = {r"\sum", r"\prod", r"\int", r"\bigcap"}
UPRIGHT = {r"\text", r"\mathrm", r"\operatorname"}
FUNCTIONS = {"\\" + x for x in ("exp", "sin", "cos", "tanh", "ln", "log", "max", "min", "lim")}

_ARGUMENTS = dict.fromkeys((*FRACTIONS, r"\binom"), 2) | dict.fromkeys(
    (r"\sqrt", r"\bar", r"\mathbf"), 1
)
_TOKEN = r"\s*(\\[A-Za-z]+|\\?.)"


@dataclass
class Node:
    """A node is a symbol, or a command with its `parts`; a bracket may have a `size`."""

    name: str
    size: str = ""
    words: str = ""
    parts: list[list["Node"]] = field(default_factory=list)
    scripts: dict[str, list["Node"]] = field(default_factory=dict)
    source: str = ""

    @property
    def opens(self) -> bool:
        """This is true of an opening bracket."""
        return self.size == r"\left" or (not self.size and self.name in OPENING)

    @property
    def closes(self) -> bool:
        """This is true of a closing bracket."""
        return self.size == r"\right" or (not self.size and self.name in CLOSING)


class _Parser:
    """This parser moves once through the source of a formula."""

    def __init__(self, latex: str) -> None:
        self.latex, self.at, self.token = latex.rstrip(), 0, re.compile(_TOKEN, re.DOTALL)

    def peek(self) -> str:
        found = self.token.match(self.latex, self.at)
        return found[1] if found else ""

    def take(self) -> str:
        found = self.token.match(self.latex, self.at)
        self.at = found.end() if found else self.at
        return found[1] if found else ""

    def until(self, closing: str) -> list[Node]:
        nodes = []
        while self.peek() not in (closing, ""):
            start = self.at
            node = Node("{", parts=[[]]) if self.peek() in "^_" else self.single()
            while self.peek() in ("^", "_", r"\limits"):
                if (mark := self.take()) != r"\limits":
                    node.scripts[mark] = self.argument()
            node.source = self.latex[start : self.at]
            nodes.append(node)
        self.take()
        return nodes

    def argument(self) -> list[Node]:
        start, node = self.at, self.single()
        node.source = self.latex[start : self.at]
        return node.parts[0] if node.name == "{" else [node]

    def single(self) -> Node:
        name = self.take()
        if name == "{":
            return Node(name, parts=[self.until("}")])
        if name in (r"\left", r"\right") or re.fullmatch(r"\\[Bb]igg?[lr]", name):
            return Node(self.take(), size=r"\left" if name[-1] == "l" or "f" in name else r"\right")
        if name in UPRIGHT or name == r"\begin":
            start = self.at
            self.argument()
            node = Node(name, words=self.latex[start : self.at].strip()[1:-1])
            if name == r"\begin":
                node.parts = [self.until(r"\end")]
                self.argument()
            return node
        return Node(name, parts=[self.argument() for _ in range(_ARGUMENTS.get(name, 0))])


def read(latex: str) -> list[Node]:
    """Return the nodes of a formula in LaTeX."""
    return _Parser(latex).until("")


def written(nodes: list[Node]) -> str:
    """Return the LaTeX that these nodes were read from."""
    return "".join(node.source for node in nodes).strip()


def is_binary(nodes: list[Node], i: int) -> bool:
    """Return whether node `i` is an operator between two terms, and not a term's own sign."""
    if nodes[i].name not in OPERATOR_NAMES or i in (0, len(nodes) - 1) or nodes[i + 1].closes:
        return False
    before = nodes[i - 2] if i > 1 and nodes[i - 1].name == "\\ " else nodes[i - 1]
    return not (before.opens or before.name in {",", *RELATION_NAMES, *OPERATOR_NAMES})


def sides(nodes: list[Node]) -> tuple[list[Node], list[Node]]:
    """Return the nodes before the main relation, and the rest.

    The main relation of `As x → 0, y → 1` is its second.
    """
    depth, first = 0, None
    for i, node in enumerate(nodes):
        depth += node.opens - node.closes
        if not depth and node.name in RELATION_NAMES and first is None:
            first = i
        elif node.name == r"\quad" and nodes[0].name == r"\text":
            first = None
    return nodes[: first or 0], nodes[first or 0 :]
