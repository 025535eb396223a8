"""The convergence time: the number of steps before the game is on its attractor (Sec. VII)."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.game.basins import Integers, settle_all
from mganalytic.game.parameters import Sampling
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Arrival, settle
from mganalytic.symbolic.symbols import rho
from mganalytic.theory.derivation import Derivation, from_draws
from mganalytic.theory.multinomial import Followed, follow
from mganalytic.theory.transient import flow_balance
from mganalytic.theory.transient.mean_time_at_m1 import tau
from mganalytic.theory.transient.sampled_starts import gaussian_starts, spread, starting_cells
from mganalytic.theory.transient.time_at_m1 import piecewise_time

_MOST_BALANCED_M = 2  # with more sequences than this has, walking is quicker
_LAW_FROM = sp.Integer(10**4)  # from this ρ, the law at large ρ is within 1% of the whole


@dataclass(frozen=True)
class Started:
    """Walks start from cells of standard deviation `walked`, or none is needed.

    If they are `carried`, the rest of the way in comes from flow balance.
    """

    m: int
    walked: float | None
    carried: bool


@cache
def multinomial(m: int) -> Derivation[Followed]:
    walks, followed = follow(m)
    counts = np.bincount(np.concatenate([batch.times for batch in walks])).tolist()
    chances = {time: sp.Rational(n, sum(counts)) for time, n in enumerate(counts) if n}
    expr = sp.Add(*(time * chance for time, chance in chances.items()))
    return Derivation(expr, followed, distribution=chances)


def sampled_multinomial(m: int, sampling: Sampling) -> Derivation[Followed]:
    walks, followed = follow(m, sampling)
    return from_draws((batch.times.astype(float) for batch in walks), followed)


@cache
def scaling_at_m1() -> Derivation[tuple[sp.Expr, ...]]:
    """The working is the linear forms of the continuum."""
    limits = {"rho -> 0": multinomial(1).expr, "rho -> oo": flow_balance.large_rho_law()}
    return Derivation(tau(rho), flow_balance.continuum_forms(2), limits, by_cell=piecewise_time())


def from_cells(cells: Vector, state: int) -> Derivation[Arrival]:
    arrival = settle(cells, state)
    return Derivation(sp.Integer(arrival.time), arrival)


@lru_cache(maxsize=1)
def _far_times(m: int, sampling: Sampling) -> NDArray[np.float64]:
    return np.concatenate(
        [flow_balance.continuum_time(points) for points, _ in gaussian_starts(m, sampling)]
    )


@lru_cache(maxsize=1)
def _walked_times(m: int, width: float, sampling: Sampling) -> Integers:
    starts = starting_cells(m, width, sampling)
    if m <= _MOST_BALANCED_M:
        return np.concatenate([flow_balance.arrival_times(*start) for start in starts])
    return np.concatenate([settle_all(*start).times for start in starts])


def sampled_scaling(m: int, diversity: float | None, sampling: Sampling) -> Derivation[Started]:
    """Walks from Gaussian cells; without a `diversity`, the coefficient of √ρ at large ρ."""
    if diversity is None:
        far = [spread(1) * _far_times(m, sampling)]
        law = from_draws(far, Started(m, None, carried=True), factor=sp.sqrt(rho))
        return replace(law, requires=((rho, _LAW_FROM),))
    # Walking from beyond this width changes the mean by far less than its standard error.
    width = spread(diversity)
    walked = min(width, 2 ** (6 - m // 3))
    draws = [_walked_times(m, walked, sampling) + (width - walked) * _far_times(m, sampling)]
    return from_draws(draws, Started(m, walked, carried=walked < width), sampled_at="rho")
