"""The audit sets each printed result beside the derived one, and runs each equation's check."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy as sp

from mganalytic.paper import published
from mganalytic.paper.claims import WORDINGS, order
from mganalytic.paper.derived import derive
from mganalytic.paper.notation.formulas import same
from mganalytic.paper.sections import CONTENTS
from mganalytic.paper.sections.worked import passes
from mganalytic.render.text import Sentence, plain
from mganalytic.symbolic.binomials import unfold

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


class Claim(NamedTuple):
    """A claim is one of the paper's statements, with the `published` and `derived` values as text.

    `status` is 'agrees', 'erratum', 'differs' or 'cited', and `formula` is the derived object.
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
        """Return what the claim is about."""
        return plain(WORDINGS[self.id].title)

    @property
    def equation(self) -> int | None:
        """Return the number of the equation that makes the claim, if an equation does."""
        return WORDINGS[self.id].equation


def _written(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_written, value))})"
    if isinstance(value, bool):
        return "holds" if value else "fails"
    return str(unfold(value) if isinstance(value, sp.Expr) else value)


def _judge(name: str, section: str, printed: Any, derived: Any) -> Claim:
    status, reason = "agrees" if same(printed, derived) else "differs", ""
    if status == "differs" and name in published.ERRATA:
        corrected, where, why, *_ = published.ERRATA[name]
        if same(corrected, derived):
            status, reason = "erratum", Sentence(f"{where}. {why}")
    return Claim(
        name, section, _written(printed), _written(derived), status, reason, derived, printed
    )


def why_misprinted(claim: Claim) -> str:
    """Return why a claim is a misprint, without its place, or nothing if it is not one."""
    return published.ERRATA[claim.id].why if claim.status == "erratum" else ""


def misread(claim: Claim) -> tuple[str, str]:
    """Return a piece of a misprinted step in LaTeX, and what the paper has in its place."""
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


def _by_its_working(name: str) -> Claim:
    """Judge an equation that has no printed value, so that only its own check can fail it."""
    listed = CONTENTS[WORDINGS[name].near]
    return _judge(name, listed.section, True, True)._replace(formula=None)


def _checked(claim: Claim) -> Claim:
    """Return the claim, as one that differs if its equation does not follow from its sources."""
    if claim.equation is None or passes(claim.equation):
        return claim
    reason = f"Eq. ({claim.equation}) fails the check in its working."
    derived = "fails" if claim.printed is True else claim.derived
    return claim._replace(derived=derived, status="differs", reason=reason)


def _nash_with_waiting() -> Claim:
    from mganalytic.paper.derived.discussion import nash_shares

    nash, alone = nash_shares()
    claim = _judge("nash-waiting", "IX", True, bool(nash < 1))
    reason = (
        f"At $m = 1$ and as $Δ → 0$, we derive that {nash} of games end with one agent switching "
        f"at each step, which is the paper's Nash equilibrium. Only {alone} of games have the "
        "single fickle agent from which the paper argues."
    )
    return claim._replace(derived=f"Nash share {nash}", reason=Sentence(reason))


def _transition() -> Claim:
    from mganalytic.api.quantities import critical
    from mganalytic.paper.observed import rounding

    printed, derived = published.TRANSITION, critical().value
    status = "agrees" if abs(derived - printed) <= rounding(printed) else "differs"
    reason = (
        "We compare the text after Eq. (10) with the mean field's $α_c$. The tolerance is "
        f"$±{rounding(printed):g}$, which is the printed rounding."
    )
    return Claim("phase-transition", "II", str(printed), f"{derived:.4f}", status, Sentence(reason))


def _cited(name: str) -> Claim:
    reason = "The paper quotes this from other work."
    return Claim(name, "IX", published.CITED[name], "", "cited", reason)


def _judges() -> dict[str, Callable[[], Claim]]:
    """Return a function that judges each claim. A later entry replaces an earlier one."""
    return {
        **{x.claim: partial(_by_its_working, x.claim) for x in CONTENTS.values() if x.claim},
        **{
            name: partial(_from_rules, name, section)
            for section, results in published.RESULTS.items()
            for name in results
        },
        "nash-waiting": _nash_with_waiting,
        "phase-transition": _transition,
        **{f"table-{numeral}": partial(_table, numeral) for numeral in _TABLE_SECTIONS},
        **{name: partial(_cited, name) for name in published.CITED},
    }


def judged(name: str, *, working: bool = True) -> Claim:
    """Return the verdict on one claim, deriving nothing that it does not need.

    Without its `working`, a result is still derived and compared with the paper, but it is not
    found a second time from the earlier equations.
    """
    claim = _judges()[name]()
    return _checked(claim) if working else claim


def read_from_games(name: str) -> float:
    """Return a number that the paper reads from its own simulations."""
    return published.SIMULATED[name]


def audit(effort: "Effort | None" = None) -> list[Claim]:
    """Return every claim in the paper's order. Those that need games also need an `effort`."""
    claims = [_checked(judge()) for judge in _judges().values()]
    if effort is not None:
        from mganalytic.paper.observed import observations

        for name, section, *values, holds, rule in observations(effort, published.SIMULATED):
            printed, measured = map(str, values)
            status = "agrees" if holds else "differs"
            claims.append(Claim(name, section, printed, measured, status, Sentence(rule)))
    return sorted(claims, key=lambda claim: order(claim.id))
