"""The starting cells ⌊X⌋ of the scaling regime, where X is Gaussian with variance πρ/2."""

from collections.abc import Iterator
from math import pi, sqrt

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mganalytic.game.basins import Walks, batches, settle_all
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Sampling, rules_step
from mganalytic.theory.scaling import rectilinear_step
from mganalytic.theory.symbols import rho

LARGE_RHO_ONLY = "This is the law at large ρ; give ρ, or N and R, for a finite ρ."


def spread(diversity: float) -> float:
    """The standard deviation of a starting position, in steps."""
    return sqrt(pi * diversity / 2)


def gaussian_walks(
    m: int, width: float, sampling: Sampling
) -> Iterator[tuple[NDArray[np.float64], Walks]]:
    """Standard Gaussian points, and the walks that start at `width` times those points."""
    D, rng = 2**m, np.random.default_rng(sampling.seed)
    for batch in batches(sampling.samples, D):
        points = rng.standard_normal((len(batch), D))
        cells = np.floor(width * points).astype(np.int64)
        yield points, settle_all(cells, rng.integers(D, size=len(batch)))


def cell_steps(m: int) -> list[Step]:
    return [
        rules_step(m),
        rectilinear_step(),
        Step(
            "Divide the phase space into cells one step wide",
            "The winner depends only on the sign of A, so the whole transient depends only on "
            "the starting cells x, the whole parts of Gaussian positions X.",
            Equation(Math("Var X", r"\operatorname{Var} X"), sp.pi * rho / 2),
        ),
    ]
