"""This module averages any polynomial in the steps, the gaps and the number of fickle agents.

Each of those is a linear form in the Poisson counts of the classes. So the attractor average of a
polynomial X is ⟨X ΠG⟩_Poi/⟨ΠG⟩_Poi, as in Eq. (38), with both means summed over the sequences.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice, product

import sympy as sp

from mganalytic.game.sequences import States, attractor_sequences, visits
from mganalytic.symbolic.symbols import Delta
from mganalytic.theory.derivation import KEPT, Derivation
from mganalytic.theory.kinetic.classes import (
    POLYNOMIALS,
    FickleClass,
    contribution,
    fickle_classes,
    gap_names,
    identical_steps,
    total_mean,
)
from mganalytic.theory.kinetic.kinetic_sampling import in_lowest_terms, leading_term
from mganalytic.theory.kinetic.poisson import Factors, poisson_means

# A set of agents: those who make step t, as ("S", t), or who widen a counted gap, as ("G", μ).
Agents = tuple[str, int]
Intersection = tuple[Agents, ...]  # the intersection of no sets holds every fickle agent


@dataclass(frozen=True)
class TermByTerm:
    """This working has the Poisson averages for a polynomial X, over the numbered `sequences`.

    The weight is the product of the `gaps`, of which a plain Poisson average has none. `weight` and
    `total` are the averages of the weight and of X times it, and `moments` has the same for the
    first few `terms`.
    """

    m: int
    method: str
    gaps: Factors
    sequences: dict[int, States]
    terms: tuple[Factors, ...]
    weight: sp.Expr
    moments: dict[Factors, sp.Expr]
    total: sp.Expr


@lru_cache(maxsize=32)
def average(
    m: int,
    terms: tuple[tuple[Factors, Fraction], ...],
    method: str,
    sequence: int | None,
    weighted: bool,
) -> Derivation[TermByTerm]:
    """Return the average of the polynomial with these terms and coefficients, by Eq. (38).

    The average is over the `sequence` with this number, or over all. One that is not `weighted`
    is the plain Poisson average.

    >>> average(1, ((("G0",), Fraction(1)),), "midpoint", None, weighted=True).expr
    2*(Delta**2 + 3*Delta + 1)/(2*Delta + 1)
    """
    chosen = {n: x for n, x in enumerate(attractor_sequences(m), 1) if sequence in (None, n)}
    products, gaps = tuple(dict(terms)), gap_names(2**m) if weighted else ()
    weight, *means = poisson_means(Counter(chosen.values()), method, [(), *products], times=gaps)
    moments = dict(zip(products, means, strict=True))
    total = POLYNOMIALS(sum(sp.QQ(*x.as_integer_ratio()) * moments[term] for term, x in terms))
    whole, remainder = divmod(total, weight)
    expr = in_lowest_terms(total.as_expr() / weight.as_expr()) if remainder else whole.as_expr()
    ends = {"Delta -> oo": True, "Delta -> 0": False} if expr.has(Delta) else {}
    limits = {end: leading_term(expr, large) for end, large in ends.items()}
    first = {term: mean.as_expr() for term, mean in islice(moments.items(), KEPT)}
    working = TermByTerm(
        m, method, gaps, chosen, products, weight.as_expr(), first, total.as_expr()
    )
    return Derivation(expr, working, limits)


class Sets:
    """This class writes steps, gaps and F as the sizes of sets of agents, as in Eq. (49)."""

    def __init__(self, sequence: States, method: str) -> None:
        self._sequence, self._method = sequence, method
        self._earlier = {max(pair): min(pair) for pair in identical_steps(sequence)}
        self._members: dict[Intersection, list[FickleClass]] = {(): list(fickle_classes(sequence))}

    def _sets_of(self, name: str) -> list[Intersection]:
        """Return the sets whose sizes add up to the quantity with this name.

        Of two identical steps, the earlier names the set of agents who switch at both.
        """
        if name == "F":
            return [()]
        letter, index = name[0], int(name[1:])
        if letter == "G" and self._method == "counted":
            return [(("G", index),)] * 2
        steps = [index] * 2 if letter == "S" else visits(self._sequence)[index]
        return [(("S", self._earlier.get(t, t)),) for t in steps]

    def members(self, sets: Intersection) -> list[FickleClass]:
        """Return the classes whose agents are in every one of these sets."""
        if sets not in self._members:
            name, among = "".join(map(str, sets[-1])), self.members(sets[:-1])
            adds = partial(contribution, name=name, sequence=self._sequence, method="counted")
            self._members[sets] = list(filter(adds, among))
        return self._members[sets]

    def mean(self, sets: Intersection) -> sp.Expr:
        """Return the mean number of agents who are in every one of these sets."""
        return total_mean(self.members(sets)).as_expr()

    def cumulant(self, group: Iterable[str]) -> dict[Intersection, int]:
        """Return the multiple of each intersection's mean size in the cumulant of these factors."""
        terms = product(*map(self._sets_of, group))
        total = Counter(tuple(sorted(set().union(*term))) for term in terms)
        return {sets: total[sets] for sets in sorted(total) if self.members(sets)}
