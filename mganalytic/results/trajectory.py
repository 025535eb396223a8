"""What `trajectory` returns."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Trajectory:
    """One game. Row t of each array is the position before step t is played.

    `A[t, μ]` counts a tied agent at her mean; `attendance[t]` is the N·A actually played.
    `preferences[t, i]` is the payoff of agent i's first strategy less that of her best other
    one, and `strategies[i, a, μ]` is the decision ±1 of her strategy a.
    """

    A: NDArray[np.float64]
    k: NDArray[np.int64]
    mu: NDArray[np.int64]
    attendance: NDArray[np.int64]
    preferences: NDArray[np.int64]
    strategies: NDArray[np.int8]
    R: int
    seed: int
