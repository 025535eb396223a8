"""This module words a judged claim: its value, its verdict, and the two forms of a misprint."""

from collections import Counter
from typing import Any

from mganalytic.paper import audit
from mganalytic.paper.audit import Claim
from mganalytic.paper.claims import NEED_GAMES, WORDINGS
from mganalytic.paper.forms import filled
from mganalytic.paper.sections import CONTENTS, RESULT
from mganalytic.paper.sections.worked import in_latex
from mganalytic.render.explanation import Shown, as_markdown
from mganalytic.render.statement import Statement
from mganalytic.render.text import blocks, marked

VERDICTS = {"agrees": "agrees", "erratum": "misprint", "cited": "cited", "differs": "differs"}


def _with_value(claim: Claim, value: Any) -> str:
    """Return the claim in LaTeX with this value in it, or nothing if it has no formula."""
    if claim.equation is not None:
        return in_latex(claim.equation, value)
    return filled(WORDINGS[claim.id].template, claim.id, value)


def as_printed(claim: Claim) -> str:
    """Return the paper's own version of a claim, in LaTeX."""
    return _with_value(claim, claim.printed).replace(*audit.misread(claim))


def derived(claim: Claim) -> Statement | None:
    """Return the claim with our value in it, or None if it has no value to show."""
    if claim.equation is not None and CONTENTS[claim.equation].kind != RESULT:
        return None
    latex = _with_value(claim, claim.formula)
    return Statement(latex) if latex else None


def details(claim: Claim) -> list[Shown]:
    """Return all that there is to say of a claim beyond its title and its verdict."""
    if claim.status == "erratum":
        theirs, ours = Statement(as_printed(claim)), Statement(_with_value(claim, claim.formula))
        return ["Printed:", theirs, "Corrected:", ours, audit.why_misprinted(claim)]
    if claim.status == "cited":
        return [f"{claim.published}. {marked(claim.reason)}"]
    if claim.reason or claim.status == "differs":
        both = f"Printed {claim.published}, derived {claim.derived}. "
        return [(both * (claim.printed is not True) + marked(claim.reason)).strip() or both]
    value = derived(claim)
    return [] if value is None else [value]


def not_run(claims: list[Claim]) -> list[str]:
    """Return the names of the claims that need games, and that this audit has left out."""
    return [name for name in NEED_GAMES if name not in {claim.id for claim in claims}]


def tally(claims: list[Claim]) -> str:
    """Return sentences that count the verdicts, and that say which claims were not run."""
    counts, skipped = Counter(claim.status for claim in claims), len(not_run(claims))
    said = (
        f"Of the {len(claims)} claims that were audited, {counts['agrees']} agree, "
        f"{counts['erratum']} are misprints, {counts['cited']} "
        f"{'is' if counts['cited'] == 1 else 'are'} cited from other work, and "
        f"{counts['differs'] or 'none'} differ{'s' * (counts['differs'] < 2)}."
    )
    if skipped:
        said += (
            f" Another {skipped} claims can only be tested by playing games, and were not run. "
            "Add --simulate to audit those too; not all of them agree."
        )
    return said


def misprints_in_markdown(claims: list[Claim]) -> str:
    """Return a section of the manual for each misprint."""
    return blocks(
        *(
            blocks(f"## {WORDINGS[x.id].place}: {x.title}", *map(as_markdown, details(x)))
            for x in claims
            if x.status == "erratum"
        )
    )
