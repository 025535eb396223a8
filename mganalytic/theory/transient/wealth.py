"""W is the spread of wealth among agents who hold two copies of one strategy (Sec. VIII).

Such an agent's wealth is k·ξ, by Eq. (16), so its variance over the strategies is W = Σ⟨k⟩², where
⟨k⟩ is the mean over a period. A state that starts in cell x, and spends a share φ of the period in
cell −1, has ⟨k⟩ = −(x + φ).
"""

from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.game.basins import Integers, Walks, settle_all
from mganalytic.game.parameters import Sampling
from mganalytic.game.sequences import States, attractor_sequences
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Arrival, Attractor, settle
from mganalytic.symbolic.gaussian_sums import Series, Summed
from mganalytic.symbolic.symbols import cell_symbols, rational, rho
from mganalytic.theory.derivation import Derivation, from_draws
from mganalytic.theory.multinomial import Followed, follow
from mganalytic.theory.starting_position import CELL, over_cells, over_waves
from mganalytic.theory.transient.sampled_starts import spread, starting_cells

# By this width the sequence reached is independent of the sizes of the cells.
_MIXED_WIDTH = 3.0
_LAW_FROM = sp.Integer(10)  # from this ρ, the law at large ρ is within 1% of the whole


@cache
def mean_cell() -> sp.Expr:
    """Return the mean of a starting cell, which is −1/2 at every ρ."""
    return over_waves(CELL).head


class V(Summed):
    """V(ρ) is the variance of a starting cell, and runs from 1/4 to πρ/2."""

    @classmethod
    @cache
    def series_at(cls, large: bool) -> Series:
        """Return the Fourier series for large ρ, or the sum over the cells for small ρ."""
        return (over_waves if large else over_cells)((CELL - mean_cell()) ** 2)

    def infimum(self) -> sp.Expr:
        """Return the least variance, which is that of a cell that is 0 or −1."""
        return V(0)


def polynomial(sequence: States) -> sp.Expr:
    """Return W as a polynomial in the starting cells, for walks that end on this sequence.

    At m = 1 it is the polynomial before Eq. (70), where the paper's x and y are x1 and x0.

    >>> polynomial(next(attractor_sequences(1)))
    x0**2 + x0/2 + x1**2 + 3*x1/2 + 5/8
    """
    D = len(sequence) // 2
    means = Attractor(sequence, (0,) * D).mean_payoffs()
    return sp.expand(
        sum((rational(k) - x) ** 2 for k, x in zip(means, cell_symbols(D), strict=True))
    )


def _scaled_spreads(walks: Walks) -> Integers:
    """Return (2D)² W = Σ(2D x + 2D φ)² for each walk, which is a whole number."""
    return ((walks.edges.shape[1] * walks.cells + walks.steps_below()) ** 2).sum(axis=1)


@cache
def multinomial(m: int) -> Derivation[Followed]:
    """Return the mean of W over every start next to the origin; at m = 1 this is Table VII.

    >>> multinomial(1).expr
    5/8
    """
    walks, followed = follow(m)
    spreads = np.concatenate([_scaled_spreads(batch) for batch in walks])
    return Derivation(sp.Rational(int(spreads.sum()), spreads.size * 4 ** (m + 1)), followed)


def sampled_multinomial(m: int, sampling: Sampling) -> Derivation[Followed]:
    """Return the mean of W over a random sample of the starts next to the origin."""
    walks, followed = follow(m, sampling)
    return from_draws((_scaled_spreads(batch) / 4 ** (m + 1) for batch in walks), followed)


def _large_rho(m: int) -> dict[str, sp.Expr]:
    """Return the limit W = πρD/2, which extends Eq. (70) to any m."""
    return {"rho -> oo": 2**m * sp.LT(V.asymptote(rho, True, 1), rho)}


@cache
def scaling(m: int) -> Derivation[int]:
    """Return the mean of W over Gaussian cells at any ρ; the paper gives only its limits.

    The result is exact for m ≤ 2, where from any cells the first states reach every sequence
    equally often.

    >>> scaling(1).expr
    2*V(rho) + 1/8
    """
    D, sequences = 2**m, list(attractor_sequences(m))
    mean = sp.Add(*map(polynomial, sequences)) / len(sequences)
    # Each cell's square has the coefficient 1, and the polynomial has no cross terms.
    constant = mean.xreplace(dict.fromkeys(cell_symbols(D), mean_cell()))
    limits = {"rho -> 0": constant + D * V(0), **_large_rho(m)}
    return Derivation(D * V(rho) + constant, m, limits, by_cell=mean)


def from_cells(cells: Vector, state: int) -> Derivation[Arrival]:
    """Return W for the one walk from these cells and this state."""
    arrival = settle(cells, state)
    by_cell = polynomial(arrival.attractor.sequence)
    value = by_cell.subs(zip(cell_symbols(len(cells)), cells, strict=True))
    return Derivation(value, arrival, by_cell=by_cell)


@lru_cache(maxsize=1)
def _bounded_rest(m: int, width: float, sampling: Sampling) -> NDArray[np.float64]:
    """Return W − Σ(x + 1/2)² for each walk from Gaussian cells of standard deviation `width`."""
    centre = float(mean_cell())
    batches = (settle_all(*start) for start in starting_cells(m, width, sampling))
    return np.concatenate(
        [_scaled_spreads(x) / 4 ** (m + 1) - ((x.cells - centre) ** 2).sum(axis=1) for x in batches]
    )


def sampled_scaling(m: int, diversity: float | None, sampling: Sampling) -> Derivation[int]:
    """Return D·V(ρ) plus a sampled term of order D, which depends on the sequence reached.

    Without a `diversity`, the result is the limit at large ρ, as in Eq. (70).
    """
    D = 2**m
    if diversity is None:
        return Derivation(_large_rho(m)["rho -> oo"], m, requires=((rho, _LAW_FROM),))
    draws = [_bounded_rest(m, min(spread(diversity), _MIXED_WIDTH), sampling)]
    found = from_draws(draws, m, exact=D * V(rho), sampled_at="rho")
    return replace(found, limits=_large_rho(m))
