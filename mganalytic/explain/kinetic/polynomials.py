"""This module writes out a polynomial in the steps, the gaps and the number of fickle agents.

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
    powers = ((name, len(list(same))) for name, same in groupby(names))
    factors = (name[0] + lowered(name[1:]) + (raised(n) if n > 1 else "") for name, n in powers)
    return Math(" ".join(factors) or "1")


def written(terms: Sequence[tuple[Term, Fraction]]) -> Math:
    """Return the sum of these terms, each times its coefficient.

    >>> written([(("S0", "S1"), Fraction(-3, 2)), (("F",), Fraction(1)), ((), Fraction(-1))])
    '−3 S₀ S₁/2 + F − 1'
    """
    text = ""
    for term, coefficient in terms:
        top, bottom = abs(coefficient.numerator), coefficient.denominator
        sign = (" − " if text else "−") if coefficient < 0 else (" + " if text else "")
        above = f"{top} {product(term)}".removeprefix("1 ") if term else str(top)
        text += sign + above + (f"/{bottom}" if bottom > 1 else "")
    return Math(text or "0")


def is_short(polynomial: Polynomial) -> bool:
    """Return whether the polynomial is short enough to stand in a label."""
    return len(written(polynomial.terms[:_LONGEST_LABEL])) <= _LONGEST_LABEL


def label(polynomial: Polynomial, poisson: bool) -> Math:
    """Return the paper's ⟨ ⟩_att or ⟨ ⟩_Poi around the polynomial, or around X if it is long."""
    inside = written(polynomial.terms) if is_short(polynomial) else "X"
    return Math(f"⟨{inside}⟩_{'Poi' if poisson else 'att'}")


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
