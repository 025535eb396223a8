"""Finding the mathematics in a sentence, and typesetting it.

Sentences are written once, as the terminal shows them. A formula in one is a run of symbols,
numbers, signs and brackets with no English word in it. Backticks mark what is to be typed.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mganalytic.render.signs import GREEK, LOWERED, OPERATORS, RAISED, RELATIONS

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


def guessed(text: str) -> str:
    """Return the words with marks round whatever looks like mathematics."""
    tokens = list(_tokens(text))
    partners, marked, i = _partners(tokens), "", 0
    while i < len(tokens):
        end = _run_from(i, tokens, partners)
        if _is_formula(tokens[i:end]):
            marked, i = marked + "$" + "".join(x.text for x in tokens[i:end]) + "$", end
        else:
            marked, i = marked + tokens[i].text, i + 1
    return marked
