"""Each printed result beside the derived one."""

from collections.abc import Iterator
from itertools import product, zip_longest
from typing import Any, NamedTuple

import mpmath
import sympy as sp

from mganalytic.api.simulated import Average
from mganalytic.game.walk import settle
from mganalytic.paper import published
from mganalytic.paper.derived import IN_PAPERS_NAMES, derived_values
from mganalytic.paper.experiments import (
    Effort,
    ensemble,
    holders_by_preference,
    probe,
    variance_by_complexity,
)
from mganalytic.paper.tables import NUMERALS, table
from mganalytic.theory import scaling, steps
from mganalytic.theory.functions import unfold
from mganalytic.theory.pieces import piecewise_time
from mganalytic.theory.symbols import rho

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
_STANDARD_ERRORS = 4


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
        corrected, why = published.ERRATA[name]
        if _equal(corrected, derived):
            status, reason = "erratum", why
    return Claim(name, section, _written(printed), _written(derived), status, reason, derived)


def _tables() -> Iterator[Claim]:
    for numeral in NUMERALS:
        printed = published.TABLES[numeral]
        derived = [[str(cell) for cell in row] for row in table(numeral).rows]
        wrong = [
            (f"row {i}, column {j}: {theirs}", f"row {i}, column {j}: {ours}")
            for i, rows in enumerate(zip_longest(printed, derived, fillvalue=[]), 1)
            for j, (theirs, ours) in enumerate(zip_longest(*rows), 1)
            if theirs != ours
        ]
        sizes = tuple(f"{sum(map(len, rows))} cells" for rows in (printed, derived))
        theirs, ours = wrong[0] if wrong else sizes
        status, reason = (
            ("differs", f"Cells that differ: {len(wrong)}.") if wrong else ("agrees", "")
        )
        yield Claim(f"table-{numeral}", _TABLE_SECTIONS[numeral], theirs, ours, status, reason)


def _angular_mean(integrand: sp.Expr) -> sp.Expr:
    """The mean of cos(θ)^R times the integrand: the constant term in z = exp(iθ)."""
    z, theta = sp.Symbol("z"), published.theta
    field, (cosine,) = sp.sfield([(z + 1 / z) / 2])
    # Sines come in pairs, above or below the bar, so i can be counted apart.
    laurent = integrand.replace(sp.cos, lambda u: (z ** (u / theta) + z ** (-u / theta)) / 2)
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
    terms = sum(published.frac_density(xi, r) for r in range(-4, 4)).subs(rho, diversity)
    density = sp.lambdify(xi, terms, "mpmath")
    first, second = (mpmath.quad(lambda u, n=n: density(u) * u**n, [0, 1]) for n in (1, 2))
    values = published.f_from_moments(2, first, second), scaling.f(diversity, 2)
    printed, derived = (f"{float(value):.12f}" for value in values)
    return Claim(
        "f-integral", "IV", printed, derived, "agrees" if printed == derived else "differs"
    )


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


def _simulated(effort: Effort) -> Iterator[Claim]:
    def claim(name: str, section: str, printed: Any, derived: Any, holds: bool, rule: str) -> Claim:
        return Claim(
            name, section, str(printed), str(derived), "agrees" if holds else "differs", rule
        )

    def mean(games: int, m: int, N: int, R: int, history: str = "endogenous") -> Average:
        found = ensemble(effort, games, m, N, R, history).variance
        assert found is not None and found.stderr is not None
        return found

    printed, N = published.SIMULATED["waiting-limit"], 255
    waiting = Average(*(N * (x or 0) for x in mean(8000, 1, N, 10**9 + 1)))
    holds = abs(waiting.mean - printed) <= 0.005 + _STANDARD_ERRORS * (waiting.stderr or 0)
    rule = "σ² at N = 255 and R = 1e9, within the printed rounding and four standard errors."
    yield claim("waiting-limit", "V", printed, waiting, holds, rule)
    for m in (1, 2):
        counts = holders_by_preference(effort, probe(m))
        name, peak = f"preference-peak-m{m}", max(counts, key=lambda x: counts[x].mean)
        holds = peak == published.SIMULATED[name]
        yield claim(name, "V", published.SIMULATED[name], peak, holds, "The commonest preference.")
    curve = variance_by_complexity(effort, N, 1)
    printed, lowest = (
        published.SIMULATED["variance-minimum"],
        min(curve, key=lambda x: curve[x].mean),
    )
    rule = "The α of least variance at N = 255, within the factor of 2 between memories."
    yield claim(
        "variance-minimum", "II", printed, f"{lowest:.2f}", 0.5 < lowest / printed < 2, rule
    )
    ratios = [
        mean(500, 1, 65535, R, "exogenous").mean / mean(500, 1, 65535, R).mean
        for R in (1023, 65535)
    ]
    rule = "Exogenous over endogenous variance at ρ = 1/64 and 1, within 10%."
    shown = ", ".join(f"{ratio:.2f}" for ratio in ratios)
    yield claim("exogenous-scaling", "V", 1, shown, all(abs(x - 1) < 0.1 for x in ratios), rule)
    periods = {2 ** (m + 1): ensemble(effort, 2000, m, 1023, 1023).periods for m in (1, 2, 3, 4)}
    shares = [1 - found.get(basic, 0) / 2000 for basic, found in periods.items()]
    holds = shares == sorted(set(shares)) and all(
        n % basic == 0 for basic in periods for n in periods[basic]
    )
    rule = "The share of games whose period is not 2D, at m = 1 to 4; each is a multiple of 2D."
    shown = ", ".join(f"{share:.0%}" for share in shares)
    yield claim("longer-periods", "IX", "rising with m", shown, holds, rule)


def audit(effort: Effort | None = None) -> list[Claim]:
    """Every claim, in the order of the paper's sections; those that need games, given an effort."""
    values = derived_values() | _time_cases()
    claims = [
        _judge(name, section, printed, values[name])
        for section, results in published.RESULTS.items()
        for name, printed in results.items()
    ]
    claims += [*_step_integrals(), _f_integral(), *_tables()]
    quoted = "The paper quotes this from other work."
    claims += [
        Claim(name, "IX", value, "", "cited", quoted) for name, value in published.CITED.items()
    ]
    if effort is not None:
        claims += _simulated(effort)
    return sorted(claims, key=lambda claim: _SECTIONS.index(claim.section))
