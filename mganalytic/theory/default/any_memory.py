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
from mganalytic.symbolic.guards import Condition
from mganalytic.symbolic.symbols import Delta, N, rational, rho
from mganalytic.theory.default import borders, crossover
from mganalytic.theory.default.borders import Ramp
from mganalytic.theory.default.lockstep import parity_factor
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.mean_field import both_phases
from mganalytic.theory.mean_field.both_phases import Setting

MOST_MATCHED = 3  # the largest memory at which the kinetic regime has a closed form

_LOCKSTEP_ENDS = sp.S.Half  # from this α + ρ, the parity factor is exactly 1


class Weight(NamedTuple):
    expr: sp.Expr
    requires: tuple[Condition, ...]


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
def _along(ramp: Ramp, m: int) -> tuple[sp.Expr, Condition, Condition]:
    """The share of the way along the ramp, and the conditions for it to be 0 and to be 1."""
    x = {"Delta": Delta, "N": N, "alpha": 2**m / N}[ramp.name]
    start, end = (rational(Fraction(edge)) for edge in (ramp.start, ramp.end))
    before, after = ((start, x), (x, end)) if start < end else ((x, start), (end, x))
    return (x - start) / (end - start), before, after


def weight_of(m: int, known: Mapping[str, float], *ramps: Ramp) -> Weight:
    """The product of the `ramps`. Each that the parameters settle is 0 or 1, to keep it short."""
    weight, requires = sp.S.One, []
    for ramp in ramps:
        share, is_zero, is_one = _along(ramp, m)
        if (at := ramp.at(known)) == 0:
            return Weight(sp.S.Zero, (is_zero,))
        if at == 1:
            requires.append(is_one)
        else:
            weight *= sp.Min(1, sp.Max(0, share))
    return Weight(weight, tuple(requires))


def _corrected(m: int, point: Point, exogenous: bool) -> Derivation[Corrected]:
    field = both_phases.variance(m, point)
    known = field.working.known()
    corners, requires = weight_of(m, known, borders.CORNERS)
    parity: sp.Expr = sp.S.One
    if m > MOST_MATCHED and not exogenous:
        if known.get("alpha", 0) >= _LOCKSTEP_ENDS:
            requires += ((2**m / N, _LOCKSTEP_ENDS),)
        elif known.get("alpha", 0) + known.get("rho", 0) >= _LOCKSTEP_ENDS:
            requires += ((2**m / N + rho, _LOCKSTEP_ENDS),)
        else:
            parity = _parity(m)
    shift = calibrated_shifts().get(m) or volume_shift(2**m)
    working = Corrected(field, parity, corners, shift)
    return Derivation(field.expr, working, requires=requires + field.requires)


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


def _matched(m: int, exogenous: bool) -> Derivation[Any]:
    return crossover.variance_at_m1(exogenous) if m == 1 else crossover.variance(m, exogenous)


def variance(m: int, point: Point, exogenous: bool = False) -> Derivation[Joined]:
    """Parameters that are not given are taken to lie in the range of the matched regimes."""
    weight, requires = Weight(sp.S.One if m <= MOST_MATCHED else sp.S.Zero, ())
    if 1 < m <= MOST_MATCHED:
        known, ramps = Setting(m, point, step=True).known(), borders.matched(m)
        if all(ramp.at(known) in (None, 1) for ramp in ramps):
            known = {ramp.name: ramp.end for ramp in ramps}
        weight, requires = weight_of(m, known, *ramps)
    matched = None if weight == 0 else _matched(m, exogenous)
    if matched and weight == 1:
        working = Joined(m, weight, matched, None)
        return Derivation(matched.expr, working, matched.limits, requires=requires)
    corrected = _corrected(m, point, exogenous)
    rest = corrected.working
    return Derivation(
        _mixed(weight, matched.expr if matched else sp.S.Zero, rest.field.expr, *rest[1:]),
        Joined(m, weight, matched, rest),
        calibrated=m in calibrated_shifts() and rest.corners != 0,
        requires=requires + corrected.requires,
    )
