"""A formula here keeps the order in which it was written, and has both LaTeX and a value.

One object is both displayed and checked. `tex` typesets it, and `value` evaluates it once its
symbols have been given meanings, such as the numbers of one game at one step.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import sympy as sp

Meanings = dict[Any, Any]  # a value for each symbol, and a function for each piece of notation
Cases = Callable[[Meanings], Iterable[Meanings]]

pm = sp.Symbol("pm")  # +1 for an equation's upper signs, and −1 for its lower signs


class Written(sp.Expr):
    """This applies a piece of notation, which is its first argument, to its other arguments."""

    is_commutative = True


class Notation(sp.Symbol):
    """This is one of the paper's functions. Its name is its LaTeX, with #0, #1, ... for arguments.

    An argument with no place there, such as the time, follows in brackets. `meaning` evaluates the
    function if a check does not say how. A sum, product or mean runs over its `cases`, and its
    meaning combines the terms.
    """

    meaning: Callable[..., Any] | None
    cases: Cases | None

    def __call__(self, *arguments: Any) -> Written:
        return Written(self, *map(sp.S, arguments))


def notation(
    latex: str, meaning: Callable[..., Any] | None = None, cases: Cases | None = None
) -> Notation:
    """Return a new piece of notation."""
    made = Notation(latex)
    made.meaning, made.cases = meaning, cases
    return made


def as_written(build: Callable[[], sp.Basic]) -> sp.Basic:
    """Return the formula that `build` makes, with nothing sorted or simplified."""
    with sp.evaluate(False):
        return build()


def same(one: Any, other: Any) -> bool:
    """Return whether two values, or two tuples of values, are exactly equal."""
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(same, one, other))
    if one == other or isinstance(one, tuple | bool) or isinstance(other, tuple | bool):
        return bool(one == other)
    top, _ = sp.S(one - other).as_numer_denom()
    try:  # a polynomial is multiplied out much more quickly in a ring
        return not sp.ring(list(top.free_symbols), sp.QQ_I if top.has(sp.I) else sp.QQ)[0](top)
    except (ValueError, NotImplementedError):
        return bool(sp.expand(top) == 0)


def value(formula: sp.Basic, at: Meanings) -> Any:
    """Return the value of a formula, or the truth of an equation. Other symbols stay symbols."""
    if not formula.args:
        return at.get(formula, formula.p if isinstance(formula, sp.Integer) else formula)
    if isinstance(formula, sp.Mul):
        found = 1
        for factor in formula.args:
            found *= value(factor, at)
            if found == 0:  # most terms of a sum over the agents end here
                break
        return found
    head, arguments = formula.func, formula.args
    if isinstance(formula, Written):
        head, arguments = arguments[0], arguments[1:]
    meaning = at.get(head) or _OPERATIONS.get(head) or getattr(head, "meaning", head)
    if head not in at and getattr(head, "cases", None):
        return meaning([value(arguments[0], at | case) for case in head.cases(at)])
    return meaning(*[value(argument, at) for argument in arguments])


_OPERATIONS: Meanings = {sp.Add: lambda *terms: sum(terms), sp.Eq: same}
_SYMPYS_OWN = {
    sp.Eq: "#0 = #1",
    sp.binomial: r"\binom{#0}{#1}",
    sp.cos: r"\cos #0",
    sp.sin: r"\sin #0",
    sp.exp: "e^{#0}",
    sp.factorial: "#0!",
    sp.Abs: "|#0|",
}


def _flattened(formula: sp.Basic, kind: type) -> Iterator[Any]:
    if isinstance(formula, kind):
        for part in formula.args:
            yield from _flattened(part, kind)
    else:
        yield formula


def _grouped(formula: sp.Basic) -> str:
    latex = r"\pm" if formula == pm else tex(formula)
    loose = isinstance(formula, sp.Add) or latex.startswith(("-", r"\pm", r"\mp"))
    return f"({latex})" if loose else latex


def _term(term: sp.Basic) -> tuple[str, str]:
    """Return the sign of a product, which may be ± or ∓, and the rest of its LaTeX."""
    factors, signs = list(_flattened(term, sp.Mul)), ["+", "-"]
    negative = bool(factors[0].is_Number and factors[0].is_negative)
    if negative:
        factors[:1] = [] if factors[0] == -1 else [-factors[0]]
    if factors[:1] == [pm]:
        factors, signs = factors[1:], [r"\pm", r"\mp"]
    latex = ""
    for factor in map(_grouped, factors):
        # A thin space ends the argument of a cosine, and is a place to break a long line.
        thin = (len(latex) > 40 and len(factor) > 20) or re.search(r"\\(cos|sin)[^()]*$", latex)
        latex += (r" \, " if thin else " ") + factor if latex else factor
    return signs[negative], latex or "1"


def _power(base: sp.Basic, exponent: sp.Basic) -> str:
    if exponent == sp.S.Half:
        return rf"\sqrt{{{tex(base)}}}"
    if isinstance(base, sp.cos | sp.sin):
        return tex(base).replace(" ", f"^{{{tex(exponent)}}} ", 1)
    latex = _grouped(base)
    if re.search(r"\^\{[^{}]*\}$", latex) or isinstance(base, sp.Mul):
        latex = f"({latex})"
    return f"{latex}^{{{tex(exponent)}}}"


def tex(formula: sp.Basic) -> str:
    r"""Return a formula in LaTeX, with its terms and factors in the order written.

    >>> x, y = sp.symbols("x y")
    >>> print(tex(as_written(lambda: y - 2 * (x + pm))))
    y - 2 (x \pm 1)
    """
    if isinstance(formula, sp.Add | sp.Mul) or formula == pm:
        latex = " ".join(" ".join(_term(term)) for term in _flattened(formula, sp.Add))
        return re.sub(r"^\+ |(?<=^-) ", "", latex)
    if isinstance(formula, sp.Pow):
        return _power(*formula.args)
    if isinstance(formula, Written):
        template, arguments = str(formula.args[0]), formula.args[1:]
    elif formula.func in _SYMPYS_OWN:
        template, arguments = _SYMPYS_OWN[formula.func], formula.args
    else:
        name = getattr(formula, "name", "")
        return name if re.search(r"[\\@]", name) else sp.latex(formula)
    for place, argument in enumerate(arguments):
        mark = f"#{place}"
        acts_on_it = re.search(rf"[^=<] {mark}$", template)  # as a sum or a cosine does
        latex = _grouped(argument) if acts_on_it else tex(argument)
        template = template.replace(mark, latex) if mark in template else f"{template}({latex})"
    return template
