"""The two halves of each game's time average show whether an ensemble has settled."""

from collections.abc import Mapping
from math import log, log1p, sqrt

import numpy as np
from numpy.typing import NDArray

from mganalytic.simulation.measure import Schedule, transient
from mganalytic.simulation.plain import Setup

Values = NDArray[np.float64]
Games = Mapping[str, Values]  # the fields of `Outcome`

_SIGNIFICANT = 4.0  # standard deviations of a Gaussian: a chance of 6 in 100,000
_SMALLEST_DRIFT = 0.001  # of the mean; with enough games any trifle is significant
_SLOWEST_GROWTH = 0.2  # the power of time: k running away gives 2, and a random walk 1
_MOST_CYCLING_M = 4  # beyond which few games have a cycle as short as 2D
_RUNAWAY_SHARE = 0.01  # of all the wealth spread


def _significant(changes: Values, resolution: float) -> bool:
    """Return whether the mean change differs from zero, by Wallace's form of Student's test.

    A few games can agree by chance, so their scatter counts as at least the `resolution`.
    """
    freedom = len(changes) - 1
    if not freedom or not changes.any():
        return False
    t_squared = len(changes) * changes.mean() ** 2 / (changes.var(ddof=1) + resolution**2)
    gaussian = (8 * freedom + 1) / (8 * freedom + 3) * sqrt(freedom * log1p(t_squared / freedom))
    return gaussian > _SIGNIFICANT


def _in_step(setup: Setup, schedule: Schedule) -> float:
    """Return the relative change that can come merely from where the halves cut a short cycle.

    Games that drift to the same crowd take the same time, and so are at one phase of their cycles.
    """
    half = max(1, schedule.steps // 2)
    shared = setup.deterministic and setup.distances.free and setup.m <= _MOST_CYCLING_M
    return half % (2 * setup.D) / half if shared else 0


def drifts(games: Games, setup: Setup, schedule: Schedule) -> dict[str, float]:
    """Return each quantity that changes from one half to the next, with its relative change."""
    found, least = {}, max(_SMALLEST_DRIFT, _in_step(setup, schedule))
    for name in ("variance", "fickle"):
        mean, changes = float(games[name].mean()), games[f"{name}_change"]
        resolution = 1 / setup.N if name == "fickle" else _SMALLEST_DRIFT * mean
        if abs(changes.mean()) > least * mean and _significant(changes, resolution):
            found[name] = float(changes.mean()) / mean
    return found


def in_transient(games: Games, setup: Setup, schedule: Schedule) -> int:
    """Count the games that are still cancelling their biases. All but k can look steady."""
    return int(games["runs_away"].sum()) if schedule.start < transient(setup, worst=True) else 0


def wandering_time(setup: Setup) -> int:
    """Return the steps that k takes, in a random walk, to cross between two crowds of agents.

    So slow a change does not show between the halves of an average. It needs a random history,
    and from m = 3 the crowds hem k in as soon as it arrives.
    """
    if setup.rules.history != "exogenous" or setup.m > 2:
        return 0
    return setup.distances.free**2 // setup.largest_gain


def wealth_grows(games: Games, schedule: Schedule) -> bool:
    """Return whether the wealth spread is still growing at the end of the run."""
    wealth, changes = games["wealth"], games["wealth_change"]
    if np.isnan(wealth).any():
        return False
    if wealth @ games["runs_away"] > _RUNAWAY_SHARE * wealth.sum():
        return True
    ageing = log(
        (schedule.start + 0.75 * schedule.steps) / (schedule.start + 0.25 * schedule.steps)
    )
    mean = float(wealth.mean())
    return changes.mean() > _SLOWEST_GROWTH * ageing * mean and _significant(
        changes, 1 / schedule.steps
    )
