"""Eqs. (35) to (38) of Sec. V give why attractors favour long steps.

The checks list a small ensemble in full, at m = 1 and in units of 1/N. Each pair of steps has a
symbol for its Poisson chance, and every position is given the same weight.
"""

from collections.abc import Callable
from itertools import product
from typing import Any

import sympy as sp

from mganalytic.game.sequences import successor
from mganalytic.paper.notation.formulas import Meanings, notation, same
from mganalytic.paper.notation.signs import (
    SIGNED_STATES,
    A,
    D,
    Theta,
    always,
    attractor_mean,
    dA,
    each,
    either,
    frac,
    minus,
    mu,
    plus,
    poisson_mean,
    product_over,
    states_but,
    sum_over,
)
from mganalytic.paper.sections.worked import Verification, Working, assumption, holds, right, work
from mganalytic.render.explanation import Step

EXPLAIN = "mganalytic variance --m 1 --regime kinetic --explain"

Pair = tuple[int, ...]  # a number for each of the two states

_STEPS = list(product((0, 2, 4, 6), repeat=2))
_PLACES = list(product(range(-7, 4, 2), repeat=2))
_ENSEMBLE = (
    "We take every pair of steps of up to $6/N$ and every position near the origin, and play one "
    "period from each, to see whether it is an attractor."
)
_steps, _place = sp.Symbol(r"\Delta\mathbf{A}"), sp.Symbol(r"\mathbf{A}")
_trapped = notation(r"P_{\mathrm{att}}(#0)")
_trapped_at = notation(r"P_{\mathrm{att}}(#0, #1)")
_untrapped = notation(r"P_{\mathrm{Poi}}(#0)")
_proportional = notation(r"#0 \propto #1")
_over_places = sum_over(r"_{\mathbf{A}}", each(_place, always(_PLACES)))
_over_axes = product_over(r"_\mu", states_but(index=mu))


def _poisson_chance(steps: Pair) -> sp.Expr:
    return sp.Symbol(f"P{steps}")


def _is_attractor(steps: Pair, place: Pair) -> bool:
    """Play one period from state 0, and return whether bit 1 and then bit 0 wins in each state."""
    now, where, bits = list(place), 0, []
    for _ in range(4):
        bits.append(int(now[where] < 0))
        now[where] += (2 * bits[-1] - 1) * steps[where]
        where = successor(where, bits[-1], 2)
    return bits == [1, 1, 0, 0]


def _at(steps: Pair) -> Meanings:
    """Return the meanings in the listed ensemble, for one pair of steps."""
    chance = _poisson_chance(steps)
    return {
        D: 2,
        _steps: steps,
        _untrapped: _poisson_chance,
        dA: steps.__getitem__,
        _trapped: always(chance * len([x for x in _PLACES if _is_attractor(steps, x)])),
        _trapped_at: lambda _, place: chance * int(_is_attractor(steps, place)),
    }


def flat_measure() -> Step:
    """Return the statement of the assumption on which all of kinetic sampling rests."""
    return assumption(
        "The start of a game favours no position, so every position at which an attractor can lie "
        "is equally likely. We call this the flat measure. It is an approximation, and fails when "
        "few agents switch, because the game then waits at some positions more than at others."
    )


@work(
    35,
    lambda: sp.Eq(_trapped(_steps), _over_places(_trapped_at(_steps, _place))),
    "The chance that an attractor has given steps is a sum over the positions at which it can lie.",
    EXPLAIN,
    uses=(),
    checked="exhaustive",
)
def _chance_of_steps() -> Working:
    yield Step(
        "Sum out the position",
        "An attractor is described by its steps, one along each axis, and by the position from "
        "which it takes them. Different positions exclude each other, so their chances add.",
    )
    yield Verification(
        f"{_ENSEMBLE} For each pair of steps, the sum equals the total weight of those that are.",
        all(holds(35, _at(steps)) for steps in _STEPS),
    )


def _crossing(steps: Pair, place: Pair) -> Meanings:
    return _at(steps) | {_place: place, A: place.__getitem__}


@work(
    36,
    lambda: sp.Eq(
        _trapped_at(_steps, _place),
        _untrapped(_steps) * _over_axes(Theta(-A(mu) * (A(mu) + dA(mu)))),
    ),
    "At $m = 1$, a position belongs to an attractor if the step along each axis reverses that "
    "component. The equation assumes that all such positions are equally likely, and it holds up "
    "to a constant factor.",
    EXPLAIN,
    uses=(),
    checked="exhaustive",
)
def _steps_cross_zero() -> Working:
    yield assumption(
        "Few agents switch at a step, and each is one of very many who might have. So, before any "
        "attractor selects them, the numbers who switch are Poisson, wherever the game is."
    )
    yield flat_measure()
    yield Step(
        "Require a change of sign",
        "Take each step to be upwards. Both bits must win in state $μ$, so $A^μ$ and $A^μ + ΔA^μ$ "
        "must have opposite signs. Their product is then negative, as each factor $Θ$ requires.",
    )
    yield Verification(
        f"{_ENSEMBLE} The product of step functions picks out just those that are. No check can "
        "prove the two assumptions; `mganalytic check` compares their results with games.",
        all(holds(36, _crossing(*case)) for case in product(_STEPS, _PLACES)),
    )


@work(
    37,
    lambda: _proportional(_trapped(_steps), _untrapped(_steps) * _over_axes(dA(mu))),
    "A longer step crosses zero from more positions, so attractors favour long steps.",
    EXPLAIN,
    uses=(35, 36),
    checked="exhaustive",
)
def _sampling_weight() -> Working:
    yield Step(
        "Count the positions",
        "Put Eq. (36), which assumes that all positions are equally likely, into Eq. (35). The "
        "number $N A^μ$ is odd, so a step crosses zero from $N A^μ = −1$, $−3$, and so on down to "
        "$1 − N ΔA^μ$. That makes $N ΔA^μ/2$ positions along each axis. The axes are independent, "
        "so the counts multiply, and the factors of $N/2$ are constant.",
    )

    def agrees(steps: Pair) -> bool:
        joint = {_trapped_at: lambda _, place: right(36, _crossing(steps, place))}
        return same(right(35, _at(steps) | joint), right(37, _at(steps)) / 2**2)

    yield Verification(
        "For every pair of steps of up to $6/N$, we sum Eq. (36) over the positions. The sum is "
        "always $(N/2)²$ times the right-hand side.",
        all(map(agrees, _STEPS)),
    )


def weight() -> sp.Expr:
    """Return the product of the two steps, by which an attractor is weighted at m = 1."""
    return dA(plus) * dA(minus)


@work(
    38,
    lambda: sp.Eq(
        attractor_mean(dA(either) ** 2),
        frac(poisson_mean(dA(either) ** 2 * dA(plus) * dA(minus)), poisson_mean(weight())),
    ),
    "With the weight of Eq. (37), an average over attractors is a ratio of two Poisson moments. "
    "The signs $+$ and $−$ name the two states.",
    EXPLAIN,
    uses=(37,),
    checked="symbolic",
)
def _attractor_average() -> Working:
    yield Step(
        "Normalise",
        "Multiply the squared step by Eq. (37), and sum over all steps. The sum is a Poisson "
        "average with the extra factors $ΔA⁺ ΔA⁻$. Eq. (37) lacks its constant, so divide by the "
        "same sum without the squared step.",
    )
    lengths = sp.symbols("g:2")

    def averaging(chance: Callable[[Pair], sp.Expr]) -> Callable[[sp.Expr], sp.Expr]:
        def total(x: sp.Expr) -> Any:
            return sum(chance(g) * x.xreplace(dict(zip(lengths, g, strict=True))) for g in few)

        return lambda x: total(x) / total(sp.S.One)

    few = [(0, 2), (2, 2), (2, 4), (6, 4)]
    means = {
        dA: lengths.__getitem__,
        attractor_mean: averaging(lambda steps: right(37, _at(steps))),
        poisson_mean: averaging(_poisson_chance),
    }
    yield Verification(
        "We average over four pairs of steps, with a symbol for the Poisson chance of each, once "
        "with the weights of Eq. (37) and once by this ratio.",
        all(holds(38, means | names) for names in SIGNED_STATES),
    )
