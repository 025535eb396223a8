"""What is known of one numbered equation before anything is derived."""

from typing import NamedTuple

RESULT, STEP, DEFINITION = "result", "step", "definition"

SECTIONS = {
    "II": "The game and its steps",
    "III": "The multinomial regime",
    "IV": "The scaling regime",
    "V": "The kinetic sampling regime",
    "VI": "Fickle agents",
    "VII": "The convergence time",
    "VIII": "The wealth spread",
    "IX": "Larger memories",
}
_LAST_EQUATION = {"II": 24, "III": 27, "IV": 34, "V": 56, "VI": 67, "VII": 69, "VIII": 70}
_SHORTHAND = {
    r"\sgn": r"\operatorname{sgn}",
    r"\att": r"_{\mathrm{att}}",
    r"\Poi": r"_{\mathrm{Poi}}",
    r"\variance": r"\frac{\sigma^2}{N}",
    r"\fickle": r"f_{\mathrm{fi}}",
    r"\angular": r"\int_0^{2\pi} \frac{d\theta}{2\pi}",
    r"\start": r"\operatorname{frac}\left(\sqrt{\frac{\pi R}{2}} A^\mu_0\right)",
}


def expanded(template: str) -> str:
    for short, latex in _SHORTHAND.items():
        template = template.replace(short, latex)
    return template


class Entry(NamedTuple):
    """`template` is the equation in LaTeX, with @0, @1, ... in place of each derived value.

    The audit's `claim` of that name supplies those values, and the verdict. `see` is a command or
    a lesson. `worked` is the quantity, m and regime whose derivation passes through the equation.
    """

    number: int
    kind: str
    title: str
    template: str
    about: str
    see: str
    claim: str | None = None
    worked: tuple[str, int, str] | None = None

    @property
    def section(self) -> str:
        return next(name for name, last in _LAST_EQUATION.items() if self.number <= last)


def command(worked: tuple[str, int, str], explain: bool = False) -> str:
    quantity, m, regime = worked
    return f"mganalytic {quantity} --m {m} --regime {regime}" + " --explain" * explain


def result(
    number: int, title: str, left: str, about: str, claim: str, worked: tuple[str, int, str]
) -> Entry:
    """An equation whose right-hand side is one of the catalogue's formulas."""
    return Entry(number, RESULT, title, f"{left} = @0", about, command(worked), claim, worked)


def step(
    number: int,
    title: str,
    template: str,
    about: str,
    worked: tuple[str, int, str],
    claim: str | None = None,
    kind: str = STEP,
) -> Entry:
    """An equation on the way to one of those."""
    return Entry(number, kind, title, template, about, command(worked, True), claim, worked)
