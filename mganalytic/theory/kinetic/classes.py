"""This module sorts the agents who switch strategy on an attractor into independent classes.

An agent with strategies a < b and bias ω plays a while her preference ω + Ω_a − Ω_b is positive.
By Eq. (16) that preference is ω + 2 k·d, with the direction d = (ξ_a − ξ_b)/2. So all agents with
one direction and one bias act alike, and we call them a class. At large R and N the numbers of
agents in the classes are independent Poisson counts.

Three kinds of quantity are sums of those counts. They go by these names, and the first two are in
units of N·A:

    S0, S1, ...   the length N·|ΔA(t)| of the step at t = 0, 1, ...
    G0, G1, ...   the gap of state 0, 1, ...: the distance between the two values that N·A takes
                  when that state is historical
    F             the number of fickle agents

The paper takes a gap to be the mean of the two steps made in its state, which is the "midpoint"
method. At m = 1 the gaps are N·ΔA⁻ and N·ΔA⁺. On the sequence of Eq. (8) they are N times ΔA(0),
[ΔA(1) + ΔA(5)]/2, [ΔA(4) + ΔA(6)]/2 and ΔA(2). States 0 and 3 need no mean, because each makes
its two steps one after the other, with the very same agents. The "counted" method is ours, and
takes the distance itself.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import combinations
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.sequences import States, payoff_path, visits
from mganalytic.game.strategies import Vector, directions, dot, pair_count
from mganalytic.symbolic.symbols import Delta

POLYNOMIALS, DELTA = sp.ring([Delta], sp.QQ)  # SymPy's polynomials in Δ, over the rationals
InDelta = Any  # one of those polynomials


class FickleClass(NamedTuple):
    """A fickle class is the agents with one direction and one bias, if they ever switch."""

    direction: Vector
    bias: int  # ω, with the payoffs counted from t = 0
    mean: InDelta  # the mean number of these agents
    plays_a: frozenset[int]  # the steps at which they play strategy a
    switches: frozenset[int]  # the steps after which they change strategy


class MergedClass(NamedTuple):
    """A merged class is a Poisson number of agents who add the same to each named quantity."""

    mean: InDelta
    adds: dict[str, int]


def gap_names(D: int) -> tuple[str, ...]:
    """Return the names G0, G1, ... of the gaps of the D states."""
    return tuple(f"G{state}" for state in range(D))


@cache
def mean_number(pairs: int, D: int) -> InDelta:
    """Return the mean number of agents who have a given small bias and one of so many pairs a < b.

    By Eq. (3) each pair holds N/2^(2D − 1) agents, times the chance of the bias. At large R that
    chance is √(2/πR), which is Δ/N by Eq. (11).
    """
    return pairs * DELTA / 2 ** (2 * D - 1)


@lru_cache(maxsize=16)
def fickle_classes(sequence: States) -> tuple[FickleClass, ...]:
    """Return every class whose preference changes sign on an attractor sequence, as in Eq. (57).

    >>> [(c.direction, c.bias, sorted(c.switches), c.mean) for c in fickle_classes((0, 1, 1, 0))]
    ... # doctest: +NORMALIZE_WHITESPACE
    [((-1, -1), 1, [0, 3], 1/8*Delta), ((-1, -1), 3, [1, 2], 1/8*Delta),
     ((-1, 0), 1, [0, 3], 1/4*Delta), ((-1, 1), 1, [0, 1, 2, 3], 1/8*Delta),
     ((0, -1), 1, [1, 2], 1/4*Delta)]
    """
    path, period, D = payoff_path(sequence), len(sequence), len(sequence) // 2
    classes = []
    for d in directions(D):
        mean = mean_number(pair_count(d), D)
        leads = [2 * dot(k, d) for k in path]  # Ω_a − Ω_b at each step
        # These are the odd ω with ω + min(leads) < 0 < ω + max(leads).
        for bias in range(1 - max(leads), -min(leads), 2):
            plays_a = frozenset(t for t in range(period) if bias + leads[t] > 0)
            plays_a_next = frozenset((t - 1) % period for t in plays_a)
            classes.append(FickleClass(d, bias, mean, plays_a, switches=plays_a ^ plays_a_next))
    return tuple(classes)


def contribution(agent: FickleClass, name: str, sequence: States, method: str) -> int:
    """Return what one agent of a class adds to the step, the gap or the F with this name."""
    if name == "F":
        return 1
    letter, index = name[0], int(name[1:])
    if letter == "S":
        return 2 * (index in agent.switches)  # Eq. (14): a switch moves the historical N·A by 2
    high, low = visits(sequence)[index]  # the steps at which this state's N·A is above and below 0
    if method == "midpoint":
        # She adds 2 to each step at which she switches, and so 1 to the mean of the two steps.
        return (high in agent.switches) + (low in agent.switches)
    # Counted: she adds 2d more to N·A on strategy a than on strategy b.
    return 2 * agent.direction[index] * ((high in agent.plays_a) - (low in agent.plays_a))


def merged_classes(sequence: States, method: str, names: Sequence[str]) -> list[MergedClass]:
    """Return the fickle classes, merging those that add the same to each named quantity.

    A sum of independent Poisson counts is a Poisson count, so merging loses nothing. At m = 1 it
    leaves the three counts a₋, a₊ and a₀ of Eq. (40), and at m = 2 the gaps leave fifteen.

    >>> [(c.mean, c.adds) for c in merged_classes((0, 1, 1, 0), "midpoint", ["G0", "G1"])]
    ... # doctest: +NORMALIZE_WHITESPACE
    [(3/8*Delta, {'G0': 2, 'G1': 0}), (3/8*Delta, {'G0': 0, 'G1': 2}),
     (1/8*Delta, {'G0': 2, 'G1': 2})]
    """
    means: dict[Vector, InDelta] = defaultdict(int)
    for agent in fickle_classes(sequence):
        means[tuple(contribution(agent, name, sequence, method) for name in names)] += agent.mean
    return [MergedClass(mean, dict(zip(names, adds, strict=True))) for adds, mean in means.items()]


def total_mean(classes: Iterable[FickleClass | MergedClass]) -> InDelta:
    """Return the mean number of agents in all of these classes together."""
    means = Counter(c.mean for c in classes)  # thousands of classes share a few means
    return sum((count * mean for mean, count in means.items()), POLYNOMIALS.zero)


def identical_steps(sequence: States) -> list[tuple[int, int]]:
    """Return the pairs of steps at which the very same agents switch, as in Table IV.

    On the sequence of Eq. (8) they are (2, 3) and (7, 0); the table's caption misprints them. The
    period is a circle, so a pair starts with the step that the other follows more closely.
    """
    classes, period = fickle_classes(sequence), len(sequence)
    return [
        (t, u) if u - t <= period // 2 else (u, t)
        for u in range(period)
        for t in range(u)
        if all((t in c.switches) == (u in c.switches) for c in classes)
    ]


def shared_means(sequence: States) -> dict[tuple[int, ...], InDelta]:
    """Return the b of Eq. (51): the mean number of agents who switch at all of a set of steps.

    As in Table IV, the later of two identical steps is left out, and so is any b that is zero.

    >>> shared_means((0, 1, 3, 3, 2, 1, 2, 0))[2, 6]  # Eq. (54)
    3/32*Delta
    """
    repeated = set(map(max, identical_steps(sequence)))
    sharing = defaultdict(list)
    for agent in fickle_classes(sequence):
        steps = sorted(agent.switches - repeated)
        for size in range(1, len(steps) + 1):
            for subset in combinations(steps, size):
                sharing[subset].append(agent)
    return {steps: total_mean(classes) for steps, classes in sharing.items()}
