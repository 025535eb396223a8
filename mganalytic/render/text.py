"""These functions write sentences and numbers for the terminal, for LaTeX and for Markdown."""

import re
import textwrap
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from math import floor, log10
from typing import Any, Self

from mganalytic.render import prose
from mganalytic.render.prose import (
    Sentence as Sentence,
    literal as literal,
    marked as marked,
    plain as plain,
)
from mganalytic.render.signs import (
    FLATTEN,
    GREEK,
    LOWERED,
    RAISED,
    SIGNS,
    lowered as lowered,
    raised as raised,
)
from mganalytic.render.tex.typeset import formula_latex, scientific as scientific

WIDTH = 79
_SHORT_FORMULA = 30  # characters of one that is kept on one line of a paragraph

ascii_only: ContextVar[bool] = ContextVar("ascii_only", default=False)

_TO_ASCII = str.maketrans({sign: spelled for sign, (spelled, _) in SIGNS.items()})
_LETTER = f"[A-Za-z{''.join(GREEK)}ΣΠ]"
_SPELLED = f"[{''.join(GREEK)}ΣΠ]"
# Where names would run together once they are spelled out. This pattern is slow to compile, so it
# stays a string until it is used.
_JOINT = (
    rf"(?<={_SPELLED})(?={_LETTER})|(?<=[A-Za-z])(?={_SPELLED}|√)"
    rf"|(?<={_SPELLED})(?=√)|(?<=[{RAISED}{LOWERED}])(?={_LETTER})"
)
_CITATION = re.compile(r"\b(Eqs?\.|Secs?\.|Figs?\.|Tables?) (?=[(\dIV])")
_TIE = "\N{NO-BREAK SPACE}"
_IN_TEXT_MODE = str.maketrans(
    {sign: f"${latex}$" for sign, (_, latex) in SIGNS.items()}
    | {sign: f"$^{{{sign.translate(FLATTEN)}}}$" for sign in RAISED}
    | {sign: f"$_{{{sign.translate(FLATTEN)}}}$" for sign in LOWERED}
    | {sign: f"${sign}$" for sign in "<>|"}
    | {sign: "\\" + sign for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "`": r"\`{}", "…": r"\ldots{}"}
    | {"─": "-", "–": "--", "—": "---", "’": "'", "“": "``", "”": "''", "\0": "{}"}
)


class Math(Sentence):
    """This string is all mathematics.

    It may be told its `latex`, its exact `value`, and how the terminal should show it if that
    differs from the `text` that CSV and JSON hold.
    """

    _latex_given: str
    _shown: str
    value: Any

    def __new__(cls, text: str, latex: str = "", value: Any = None, shown: str = "") -> Self:
        self = str.__new__(cls, text)
        self.marked, self.value = f"${text}$", value
        self._latex_given, self._shown = latex, shown
        return self

    @property
    def latex(self) -> str:
        """The LaTeX for maths mode is the one that was given, or else is made from the text."""
        return self._latex_given or formula_latex(self)


def as_shown(text: str) -> str:
    """Return a sentence or a `Math` as a reader of plain text should see it."""
    return (isinstance(text, Math) and text._shown) or plain(text)  # noqa: SLF001


def greek(text: str) -> str:
    """Return the text with the parameters rho, Delta and alpha as Greek letters."""
    return text.replace("rho", "ρ").replace("Delta", "Δ").replace("alpha", "α")


def to_ascii(text: str) -> str:
    """Spell out what a narrow encoding lacks.

    >>> to_ascii("σ²/N → 7/(48 π ρ)")
    'sigma^2/N -> 7/(48 pi rho)'
    >>> to_ascii("E[ΣG² ΠG], exp(−π³n²ρ)")
    'E[sum G^2 prod G], exp(-pi^3 n^2 rho)'
    """
    if text.isascii():
        return text
    text = re.sub(r"√(\w+)", r"√(\1)", text)
    text = re.sub(_JOINT, " ", text)
    text = re.sub(f"(?<![{RAISED}])(?=[{RAISED}])", "^", text)
    text = re.sub(f"(?<![{LOWERED}])(?=[{LOWERED}])", "_", text)
    return text.translate(FLATTEN).translate(_TO_ASCII)


def spell(text: str) -> str:
    """Return the text as the output can show it. Call this before measuring a width."""
    return to_ascii(text) if ascii_only.get() else text


def paragraph(text: str, first: str = "", rest: str | None = None) -> str:
    """Return a sentence without its marks, in lines that start with `first` and then `rest`."""
    indent = " " * len(first) if rest is None else rest
    tied = spell(plain(_tied(_CITATION.sub(rf"\1{_TIE}", marked(text)), _SHORT_FORMULA)))
    return textwrap.fill(
        tied, WIDTH, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    ).replace(_TIE, " ")


def _tied(text: str, longest: int) -> str:
    """Return a sentence in which no formula of up to so many characters can be broken."""
    return re.sub(
        r"\$[^$]+\$", lambda x: x[0].replace(" ", _TIE) if len(x[0]) <= longest else x[0], text
    )


def marked_lines(text: str, width: int) -> list[str]:
    """Return a sentence in lines that keep their marks. No formula is broken."""
    tied = _tied(text, len(text))
    lines = textwrap.wrap(tied, width, break_long_words=False, break_on_hyphens=False)
    return [line.replace(_TIE, " ") for line in lines]


def latex_comments(notes: Iterable[str]) -> str:
    """Return the notes as LaTeX comments, in ASCII."""
    return "\n".join(paragraph(to_ascii(marked(note)), "% ", "% ") for note in notes if note)


def blocks(*parts: str) -> str:
    """Join the parts that are not empty, with a blank line between them."""
    return "\n\n".join(part for part in parts if part)


def to_latex(text: str) -> str:
    r"""Return a sentence, or a `Math`, for LaTeX's text mode.

    >>> print(to_latex("Let $ξ_a$ be a strategy, and $Δ ≫ 1$."))
    Let $\xi_{a}$ be a strategy, and $\Delta \gg 1$.
    """
    if isinstance(text, Math):
        return f"${text.latex}$"
    return _written(text, _escaped, lambda typed: rf"\texttt{{{_escaped(typed)}}}")


def to_markdown(text: str) -> str:
    """Return a sentence, or a `Math`, in Markdown, with its formulas between dollar signs."""
    if isinstance(text, Math):
        return f"${text.latex}$"
    return _written(text, lambda x: re.sub(r"([*_$`\\<])", r"\\\1", x), "`{}`".format).strip()


def _written(text: str, words: Callable[[str], str], typed: Callable[[str], str]) -> str:
    """Return a sentence with its formulas in LaTeX, and its other pieces written as is asked."""
    forms = {prose.WORDS: words, prose.TYPED: typed}
    return "".join(
        forms[kind](piece) if kind in forms else f"${formula_latex(piece)}$"
        for kind, piece in prose.pieces(text)
    )


def _escaped(words: str) -> str:
    """Return words for LaTeX's text mode. A Greek letter or a sign among them is set alone."""
    words = re.sub(r'"([^"]*)"', r"“\1”", words).replace("--", "-\0-").translate(_IN_TEXT_MODE)
    return re.sub(r"\b(Phys|Rev|Lett)\. ", r"\1.\\ ", _CITATION.sub(r"\1~", words))


def with_error(mean: float, stderr: float) -> str:
    """Return a sampled number and its error, to the second digit of the error.

    >>> with_error(68431.2, 1812.0), with_error(0.0060821, 9.83e-5)
    ('68400 ± 1800', '0.006082 ± 0.000098')
    """
    places = 1 - floor(log10(stderr)) if stderr else 0
    if not stderr or not -4 <= places <= 7:
        return f"{mean:.4g} ± {stderr:.2g}"
    return " ± ".join(f"{round(x, places):.{max(places, 0)}f}" for x in (mean, stderr))


def with_error_in_brackets(mean: float, stderr: float) -> str:
    """Return a sampled number with the error of its last digits in brackets.

    >>> [with_error_in_brackets(*x) for x in [(0.0006205, 5.1e-6), (13.95, 0.072), (619500, 7000)]]
    ['6.205(51)e-4', '13.950(72)', '6.195(70)e5']
    """
    if not mean or stderr < 1e-9 * mean:
        return f"{mean:.4g}"
    power = 0 if mean >= 0.01 and stderr < 10 else floor(log10(mean))
    places = max(0, 1 - floor(log10(stderr)) + power)
    digits = f"{mean / 10**power:.{places}f}({round(stderr * 10 ** (places - power))})"
    return f"{digits}e{power}" if power else digits
