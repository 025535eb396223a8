"""A user's own law of biases is judged here by its shape, as far out as the game can drift.

The effective R looks only at the chance p(1) of the smallest bias. But the game moves k until it
cancels the attendance that it starts with, and that shifts each preference by 2k·d. The steps are
then made by the agents at other biases. So the effective R serves only if those biases have the
chances that the paper's binomial law, with the same p(1), would give them.
"""

from collections import defaultdict
from collections.abc import Mapping
from math import exp, pi

from mganalytic.game.biases import Bias

# The theory's own error comes on top of this; tests/benchmarks/own_biases.py measures the sum.
_TOLERANCE = 0.08
# Games drift by different amounts, so these multiples of the drift's mean square are all tried.
_DRIFTS = (1 / 4, 1, 2)


def _squared_steps(shape: Mapping[int, float], width: float) -> tuple[float, float]:
    """Return two measures of the squared step, if the shifts are Gaussian with variance `width`.

    The first is the squared mean of p(ω), which notices too few agents. The second is the mean of
    p(ω)² over the agents, which notices a crowd. Neither is normalised.
    """
    weighted = [(exp(-(omega**2 - 1) / (2 * width)) * p, p) for omega, p in shape.items()]
    total = sum(weight for weight, _ in weighted)
    return total * total, sum(weight * p * p for weight, p in weighted) / total


def _binomial_shape(first: float, biases: int) -> dict[int, float]:
    """Return p(ω)/p(1) for the first few odd `biases`, under the binomial law with p(1) = `first`.

    That law's R is 2/(π p(1)²) − 3/2, by Stirling's formula.
    """
    R, shape = 2 / (pi * first**2) - 1.5, {1: 1.0}
    for omega in range(1, 2 * biases, 2):
        shape[omega + 2] = shape[omega] * max(R - omega, 0) / (R + omega + 2)
    return shape


def is_uneven(bias: Bias, D: int, N: int | None) -> bool:
    """Return whether the user's own law gives other steps than the binomial with the same p(1).

    In each of the D states k drifts by about 1/(√N p(1)), and hops by 1 about where it ends. So the
    shift 2k·d has the variance 2D/(N p(1)²) + D. Without N, the game is taken not to drift.

    >>> crowd = (*((omega, 0.02) for omega in (1, 3, 5, 7)), (9, 0.92))
    >>> is_uneven(crowd, 2, 1023), is_uneven(crowd, 2, 10**7 + 1)
    (True, False)
    """
    if isinstance(bias, str):
        return False
    chances: dict[int, float] = defaultdict(float)
    for omega, chance in bias:
        chances[abs(omega)] += float(chance) / 2
    first, states = chances[1], float(min(D, 10**30))
    if first < 1e-30:  # no game has so many agents that one of them makes a step
        return True
    own = {omega: chance / first for omega, chance in chances.items()}
    # If the game drifts further than this, the user's law has shown its gaps well before.
    binomial = _binomial_shape(first, 4 * len(own) + 16)
    drift = 2 * states / (N * first**2) if N else 0
    for width in (states + multiple * drift for multiple in _DRIFTS):
        pairs = zip(_squared_steps(own, width), _squared_steps(binomial, width), strict=True)
        if any(abs(mine / papers - 1) > _TOLERANCE for mine, papers in pairs):
            return True
    return False
