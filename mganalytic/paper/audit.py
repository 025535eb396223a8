"""Each printed result beside the derived one."""

from collections.abc import Iterator
from itertools import product, zip_longest
from typing import Any, NamedTuple

import mpmath
import sympy as sp

from mganalytic.api.quantities import critical
from mganalytic.game.walk import settle
from mganalytic.paper import published
from mganalytic.paper.derived import IN_PAPERS_NAMES, derived_values
from mganalytic.paper.experiments import Effort
from mganalytic.paper.observed import observations, rounding
from mganalytic.paper.tables import NUMERALS, table
from mganalytic.symbolic.binomials import unfold
from mganalytic.symbolic.symbols import rho
from mganalytic.theory import scaling, steps
from mganalytic.theory.transient.time_at_m1 import piecewise_time

_TABLE_SECTIONS = {
    "I": "III",
    "II": "III",
    "III": "III",
    "IV": "V",
    "V": "VI",
    "VI": "VI",
    "VII": "VIII",
}
_SECTIONS = ("II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_TRIAL_PAYOFFS, _TRIAL_R = ((2, -1), (-1, 2, 0, 1)), 5


class Claim(NamedTuple):
    """`status` is 'agrees', 'erratum', 'differs' or 'cited'; `formula` is the derived object."""

    id: str
    section: str
    published: str
    derived: str
    status: str
    reason: str = ""
    formula: Any = None


def _equal(one: Any, other: Any) -> bool:
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_equal, one, other))
    if isinstance(one, tuple | bool) or isinstance(other, tuple | bool):
        return one == other
    return sp.expand(sp.together(one - other).as_numer_denom()[0]) == 0


def _written(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_written, value))})"
    if isinstance(value, bool):
        return "holds" if value else "fails"
    return str(unfold(value) if isinstance(value, sp.Expr) else value)


def _judge(name: str, section: str, printed: Any, derived: Any) -> Claim:
    status, reason = "agrees" if _equal(printed, derived) else "differs", ""
    if status == "differs" and name in published.ERRATA:
        corrected, where, why = published.ERRATA[name]
        if _equal(corrected, derived):
            status, reason = "erratum", f"{where}. {why}"
    return Claim(name, section, _written(printed), _written(derived), status, reason, derived)


def _tables() -> Iterator[Claim]:
    for numeral in NUMERALS:
        printed = published.TABLES[numeral]
        derived = [[str(cell) for cell in row] for row in table(numeral).rows]
        wrong = [
            (f"row {i}, column {j}: {theirs}", f"row {i}, column {j}: {ours}")
            for i, rows in enumerate(zip_longest(printed, derived, fillvalue=[""]), 1)
            for j, (theirs, ours) in enumerate(zip_longest(*rows), 1)
            if theirs != ours
        ]
        sizes = tuple(f"{sum(map(len, rows))} cells" for rows in (printed, derived))
        theirs, ours = wrong[0] if wrong else sizes
        status, reason = (
            ("differs", f"Cells that differ: {len(wrong)}.") if wrong else ("agrees", "")
        )
        yield Claim(f"table-{numeral}", _TABLE_SECTIONS[numeral], theirs, ours, status, reason)


def _angular_mean(integrand: Any) -> sp.Expr:
    """The mean of cos(θ)^R times the integrand: the constant term in z = exp(iθ)."""
    z, theta = sp.Symbol("z"), published.theta
    field, (cosine,) = sp.sfield([(z + 1 / z) / 2])
    laurent = integrand.replace(sp.cos, lambda u: (z ** (u / theta) + z ** (-u / theta)) / 2)
    # Sines come in pairs, so the factors of i cancel.
    laurent = laurent.replace(
        sp.sin, lambda u: sp.Mul(-sp.I / 2, z ** (u / theta) - z ** (-u / theta), evaluate=False)
    )
    whole = field(sp.factor_terms(laurent)) * cosine**_TRIAL_R
    ((power, scale),) = whole.denom.terms()
    return sp.Rational(whole.numer.get(power, 0), scale)


def _step_integrals() -> Iterator[Claim]:
    """The three integrals, at a few payoffs and for either winner."""
    cases = list(product(_TRIAL_PAYOFFS, (0, 1)))
    sign = {0: 1, 1: -1}
    pairs: dict[str, list[tuple[sp.Expr, steps.Combination]]] = {
        "stephist": [
            (published.historical_integrand(k, 0, sign[bit]), steps.mean_step(k, 0, bit, 0, None))
            for k, bit in cases
        ],
        "stepsum": [
            (published.position_integrand(k, mu), steps.mean_position(k, mu)) for k, mu in cases
        ],
        "stepnonh": [
            (published.other_integrand(k, 0, sign[bit], 1), steps.mean_step(k, 0, bit, 1, None))
            for k, bit in cases
        ],
    }
    for name, trials in pairs.items():
        printed = tuple(_angular_mean(integrand) for integrand, _ in trials)
        derived = tuple(
            steps.in_biases(mean, len(k), sp.Integer(_TRIAL_R))
            for (_, mean), (k, _) in zip(trials, cases, strict=True)
        )
        yield _judge(name, "II", printed, derived)._replace(formula=None)


def _f_integral() -> Claim:
    """The paper's integral for f, by quadrature, at m = 1 and ρ = 1/20."""
    xi, diversity = sp.Symbol("xi"), sp.Rational(1, 20)
    terms = sp.Add(*(published.frac_density(xi, r) for r in range(-4, 4))).subs(rho, diversity)
    density = sp.lambdify(xi, terms, "mpmath")
    first, second = (mpmath.quad(lambda u, n=n: density(u) * u**n, [0, 1]) for n in (1, 2))
    values = published.f_from_moments(2, first, second), scaling.f(diversity, 2)
    printed, derived = (f"{float(value):.12f}" for value in values)
    return Claim(
        "f-integral", "IV", printed, derived, "agrees" if printed == derived else "differs"
    )


def _transition() -> Claim:
    printed, derived = published.TRANSITION, critical().value
    assert derived is not None
    status = "agrees" if abs(derived - printed) <= rounding(printed) else "differs"
    reason = (
        f"The text after Eq. (10), against the mean field's α_c. Tolerance ±{rounding(printed):g}: "
        "the printed rounding."
    )
    return Claim("phase-transition", "II", str(printed), f"{derived:.4f}", status, reason)


def _time_cases() -> dict[str, sp.Expr]:
    """For each of the paper's regions, the derived piece that gives the walk's time all over it."""
    x, y = published.x, published.y
    forms = [form for form, _ in piecewise_time().xreplace(IN_PAPERS_NAMES).args]
    window = {(i, j): settle((j, i), state=0).time for i, j in product(range(-4, 5), repeat=2)}
    found = {}
    for case, region in published.TIME_CASES.items():
        times = {
            cell: time for cell, time in window.items() if region.xreplace({x: cell[0], y: cell[1]})
        }
        fitting = (
            form
            for form in forms
            if all(form.xreplace({x: i, y: j}) == time for (i, j), time in times.items())
        )
        form = next(fitting, sp.nan)
        fixed = {part.lhs: part.rhs for part in region.atoms(sp.Eq)}
        found[f"time-case-{case}"] = form.xreplace(fixed)
    return found


def audit(effort: Effort | None = None) -> list[Claim]:
    """Every claim, in the order of the paper's sections; those that need games, given an effort."""
    values = derived_values() | _time_cases()
    claims = [
        _judge(name, section, printed, values[name])
        for section, results in published.RESULTS.items()
        for name, printed in results.items()
    ]
    claims += [*_step_integrals(), _f_integral(), _transition(), *_tables()]
    quoted = "The paper quotes this from other work."
    claims += [
        Claim(name, "IX", value, "", "cited", quoted) for name, value in published.CITED.items()
    ]
    if effort is not None:
        claims += [
            Claim(
                name, section, str(printed), str(measured), "agrees" if holds else "differs", rule
            )
            for name, section, printed, measured, holds, rule in observations(
                effort, published.SIMULATED
            )
        ]
    return sorted(claims, key=lambda claim: _SECTIONS.index(claim.section))
