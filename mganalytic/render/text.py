"""Prose and symbols in the terminal, in plain ASCII and in LaTeX."""

import re
import textwrap
from contextvars import ContextVar
from math import floor, log10
from typing import Self

WIDTH = 79

ascii_only: ContextVar[bool] = ContextVar("ascii_only", default=False)

_RAISED, _LOWERED, _DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "₀₁₂₃₄₅₆₇₈₉₋₊", "0123456789-+"
_FLATTEN = str.maketrans(_RAISED + _LOWERED, _DIGITS * 2)
_GREEK = dict(
    zip(
        "αβγδεηθκλμνξπρστφχψωΓΔΘΦΨΩ",
        (  # noqa: SIM905
            "alpha beta gamma delta epsilon eta theta kappa lambda mu nu xi pi rho sigma tau phi "
            "chi psi omega Gamma Delta Theta Phi Psi Omega"
        ).split(),
        strict=True,
    )
)
# Each sign's spelling in ASCII and in LaTeX.
_SIGNS = {letter: (name, "\\" + name) for letter, name in _GREEK.items()} | {
    "Σ": ("sum", r"\Sigma"),
    "Π": ("prod", r"\Pi"),
    "′": ("'", "'"),
    "−": ("-", "-"),
    "─": ("-", "-"),
    "±": ("+/-", r"\pm"),
    "∓": ("-/+", r"\mp"),
    "×": ("x", r"\times"),
    "·": (".", r"\cdot"),
    "√": ("sqrt", r"\surd"),
    "≈": ("~", r"\approx"),
    "≤": ("<=", r"\le"),
    "≥": (">=", r"\ge"),
    "≫": (">>", r"\gg"),
    "≪": ("<<", r"\ll"),
    "≠": ("!=", r"\ne"),
    "→": ("->", r"\to"),
    "∞": ("oo", r"\infty"),
    "⟨": ("<", r"\langle"),
    "⟩": (">", r"\rangle"),
    "…": ("...", r"\ldots"),
}
_TO_ASCII = str.maketrans({sign: plain for sign, (plain, _) in _SIGNS.items()})
_TO_LATEX = (
    {sign: f"${latex}$" for sign, (_, latex) in _SIGNS.items()}
    | {sign: "\\" + sign for sign in "&%$#_{}"}
    | {sign: f"${sign}$" for sign in "<>|"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"$\sim$"}
)
_LETTER = f"[A-Za-z{''.join(_GREEK)}ΣΠ]"
_SPELLED = f"[{''.join(_GREEK)}ΣΠ]"
# Where names would run together once they are spelled out. This pattern and the one for LaTeX are
# slow to compile, so they stay strings until they are used.
_JOINT = (
    rf"(?<={_SPELLED})(?={_LETTER})|(?<=[A-Za-z])(?={_SPELLED}|√)"
    rf"|(?<={_SPELLED})(?=√)|(?<=[{_RAISED}{_LOWERED}])(?={_LETTER})"
)
_CITATION = re.compile(r"\b(Eqs?\.|Secs?\.|Figs?\.|Tables?) (?=[(\dIV])")
_BRACKETED = re.compile(r"\((?:(?![a-z]{4})[^()]){1,20}\)")  # a short formula, not an aside
_TIE = "\N{NO-BREAK SPACE}"
_LATEX_TOKEN = (
    rf"(?P<raised>[{_RAISED}]+|\^\([^()]*\)|\^(?:\d+|{_LETTER})\b)"
    rf"|(?P<lowered>[{_LOWERED}]+|(?<=\b{_LETTER})_{_LETTER}{{1,2}}\b)"
    r"|(?P<hyphen>-(?=-))|(?s:.)"
)
_TO_MATH = str.maketrans({sign: f"{latex} " for sign, (_, latex) in _SIGNS.items()})


class Math(str):
    """A string that also knows how LaTeX sets it in maths mode."""

    latex: str

    def __new__(cls, text: str, latex: str = "") -> Self:
        self = super().__new__(cls, text)
        self.latex = latex or text
        return self


def greek(text: str) -> str:
    """Write the parameters rho, Delta and alpha as letters."""
    return text.replace("rho", "ρ").replace("Delta", "Δ").replace("alpha", "α")


def raised(number: int | str) -> str:
    return str(number).translate(str.maketrans(_DIGITS, _RAISED))


def lowered(number: int | str) -> str:
    return str(number).translate(str.maketrans(_DIGITS, _LOWERED))


def to_ascii(text: str) -> str:
    """Spell out what a narrow encoding lacks.

    >>> to_ascii("σ²/N → 7/(48 π ρ)")
    'sigma^2/N -> 7/(48 pi rho)'
    >>> to_ascii("E[ΣG² ΠG], exp(−π³n²ρ)")
    'E[sum G^2 prod G], exp(-pi^3 n^2 rho)'
    """
    text = re.sub(r"√(\w+)", r"√(\1)", text)
    text = re.sub(_JOINT, " ", text)
    text = re.sub(f"(?<![{_RAISED}])(?=[{_RAISED}])", "^", text)
    text = re.sub(f"(?<![{_LOWERED}])(?=[{_LOWERED}])", "_", text)
    return text.translate(_FLATTEN).translate(_TO_ASCII)


def spell(text: str) -> str:
    """The text as the output can show it. Call this before measuring a width."""
    return to_ascii(text) if ascii_only.get() else text


def paragraph(text: str, first: str = "", rest: str | None = None) -> str:
    indent = " " * len(first) if rest is None else rest
    tied = _BRACKETED.sub(lambda x: x[0].replace(" ", _TIE), _CITATION.sub(rf"\1{_TIE}", text))
    return textwrap.fill(
        spell(tied), WIDTH, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    ).replace(_TIE, " ")


def bullets(notes: list[str] | tuple[str, ...]) -> str:
    return "\n".join(paragraph(note, "- ") for note in notes)


def latex_comments(notes: list[str] | tuple[str, ...]) -> str:
    return "\n".join(paragraph(to_ascii(note), "% ", "% ") for note in notes)


def blocks(*parts: str) -> str:
    """Join the parts that are not empty, with a blank line between them."""
    return "\n\n".join(part for part in parts if part)


def to_latex(text: str) -> str:
    """Set prose, or a `Math`, in LaTeX's text mode.

    >>> print(to_latex("2^(−n) ξ_a in_range"))
    2${}^{- n}$ $\\xi {}_{a}$ in\\_range
    """
    if isinstance(text, Math):
        return f"${text.latex}$"

    def convert(token: re.Match[str]) -> str:
        if token["raised"] or token["lowered"]:
            script = token[0].strip("^_()").translate(_FLATTEN).translate(_TO_MATH)
            return f"${{}}{'^' if token['raised'] else '_'}{{{script}}}$"
        return "-{}" if token["hyphen"] else _TO_LATEX.get(token[0], token[0])

    converted = _CITATION.sub(r"\1~", re.sub(_LATEX_TOKEN, convert, text))
    return re.sub(r"(?<!\\)\$\$", " ", converted)


def scientific(number: str) -> str:
    """A decimal for maths mode, with any exponent as a power of ten."""
    return re.sub(r"e\+?(-?)0*(\d+)", r"\\times 10^{\1\2}", number)


def with_error(mean: float, stderr: float) -> str:
    """A sampled number, to the second digit of its error.

    >>> with_error(68431.2, 1812.0), with_error(0.0060821, 9.83e-5)
    ('68400 ± 1800', '0.006082 ± 0.000098')
    """
    places = 1 - floor(log10(stderr)) if stderr else 0
    if not stderr or not -4 <= places <= 7:
        return f"{mean:.4g} ± {stderr:.2g}"
    return " ± ".join(f"{round(x, places):.{max(places, 0)}f}" for x in (mean, stderr))


def with_error_in_brackets(mean: float, stderr: float) -> str:
    """The same in fewer columns: the error applies to the last digits.

    >>> [with_error_in_brackets(*x) for x in [(0.0006205, 5.1e-6), (13.95, 0.072), (619500, 7000)]]
    ['6.205(51)e-4', '13.950(72)', '6.195(70)e5']
    """
    if not mean or stderr < 1e-9 * mean:
        return f"{mean:.4g}"
    power = 0 if mean >= 0.01 and stderr < 10 else floor(log10(mean))
    places = max(0, 1 - floor(log10(stderr)) + power)
    digits = f"{mean / 10**power:.{places}f}({round(stderr * 10 ** (places - power))})"
    return f"{digits}e{power}" if power else digits
