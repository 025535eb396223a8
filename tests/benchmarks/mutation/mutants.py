"""The mutants of a source file, made by Cosmic Ray's operators."""

import re
import tomllib
from collections import Counter
from copy import deepcopy
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast

HERE = Path(__file__).resolve().parent
PACKAGE = HERE.parents[2] / "mganalytic"
CONFIG = tomllib.loads((HERE / "config.toml").read_text())
OPERATORS = [
    plugins.get_operator(name)()
    for name in plugins.operator_names()
    if re.fullmatch(f"core/({'|'.join(CONFIG['operators'])})", name)
]


class Mutant(NamedTuple):
    """`function` is empty for code that runs on import. `name` outlasts edits to other lines."""

    name: str
    file: str
    line: int
    function: str
    source: str


def _lineage(node):
    """Each ancestor, from the inside out, with its child on the way down to the node."""
    while node.parent is not None:
        yield node.parent, node
        node = node.parent


def _is_skipped(node):
    for parent, child in _lineage(node):
        if child.type == "operator" and parent.type == "annassign":
            return True
        before = child.get_previous_sibling()
        if before == "->" or (before == ":" and parent.type in ("tfpdef", "annassign")):
            return True
        if (
            parent.type == "argument"
            and parent.children[0].get_code(False) in (CONFIG["skipped_keywords"])
        ):
            return True
    return node.type == "if_stmt" and node.children[1].get_code(False) == "TYPE_CHECKING"


def _function(node):
    """The qualified name of the outermost function in whose body the node lies."""
    names = []
    for parent, child in reversed(list(_lineage(node))):
        if parent.type in ("classdef", "funcdef") and child is parent.children[-1]:
            names.append(parent.name.value)
            if parent.type == "funcdef":
                return ".".join(names)
    return ""


def _replacements(node):
    if node.type in ("name", "operator") and node.value in CONFIG["swaps"]:
        is_method = node.get_previous_leaf() == "."
        if node.type == "operator" or (
            node.get_next_leaf() == "(" and (CONFIG["swaps"][node.value] or not is_method)
        ):
            yield CONFIG["swaps"][node.value]
    for operator in OPERATORS:
        for index, _ in enumerate(operator.mutation_positions(node)):
            copy = deepcopy(node, {id(node.parent): node.parent})
            yield operator.mutate(copy, index).get_code(include_prefix=False).lstrip(" ")


def mutants_of(file):
    source = (PACKAGE / file).read_text()
    lines = source.splitlines(keepends=True)
    starts, seen = [0, *accumulate(map(len, lines))], Counter()
    for node in ast_nodes(get_ast(source)):
        for text in _replacements(node):
            if _is_skipped(node):
                break
            start, end = (starts[row - 1] + at for row, at in (node.start_pos, node.end_pos))
            mutated = source[:start] + text + source[end:]
            pairs = enumerate(zip(lines, mutated.splitlines(keepends=True), strict=False), 1)
            line, changed = next((n, new) for n, (old, new) in pairs if old != new)
            name = f"{file} {_function(node) or '-'}: {changed.strip()}"
            seen[name] += 1
            again = f"  ({seen[name]})" if seen[name] > 1 else ""
            yield Mutant(name + again, file, line, _function(node), mutated)


def unmutated(file, function):
    source = (PACKAGE / file).read_text()
    return Mutant(f"{file} {function or '-'}: unmutated", file, 0, function, source)
