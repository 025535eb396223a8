"""The default variance is the paper's matched regimes where they hold, and else the mean field.

The mean field is for large D, and gets two corrections, neither of which is in the paper. The
factor J allows for the lockstep of the visits at small diversity. The shift Γ of σ allows for the
longer steps that trap the game at large diversity.
"""

import csv
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.guards import Condition
from mganalytic.symbolic.symbols import Delta, N, rational, rho
from mganalytic.theory.default import borders, crossover
from mganalytic.theory.default.borders import Ramp
from mganalytic.theory.default.lockstep import parity_factor
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.mean_field import both_phases
from mganalytic.theory.mean_field.both_phases import FieldPoint

MOST_MATCHED = 3  # the largest memory at which the kinetic regime has a closed form

_LOCKSTEP_ENDS = sp.S.Half  # from this α + ρ, the parity factor is exactly 1

Conditions = tuple[Condition, ...]


class Joined(NamedTuple):
    """The default gives the `matched` regimes this `weight`, and the mean `field` the rest.

    The mean field's σ² is multiplied by J, its `parity`. Its σ then gains the `shift` Γ, times the
    weight of the `corners`. A theory that has no weight is None.
    """

    m: int
    weight: sp.Expr
    matched: Derivation[Any] | None
    field: Derivation[FieldPoint] | None = None
    parity: sp.Expr = sp.S.One
    corners: sp.Expr = sp.S.Zero
    shift: sp.Expr = sp.S.Zero


@cache
def calibrated_shifts() -> dict[int, sp.Rational]:
    """Return Γ by memory, as tests/benchmarks/calibrate.py measured it on simulated games."""
    text = files("mganalytic.theory.default").joinpath("calibrated.csv").read_text(encoding="utf-8")
    rows = csv.DictReader(text.splitlines())
    return {int(row["m"]): rational(Fraction(row["shift"])) for row in rows}


def volume_shift(D: int) -> sp.Expr:
    """Return Γ = 1/√(48D), which weighting the attractors by their volume adds to σ at large D.

    That weighting, as in Eq. (37), lengthens a Poisson step by a constant, so the limit Δ → 0 fixes
    the shift. There an attractor is a point where D agents are at their thresholds, and its weight
    is the squared determinant of their directions d. This raises each mean d² from 1/2 to (1 +
    1/D)/2, and so σ² from D/12 to (D + 1)/12.
    """
    return 1 / sp.sqrt(48 * D)


@cache
def _along(ramp: Ramp, m: int) -> tuple[sp.Expr, Condition, Condition]:
    """Return the share of the way along a ramp, and the conditions for a weight of 0 and of 1."""
    x = {"Delta": Delta, "N": N, "alpha": 2**m / N}[ramp.name]
    start, end = (rational(Fraction(edge)) for edge in (ramp.start, ramp.end))
    before, after = ((start, x), (x, end)) if start < end else ((x, start), (end, x))
    return (x - start) / (end - start), before, after


def weight_of(m: int, known: Mapping[str, float], *ramps: Ramp) -> tuple[sp.Expr, Conditions]:
    """Return the product of the ramps as a formula, and the conditions under which it holds.

    To keep the formula short, a ramp that is 0 or 1 at the `known` parameters becomes that number.
    """
    weight, requires = sp.S.One, []
    for ramp in ramps:
        share, is_zero, is_one = _along(ramp, m)
        if (at := ramp.at(known)) == 0:
            return sp.S.Zero, (is_zero,)
        if at == 1:
            requires.append(is_one)
        else:
            # SymPy would spend long on comparisons that it cannot decide.
            weight *= sp.Min(1, sp.Max(0, share, evaluate=False), evaluate=False)
    return weight, tuple(requires)


def _matched_weight(m: int, known: Mapping[str, float]) -> tuple[sp.Expr, Conditions]:
    """Return the weight of the matched regimes, which is 1 unless a known parameter lowers it."""
    if not 1 < m <= MOST_MATCHED:
        return sp.Integer(m == 1), ()
    ramps = borders.matched(m)
    if all(ramp.at(known) in (None, 1) for ramp in ramps):
        known = {ramp.name: ramp.end for ramp in ramps}
    return weight_of(m, known, *ramps)


def _parity(m: int, known: Mapping[str, float], exogenous: bool) -> tuple[sp.Expr, Conditions]:
    """Return the factor J for the lockstep of the visits, or 1 where it is known to be 1."""
    alpha = 2**m / N
    if m <= MOST_MATCHED or exogenous:
        return sp.S.One, ()
    if known.get("alpha", 0) >= _LOCKSTEP_ENDS:
        return sp.S.One, ((alpha, _LOCKSTEP_ENDS),)
    if known.get("alpha", 0) + known.get("rho", 0) >= _LOCKSTEP_ENDS:
        return sp.S.One, ((alpha + rho, _LOCKSTEP_ENDS),)
    return parity_factor(alpha, rho, 2**m), ()


def variance(m: int, point: Point, exogenous: bool = False) -> Derivation[Joined]:
    """Derive the default σ²/N = w × matched + (1 − w) × (√(N J M) + Γ)²/N.

    Here w is the weight of the matched regimes, and M is the mean field's σ²/N.
    """
    known = FieldPoint(m, point, step=True).known()
    weight, requires = _matched_weight(m, known)
    curve: Derivation[Any] | None = None if weight == 0 else crossover.variance(m, exogenous)
    if m == 1:
        curve = crossover.variance_at_m1(exogenous)
    if curve and weight == 1:
        return Derivation(curve.expr, Joined(m, weight, curve), curve.limits, requires=requires)

    field = both_phases.variance(m, point)
    corners, if_corners = weight_of(m, known, borders.CORNERS)
    parity, if_parity = _parity(m, known, exogenous)
    shift = calibrated_shifts().get(m) or volume_shift(2**m)
    corrected = field.expr * parity
    if corners != 0:
        corrected = (sp.sqrt(N * corrected) + corners * shift) ** 2 / N
    return Derivation(
        weight * (curve.expr if curve else 0) + (1 - weight) * corrected,
        Joined(m, weight, curve, field, parity, corners, shift),
        calibrated=m in calibrated_shifts() and corners != 0,
        requires=requires + if_corners + if_parity + field.requires,
    )
