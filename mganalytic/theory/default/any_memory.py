"""The default at every memory: the paper's matched regimes where they hold, else the mean field.

The mean field is for large D, and gets two corrections: a factor for the lockstep of the visits
at small diversity, and a shift for the longer steps that trap the game at large diversity.
"""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import sympy as sp

from mganalytic.game.parameters import Point
from mganalytic.symbolic.symbols import Delta, N, rational, rho
from mganalytic.theory.default import borders, crossover
from mganalytic.theory.default.borders import Ramp
from mganalytic.theory.default.lockstep import parity_factor
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.mean_field import both_phases
from mganalytic.theory.mean_field.both_phases import Setting

MOST_MATCHED = 3  # the largest memory at which the kinetic regime has a closed form

_LOCKSTEP_ENDS = 0.5  # from this α + ρ, the parity factor is exactly 1


class Corrected(NamedTuple):
    """σ is that of `parity` × `field`, plus `corners` × `shift`."""

    field: Derivation[Setting]
    parity: sp.Expr
    corners: sp.Expr
    shift: sp.Expr


@dataclass(frozen=True)
class Joined:
    """The `matched` regimes have this `weight`, and the `corrected` mean field has the rest."""

    m: int
    weight: sp.Expr
    matched: Derivation[Any] | None
    corrected: Corrected | None


@cache
def calibrated_shifts() -> dict[int, sp.Rational]:
    """By memory. tests/benchmarks/calibrate.py measures them on simulated games."""
    text = files("mganalytic.theory.default").joinpath("calibrated.csv").read_text(encoding="utf-8")
    rows = csv.DictReader(text.splitlines())
    return {int(row["m"]): rational(Fraction(row["shift"])) for row in rows}


def volume_shift(D: int) -> sp.Expr:
    """What weighting the attractors by their volume adds to σ, at large D.

    That weighting lengthens a Poisson step by a constant, so the limit Δ → 0 fixes the shift. There
    the attractor is a corner of Φ, made by D agents, and its weight is det² of their directions.
    This raises each mean d² from 1/2 to (1 + 1/D)/2, and so σ² from D/12 to (D + 1)/12.
    """
    return 1 / sp.sqrt(48 * D)


@cache
def _clamped(ramp: Ramp, m: int) -> sp.Expr:
    parameter = {"Delta": Delta, "N": N, "alpha": 2**m / N}[ramp.name]
    start, end = (rational(Fraction(x)) for x in (ramp.start, ramp.end))
    return sp.Min(1, sp.Max(0, (parameter - start) / (end - start)))


def weight_of(ramp: Ramp, m: int, known: Mapping[str, float]) -> sp.Expr:
    """0 or 1 where the parameters settle it, so that the formula is no longer than it need be."""
    at = ramp.at(known)
    return sp.Integer(int(at)) if at is not None and at in (0, 1) else _clamped(ramp, m)


def _corrected(m: int, point: Point) -> Corrected:
    field = both_phases.variance(m, point)
    known = field.working.known()
    lockstep = m > MOST_MATCHED and known.get("alpha", 0) + known.get("rho", 0) < _LOCKSTEP_ENDS
    parity = _parity(m) if lockstep else sp.S.One
    shift = calibrated_shifts().get(m) or volume_shift(2**m)
    return Corrected(field, parity, weight_of(borders.CORNERS, m, known), shift)


@cache
def _parity(m: int) -> sp.Expr:
    return parity_factor(2**m / N, rho, 2**m)


@cache
def _mixed(weight: sp.Expr, matched: sp.Expr, field: sp.Expr, *corrections: sp.Expr) -> sp.Expr:
    parity, corners, shift = corrections
    field *= parity
    if corners != 0:
        field = (sp.sqrt(N * field) + corners * shift) ** 2 / N
    return weight * matched + (1 - weight) * field


def _matched(m: int) -> Derivation[Any]:
    return crossover.variance_at_m1() if m == 1 else crossover.variance(m)


def variance(m: int, point: Point) -> Derivation[Joined]:
    """Parameters that are not given are taken to lie in the range of the matched regimes."""
    weight: sp.Expr = sp.S.One if m <= MOST_MATCHED else sp.S.Zero
    if 1 < m <= MOST_MATCHED:
        known, ramps = Setting(m, point, step=True).known(), borders.matched(m)
        if any(ramp.at(known) not in (None, 1) for ramp in ramps):
            weight = sp.Mul(*(weight_of(ramp, m, known) for ramp in ramps))
    matched = None if weight == 0 else _matched(m)
    if matched and weight == 1:
        return Derivation(matched.expr, Joined(m, weight, matched, None), matched.limits)
    rest = _corrected(m, point)
    expr = _mixed(weight, matched.expr if matched else sp.S.Zero, rest.field.expr, *rest[1:])
    calibrated = m in calibrated_shifts() and rest.corners != 0
    return Derivation(expr, Joined(m, weight, matched, rest), calibrated=calibrated)
