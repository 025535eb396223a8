"""These functions turn a formula, written as the terminal shows it, into LaTeX."""

import re
from typing import NamedTuple

from mganalytic.render.signs import FLATTEN, GREEK, LOWERED, OPERATORS, RAISED, RELATIONS, SIGNS

_PAIRS = dict(zip("([⟨⌊", ")]⟩⌋", strict=True))
_FUNCTIONS = "exp|erfcx?|erfinv|erf|sgn|sin|cos|tanh|ln"
# The pattern is slow to compile, so it stays a string until it is used.
_ATOM = "|".join(
    [
        r"(?P<number>\d+(?:\.\d+)?(?:\(\d+\)(?=e))?(?:e[+-]?\d+)?)",
        rf"(?P<symbol>(?:{_FUNCTIONS}|max|min|log|tau|floor|rho|Delta|alpha)(?![A-Za-z])"
        rf"|[A-Za-z]\d+\b|_[A-Za-z]{{2,3}}\b|[{RAISED}]+|[{LOWERED}]+"
        rf"|[{''.join(GREEK)}ΣΠ∞∫∂√]|(?![A-Za-z][a-z]{{2}})[A-Za-z])",
        r"(?P<word>[A-Za-z]+)",
        rf"(?P<sign>[-=<>+|′/^_*!{''.join(RELATIONS)}{''.join(OPERATORS)}])",
        r"(?P<comma>[,…])|(?s:.)",
    ]
)
_SPECIAL = {"tau": r"\bar\tau", "*": "^*", "\\": r"\backslash "} | {x: "\\" + x for x in "{}%#&$"}


class _Atom(NamedTuple):
    """An atom is one number, symbol, word, sign or comma; anything else has no `kind`."""

    kind: str
    text: str


def _partners(tokens: list[_Atom]) -> dict[int, int]:
    """Return the place of each opening bracket's closing one."""
    partners, waiting = {}, list[int]()
    for i, (_, text) in enumerate(tokens):
        if text in _PAIRS:
            waiting.append(i)
        elif waiting and text == _PAIRS[tokens[waiting[-1]].text]:
            partners[waiting.pop()] = i
    return partners


def scientific(number: str) -> str:
    """Return a decimal for maths mode, with any exponent as a power of ten."""
    return re.sub(r"e\+?(-?)0*(\d+)", r"\\times 10^{\1\2}", number)


def _spelled(token: _Atom) -> str:
    """Return one number, symbol or sign in LaTeX."""
    kind, text = token
    if kind == "number":
        return scientific(text).removeprefix(r"1\times ")
    if text[0] in RAISED + LOWERED:
        return f"{'^' if text[0] in RAISED else '_'}{{{text.translate(FLATTEN)}}}"
    if text in SIGNS:
        return SIGNS[text][1]
    if re.fullmatch(r"_[A-Za-z]+", text):
        indices = text[1:] in ("ab", "rs", "rsu")
        return f"_{{{text[1:]}}}" if indices else rf"_{{\mathrm{{{text[1:]}}}}}"
    if re.fullmatch(r"[A-Za-z]\d+", text):
        return f"{text[0]}_{{{text[1:]}}}"
    if text in ("rho", "Delta", "alpha", "exp", "sin", "cos", "tanh", "ln", "max", "min", "log"):
        return "\\" + text
    if re.fullmatch(f"{_FUNCTIONS}|floor", text):
        return rf"\operatorname{{{text}}}"
    if kind == "word":
        return rf"\text{{{text}}}"
    return _SPECIAL.get(text, text)


def _typeset(tokens: list[_Atom]) -> str:
    """Return the LaTeX of a run of atoms, with roots, scripts and spaces worked out."""
    partners, latex, i = _partners(tokens), "", 0

    def operand(at: int) -> tuple[str, int]:
        """Return the bracket's contents or the one symbol at this place, and its end."""
        if at in partners and tokens[at].text == "(":
            return _typeset(tokens[at + 1 : partners[at]]), partners[at] + 1
        end = partners.get(at, at + (tokens[at].text in "−-" and at + 1 < len(tokens))) + 1
        return _typeset(tokens[at:end]), end

    while i < len(tokens):
        text, last = tokens[i].text, tokens[i - 1] if i else _Atom("sign", "")
        following = tokens[i + 1] if i + 1 < len(tokens) else _Atom("end", "")
        called = following.text == "(" and i + 1 in partners
        part, end = _spelled(tokens[i]), i + 1
        if text in ("√", "^", "_") and following.kind not in ("end", "space"):
            inside, end = operand(i + 1)
            part = (r"\sqrt" if text == "√" else text) + f"{{{inside}}}"
        elif called and (text in ("c", "p", "ψ") or (text == "e" and partners[i + 1] == i + 3)):
            # Formulas write these functions' arguments as subscripts.
            inside, end = operand(i + 1)
            part += f"_{{{inside}}}"
        elif text == "C" and called and "," in operand(i + 1)[0]:
            inside, end = operand(i + 1)
            part = r"\binom{{{}}}{{{}}}".format(*map(str.strip, inside.split(",", 1)))
        elif text == "Σ" and following.text in (" ", "(", "_"):
            part = r"\sum"
        elif text == "±" and last.kind == "symbol" and following.text in ("", " ", ")"):
            part = r"_\pm"
        elif text == " " and not {last.kind, following.kind} & {"sign", "comma"}:
            spaced = re.search(r"\\(sum|operatorname\{\w+\})$", latex)
            coefficient = last.kind == "number" and following.kind == "symbol"
            part = " " if spaced or coefficient else r"\,"
        if part[0] in "^_" and (not latex or re.search(rf"\{part[0]}\{{[^{{}}]*\}}$", latex)):
            part = "{}" + part
        joins = part[0].isalpha() and re.search(r"\\[A-Za-z]+$", latex)
        latex, i = latex + (" " if joins else "") + part, end
    return latex


def formula_latex(text: str) -> str:
    r"""Return, for maths mode, a formula that is written as the terminal shows it.

    >>> print(formula_latex("Δ = N √(2/(πR))"), formula_latex("c(n) = 2^(−n) C(n, n/2)"))
    \Delta = N\,\sqrt{2/(\pi R)} c_{n} = 2^{-n}\,\binom{n}{n/2}
    """
    return _typeset([_Atom(x.lastgroup or "", x[0]) for x in re.finditer(_ATOM, text)])
