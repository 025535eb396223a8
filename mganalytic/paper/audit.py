"""Each printed result beside the derived one. What only some claims need is imported late."""

from collections.abc import Callable
from functools import partial
from itertools import product, zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy as sp

from mganalytic.paper import published
from mganalytic.paper.derived import derive
from mganalytic.paper.numbering.claims import WORDINGS, order
from mganalytic.symbolic.binomials import unfold
from mganalytic.symbolic.symbols import Delta, N, rho

if TYPE_CHECKING:
    from mganalytic.paper.experiments import Effort

_TABLE_SECTIONS = {
    "I": "III",
    "II": "III",
    "III": "III",
    "IV": "V",
    "V": "VI",
    "VI": "VI",
    "VII": "VIII",
}
_TRIAL_PAYOFFS, _TRIAL_R = ((2, -1), (-1, 2, 0, 1)), 5


class Claim(NamedTuple):
    """`status` is 'agrees', 'erratum', 'differs' or 'cited'; `formula` is the derived object.

    `equation` is the number of the equation that makes the claim, if one does.
    """

    id: str
    section: str
    published: str
    derived: str
    status: str
    reason: str = ""
    formula: Any = None
    printed: Any = None

    @property
    def title(self) -> str:
        return WORDINGS[self.id].title

    @property
    def equation(self) -> int | None:
        return WORDINGS[self.id].equation


def _equal(one: Any, other: Any) -> bool:
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_equal, one, other))
    if isinstance(one, tuple | bool) or isinstance(other, tuple | bool):
        return one == other
    if one == other:
        return True
    try:  # a ratio of polynomials, which is much quicker without `expand`
        field = sp.QQ.frac_field(Delta, N)
        return bool(field.from_sympy(sp.S(one)) == field.from_sympy(sp.S(other)))
    except ValueError:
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
        corrected, where, why, *_ = published.ERRATA[name]
        if _equal(corrected, derived):
            status, reason = "erratum", f"{where}. {why}"
    return Claim(
        name, section, _written(printed), _written(derived), status, reason, derived, printed
    )


def why_misprinted(claim: Claim) -> str:
    """The reason without the place; nothing if the claim is no misprint."""
    return published.ERRATA[claim.id].why if claim.status == "erratum" else ""


def misread(claim: Claim) -> tuple[str, str]:
    """A piece of the claim's formula in LaTeX, and what the paper has in its place."""
    return published.ERRATA[claim.id].misread if claim.status == "erratum" else ("", "")


def _from_rules(name: str, section: str) -> Claim:
    if (case := name.removeprefix("time-case-")) in published.TIME_CASES:
        from mganalytic.paper.derived.transient import time_in

        derived = time_in(published.TIME_CASES[case])
    else:
        derived = derive(section, name)
    return _judge(name, section, published.RESULTS[section][name], derived)


def _table(numeral: str) -> Claim:
    from mganalytic.paper.tables import table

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
    status, reason = ("differs", f"Cells that differ: {len(wrong)}.") if wrong else ("agrees", "")
    return Claim(f"table-{numeral}", _TABLE_SECTIONS[numeral], theirs, ours, status, reason)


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


def _step_integral(name: str) -> Claim:
    """One of the three integrals, at a few payoffs and for either winner."""
    from mganalytic.theory import steps

    printed, derived = [], []
    for k, bit in product(_TRIAL_PAYOFFS, (0, 1)):
        sign = 1 - 2 * bit
        if name == "stephist":
            integrand = published.historical_integrand(k, 0, sign)
            mean = steps.mean_step(k, 0, bit, 0, None)
        elif name == "stepnonh":
            integrand = published.other_integrand(k, 0, sign, 1)
            mean = steps.mean_step(k, 0, bit, 1, None)
        else:  # the position has no winner, so it is tried along two axes
            integrand, mean = published.position_integrand(k, bit), steps.mean_position(k, bit)
        printed.append(_angular_mean(integrand))
        derived.append(steps.in_biases(mean, len(k), sp.Integer(_TRIAL_R)))
    return _judge(name, "II", tuple(printed), tuple(derived))._replace(formula=None)


def _f_integral() -> Claim:
    """The paper's integral for f, by quadrature, at m = 1 and ρ = 1/20."""
    from mganalytic.symbolic.arithmetic import working
    from mganalytic.theory import scaling

    xi, diversity = sp.Symbol("xi"), sp.Rational(1, 20)
    terms = sp.Add(*(published.frac_density(xi, r) for r in range(-4, 4))).subs(rho, diversity)
    density = sp.lambdify(xi, terms, "math")
    with working(53) as ctx:
        first, second = (float(ctx.quad(lambda u, n=n: density(u) * u**n, [0, 1])) for n in (1, 2))
    values = published.f_from_moments(2, first, second), scaling.f(diversity, 2)
    printed, derived = (f"{float(value):.12f}" for value in values)
    return Claim(
        "f-integral", "IV", printed, derived, "agrees" if printed == derived else "differs"
    )


def _transition() -> Claim:
    from mganalytic.api.quantities import critical
    from mganalytic.paper.observed import rounding

    printed, derived = published.TRANSITION, critical().value
    status = "agrees" if abs(derived - printed) <= rounding(printed) else "differs"
    reason = (
        f"The text after Eq. (10), against the mean field's α_c. Tolerance ±{rounding(printed):g}: "
        "the printed rounding."
    )
    return Claim("phase-transition", "II", str(printed), f"{derived:.4f}", status, reason)


def _cited(name: str) -> Claim:
    reason = "The paper quotes this from other work."
    return Claim(name, "IX", published.CITED[name], "", "cited", reason)


def _judges() -> dict[str, Callable[[], Claim]]:
    return {
        **{
            name: partial(_from_rules, name, section)
            for section, results in published.RESULTS.items()
            for name in results
        },
        **{name: partial(_step_integral, name) for name in ("stephist", "stepsum", "stepnonh")},
        "f-integral": _f_integral,
        "phase-transition": _transition,
        **{f"table-{numeral}": partial(_table, numeral) for numeral in _TABLE_SECTIONS},
        **{name: partial(_cited, name) for name in published.CITED},
    }


def judged(name: str) -> Claim:
    """One claim, for which nothing else is derived."""
    return _judges()[name]()


def audit(effort: "Effort | None" = None) -> list[Claim]:
    """Every claim, in the paper's order; those that need games, given an effort."""
    claims = [judge() for judge in _judges().values()]
    if effort is not None:
        from mganalytic.paper.observed import observations

        for name, section, *values, holds, rule in observations(effort, published.SIMULATED):
            printed, measured = map(str, values)
            claims.append(
                Claim(name, section, printed, measured, "agrees" if holds else "differs", rule)
            )
    return sorted(claims, key=lambda claim: order(claim.id))
