"""Where the waiting limit's weights are not derived, they are sampled from games at a small Δ."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from mganalytic.errors import require
from mganalytic.game.parameters import Point, Sampling
from mganalytic.game.rules import Rules
from mganalytic.simulation.ensemble import measure_games
from mganalytic.simulation.measure import Schedule
from mganalytic.simulation.plain import Setup
from mganalytic.symbolic.symbols import N, substitute
from mganalytic.theory.derivation import Derivation, from_draws
from mganalytic.theory.kinetic import kinetic_sampling
from mganalytic.theory.kinetic.waiting import Corrected, Played, corrected

_AGENTS, _DELTA = 1023, Fraction(1, 100)
_POINT = Point(_AGENTS, "Delta", _DELTA)


@lru_cache(maxsize=4)
def _games(m: int, sampling: Sampling) -> NDArray[np.float64]:
    """Return σ² and the number of fickle agents in each game."""
    require("numba", "all", f"the waiting limit at m = {m}")
    setup = Setup(Rules(m), _AGENTS, int(_POINT.with_odd_R().value))
    outcomes = measure_games(setup, Schedule.choose(setup), sampling.samples, sampling.seed)
    return _AGENTS * outcomes[:, :2]


def _sampled(
    counted: Derivation[kinetic_sampling.AttractorAverage],
    column: int,
    finite: bool,
    sampling: Sampling,
) -> Derivation[Played | Corrected]:
    m = counted.working.m
    games = _games(m, sampling)
    kinds = Counter(
        (Fraction(round(variance, 9)).limit_denominator(4096), round(agents))
        for variance, agents in games.tolist()
    )
    shares = {kind: count / len(games) for kind, count in kinds.most_common()}
    # What the finite-Δ formula adds at this small Δ is taken away again.
    at_zero = float(N * counted.limits["Delta -> 0"])
    here = float(substitute(N * counted.expr, _POINT))
    share = float(substitute(kinetic_sampling.fewest_agents_share(m), _POINT))
    draws = at_zero + (games[:, column] - here) / share
    limit = from_draws([draws], Played(m, _AGENTS, _DELTA, shares), factor=1 / N)
    return corrected(counted, counted, limit) if finite else limit


def variance(m: int, finite: bool, sampling: Sampling) -> Derivation[Played | Corrected]:
    """Return the sampled limit of σ²/N as Δ → 0, or its extension to a `finite` Δ."""
    return _sampled(kinetic_sampling.variance(m, "counted"), 0, finite, sampling)


def fickle(m: int, finite: bool, sampling: Sampling) -> Derivation[Played | Corrected]:
    """Return the sampled limit of the fickle fraction as Δ → 0, or its extension to `finite` Δ."""
    return _sampled(kinetic_sampling.fickle(m, "counted"), 1, finite, sampling)
