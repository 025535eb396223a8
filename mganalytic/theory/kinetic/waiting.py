"""This module derives the waiting limit at m = 1, in which first N → ∞ and then Δ → 0.

The paper reads σ² = 0.43 from its games after Eq. (46), and leaves the theory for elsewhere. What
follows is ours.

Each agent's threshold is a line in the k-plane, and these form a sparse Poisson field. Crossing a
line of direction d changes N·A by 2d, so the four values of N·A around a crossing of two lines span
a parallelogram, and the parallelograms tile the A-plane.

The walk ends by sliding along A⁰ = 0 from positive A¹ (or along the mirror image of that route).
The last crossing that it meets is the tile just beside the origin, and each way of covering that
point is as likely as the crossing is dense. There the walk is trapped, or it slides on along one
line until a fresh line cuts it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.sequences import successor
from mganalytic.game.strategies import Vector, directions, dot, pair_count
from mganalytic.symbolic.symbols import N, rational
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic import kinetic_sampling
from mganalytic.theory.kinetic.kinetic_sampling import AttractorAverage
from mganalytic.theory.kinetic.smallest_attractors import least_variance, period_variance

_D = 2
_FAR = 12  # any distance at which the walk no longer feels a crossing
_BESIDE_ORIGIN = (Fraction(0), Fraction(1, 2 * _FAR))


class Line(NamedTuple):
    """A line is the threshold of one agent, who plays strategy a where k·d exceeds the `level`."""

    direction: Vector
    level: int

    def side(self, k: Vector) -> int:
        """Return 1 if the agent plays strategy a at k, and otherwise −1."""
        return 1 if dot(k, self.direction) > self.level else -1


class Field(NamedTuple):
    """A field has a few lines, and a `background`, which is the N·A of all the other agents."""

    lines: tuple[Line, ...]
    background: Vector

    def attendance(self, k: Vector) -> Vector:
        """Return N·A at k, for both states."""
        return tuple(
            rest + sum(line.direction[state] * line.side(k) for line in self.lines)
            for state, rest in enumerate(self.background)
        )


class Trap(NamedTuple):
    """A trap is a kind of attractor, known by its σ² and the directions of its fickle agents."""

    variance: Fraction
    agents: tuple[Vector, ...]


def _cross(u: tuple[Fraction | int, ...], v: tuple[Fraction | int, ...]) -> Fraction:
    """Return the signed area of the parallelogram that two vectors of the plane span."""
    return Fraction(u[0] * v[1] - u[1] * v[0])


def last_crossings() -> dict[Field, Fraction]:
    """Return the crossings whose tile covers the point beside the origin, with their chances."""
    density = {}
    for d, e in combinations(directions(_D), 2):
        area = abs(_cross(d, e))
        for centre in product(range(-2, 3), repeat=_D):
            to_point = tuple(x - y for x, y in zip(_BESIDE_ORIGIN, centre, strict=True))
            corners_odd = all(sum(parts) % 2 for parts in zip(centre, d, e, strict=True))
            if corners_odd and max(abs(_cross(to_point, d)), abs(_cross(to_point, e))) < area:
                # Two lines can meet the lattice of k in as many ways as their tile has area.
                for level in range(int(area)):
                    field = Field((Line(d, 0), Line(e, level)), centre)
                    density[field] = pair_count(d) * pair_count(e)
    return {field: Fraction(weight, sum(density.values())) for field, weight in density.items()}


def approach(field: Field) -> Vector:
    """Return a point on A⁰ = 0, far from the crossing, on the side where A¹ is positive."""
    column = ((k0, _FAR) for k0 in range(-3 * _FAR, 3 * _FAR))
    return next(k for k in column if field.attendance(k)[0] > 0)


def traps(field: Field, k: Vector, state: int) -> Iterator[tuple[Trap, Fraction]]:
    """Yield each attractor on which a walk from k can end, with its chance over the fresh lines."""
    history = []
    for _ in range(16 * _FAR):
        history.append((k, field.attendance(k)[state]))
        bit = int(history[-1][1] < 0)
        k = tuple(x + (2 * bit - 1) * (axis == state) for axis, x in enumerate(k))
        state = successor(state, bit, _D)
    points, attendance = zip(*history[-2 * _D :], strict=True)
    active = tuple(line for line in field.lines if len({line.side(x) for x in points}) > 1)
    drift = tuple(x - y for x, y in zip(k, points[0], strict=True))
    if not any(drift):
        agents = tuple(sorted(line.direction for line in active))
        yield Trap(period_variance(attendance), agents), Fraction(1)
        return
    passed = Field(tuple(line for line in field.lines if line not in active), field.background)
    ahead = {
        Line(d, dot(k, d) + _FAR * (1 if speed > 0 else -1) + offset): pair_count(d)
        for d in directions(_D)
        for speed in [dot(drift, d)]
        for offset in range(abs(speed))
    }
    for line, density in ahead.items():
        rest = tuple(
            x - d * line.side(k) for x, d in zip(passed.attendance(k), line.direction, strict=True)
        )
        for trap, chance in traps(Field((*active, line), rest), k, state):
            yield trap, chance * Fraction(density, sum(ahead.values()))


@cache
def trap_weights() -> dict[Trap, Fraction]:
    """Return the chance of each kind of attractor. The mirror route only exchanges the states."""
    weights: dict[Trap, Fraction] = defaultdict(Fraction)
    for field, chance in last_crossings().items():
        for trap, onward in traps(field, approach(field), state=0):
            weights[trap] += chance * onward
    return dict(sorted(weights.items()))


@dataclass(frozen=True)
class Trapped:
    """This working of a waiting limit has the chance of each last crossing, and of each trap."""

    crossings: dict[Field, Fraction]
    traps: dict[Trap, Fraction]


@dataclass(frozen=True)
class Played:
    """This working of a sampled limit has the share of games with each σ² and fickle count."""

    m: int
    N: int
    Delta: Fraction
    shares: dict[tuple[Fraction, int], float]


@dataclass(frozen=True)
class Corrected:
    """In this working, `shortfall` × `share` brings a `curve` in Δ to the waiting `limit`."""

    curve: Derivation[Any]
    limit: Derivation[Any]
    shortfall: sp.Expr
    share: sp.Expr


def _limit(measure: Callable[[Trap], Fraction | int], unit: sp.Expr) -> Derivation[Trapped]:
    """Return the mean of a `measure` over the attractors of the waiting limit, times a `unit`."""
    mean = sum(weight * measure(trap) for trap, weight in trap_weights().items())
    return Derivation(rational(mean) * unit, Trapped(last_crossings(), trap_weights()))


def variance_limit() -> Derivation[Trapped]:
    """Return σ²/N in the waiting limit, where Eq. (46) gives 1/4N.

    >>> variance_limit().expr
    113/(256*N)
    """
    return _limit(lambda trap: trap.variance, 1 / N)


def fickle_limit() -> Derivation[Trapped]:
    """Return the fraction of fickle agents in the waiting limit, where Eq. (64) gives 1/N.

    >>> fickle_limit().expr
    31/(16*N)
    """
    return _limit(lambda trap: len(trap.agents), 1 / N)


def nash_share_limit() -> Derivation[Trapped]:
    """Return the share of games that end in a Nash equilibrium, in the waiting limit.

    By the argument of Sec. IX, nobody gains by switching if |N·A| = 1 at every step, and exactly
    those attractors have the least variance. Without waiting, the share would tend to 1.

    >>> nash_share_limit().expr
    9/16
    """
    return _limit(lambda trap: trap.variance == least_variance(), sp.S.One)


def corrected(
    curve: Derivation[Any],
    counted: Derivation[AttractorAverage],
    limit: Derivation[Any],
) -> Derivation[Corrected]:
    """Return a `curve` that ends as `counted` does, corrected to end at the waiting `limit`.

    Taking all positions to be equally likely errs most on the attractors with the fewest agents. So
    the amount by which it misses the limit is added in proportion to their share of the weight.
    """
    share = kinetic_sampling.fewest_agents_share(counted.working.m)
    shortfall = limit.expr - counted.limits["Delta -> 0"]
    return Derivation(
        curve.expr + shortfall * share,
        Corrected(curve, limit, shortfall, share),
        {"Delta -> 0": limit.expr},
        error=None if limit.error is None else limit.error * share,
    )


def variance(finite: bool) -> Derivation[Trapped | Corrected]:
    """Return σ²/N at m = 1 with waiting: at `finite` Δ, or else in the limit."""
    counted = kinetic_sampling.variance(1, "counted")
    return corrected(counted, counted, variance_limit()) if finite else variance_limit()


def fickle(finite: bool) -> Derivation[Trapped | Corrected]:
    """Return the fickle fraction at m = 1 with waiting: at `finite` Δ, or else in the limit."""
    counted = kinetic_sampling.fickle(1, "counted")
    return corrected(counted, counted, fickle_limit()) if finite else fickle_limit()
