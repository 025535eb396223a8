"""These words explain a kinetic formula's expansion at large Δ."""

from typing import Any

from mganalytic.render.explanation import Step
from mganalytic.render.formula import APPROXIMATELY, Equation
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation


def first_terms(found: Derivation[Any], label: Math) -> list[Step]:
    """Return the steps to the whole formula, and then its expansion."""
    assert found.whole is not None
    why = (
        "Divide the numerator by the denominator as in long division, from the highest power of "
        "$Δ$ down, and keep the first terms."
    )
    expansion = Step("Expand at large $Δ$", why, Equation(label, found.expr, APPROXIMATELY))
    return [*found.whole.narrate(found.whole), expansion]


def remarks(found: Derivation[Any]) -> list[str]:
    """Return what is said of the expansion, in place of the remarks on the whole formula."""
    if found.remainder is None:
        return ["These are all the terms of the formula."]
    return ["These are the formula's first terms at large $Δ$; leave out --series for all of it."]
