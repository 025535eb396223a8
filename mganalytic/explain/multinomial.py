"""These steps explain the multinomial variance, and the walks that other quantities share."""

from collections.abc import Iterator

from mganalytic.explain import shared_steps
from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.shared_steps import WALK, Limits, in_paper, listed, rules_step
from mganalytic.render.explanation import Shown, Step
from mganalytic.render.formula import Equation, math
from mganalytic.render.table import Table, summarised
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.multinomial import Followed, period_means

BINOMIAL = "Let $C(n, j)$ be the number of ways to choose $j$ things from $n$"
_MEAN = Math("⟨A⟩_t")
_MEAN_SQUARE = Math("⟨A²⟩_t")


def walk_steps(followed: Followed) -> list[Step]:
    """Return the steps that follow the walk from each initial condition to its attractor."""
    which = f"{followed.total} random" if followed.sampled else f"all {followed.total}"
    most = 8 if followed.m <= 2 else 5
    rows = [
        [listed(x.cells, most), x.state, x.time, listed(x.sequence, most)] for x in followed.first
    ]
    return [
        rules_step(followed.m),
        Step(
            "Keep only the signs of $A$",
            "At small $R$ a finite share of the agents switches at each step, Eq. (22), while each "
            "component of $A$ starts only about $1/√N$ from zero. So it has the sign of its "
            "component of $k$, Eq. (23), and we take it to have its first sign when that is 0.",
            "Call that first sign a starting cell, and number it 0 if it is positive and $−1$ if "
            "it is negative.",
        ),
        WALK,
        Step(
            "Follow the walk from each start",
            "An initial condition is a starting cell for each state and a first state, and all "
            "are equally likely. Start each cycle at the step from state 0 to state 1. The time "
            "counts the steps before the cycle.",
            f"Here we take {which} initial conditions.",
            summarised(
                Table(["starting cells", "first state", "time", "states of the cycle"], rows),
                followed.total,
            ),
        ),
    ]


def payoff_steps(followed: Followed) -> list[Step]:
    """Return the steps as far as the payoffs k(t) on an attractor."""
    return [
        *walk_steps(followed),
        Step(
            "Read off the payoffs on each attractor",
            "The cells are all $−1$ or 0, so each component of $k$ is 0 or $±1$. Here is $k$ "
            "before each step of the first walk's cycle. Tables I and II show the paper's own "
            "examples.",
            shared_steps.payoff_table(followed.example.sequence, followed.example.payoffs()),
        ),
    ]


def _position_steps(followed: Followed) -> list[Step]:
    """Return the steps as far as the historical A on an attractor, Eq. (25)."""
    rows = [[t, math(position)] for t, position in enumerate(followed.historical)]
    return [
        *payoff_steps(followed),
        Step(
            "Turn payoffs into positions",
            "So many agents switch together that $A$ equals its mean over populations. "
            f"{BINOMIAL}, and let $c(n) = C(n, n/2)/2^n$. By Eq. (25), when $j$ components of $k$ "
            "are not zero, the historical $A$ is the historical component of $k$ times "
            "$c(R + 2j − 1)$.",
            summarised(Table(["$t$", "historical $A$"], rows), len(followed.example.sequence)),
        ),
    ]


def _period_step(followed: Followed) -> Step:
    return Step(
        "Average over the period",
        "The number who choose 1 is $(N + N·A)/2$, so on one attractor "
        "$σ²/N = N (⟨A²⟩_t − (⟨A⟩_t)²)/4$, where $A$ is the historical component, Eq. (10).",
        *_period_means(followed),
    )


def _period_means(followed: Followed) -> Iterator[Shown]:
    """Yield ⟨A⟩_t and ⟨A²⟩_t for every attractor at m = 1, or for one attractor at m = 2."""
    if followed.m == 1:
        rows = [[listed(x.cells), *map(math, period_means(x))] for x in followed.attractors]
        caption = "The first state makes no difference, so there are four attractors, Table I."
        yield Table(["starting cells", _MEAN, _MEAN_SQUARE], rows, caption)
    elif followed.m == 2:
        yield "For the first walk:"
        yield from map(Equation, (_MEAN, _MEAN_SQUARE), period_means(followed.example))


def variance(found: Derivation[Followed]) -> list[Step]:
    """Return the steps to the multinomial variance, Eq. (26) or (27)."""
    return [
        *_position_steps(found.working),
        _period_step(found.working),
        Step(
            "Average over the walks",
            "Give each initial condition the same weight."
            + in_paper(found.working.m, "Eq. (26)", "Eq. (27)"),
            Equation(VARIANCE, found.expr),
        ),
        Limits(
            VARIANCE,
            found.limits,
            "By Stirling's formula each $c$ tends to $√(2/(πR))$ at large $R$; then put $R = ρN$.",
        ),
    ]


def sampled_variance(found: Derivation[Followed]) -> list[Step]:
    """Return the steps to the multinomial variance, as sampled from random starts."""
    draw = (
        "A draw is $(⟨A²⟩_t − (⟨A⟩_t)²)/4$ for one walk, at the given $R$. "
        "Multiply the mean by $N$."
    )
    return [
        *_position_steps(found.working),
        _period_step(found.working),
        shared_steps.sample_step(found, VARIANCE, draw),
    ]
