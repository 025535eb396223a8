"""Finding the mathematics in a sentence, and typesetting it.

Sentences are written once, as the terminal shows them. A formula in one is a run of symbols,
numbers, signs and brackets with no English word in it. Backticks mark what is to be typed.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from mganalytic.render.signs import FLATTEN, GREEK, LOWERED, OPERATORS, RAISED, RELATIONS, SIGNS

WORDS, FORMULA, TYPED = "words", "formula", "typed"

_LETTERS = "".join(GREEK) + "ΣΠ"
_RELATIONS = "=<>" + "".join(RELATIONS)
_PAIRS = dict(zip("([⟨⌊", ")]⟩⌋", strict=True))
_FUNCTIONS = "exp|erfcx?|erfinv|erf|sgn|sin|cos|tanh|ln"
_LOOKS_MATHEMATICAL = rf"[{_LETTERS}{RAISED}{LOWERED}√·⟨^]|\d[A-Za-z]{{2}}/|[A-Z]/|/\(?[A-Z]"
# The patterns are slow to compile, so they stay strings until they are used.
_TOKEN = "|".join(
    [
        r"(?P<typed>`[^`]+`|(?<![\w-])--[A-Za-z][\w-]*)",
        r"(?P<words>(?:Eqs?\.|Equations?) \(\d+\)(?:(?:,| and| to) \(\d+\))*"
        r"|(?:Secs?\.|Tables?|Part) [IVX]+\b(?:(?:,| and| to) [IVX]+\b)*"
        r"|Phys\. Rev\. [A-Z]\w*\.? \d+, \d+(?: \(\d+\))?|arXiv:[\d.]+\d|\b[A-Z]\.(?= [A-Z]\.)"
        r"|(?<=\b[A-Z]\. )[A-Z]\.|(?<![\w)\]⟩])\([a-e]\)|\b(?:e\.g|i\.e)\.|(?<=[\w)])['’]s\b"
        r"|\b(?:[Bb]it|[Ss]tate|[Dd]ecision|[Ss]equence|[Ll]esson) \d+\b(?![/.]\d)"
        r"|\b[A-Za-z]{2,}(?:_[A-Za-z]{2,})+|\b[01]s\b)",
        r"(?P<number>\d+(?:\.\d+)?(?:\(\d+\)(?=e))?(?:e[+-]?\d+)?)",
        rf"(?P<symbol>(?<![A-Za-z])(?:(?:{_FUNCTIONS})(?![A-Za-z])|(?:max|min|log|tau|floor)(?=\()"
        rf"|(?:rho|Delta|alpha)\b|[A-Za-z]\d+\b)|_[A-Za-z]{{2,3}}\b|[{_LETTERS}∞∫∂√]"
        rf"|[{RAISED}]+|[{LOWERED}]+)",
        r"(?P<letters>[A-Za-z]+)",
        rf"(?P<sign>[{_RELATIONS}{''.join(OPERATORS)}+|′]|(?<![^\s(\[])-(?=[\s\w{_LETTERS}(])"
        r"|(?<=\S)[/^_](?=[^\s/])|(?<=[μ)])\*|(?<=\d)!)",
        r"(?P<bracket>[()\[\]⟨⟩⌊⌋])|(?P<space> )|(?P<comma>[,…])|(?s:.)",
    ]
)
_AFTER_A_SYMBOL = (
    r"(?! [\w√(])| (?:and|or|when|only|than|less|be|is|has|with|to|at|in|for|if|as|from)\b"
)
_ESCAPED = {sign: "\\" + sign for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "─": "-",
    "…": r"\ldots{}",
    "–": "--",
    "—": "---",
    "’": "'",
    "“": "``",
    "”": "''",
}


class _Token(NamedTuple):
    kind: str
    text: str


def _is_symbol(word: re.Match[str]) -> bool:
    """Whether a run of Latin letters is a symbol or a product of symbols, and not English."""
    letters, before, after = word[0], word.string[: word.start()], word.string[word.end() :]
    if letters == "a" or (letters == "A" and re.search(r"(^\s*|[.:?] )$", before)):
        joined = re.search(r"[^\s(]$", before)
        return bool(joined or re.match(_AFTER_A_SYMBOL, after))
    if len(letters) == 1:
        return letters != "I"
    if len(letters) > 3 or re.fullmatch("[IVX]+|[KMG]B", letters) or "-" in before[-1:] + after[:1]:
        return False
    chunk = before.rpartition(" ")[2] + letters + after.partition(" ")[0]
    return len(letters) == 2 and (
        letters[1].isupper() or bool(re.search(_LOOKS_MATHEMATICAL, chunk))
    )


def _tokens(text: str) -> Iterator[_Token]:
    for found in re.finditer(_TOKEN, text):
        kind = found.lastgroup or WORDS
        if kind == "letters":
            kind = "symbol" if _is_symbol(found) else WORDS
        yield _Token(kind, found[0])


def _partners(tokens: list[_Token]) -> dict[int, int]:
    """For each opening bracket with no word before its closing one, where that is."""
    partners, waiting = {}, list[int]()
    for i, (kind, text) in enumerate(tokens):
        if kind in (WORDS, TYPED):
            waiting.clear()
        elif text in _PAIRS:
            waiting.append(i)
        elif waiting and text == _PAIRS[tokens[waiting[-1]].text]:
            partners[waiting.pop()] = i
    return partners


def _run_from(start: int, tokens: list[_Token], partners: dict[int, int]) -> int:
    """Where the formula that starts here ends."""
    end = i = start
    while i < len(tokens):
        kind = tokens[i].kind
        if i in partners:
            aside = any(x.text in _RELATIONS for x in tokens[i : partners[i]])
            if aside and start < end < i:
                break
            end = i = partners[i] + 1
        elif kind in ("symbol", "number", "sign") or tokens[i].text in "⟨⟩⌊⌋":
            end = i = i + 1
        elif kind == "space" and i > start:
            i += 1
        else:
            break
    return end


def _is_formula(run: list[_Token]) -> bool:
    """A plain number, and a stroke between two words, are left as they are."""
    if len(run) == 1 and run[0].text in "/^_-":
        return False
    return any(
        kind in ("symbol", "sign") or text in "⟨⟩⌊⌋" or (kind == "number" and "e" in text)
        for kind, text in run
    )


@lru_cache(maxsize=2048)
def pieces(text: str) -> tuple[tuple[str, str], ...]:
    """The sentence as words, formulas in LaTeX, and things to type.

    >>> pieces("Let ρ = R/N be small")
    (('words', 'Let '), ('formula', '\\\\rho = R/N'), ('words', ' be small'))
    """
    return tuple(_pieces(text))


def _pieces(text: str) -> Iterator[tuple[str, str]]:
    tokens = list(_tokens(text))
    partners, words, i = _partners(tokens), "", 0
    while i < len(tokens):
        end = _run_from(i, tokens, partners)
        if tokens[i].kind == TYPED:
            piece, end = (TYPED, tokens[i].text.strip("`")), i + 1
        elif _is_formula(tokens[i:end]):
            piece = FORMULA, _typeset(tokens[i:end])
        else:
            words, i = words + tokens[i].text, i + 1
            continue
        if words:
            yield WORDS, words
        yield piece
        words, i = "", end
    if words:
        yield WORDS, words


def scientific(number: str) -> str:
    """A decimal for maths mode, with any exponent as a power of ten."""
    return re.sub(r"e\+?(-?)0*(\d+)", r"\\times 10^{\1\2}", number)


def _atom(token: _Token) -> str:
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
    if kind == WORDS and text.strip("{}:;."):
        return rf"\text{{{escaped(text)}}}"
    return {"tau": r"\bar\tau", "*": "^*", "{": r"\{", "}": r"\}"}.get(text, text)


def _typeset(tokens: list[_Token]) -> str:
    partners, latex, i = _partners(tokens), "", 0

    def operand(at: int) -> tuple[str, int]:
        """The bracket's contents or the single symbol that starts here, and where it ends."""
        if at in partners and tokens[at].text == "(":
            return _typeset(tokens[at + 1 : partners[at]]), partners[at] + 1
        end = partners.get(at, at + (tokens[at].text in "−-" and at + 1 < len(tokens))) + 1
        return _typeset(tokens[at:end]), end

    while i < len(tokens):
        text, last = tokens[i].text, tokens[i - 1] if i else _Token("sign", "")
        following = tokens[i + 1] if i + 1 < len(tokens) else _Token("end", "")
        called = following.text == "(" and i + 1 in partners
        part, end = _atom(tokens[i]), i + 1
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
    r"""Text that is all mathematics, for maths mode.

    >>> print(formula_latex("Δ = N √(2/(πR))"), formula_latex("c(n) = 2^(−n) C(n, n/2)"))
    \Delta = N\,\sqrt{2/(\pi R)} c_{n} = 2^{-n}\,\binom{n}{n/2}
    """
    return _typeset(list(_tokens(text)))


def escaped(words: str) -> str:
    """Words for LaTeX's text mode."""
    words = re.sub(r'"([^"]*)"', r"“\1”", words).replace("--", "-\0-")
    words = "".join(_ESCAPED.get(letter, letter) for letter in words).replace("\0", "{}")
    words = re.sub(r"\b(Eqs?\.|Secs?\.|Figs?\.|Tables?) (?=[(\dIV])", r"\1~", words)
    return re.sub(r"\b(Phys|Rev|Lett)\. ", r"\1.\\ ", words)
