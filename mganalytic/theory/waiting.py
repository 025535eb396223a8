"""The waiting limit on the phase plane (m = 1): first N → ∞, then Δ → 0.

Each agent's threshold is a line in the k-plane, and these form a sparse Poisson field. Crossing
a line of direction d changes N·A by 2d, so the four values of N·A around a crossing of two lines
span a parallelogram, and the parallelograms tile the A-plane.

The walk ends by sliding along A⁰ = 0 from positive A¹ (or along the mirror image of that route).
The last crossing that it meets is the tile just beside the origin, and each way of covering that
point is as likely as the crossing is dense. There the walk is trapped, or it slides on along one
line until a fresh line cuts it.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from mganalytic.game.sequences import successor
from mganalytic.game.strategies import Vector, directions, dot, pair_count
from mganalytic.render.explanation import Step
from mganalytic.render.table import Table, fraction_cell
from mganalytic.theory.carriers import period_variance
from mganalytic.theory.derivation import Derivation, answer, rules_step
from mganalytic.theory.symbols import N, rational

_D = 2
_FAR = 12  # any distance at which the walk no longer feels a crossing
_BESIDE_ORIGIN = (Fraction(0), Fraction(1, 2 * _FAR))


class Line(NamedTuple):
    direction: Vector
    level: int

    def side(self, k: Vector) -> int:
        return 1 if dot(k, self.direction) > self.level else -1


class Field(NamedTuple):
    """A few lines, and the N·A of all the other agents."""

    lines: tuple[Line, ...]
    background: Vector

    def attendance(self, k: Vector) -> Vector:
        return tuple(
            rest + sum(line.direction[state] * line.side(k) for line in self.lines)
            for state, rest in enumerate(self.background)
        )


class Trap(NamedTuple):
    """An attractor's σ², and the directions of its fickle agents."""

    variance: Fraction
    agents: tuple[Vector, ...]


def _cross(u: tuple[Fraction | int, ...], v: tuple[Fraction | int, ...]) -> Fraction:
    return Fraction(u[0] * v[1] - u[1] * v[0])


def last_crossings() -> dict[Field, Fraction]:
    """The crossings whose tile covers the point beside the origin, with their probabilities."""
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
    """A point on A⁰ = 0, far from the crossing, on the side where A¹ is positive."""
    column = ((k0, _FAR) for k0 in range(-3 * _FAR, 3 * _FAR))
    return next(k for k in column if field.attendance(k)[0] > 0)


def traps(field: Field, k: Vector, state: int) -> Iterator[tuple[Trap, Fraction]]:
    """Where a walk from k ends, with the probabilities that fresh lines bring in."""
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
    """The probability of each kind of attractor. The mirror route exchanges the two states."""
    weights: dict[Trap, Fraction] = defaultdict(Fraction)
    for field, chance in last_crossings().items():
        for trap, onward in traps(field, approach(field), state=0):
            weights[trap] += chance * onward
    return dict(sorted(weights.items()))


def derive(quantity: str) -> Derivation:
    """The variance or the fickle fraction."""
    weights = trap_weights()
    mean = sum(
        weight * (trap.variance if quantity == "variance" else len(trap.agents))
        for trap, weight in weights.items()
    )
    expr = rational(mean) / N
    crossings = [
        [
            *(str(line.direction) for line in field.lines),
            str(field.background),
            fraction_cell(chance),
        ]
        for field, chance in last_crossings().items()
    ]
    ends = [
        [
            " ".join(map(str, trap.agents)),
            len(trap.agents),
            *map(fraction_cell, (trap.variance, weight)),
        ]
        for trap, weight in weights.items()
    ]
    steps = (
        rules_step(1),
        Step(
            "Find the last crossing that the walk meets",
            "Thresholds are sparse Poisson lines in the k-plane; the walk slides along A⁰ = 0 to "
            "the crossing whose four values of N·A enclose the origin from that side, and each "
            "such crossing is as likely as it is dense.",
            Table(["first line", "second line", "mean N·A", "probability"], crossings),
        ),
        Step(
            "Play the game through each crossing",
            "The walk is either trapped there or slides on along one line, until it is cut by a "
            "fresh line, drawn in proportion to how often such lines are met.",
            Table(["fickle directions", "agents", "σ²", "weight"], ends),
        ),
        Step(
            "Average over the attractors",
            "The mirror route, along A¹ = 0, gives the same values.",
            answer(quantity, expr),
        ),
    )
    return Derivation(expr, steps)
