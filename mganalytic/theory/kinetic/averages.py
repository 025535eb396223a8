"""The average of any polynomial in the steps, the gaps and the number of fickle agents.

Each of those is a linear form in the Poisson counts of the classes. So the attractor average of a
polynomial X is E[X ΠG]/E[ΠG], as in Eq. (38), with both means summed over the sequences.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import product

import sympy as sp

from mganalytic.game.sequences import States, attractor_sequences, visits
from mganalytic.game.strategies import Vector
from mganalytic.inputs.polynomials import Term
from mganalytic.progress import track
from mganalytic.symbolic.symbols import Delta, rational
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic.classes import (
    counted_gaps,
    fickle_classes,
    identical_steps,
    midpoint_gaps,
    weights_by_steps,
)
from mganalytic.theory.kinetic.kinetic_sampling import in_delta, leading_term, quotient
from mganalytic.theory.kinetic.weighted_moments import moment_polynomials

# A set of agents: those who switch at step t, as ("B", t), or who widen a counted gap, as ("C", μ).
Agents = tuple[str, int]
Intersection = tuple[Agents, ...]  # that of no sets holds every fickle agent


@dataclass(frozen=True)
class Summed:
    """Poisson means over the `sequences`: of the `weight`, and of each term and their sum times it.

    The weight is ΠG if the average is `weighted`, and otherwise 1.
    """

    m: int
    method: str
    weighted: bool
    sequences: dict[int, States]
    weight: sp.Poly
    moments: dict[Term, sp.Poly]
    total: sp.Poly


def kinds(sequence: States, method: str) -> dict[tuple[Vector, int], int]:
    """The weight of the classes with each effect on the gaps, and each set of switches."""
    classes, times = fickle_classes(sequence), visits(sequence)
    if method == "midpoint":
        return {(midpoint_gaps(x, times), x): n for x, n in weights_by_steps(classes).items()}
    weights: Counter[tuple[Vector, int]] = Counter()
    for agent in classes:
        weights[counted_gaps(agent, times), agent.switches] += agent.weight
    return weights


def _adds(name: str, gaps: Vector, switches: int) -> int:
    if name == "F":
        return 1
    return gaps[int(name[1:])] if name[0] == "G" else 2 * (switches >> int(name[1:]) & 1)


def form_classes(
    sequence: States, method: str, names: Sequence[str], weighted: bool
) -> Counter[tuple[Vector, Vector]]:
    """The weight of the agents who add so much to the weight's gaps, and to each named form."""
    classes: Counter[tuple[Vector, Vector]] = Counter()
    for (gaps, switches), weight in kinds(sequence, method).items():
        forms = tuple([_adds(name, gaps, switches) for name in names])
        classes[gaps if weighted else (), forms] += weight
    return classes


@lru_cache(maxsize=32)
def average(
    m: int,
    terms: tuple[tuple[Term, Fraction], ...],
    method: str = "midpoint",
    sequence: int | None = None,
    weighted: bool = True,
) -> Derivation[Summed]:
    """Over the `sequence` with this number, or over all.

    >>> average(1, ((("G0",), Fraction(1)),)).expr
    2*(Delta**2 + 3*Delta + 1)/(2*Delta + 1)
    """
    chosen = {n: x for n, x in enumerate(attractor_sequences(m), 1) if sequence in (None, n)}
    names = sorted({name for term, _ in terms for name in term})
    products = [tuple(map(term.count, names)) for term in ((), *dict(terms))]
    each = [
        moment_polynomials(form_classes(states, method, names, weighted), products)
        for states in track(chosen.values(), len(chosen), "Summing over sequences")
    ]
    weight, *moments = (
        in_delta(list(map(sum, zip(*same, strict=True))), 2**m).quo_ground(len(each))
        for same in zip(*each, strict=True)
    )
    by_term = dict(zip(dict(terms), moments, strict=True))
    total = sum((by_term[term].mul_ground(rational(x)) for term, x in terms), 0 * weight)
    expr = total.quo(weight).as_expr() if total.rem(weight).is_zero else quotient(total, weight)
    ends = {"Delta -> oo": leading_term(expr), "Delta -> 0": leading_term(expr, large=False)}
    working = Summed(m, method, weighted, chosen, weight, by_term, total)
    return Derivation(expr, working, ends if expr.has(Delta) else {})


class Sets:
    """The forms of one sequence as sizes of sets of agents, as in the paper's Eqs. (49) to (51)."""

    def __init__(self, sequence: States, method: str) -> None:
        self._kinds, self._method, self._times = kinds(sequence, method), method, visits(sequence)
        self._earlier = {max(pair): min(pair) for pair in identical_steps(sequence)}

    def _switching(self, t: int) -> Agents:
        return "B", self._earlier.get(t, t)

    def made_of(self, name: str) -> Counter[Intersection]:
        """The multiple of each set's size in a form."""
        if name == "F":
            return Counter({(): 1})
        index = int(name[1:])
        if name[0] == "S":
            return Counter({(self._switching(index),): 2})
        if self._method == "counted":
            return Counter({(("C", index),): 2})
        return Counter((self._switching(t),) for t in sorted(self._times[index]))

    def weight(self, sets: Intersection) -> int:
        """That of the agents who are in all of these."""
        steps = sum(1 << index for letter, index in sets if letter == "B")
        states = [index for letter, index in sets if letter == "C"]
        return sum(
            weight
            for (gaps, switches), weight in self._kinds.items()
            if switches & steps == steps and all(gaps[state] for state in states)
        )

    def cumulant(self, group: Iterable[str]) -> dict[Intersection, int]:
        """The multiple of each intersection's mean size in the cumulant of a group of factors."""
        total: Counter[Intersection] = Counter({(): 1})
        for name in group:
            before, total = total, Counter()
            for (old, x), (new, y) in product(before.items(), self.made_of(name).items()):
                total[tuple(sorted({*old, *new}))] += x * y
        return {sets: total[sets] for sets in sorted(total) if self.weight(sets)}
