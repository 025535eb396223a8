"""The question for a user's own average carries its polynomial, and makes its own entry."""

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from math import inf

from mganalytic.catalogue import variance
from mganalytic.catalogue.entry import Bound, Derived, Entry, Reach
from mganalytic.catalogue.question import Question
from mganalytic.explain.kinetic import polynomials
from mganalytic.inputs.polynomials import Polynomial

MOST_M = variance.KINETIC.reach.exact

_PLAIN = "Assumes large $R$ and $N$, so that the numbers of agents who switch are Poisson."


@dataclass(frozen=True, slots=True, kw_only=True)
class AverageQuestion(Question):
    """This question asks for the average of a polynomial, over one `sequence` or over all.

    A `poisson` mean leaves out the attractor's weight.
    """

    polynomial: Polynomial
    sequence: int | None
    poisson: bool

    @property
    def entry(self) -> Entry:
        """The entry is made for this polynomial."""
        return _entry(self.polynomial, self.poisson)


def _derive(question: Question) -> Derived:
    from mganalytic.explain.kinetic import averages as words
    from mganalytic.theory.kinetic import averages as theory

    assert isinstance(question, AverageQuestion)
    terms, weighted = question.polynomial.terms, not question.poisson
    found = theory.average(question.memory, terms, question.method, question.sequence, weighted)
    narrate = partial(words.average, polynomial=question.polynomial)
    return variance.expanded(found.told_by(narrate, words.remarks), question)


def _smooth(m: int) -> list[Bound]:
    return [variance.SMOOTH]


def _waiting(m: int) -> list[str]:
    return [
        f"Leaves out waiting effects, which set in below $Δ ≈ {variance.no_waiting(m).limit:g}$."
    ]


@lru_cache(maxsize=64)
def _entry(polynomial: Polynomial, poisson: bool) -> Entry:
    """Return an entry with the range and the assumptions of the kinetic variance."""
    quantity = replace(
        variance.VARIANCE,
        name="average",
        possible=lambda N: (-inf, inf),
        title="Poisson mean" if poisson else "Attractor average",
        label=polynomials.label(polynomial, poisson),
    )
    entry = replace(
        variance.KINETIC,
        quantity=quantity,
        derive=_derive,
        reach=Reach(MOST_M, MOST_M),
        source=None,
        cautions=_waiting,
    )
    if poisson:
        return replace(entry, assumes=(_PLAIN,), holds=_smooth, cautions=lambda m: ())
    return entry
