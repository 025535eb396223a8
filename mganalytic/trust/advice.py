"""A refusal recommends only what will work at the point that was asked for."""

from fractions import Fraction
from math import log2

from mganalytic import catalogue
from mganalytic.catalogue.question import Question
from mganalytic.errors import InputError
from mganalytic.game.parameters import Point, nearest_odd
from mganalytic.game.rules import Rules
from mganalytic.inputs import limits
from mganalytic.trust import ranges
from mganalytic.trust.accuracy import measured

_EXAMPLE_M, _EXAMPLE_N = 6, 1023  # for what the question leaves open
_MOST_DECISIONS = 2**32  # bytes: one game must fit in memory


def holds(question: Question) -> bool:
    """Return whether the question would get a result with no warning."""
    return ranges.in_range(question) and not measured(question).warnings


def _typed(value: object) -> str:
    """Return a number as a user would type it: a short decimal if that is exact."""
    short = isinstance(value, Fraction) and Fraction(f"{float(value):g}") == value
    return f"{float(value):g}" if short else str(value)  # type: ignore[arg-type]


def simulate_command(rules: Rules, point: Point) -> str | None:
    """Return the command that plays this game, or None if the game is too large to play."""
    m, N = rules.m, point.N
    if m is None:
        m = max(1, round(log2(point.alpha * N))) if point.alpha and N else _EXAMPLE_M
    N = N or (nearest_odd(2**m / point.alpha) if point.alpha else _EXAMPLE_N)
    played = Point(N, point.name or "rho", point.value if point.name else Fraction(1))
    if m > limits.MAX_SIMULATED_M or N > limits.MAX_SIMULATED_N:
        return None
    diversity = played.approximate()
    too_slow = 2**m * 32 * diversity["rho"] ** 0.5 > limits.MAX_STEPS
    if too_slow or diversity["R"] > limits.MAX_R or 2**m * rules.s * N > _MOST_DECISIONS:
        return None
    if not isinstance(rules.bias, str):
        return "simulate, with the same arguments"
    name = "delta" if played.name == "Delta" else str(played.name)
    options = {"m": m, "N": N, name: played.value, **rules.departures()}
    return "mganalytic simulate " + " ".join(
        f"--{x} {_typed(value)}" for x, value in options.items()
    )


def instead(question: Question) -> str:
    """Return the end of a refusal, which names the regimes or the simulation that answer."""
    others = catalogue.serving(question.quantity, question.rules.traits)
    regimes = [f"--regime {x}" for x in others if holds(ranges.as_regime(question, x))]
    ways = list(filter(None, [*regimes[-3:], simulate_command(question.rules, question.point)]))
    return (
        f"use {' or '.join(ways)}" if ways else "no other regime, and no simulation, reaches this"
    )


def unserved(question: Question) -> InputError:
    """Return the error for a game that the named regime, or else every theory, leaves out."""
    own = {
        name: x if isinstance(x, int | str) else "of this shape"
        for name, x in question.rules.departures().items()
    }
    game = " ".join(f"--{name} {x}" for name, x in own.items()) or "the step payoff"
    subject = f"the {question.regime} regime" if question.regime else "the theory"
    return InputError(f"{subject} of {question.quantity} is not for {game}; {instead(question)}")
