"""The waiting limit where its weights are not derived: sampled from games at a small Δ."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from mganalytic.errors import require
from mganalytic.game.parameters import Point
from mganalytic.render.explanation import Step
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.simulation.ensemble import measure_games
from mganalytic.simulation.measure import Schedule
from mganalytic.simulation.plain import Rules
from mganalytic.theory.derivation import Derivation, Sampling, from_draws, rules_step
from mganalytic.theory.kinetic import fewest_agents_share
from mganalytic.theory.symbols import N, substitute

_AGENTS, _DELTA = 1023, Fraction(1, 100)
_POINT = Point(_AGENTS, "Delta", _DELTA)


@lru_cache(maxsize=4)
def _games(m: int, sampling: Sampling) -> NDArray[np.float64]:
    """σ² and the number of fickle agents in each game."""
    require("numba", "all", f"the waiting limit at m = {m}")
    rules = Rules(m, _AGENTS, int(_POINT.with_odd_R()[0].value))
    outcomes = measure_games(rules, Schedule.choose(rules), sampling.samples, sampling.seed)
    return _AGENTS * outcomes[:, :2]


def sampled_limit(quantity: str, m: int, counted: Derivation, sampling: Sampling) -> Derivation:
    games = _games(m, sampling)
    kinds = Counter((round(variance, 9), round(agents)) for variance, agents in games.tolist())
    rows = [
        [fraction_cell(Fraction(variance).limit_denominator(4096)), agents, count / len(games)]
        for (variance, agents), count in kinds.most_common(16)
    ]
    # What the finite-Δ formula adds at this small Δ is taken away again.
    at_zero = float(N * counted.limits["Delta -> 0"])
    here, share = (float(substitute(x, _POINT)) for x in (N * counted.expr, fewest_agents_share(m)))
    draws = at_zero + (games[:, 0 if quantity == "variance" else 1] - here) / share
    steps = [
        rules_step(m),
        Step(
            "Sample the weights of the attractors",
            "Beyond the plane the walk has many routes to its trap, so games are played at "
            f"N = {_AGENTS} and Δ = {_DELTA}, and carried to Δ = 0 along the finite-Δ formula.",
            summarised(Table(["σ²", "fickle agents", "weight"], rows), len(kinds)),
        ),
    ]
    note = f"The weights come from games at N = {_AGENTS} and Δ = {_DELTA}."
    return replace(from_draws([draws], 1 / N, steps), notes=(note,))
