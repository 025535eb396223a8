"""The writer of a sentence marks which parts of it are mathematics.

A sentence is written once, as the terminal shows it. Dollar signs mark its mathematics, as in
"Let $ρ = R/N$ be small", and backticks mark what is to be typed. Whatever is not marked is words.
Text that a user gave goes into a sentence through `literal`.
"""

import re
from collections.abc import Iterator
from typing import Self

WORDS, FORMULA, TYPED = "words", "formula", "typed"

_MARK = re.compile(
    r"\\(?P<words>[\\$`-])|\$(?P<formula>[^$]+)\$"
    r"|(?P<typed>`[^`]+`|(?<![\w-])--[A-Za-z][\w-]*)"  # an option needs no backticks
)


class Sentence(str):
    """This string reads as plain text and remembers its marks, for where users can reach it.

    An f-string takes only the plain text, so build a longer sentence from `marked(sentence)`.
    """

    marked: str

    def __new__(cls, text: str) -> Self:
        self = super().__new__(cls, plain(text))
        self.marked = marked(text)
        return self


def marked(text: str) -> str:
    """Return the text with its marks, whether or not it is a `Sentence`."""
    return text.marked if isinstance(text, Sentence) else text


def plain(text: str) -> str:
    """Return a sentence without the marks round its mathematics, for text, JSON, CSV and Python.

    >>> plain("Let $ρ = R/N$ be small.")
    'Let ρ = R/N be small.'
    """
    if isinstance(text, Sentence) or not ("$" in text or "\\" in text):
        return str(text)
    return _MARK.sub(lambda found: found[found.lastgroup or 0], text)


def literal(text: object) -> str:
    """Return a user's text in a form that every format shows as it was given.

    >>> plain(f"Saved in {literal('$HOME/$USER')}.")
    'Saved in $HOME/$USER.'
    """
    return re.sub(r"([\\$`]|-(?=-[A-Za-z]))", r"\\\1", str(text))


def pieces(text: str) -> Iterator[tuple[str, str]]:
    """Yield the sentence's runs of words, formulas and things to type, each after its kind.

    >>> list(pieces("Let $ρ = R/N$ be small"))
    [('words', 'Let '), ('formula', 'ρ = R/N'), ('words', ' be small')]
    """
    text, words, start = marked(text), "", 0
    for found in _MARK.finditer(text):
        words, start = words + text[start : found.start()] + (found[WORDS] or ""), found.end()
        if found.lastgroup != WORDS:
            if words:
                yield WORDS, words
            yield (FORMULA, found[FORMULA]) if found[FORMULA] else (TYPED, found[TYPED].strip("`"))
            words = ""
    if words := words + text[start:]:
        yield WORDS, words
