"""A simulation's warnings say why one of its averages should not be trusted."""

from collections.abc import Iterator

import numpy as np

from mganalytic.notes import Note
from mganalytic.simulation import settling
from mganalytic.simulation.measure import Schedule, transient
from mganalytic.simulation.plain import Setup
from mganalytic.simulation.settling import Games, Values

NOT_EQUILIBRATED = "not-equilibrated"
CENSORED = "censored"
UNBOUNDED = "unbounded"
SHORT_WINDOW = "short-window"
WANDERING = "wandering"
NOT_RELAXED = "not-relaxed"

TWO_TIMES = (
    "The convergence time is the time to lock into an exact cycle. A game can arrive near the "
    "origin long before that, and then wander there. The paper's time describes the arrival, "
    "which the relaxation time measures."
)

_ABOUT = {
    NOT_EQUILIBRATED: ("variance", "fickle", "convergence", "wealth", "predictability"),
    CENSORED: ("convergence", "nash", "long_cycles"),
    NOT_RELAXED: ("relaxation",),
    UNBOUNDED: ("wealth",),
    SHORT_WINDOW: ("predictability",),
    WANDERING: ("fickle", "wealth"),
}
_NAMES = {"variance": "the variance", "fickle": "the fickle fraction"}
_MOST_CENSORED = 0.1  # the share of games whose time is unknown, past which no mean is given
_FEWEST_VISITS = 5  # to each state, on average
_LONGER = 10


def concerns(kind: str, quantity: str) -> bool:
    """Return whether a warning of this kind casts doubt on this quantity."""
    return quantity in _ABOUT[kind]


def is_heavily_censored(times: Values) -> bool:
    """Return whether too many of the games' times are unknown for a mean to be given."""
    return bool(np.isnan(times).mean() > _MOST_CENSORED)


def doubts(games: Games, setup: Setup, schedule: Schedule) -> Iterator[Note]:
    """Yield the warnings of an ensemble. It has none if every game found its cycle."""
    unfinished = int(np.isnan(games["period"]).sum())
    if not unfinished:
        return
    arriving = settling.in_transient(games, setup, schedule)
    if arriving:
        longest = transient(setup, worst=True)
        default = ", or leave it out" if longest == transient(setup) else ""
        yield Note(
            NOT_EQUILIBRATED,
            f"{arriving} of the {len(games['period'])} games may still be on the way to their "
            f"attractor, which at this diversity can take up to {longest} steps. Raise "
            f"--burn-in to that{default}.",
        )
    elif drifts := settling.drifts(games, setup, schedule):
        moves = " and ".join(f"{_NAMES[name]} moves by {x:+.1%}" for name, x in drifts.items())
        yield Note(
            NOT_EQUILIBRATED,
            f"The games have not settled: from the first half of the average to the second, "
            f"{moves}. The means may be off by much more than their errors. Raise --burn-in, "
            f"to {_LONGER * max(schedule.start, schedule.steps)} or more.",
        )
    if not arriving and schedule.start < (crossing := settling.wandering_time(setup)):
        yield Note(
            WANDERING,
            "With a random history, the payoffs wander between the crowds of agents that share a "
            f"bias. The fickle fraction and the wealth spread may go on changing for {crossing} "
            "steps, too slowly to show in this run. Raise --burn-in to that.",
        )
    if schedule.seek_cycle:
        yield Note(CENSORED, _censored(games, unfinished, schedule))
    if not arriving and settling.wealth_grows(games, schedule):
        yield Note(
            UNBOUNDED,
            "The wealth spread is still growing. Where the payoffs drift for ever, it grows "
            "without bound with the length of the run, and is not a property of the game.",
        )
    if schedule.steps < _FEWEST_VISITS * setup.D:
        yield Note(
            SHORT_WINDOW,
            f"An average over {schedule.steps} steps visits each of the {setup.D} states too "
            f"seldom to measure the predictability. Raise --steps, to {100 * setup.D} or more.",
        )
    if np.isnan(games["relaxation"]).any():
        yield Note(NOT_RELAXED, _not_relaxed(games["relaxation"], schedule))


def _censored(games: Games, unfinished: int, schedule: Schedule) -> str:
    count = len(games["period"])
    found = (
        f"{count - unfinished} of the {count} games converged, and {unfinished} found no cycle in "
        f"{schedule.start} steps"
    )
    if unfinished == count:
        effect = "So there is no mean convergence time, Nash share or share of long cycles."
    elif is_heavily_censored(games["convergence"]):
        effect = (
            "So no mean convergence time is given; --per-game lists the known times. The Nash "
            "share and the long cycles are shares of the games that converged."
        )
    else:
        effect = (
            "The convergence time leaves those games out, and so is too low. The Nash share and "
            "the long cycles leave them out too."
        )
    return f"{found}. {effect} {TWO_TIMES}"


def _not_relaxed(times: Values, schedule: Schedule) -> str:
    unknown = np.isnan(times)
    found = (
        f"In {unknown.sum()} of the {len(times)} games, some state had not been won by both bits "
        f"after {schedule.end} steps"
    )
    effect = (
        "So no mean relaxation time is given."
        if is_heavily_censored(times)
        else "They enter the relaxation time as if they had relaxed at that step, so it is a lower "
        f"bound. The other games have a mean of {times[~unknown].mean():.4g}."
    )
    advice = (
        "A longer --burn-in may help, but a game with few agents for each state may never relax."
    )
    return f"{found}. {effect} {advice}"
