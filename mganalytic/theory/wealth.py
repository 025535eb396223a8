"""The wealth spread among agents who hold two copies of one strategy (Sec. VIII).

Such an agent's wealth is k·ξ, so its variance over the strategies is Σ⟨k⟩², with ⟨k⟩ the mean
over a period. A state that starts in cell x and spends a share φ of the period in cell −1 has
⟨k⟩ = −(x + φ).
"""

from dataclasses import replace
from functools import cache
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from mganalytic.game.basins import Integers, Walks
from mganalytic.game.sequences import States, attractor_sequences
from mganalytic.game.strategies import Vector
from mganalytic.game.walk import Attractor, settle
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, inline
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation, Sampling, answer, from_draws, sequences_step
from mganalytic.theory.functions import Unfolding, series
from mganalytic.theory.gaussian import LARGE_RHO_ONLY, cell_steps, gaussian_walks, spread
from mganalytic.theory.multinomial import follow
from mganalytic.theory.scaling import FOURIER_FROM, fourier_sum, fourier_value
from mganalytic.theory.symbols import cell_symbols, rational, rho

# By this width the sequence reached is independent of the sizes of the cells.
_MIXED_WIDTH = 3.0


class V(Unfolding):
    """The variance of a starting cell."""

    meaning = (
        "V(ρ) = πρ/2 + 1/12 + Σ (2πρ + 1/(π²n²)) exp(−π³n²ρ), summed over n ≥ 1, is the "
        "variance of a starting cell."
    )

    @staticmethod
    def _unfolded(diversity: sp.Expr) -> sp.Expr:
        variance = sp.pi * diversity / 2
        return variance + sp.Rational(1, 12) + fourier_sum(diversity, 4 * variance)

    @staticmethod
    def _value(diversity: Any) -> Any:
        variance = mpmath.pi * diversity / 2
        if diversity > FOURIER_FROM:
            return variance + mpmath.mpf(1) / 12 + fourier_value(diversity, 4 * variance)
        return 0.25 + series(lambda k: 2 * k * mpmath.erfc(k / mpmath.sqrt(2 * variance)))

    def _readable(self, printer: Any) -> str:
        return f"V({inline(self.args[0])})"


def polynomial(sequence: States) -> sp.Expr:
    """The spread as a polynomial in the starting cells, for walks that end on this sequence."""
    D = len(sequence) // 2
    means = Attractor(sequence, (0,) * D).mean_payoffs()
    return sp.expand(
        sum((rational(k) - x) ** 2 for k, x in zip(means, cell_symbols(D), strict=True))
    )


def _scaled_spreads(walks: Walks) -> Integers:
    """W for each walk, times the squared period."""
    return ((walks.edges.shape[1] * walks.cells + walks.steps_below()) ** 2).sum(axis=1)


def _spread_step(*shown: Equation | str) -> Step:
    return Step(
        "Square the periodic means of the payoffs",
        "An agent with two copies of one strategy has wealth k·ξ, and the ξ are independent "
        "signs, so its variance over the strategies is Σ⟨k⟩².",
        *shown,
    )


@cache
def multinomial(m: int) -> Derivation:
    walks, _, steps = follow(m)
    spreads = np.concatenate([_scaled_spreads(batch) for batch in walks])
    expr = sp.Rational(int(spreads.sum()), spreads.size * 4 ** (m + 1))
    return Derivation(expr, (*steps, _spread_step(answer("wealth", expr))))


def sampled_multinomial(m: int, sampling: Sampling) -> Derivation:
    walks, _, steps = follow(m, sampling)
    draws = (_scaled_spreads(batch) / 4 ** (m + 1) for batch in walks)
    return from_draws(draws, 1, [*steps, _spread_step()])


def _large_rho(m: int) -> dict[str, sp.Expr]:
    return {"rho -> oo": 2**m * sp.pi * rho / 2}


@cache
def scaling(m: int) -> Derivation:
    """Exact where, from any cells, the initial states reach every sequence equally often."""
    D, sequences = 2**m, list(attractor_sequences(m))
    mean = sp.Add(*map(polynomial, sequences)) / len(sequences)
    # Each cell has mean −1/2 and variance V, and the polynomial has no cross terms.
    constant = mean.xreplace(dict.fromkeys(cell_symbols(D), -sp.S.Half))
    expr = D * V(rho) + constant
    steps = (
        *cell_steps(m),
        sequences_step(sequences, len(sequences)),
        _spread_step(Equation(Math("W(x)"), mean)),
        Step(
            "Average over the cells",
            "Each cell has mean −1/2 and variance V(ρ), and the sequences are equally likely.",
            answer("wealth", expr),
        ),
    )
    limits = {"rho -> 0": constant + sp.Rational(D, 4), **_large_rho(m)}
    return Derivation(expr, steps, limits, by_cell=mean)


def from_cells(cells: Vector, state: int) -> Derivation:
    by_cell = polynomial(settle(cells, state).attractor.sequence)
    value = by_cell.subs(zip(cell_symbols(len(cells)), cells, strict=True))
    square = _spread_step(Equation(Math("W(x)"), by_cell), answer("wealth", value))
    return Derivation(value, (*cell_steps(len(cells).bit_length() - 1), square), by_cell=by_cell)


def sampled_scaling(m: int, diversity: float | None, sampling: Sampling) -> Derivation:
    """D·V(ρ) exactly, plus a sampled term of order D that depends on the sequence reached."""
    D = 2**m
    steps = [*cell_steps(m), _spread_step("W = Σ(x + 1/2)² + a bounded rest; the first is D·V(ρ).")]
    if diversity is None:
        return Derivation(_large_rho(m)["rho -> oo"], tuple(steps), notes=(LARGE_RHO_ONLY,))
    draws = (
        _scaled_spreads(walks) / (2 * D) ** 2 - ((walks.cells + 0.5) ** 2).sum(axis=1)
        for _, walks in gaussian_walks(m, min(spread(diversity), _MIXED_WIDTH), sampling)
    )
    return replace(from_draws(draws, 1, steps, exact=D * V(rho)), limits=_large_rho(m))
