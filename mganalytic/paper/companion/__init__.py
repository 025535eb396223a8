"""`results.tex`: a companion to the paper, with its equations, misprints and our results."""

from collections.abc import Iterator
from itertools import groupby

from mganalytic.catalogue.entry import PAPER
from mganalytic.paper import findings
from mganalytic.paper.audit import Claim
from mganalytic.paper.companion import layout
from mganalytic.paper.companion.ours import our_results
from mganalytic.paper.equations.numbered import Numbered, about
from mganalytic.paper.figures import FIGURES
from mganalytic.paper.numbering.claims import WORDINGS
from mganalytic.paper.numbering.entry import SECTIONS
from mganalytic.paper.tables import table
from mganalytic.render.explanation import as_latex, latex_run
from mganalytic.render.statement import Statement
from mganalytic.render.tex import page
from mganalytic.render.text import blocks, to_latex
from mganalytic.version import __version__

_TITLE = "A companion to\\\\ ``Effects of diversity on multi-agent systems: Minority games''"
_SUBTITLE = f"The paper is by K. Y. M. Wong, S. W. Lim and Z. Gao, {PAPER}."
_PLAN = (
    "Part 1 follows the paper, with each of its equations and tables under its own number. Every "
    "result there was derived from the rules of the game in exact arithmetic, and only then "
    "compared with the printed one; the layout follows the paper's, and the words are ours. "
    "Definitions and intermediate steps are restated, and checked where they say so. Part 2 sets "
    "each misprint beside its correction. Part 3 has results that are not in the paper."
)
_NOTATION = (
    "The notation is the paper's. There are N agents, each with two strategies and a memory of m "
    "steps, so there are D = 2^m states. An agent's strategies start with R points shared between "
    "them at random. The diversity is ρ = R/N, the kinetic step size is Δ = N √(2/(πR)), and "
    "c(n) = 2^(−n) C(n, n/2). To have one equation with its derivation, type, for example, "
    "`mganalytic equation 56 --explain`."
)
_MARKS = {
    ("result", "agrees"): "derived; agrees",
    ("result", "erratum"): "derived; corrected, see Part 2",
    ("step", "agrees"): "step; checked",
    ("step", "erratum"): "step; corrected, see Part 2",
    ("definition", "agrees"): "definition; checked",
}


def _equation(each: Numbered) -> str:
    mark = _MARKS.get(
        (each.kind, each.status or ""), "; ".join(filter(None, [each.kind, each.status]))
    )
    with page.fitting(page.Page(page.DOCUMENT_WIDTH - page.NUMBER_WIDTH)):
        formula = page.displayed(f"{Statement(each.latex).latex()}\n\\tag{{{each.number}}}")
    return layout.item(each.title, mark, f"{to_latex(about(each))}\n{formula}")


def _table(claim: Claim) -> str:
    numeral = claim.id.removeprefix("table-")
    mark = "derived; every cell agrees" if claim.status == "agrees" else "derived; differs"
    return layout.item(f"Table {numeral}. {claim.title}", mark, as_latex(table(numeral)))


def _remark(claim: Claim) -> layout.Remark:
    """Something that the paper says in its text."""
    shown = [findings.derived(claim)] if claim.status == "erratum" else findings.details(claim)
    words = (to_latex(x) for x in shown if isinstance(x, str))
    value = "".join(f"${x.source}$" for x in shown if isinstance(x, Statement))
    verdict = "corrected" if claim.status == "erratum" else claim.status
    return layout.Remark(". ".join([to_latex(claim.title), *words]), value, verdict)


def _section(name: str, equations: list[Numbered], claims: list[Claim]) -> Iterator[str]:
    yield rf"\subsection*{{{name}.\quad {SECTIONS[name]}}}"
    own = [claim for claim in claims if claim.section == name and claim.equation is None]
    placed: list[tuple[float, Numbered | Claim]] = [(WORDINGS[x.id].near + 0.5, x) for x in own]
    placed += [(each.number, each) for each in equations if each.section == name]
    things = (thing for _, thing in sorted(placed, key=lambda pair: pair[0]))
    for in_text, run in groupby(
        things, lambda x: isinstance(x, Claim) and not x.id.startswith("table-")
    ):
        if in_text:
            yield layout.remarks([_remark(x) for x in run if isinstance(x, Claim)])
        else:
            yield from (_table(x) if isinstance(x, Claim) else _equation(x) for x in run)


def _misprints(claims: list[Claim]) -> Iterator[str]:
    yield to_latex(
        "In each place below, the printed form differs from the derived one. None of them affects "
        "a table or an averaged result."
    )
    for found in findings.misprints(claims):
        shown = latex_run(["Printed:", found.printed, "Corrected:", found.corrected, found.why])
        yield layout.item(f"{found.place}. {found.title}", "", shown)


def _figures() -> Iterator[str]:
    yield "\\clearpage\n" + r"\section*{Part 4.\quad The paper's figures, drawn anew}"
    for number, (name, spec) in enumerate(FIGURES.items(), 1):
        size = r"width=\linewidth,height=0.38\textheight,keepaspectratio"
        picture = rf"\centerline{{\includegraphics[{size}]{{figures/{number:02}-{name}.pdf}}}}"
        yield layout.item(f"Figure {number}. {spec.shows}", "", picture)


def companion(claims: list[Claim], equations: list[Numbered], figures: bool) -> str:
    with page.in_a_document():
        return layout.document(
            _TITLE,
            f"{_SUBTITLE}\\\\ This companion was made by mganalytic {__version__}.",
            blocks(
                *map(to_latex, [_PLAN, findings.tally(claims), _NOTATION]),
                r"\section*{Part 1.\quad The paper's equations and tables}",
                *(part for name in SECTIONS for part in _section(name, equations, claims)),
                "\\clearpage\n" + r"\section*{Part 2.\quad Misprints}",
                *_misprints(claims),
                "\\clearpage\n"
                + r"\section*{Part 3.\quad Our results, which are not in the paper}",
                *our_results(),
                *(_figures() if figures else ()),
            ),
        )
