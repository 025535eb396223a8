"""This module derives the laws of a gap, of the number of fickle agents and of the attendance.

These are ours; the paper has only the weight, Eq. (37), that they follow from.

With counted gaps, G/2 and F each count the agents of some classes. For such a count K, multiplying
a Poisson probability by z^K multiplies the means of those classes by z, and the total by
exp(λ(z − 1)), where λ is the mean of K. So the attractor average of z^K is

    exp(λ(z − 1)) × ⟨ΠG with those means multiplied by z⟩_Poi / ⟨ΠG⟩_Poi.

The last factor is a polynomial in z: K is Poisson, plus an independent number from 0 to D.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import accumulate, product

import sympy as sp

from mganalytic.game.sequences import attractor_sequences
from mganalytic.symbolic.arithmetic import working
from mganalytic.symbolic.poisson_chances import poisson_chance, poisson_tail
from mganalytic.symbolic.symbols import Delta, Symbol, rational
from mganalytic.theory.kinetic.classes import MergedClass, gap_names, merged_classes, total_mean
from mganalytic.theory.kinetic.poisson import moment

LEFT_OUT = 1e-12  # a table's rows hold all but less than this

value = Symbol("x", real=True)
n = sp.Symbol("n", integer=True, nonnegative=True)

_BITS = 100
_NEGLIGIBLE = 1e-32  # a Poisson term that changes no float of a table


def _falling(factors: int) -> sp.Expr:
    """Return n(n − 1)(n − 2)..., with this many factors."""
    return sp.Mul(*(n - i for i in range(factors)))


@dataclass(frozen=True)
class Count:
    """A count is a Poisson number of this `mean`, plus j more with the weight `extra[j]`."""

    mean: sp.Expr
    extra: tuple[sp.Expr, ...]

    @property
    def weight(self) -> sp.Expr:
        """Return the sum of the `extra` weights, which is ⟨ΠG⟩_Poi."""
        return sp.Add(*self.extra)

    @cached_property
    def tilt(self) -> sp.Expr:
        """Return the chance that the count is n, divided by the Poisson chance of n."""
        shifts = (x * _falling(j) / self.mean**j for j, x in enumerate(self.extra))
        return sp.factor(sp.expand(sp.Add(*shifts)) / self.weight)

    def chances(self, step_size: Fraction) -> list[float]:
        """Return the chances of 0, 1, 2, ... at this Δ, until the rest are negligible."""
        mean, *extra = (x.subs(Delta, rational(step_size)) for x in (self.mean, *self.extra))
        with working(_BITS) as ctx:
            rate, *shares = (ctx.mpf(x.p) / x.q for x in (mean, *(x / sum(extra) for x in extra)))
            plain = [ctx.exp(-rate)]
            while len(plain) <= rate or plain[-1] > _NEGLIGIBLE:
                plain.append(plain[-1] * rate / len(plain))
            return [
                float(
                    sum(x * plain[k - j] for j, x in enumerate(shares) if 0 <= k - j < len(plain))
                )
                for k in range(len(plain) + len(shares))
            ]


@cache
def _count(m: int, names: Sequence[str]) -> Count:
    """Return the law of the number of agents who add to a quantity picked at random from these."""
    gaps, sequences = gap_names(2**m), list(attractor_sequences(m))
    ring, _, z = sp.ring([Delta, sp.Dummy()], sp.QQ)
    means, total = set(), ring.zero
    for sequence, name in product(sequences, names):
        classes = merged_classes(sequence, "counted", [*gaps, "F"])
        means.add(total_mean(c for c in classes if c.adds[name]))
        marked = [
            MergedClass(c.mean.set_ring(ring) * (z if c.adds[name] else 1), c.adds) for c in classes
        ]
        total += moment(marked, gaps) / (len(sequences) * len(names))
    (mean,) = means  # the same for every state and sequence, at the memories that have counted gaps
    extra = (total.coeff_wrt(z, j).as_expr() for j in range(len(gaps) + 1))
    return Count(mean.as_expr(), tuple(extra))


@dataclass(frozen=True)
class Law:
    """This law is that of `unit` times a `count`."""

    count: Count
    unit: int

    @cached_property
    def expr(self) -> sp.Expr:
        """Return the chance of the `value`, as a formula in it and Δ."""
        chance = (self.count.tilt * poisson_chance(n, self.count.mean)).xreplace(
            {n: value / self.unit}
        )
        return sp.Piecewise((chance, sp.Eq(sp.Mod(value, self.unit), 0) & (value > 0)), (0, True))

    def table(self, step_size: Fraction) -> dict[int, float]:
        """Return the chance of each value at this Δ, leaving out less than `LEFT_OUT` in all."""
        chances = self.count.chances(step_size)
        first, last = _negligible(chances), len(chances) - _negligible(chances[::-1])
        return {self.unit * k: chances[k] for k in range(first, last)}


class Attendance(Law):
    """Given its state's gap G, N·A is equally likely to be any of ±1, ±3, ..., ±(G − 1)."""

    @property
    def term(self) -> sp.Expr:
        """Return what the gap 2n adds to the chance of each such N·A, over n's Poisson chance."""
        return self.count.tilt / (2 * n)

    def summed(self, poisson: sp.Expr, tail: sp.Expr) -> sp.Expr:
        """Return the chance of 2n + 1, given the Poisson chances of n and of more than n.

        It is the sum of the terms of all greater n. A Poisson chance times j falling factors is λ^j
        times the chance j places earlier, so each such sum is the tail and j more chances.
        """
        mean, rest, of_tail, of_poisson = self.count.mean, self.term, sp.S.Zero, sp.S.Zero
        for j in range(len(self.count.extra)):
            coefficient = rest.subs(n, 0) * mean**j / sp.factorial(j)
            of_tail += coefficient
            of_poisson += coefficient * sum(_falling(i) / mean**i for i in range(j))
            rest = rest.subs(n, n + 1) - rest
        return sp.factor(of_tail) * tail + sp.factor(of_poisson) * poisson

    @cached_property
    def expr(self) -> sp.Expr:
        """Return the chance of the `value`, as a formula in it and Δ."""
        chance = self.summed(poisson_chance(n, self.count.mean), poisson_tail(n, self.count.mean))
        chance = chance.xreplace({n: (abs(value) - 1) / 2})
        return sp.Piecewise((chance, sp.Eq(sp.Mod(value, 2), 1)), (0, True))

    def table(self, step_size: Fraction) -> dict[int, float]:
        """Return the chance of each N·A at this Δ, leaving out less than `LEFT_OUT` in all."""
        chances = self.count.chances(step_size)
        inwards = list(accumulate(chances[k] / (2 * k) for k in range(len(chances) - 1, 0, -1)))
        kept = inwards[_negligible(inwards) :][::-1]
        return {x: kept[abs(x) // 2] for x in range(1 - 2 * len(kept), 2 * len(kept), 2)}


def _negligible(chances: Sequence[float]) -> int:
    """Return how many of the first chances a table can omit, with as many at its other end."""
    return next(k for k, total in enumerate(accumulate(chances)) if total > 0.45 * LEFT_OUT)


def gap(m: int, state: int) -> Law:
    """Return the law of the gap of one state.

    >>> gap(1, 0).count.tilt
    n*(3*Delta + 2*n)/(Delta*(2*Delta + 1))
    """
    return Law(_count(m, (f"G{state}",)), 2)


def fickle(m: int) -> Law:
    """Return the law of the number of fickle agents."""
    return Law(_count(m, ("F",)), 1)


def attendance(m: int, state: int | None = None) -> Law:
    """Return the law of N·A in one state, or at all times: all states are visited equally often."""
    return Attendance(_count(m, gap_names(2**m) if state is None else (f"G{state}",)), 2)
