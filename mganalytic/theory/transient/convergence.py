"""The convergence time τ is the number of steps before the game is on its attractor (Sec. VII)."""

from collections.abc import Callable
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
from mganalytic.theory.transient import fast_times, flow_balance
from mganalytic.theory.transient.mean_time_at_m1 import tau
from mganalytic.theory.transient.sampled_starts import gaussian_starts, spread, starting_cells
from mganalytic.theory.transient.time_at_m1 import piecewise_time

_LAW_FROM = sp.Integer(10**4)  # from this ρ, the law at large ρ is within 1% of the whole


@dataclass(frozen=True)
class Started:
    """This record says how the times of a sample were found.

    `walked` is the standard deviation of the cells that walks started from, or None if no walk was
    needed. If `carried`, the time for the rest of the distance came from the balance of flows.
    """

    m: int
    walked: float | None
    carried: bool


@cache
def multinomial(m: int) -> Derivation[Followed]:
    """Return the mean time over every start next to the origin, and the chance of each time.

    Each cell is 0 or −1, and the first state is any of the D. The paper does m = 1, before Eq.
    (68).

    >>> multinomial(1).expr
    3/4
    """
    walks, followed = follow(m)
    counts = np.bincount(np.concatenate([batch.times for batch in walks])).tolist()
    chances = {time: sp.Rational(n, sum(counts)) for time, n in enumerate(counts) if n}
    expr = sp.Add(*(time * chance for time, chance in chances.items()))
    return Derivation(expr, followed, distribution=chances)


def sampled_multinomial(m: int, sampling: Sampling) -> Derivation[Followed]:
    """Return the mean time over a random sample of the starts next to the origin."""
    walks, followed = follow(m, sampling)
    return from_draws((batch.times.astype(float) for batch in walks), followed)


@cache
def scaling(m: int) -> Derivation[tuple[sp.Expr, ...]]:
    """Return the mean time at m = 1 for any ρ, with the integrands of Eq. (68) as its working.

    The paper gives only the limits: 3/4 at small ρ, and Eq. (69) at large ρ.
    """
    assert m == 1
    limits = {"rho -> 0": multinomial(1).expr, "rho -> oo": flow_balance.large_rho_law()}
    return Derivation(tau(rho), flow_balance.continuum_forms(2), limits, by_cell=piecewise_time())


def from_cells(cells: Vector, state: int) -> Derivation[Arrival]:
    """Return the time of one walk; at m = 1 it is one of the five cases before Eq. (68)."""
    arrival = settle(cells, state)
    return Derivation(sp.Integer(arrival.time), arrival)


@lru_cache(maxsize=1)
def _far_times(m: int, sampling: Sampling) -> NDArray[np.float64]:
    """Return the continuum time from each standard Gaussian point of the sample."""
    return np.concatenate(
        [flow_balance.continuum_time(points) for points, _ in gaussian_starts(m, sampling)]
    )


@lru_cache(maxsize=1)
def _walked_times(m: int, width: float, sampling: Sampling) -> Integers:
    """Return the time of each walk from Gaussian cells of standard deviation `width`."""
    starts = starting_cells(m, width, sampling)
    if m <= fast_times.MOST_M:
        return np.concatenate([fast_times.arrival_times(*start) for start in starts])
    return np.concatenate([settle_all(*start).times for start in starts])


def sampled_scaling(m: int, diversity: float | None, sampling: Sampling) -> Derivation[Started]:
    """Return the mean time from a sample of Gaussian cells, which extends Eq. (68) to any m and ρ.

    Without a `diversity`, the result is the law at large ρ: a sampled multiple of √ρ.
    """
    return over_gaussian_cells(_walked_times, m, diversity, sampling)


def over_gaussian_cells(
    walked_times: Callable[[int, float, Sampling], Integers],
    m: int,
    diversity: float | None,
    sampling: Sampling,
) -> Derivation[Started]:
    """Return the mean of the `walked_times`, with the continuum time added for distant starts."""
    if diversity is None:
        far = [spread(1) * _far_times(m, sampling)]
        law = from_draws(far, Started(m, None, carried=True), factor=sp.sqrt(rho))
        return replace(law, requires=((rho, _LAW_FROM),))
    # Walking from beyond this width changes the mean by far less than its standard error.
    width = spread(diversity)
    walked = min(width, 2 ** (6 - m // 3))
    draws = [walked_times(m, walked, sampling) + (width - walked) * _far_times(m, sampling)]
    return from_draws(draws, Started(m, walked, carried=walked < width), sampled_at="rho")
