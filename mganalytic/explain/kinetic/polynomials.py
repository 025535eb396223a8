"""How a polynomial in the steps, the gaps and the fickle agents is written, and what it means.

What is written is the polynomial that was parsed and multiplied out, never the text that was typed.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from mganalytic.inputs.polynomials import Polynomial, Term
from mganalytic.render.text import Math, lowered, raised

MEANINGS = {
    "S": "the length of step $t$ in $N·A$, which is $N·|ΔA(t)|$",
    "G": "the gap of state $μ$: the distance between the two values of $N·A$ when it is historical",
    "F": "the number of fickle agents",
}

_LONGEST_LABEL = 24  # characters; a longer polynomial is called X
_MOST_TERMS = 15  # that are written out to say what X is


def product(names: Iterable[str]) -> Math:
    """Return a product of sorted names, with its repeated factors as powers.

    >>> product(["F", "G0", "G0", "S12"])
    'F G₀² S₁₂'
    """
    text, latex = [], []
    for name, same in groupby(names):
        letter, index, power = name[0], name[1:], len(list(same))
        text.append(letter + lowered(index) + (raised(power) if power > 1 else ""))
        latex.append(letter + (f"_{{{index}}}" if index else "") + f"^{{{power}}}" * (power > 1))
    return Math(" ".join(text) or "1", " ".join(latex) or "1")


def written(terms: Sequence[tuple[Term, Fraction]]) -> Math:
    """Return the sum of these terms, each times its coefficient.

    >>> written([(("S0", "S1"), Fraction(-3, 2)), (("F",), Fraction(1)), ((), Fraction(-1))])
    '−3 S₀ S₁/2 + F − 1'
    """
    text = latex = ""
    for term, coefficient in terms:
        factors, top, bottom = product(term), abs(coefficient.numerator), coefficient.denominator
        sign = (" - " if text else "-") if coefficient < 0 else (" + " if text else "")
        if not term:
            factors = Math(str(top))
        elif top > 1:
            factors = Math(f"{top} {factors}", f"{top} {factors.latex}")
        bar = f"/{bottom}" if bottom > 1 else ""
        text += sign.replace("-", "−") + factors + bar
        latex += sign + factors.latex + bar
    return Math(text or "0", latex or "0")


def is_short(polynomial: Polynomial) -> bool:
    """Return whether the polynomial is short enough to stand in a label."""
    return len(written(polynomial.terms[:_LONGEST_LABEL])) <= _LONGEST_LABEL


def label(polynomial: Polynomial, poisson: bool) -> Math:
    """Return the paper's ⟨ ⟩_att or ⟨ ⟩_Poi around the polynomial, or around X if it is long."""
    inside = written(polynomial.terms) if is_short(polynomial) else Math("X")
    kind = "Poi" if poisson else "att"
    return Math(f"⟨{inside}⟩_{kind}", rf"\langle {inside.latex} \rangle_{{\mathrm{{{kind}}}}}")


def definition(polynomial: Polynomial) -> str:
    """Return a sentence that says what X is, with at most its first few terms."""
    first, count = written(polynomial.terms[:_MOST_TERMS]), len(polynomial.terms)
    if count <= _MOST_TERMS:
        return f"$X = {first}$."
    return f"$X = {first} + …$, which has {count} terms in all."


def letters(polynomial: Polynomial) -> list[str]:
    """Return whichever of the letters S, G and F the polynomial has."""
    found = {name[0] for term, _ in polynomial.terms for name in term}
    return [letter for letter in MEANINGS if letter in found]
