"""All that the page knows of the theory, worked out here when the page is made."""

import warnings
from fractions import Fraction
from typing import Any

from mganalytic.api.attractors import attractors
from mganalytic.api.quantities import variance
from mganalytic.catalogue.variance import dominant_regime
from mganalytic.errors import ValidityWarning
from mganalytic.game.parameters import Point

MEMORIES = (1, 2, 3)
POPULATIONS = (15, 63, 255, 1023, 4095)


def _biases(N: int) -> list[int]:
    """R = 1, 3, 7, … up to 16 N², where Δ = 0.2 and the curve has levelled off."""
    return [2**power - 1 for power in range(1, 2 * N.bit_length() + 5)]


def _point(m: int, N: int, R: int, result: Any) -> dict[str, Any]:
    known = Point(N, "R", Fraction(R)).approximate()
    return {
        "R": R,
        "delta": known["Delta"],
        "regime": dominant_regime(m, known),
        "value": result.value,
        "accuracy": result.accuracy,
        "warnings": [warning["text"] for warning in result.warnings],
    }


def _curve(m: int, N: int) -> list[dict[str, Any]]:
    """The default σ²/N at each R."""
    biases = _biases(N)
    results: Any = variance(m, N=N, R=biases)
    return [_point(m, N, R, result) for R, result in zip(biases, results, strict=True)]


def theory() -> dict[str, Any]:
    """The attractor sequences by m, and the curves by m and N."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)  # the page shows each at its own point
        curves = {m: {N: _curve(m, N) for N in POPULATIONS} for m in MEMORIES}
    sequences = {m: attractors(m).sequences for m in MEMORIES}
    return {"populations": POPULATIONS, "sequences": sequences, "curves": curves}
