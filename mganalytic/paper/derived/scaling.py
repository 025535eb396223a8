"""These are our values for Sec. IV, on the scaling regime."""

import sympy as sp

from mganalytic.paper.derived.shared import D, Values, first_sequence
from mganalytic.symbolic.symbols import rho
from mganalytic.theory import scaling, steps


def _steps() -> tuple[sp.Expr, ...]:
    moves = (steps.mean_step((2, -1, 0, 3), 0, 0, state, None) for state in (0, 1))
    return tuple(steps.large_R_limit(move, 4) for move in moves)


def _prefactor() -> sp.Expr:
    return scaling.variance(1).expr / scaling.f(rho, 2)


VALUES: Values = {
    "scaling-steps": _steps,
    "first-appearances": lambda: tuple(first_sequence(2).index(state) for state in range(4)),
    "scaling-prefactor": _prefactor,
    "f-small-rho": lambda: sp.expand(scaling.f_limits(D)[0]),
    "f-large-rho": lambda: sp.expand(scaling.f_limits(D)[1]),
    "f-range-m1": lambda: scaling.f_limits(2),
    "scaling-large-m": lambda: _prefactor() * sp.expand(scaling.f_limits(D)[1]).subs(D, sp.oo),
}
