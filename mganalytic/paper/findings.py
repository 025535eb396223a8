"""What is said of a judged claim: its value, its verdict, and a misprint's two forms."""

from collections import Counter
from typing import NamedTuple

from mganalytic.paper import audit
from mganalytic.paper.audit import Claim
from mganalytic.paper.forms import filled
from mganalytic.paper.numbering.claims import WORDINGS
from mganalytic.paper.numbering.listing import ENTRIES
from mganalytic.render.explanation import Shown, as_markdown
from mganalytic.render.statement import Statement
from mganalytic.render.text import blocks

VERDICTS = {"agrees": "agrees", "erratum": "misprint", "cited": "cited", "differs": "differs"}


class Misprint(NamedTuple):
    place: str
    title: str
    printed: Statement
    corrected: Statement
    why: str


def as_printed(template: str, claim: Claim) -> str:
    """The paper's own version of a formula that holds this claim."""
    ours, theirs = audit.misread(claim)
    return filled(template, claim.id, claim.printed).replace(ours, theirs)


def derived(claim: Claim) -> Statement | None:
    """The claim with our value in it, if it is one that has a value to show."""
    template = WORDINGS[claim.id].template
    return Statement(filled(template, claim.id, claim.formula)) if template else None


def misprint(claim: Claim) -> Misprint:
    wording = WORDINGS[claim.id]
    template = ENTRIES[wording.near].template if wording.numbered else wording.template
    forms = as_printed(template, claim), filled(template, claim.id, claim.formula)
    why = audit.why_misprinted(claim)
    return Misprint(wording.place, wording.title, Statement(forms[0]), Statement(forms[1]), why)


def misprints(claims: list[Claim]) -> list[Misprint]:
    return [misprint(claim) for claim in claims if claim.status == "erratum"]


def details(claim: Claim) -> list[Shown]:
    """All that there is to say of a claim beyond its title and verdict."""
    if claim.status == "erratum":
        found = misprint(claim)
        return ["Printed:", found.printed, "Corrected:", found.corrected, found.why]
    if claim.status == "cited":
        return [f"{claim.published}. {claim.reason}"]
    if claim.reason or claim.status == "differs":
        return [f"Printed {claim.published}, derived {claim.derived}. {claim.reason}".strip()]
    value = derived(claim)
    return [] if value is None else [value]


def tally(claims: list[Claim]) -> str:
    counts = Counter(claim.status for claim in claims)
    return (
        f"Of {len(claims)} claims, {counts['agrees']} agree, {counts['erratum']} are misprints, "
        f"{counts['cited']} are cited from other work, and {counts['differs'] or 'none'} "
        f"differ{'s' * (counts['differs'] < 2)}."
    )


def misprints_in_markdown(claims: list[Claim]) -> str:
    return blocks(
        *(
            blocks(f"## {WORDINGS[x.id].place}: {x.title}", *map(as_markdown, details(x)))
            for x in claims
            if x.status == "erratum"
        )
    )
