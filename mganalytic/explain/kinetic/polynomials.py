"""How a polynomial in the steps, the gaps and the fickle agents is written, and what it means."""

import re
from collections.abc import Iterable
from itertools import groupby

from mganalytic.inputs.polynomials import Polynomial
from mganalytic.render.text import Math, lowered, raised

MEANINGS = {
    "S": "the length of step t in N·A, which is N·|ΔA(t)|",
    "G": "the gap of state μ: the distance between the two values of N·A when it is historical",
    "F": "the number of fickle agents",
}

_LONGEST_LABEL = 24  # characters; a longer polynomial is called X


def written(typed: str) -> Math:
    """A polynomial as it is printed.

    >>> written("2*G0^2*(S1 + F)")
    '2 G₀² (S₁ + F)'
    """
    spaced = re.sub(r"\*(?=[A-Z(])", " ", typed)
    text = re.sub(r"(?<=[SG])\d+", lambda x: lowered(x[0]), spaced)
    text = re.sub(r"\^(\d+)", lambda x: raised(x[1]), text).replace("*", "·").replace("-", "−")
    latex = re.sub(r"\^(\d+)", r"^{\1}", re.sub(r"(?<=[SG])(\d+)", r"_{\1}", spaced))
    return Math(text, latex.replace("*", r" \cdot "))


def product(names: Iterable[str]) -> Math:
    powers = ((name, len(list(same))) for name, same in groupby(names))
    return written("*".join(name if n == 1 else f"{name}^{n}" for name, n in powers) or "1")


def is_short(polynomial: Polynomial) -> bool:
    """Whether it can stand in a label as it was typed: without exponents to work out, or 1e-3."""
    typed = str(polynomial)
    odd = re.search(r"\^(?!\d+(?![\d.^]))|[eE_]", typed)
    return not odd and len(written(typed)) <= _LONGEST_LABEL


def label(polynomial: Polynomial, poisson: bool) -> Math:
    inside = written(str(polynomial)) if is_short(polynomial) else Math("X")
    kind = "Poi" if poisson else "att"
    return Math(f"⟨{inside}⟩_{kind}", rf"\langle {inside.latex} \rangle_{{\mathrm{{{kind}}}}}")


def letters(polynomial: Polynomial) -> list[str]:
    """Those of S, G and F that it has."""
    return [x for x in MEANINGS if any(token[0] == x for token in polynomial.tokens)]
