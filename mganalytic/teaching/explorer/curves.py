"""All that the page knows of the theory is worked out here, when the page is made."""

import warnings
from fractions import Fraction
from typing import Any

from mganalytic.api.attractors import attractors
from mganalytic.api.quantities import variance
from mganalytic.catalogue.variance import dominant_regime
from mganalytic.errors import ValidityWarning
from mganalytic.game.parameters import Point
from mganalytic.teaching.explorer.opening import MEMORIES, POPULATIONS, offered_biases


def _point(m: int, N: int, R: int, result: Any) -> dict[str, Any]:
    """Return what the page shows of one result. It words each kind of warning for itself."""
    known = Point(N, "R", Fraction(R)).approximate()
    return {
        "R": R,
        "delta": known["Delta"],
        "regime": dominant_regime(m, known),
        "value": result.value,
        "accuracy": result.accuracy,
        "warnings": [warning["kind"] for warning in result.warnings],
    }


def _curve(m: int, N: int) -> list[dict[str, Any]]:
    """Return the default σ²/N at each R that the page offers."""
    biases = offered_biases(N)
    results: Any = variance(m, N=N, R=biases)
    return [_point(m, N, R, result) for R, result in zip(biases, results, strict=True)]


def theory() -> dict[str, Any]:
    """Return the attractor sequences by m, and the curves by m and N."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)  # the page shows each at its own point
        curves = {m: {N: _curve(m, N) for N in POPULATIONS} for m in MEMORIES}
    sequences = {m: attractors(m).sequences for m in MEMORIES}
    return {"populations": POPULATIONS, "sequences": sequences, "curves": curves}
