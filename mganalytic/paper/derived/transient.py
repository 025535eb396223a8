"""These are our values for Secs. VII and VIII, on the convergence time and the wealth spread."""

from itertools import product

import sympy as sp

from mganalytic.api.attractors import numbered_attractors
from mganalytic.game.strategies import decisions, dot
from mganalytic.game.walk import Attractor, settle
from mganalytic.paper.derived.shared import Values, first_sequence, x, y
from mganalytic.symbolic.symbols import cell_symbols, rational
from mganalytic.theory.transient import convergence, flow_balance, wealth
from mganalytic.theory.transient.time_at_m1 import piecewise_time

_IN_PAPERS_NAMES = dict(zip(cell_symbols(2), (y, x), strict=True))


def time_in(region: sp.Basic) -> sp.Expr:
    """Return the derived form that gives the walk's time all over a region, or NaN if none does."""
    cells = product(range(-4, 5), repeat=2)
    places = [{x: i, y: j} for i, j in cells if region.xreplace({x: i, y: j})]
    times = [settle((place[y], place[x]), state=0).time for place in places]
    forms = (form for form, _ in piecewise_time().xreplace(_IN_PAPERS_NAMES).args)
    form = next((one for one in forms if list(map(one.xreplace, places)) == times), sp.nan)
    return form.xreplace({part.lhs: part.rhs for part in region.atoms(sp.Eq)})


def _continuum_times() -> tuple[sp.Expr, ...]:
    forms = (form.xreplace(_IN_PAPERS_NAMES) for form in flow_balance.continuum_forms(2))
    return tuple(sorted(forms, key=lambda form: (form.coeff(x), form.coeff(y))))


def _strategy_wealth() -> tuple[sp.Expr, ...]:
    at_origin = map(rational, Attractor(first_sequence(1), (0, 0)).mean_payoffs())
    means = [k - cell for k, cell in zip(at_origin, (y, x), strict=True)]
    return tuple(dot(means, decisions(label, 2)) for label in range(4))


VALUES: Values = {
    "quadrant-times": lambda: tuple(
        settle(a.cells, state=0).time for a in numbered_attractors(first_sequence(1)).values()
    ),
    "time-distribution": lambda: tuple((convergence.multinomial(1).distribution or {}).values()),
    "multinomial-time": lambda: convergence.multinomial(1).expr,
    "continuum-times": _continuum_times,
    "scaling-time": flow_balance.large_rho_law,
    "multinomial-wealth": lambda: wealth.multinomial(1).expr,
    "strategy-wealth": _strategy_wealth,
    "wealth-polynomial": lambda: wealth.polynomial(first_sequence(1)).xreplace(_IN_PAPERS_NAMES),
    "scaling-wealth": lambda: wealth.scaling(1).limits["rho -> oo"],
}
