"""The companion, `results.tex`, has the worked equations, the misprints and our own results."""

from collections.abc import Iterator
from itertools import groupby

from mganalytic.catalogue.entry import PAPER
from mganalytic.paper import audit, findings
from mganalytic.paper.audit import Claim
from mganalytic.paper.claims import NEED_GAMES, WORDINGS
from mganalytic.paper.companion import layout
from mganalytic.paper.companion.ours import our_results, waiting_beside
from mganalytic.paper.equations.numbered import Numbered, cited
from mganalytic.paper.figures import FIGURES
from mganalytic.paper.notation.glossary import definitions
from mganalytic.paper.sections import CONTENTS, SECTIONS
from mganalytic.paper.sections.worked import steps, worked
from mganalytic.paper.tables import table
from mganalytic.render.explanation import Step, as_latex, latex_run
from mganalytic.render.statement import Statement
from mganalytic.render.tex import page
from mganalytic.render.text import blocks, to_latex
from mganalytic.version import __version__

_TITLE = "A companion to\\\\ ``Effects of diversity on multi-agent systems: Minority games''"
_SUBTITLE = f"The paper is by K. Y. M. Wong, S. W. Lim and Z. Gao, {PAPER}."
_PLAN = (
    "Part 1 follows the paper, with each of its equations and tables under its own number. Every "
    "result there was derived from the rules of the game in exact arithmetic, and only then "
    "compared with the printed one. Every step and result is worked from earlier equations, and "
    "checked against them. The layout of the formulas follows the paper's, and the words are ours. "
    "Part 2 sets each misprint beside its correction. Part 3 has results that are not in the "
    "paper. To have one equation alone, type, for example, `mganalytic equation 56 --explain`."
)
_NO_FIGURES = "The paper's figures were not drawn. Add --figures to have them here, as Part 4."
_VERDICTS = {"agrees": "agrees", "erratum": "corrected, see Part 2", "differs": "differs"}
_NOT_RUN = "not run"


def _equation(each: Numbered) -> str:
    """Return an equation under its number, followed by the same working as `--explain` gives."""
    kind = f"{each.kind} from {cited(each.uses)}" if each.uses else each.kind
    mark = "; ".join(filter(None, [kind, _VERDICTS.get(each.status or "")]))
    with page.fitting(page.Target(page.DOCUMENT_WIDTH - page.NUMBER_WIDTH)):
        formula = page.displayed(f"{Statement(each.latex).latex()}\n\\tag{{{each.number}}}")
    about = to_latex(worked(each.number).about)
    statement = layout.item(CONTENTS[each.number].title, to_latex(mark), f"{about}\n{formula}")
    working = (
        rf"\textit{{{to_latex(step.title)}.}} {latex_run([step.why, *step.shown])}"
        for step in steps(each.number)
    )
    return blocks(statement, *working)


def _table(claim: Claim) -> str:
    numeral = claim.id.removeprefix("table-")
    mark = "derived; every cell agrees" if claim.status == "agrees" else "derived; differs"
    return layout.item(
        f"Table {numeral}. {WORDINGS[claim.id].title}", mark, as_latex(table(numeral))
    )


def _remark(claim: Claim) -> layout.Remark:
    """Return the line for something that the paper says in its text."""
    shown = [findings.derived(claim)] if claim.status == "erratum" else findings.details(claim)
    if claim.id == "waiting-limit":
        shown = [*shown, waiting_beside(audit.read_from_games(claim.id))]
    words = " ".join(to_latex(x) for x in shown if isinstance(x, str))
    value = "".join(f"${x.source}$" for x in shown if isinstance(x, Statement))
    verdict = "corrected" if claim.status == "erratum" else claim.status
    said = ". ".join(filter(None, [to_latex(WORDINGS[claim.id].title), words]))
    return layout.Remark(said, value, verdict)


def _section(name: str, equations: list[Numbered], claims: list[Claim]) -> Iterator[str]:
    """Yield one section's equations, tables and remarks, in the paper's order."""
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
    for claim in claims:
        if claim.status == "erratum":
            wording = WORDINGS[claim.id]
            shown = latex_run(findings.details(claim))
            yield layout.item(f"{wording.place}. {wording.title}", "", shown)


def _figures(pictures: dict[str, str]) -> Iterator[str]:
    yield "\\clearpage\n" + r"\section*{Part 4.\quad The paper's figures, drawn anew}"
    size = r"width=\linewidth,height=0.38\textheight,keepaspectratio"
    for number, (name, spec) in enumerate(FIGURES.items(), 1):
        if name in pictures:
            picture = rf"\centerline{{\includegraphics[{size}]{{{pictures[name]}}}}}"
            yield layout.item(f"Figure {number}. {spec.shows}", "", picture)


def _outcome(claims: list[Claim]) -> Iterator[str]:
    """Yield the count of the verdicts, and name each claim that differs or was not run."""
    yield to_latex(findings.tally(claims))
    differing = [claim.id for claim in claims if claim.status == "differs"]
    for names, which in [(differing, "differ"), (findings.not_run(claims), "were not run")]:
        if names:
            listed = [f"{WORDINGS[x].place}: {WORDINGS[x].title}." for x in names]
            yield layout.listing(f"These are the claims that {which}:", listed)


def companion(claims: list[Claim], equations: list[Numbered], pictures: dict[str, str]) -> str:
    """Return the companion in LaTeX. `pictures` has the file of each figure that has been drawn."""
    skipped = [Claim(x, NEED_GAMES[x], "", "", _NOT_RUN) for x in findings.not_run(claims)]
    symbols = definitions([Step("", "", *(Statement(each.latex) for each in equations))])
    with page.in_a_document():
        return layout.document(
            _TITLE,
            f"{_SUBTITLE}\\\\ This companion was made by mganalytic {__version__}.",
            blocks(
                to_latex(_PLAN if pictures else f"{_PLAN} {_NO_FIGURES}"),
                *_outcome(claims),
                r"\section*{Notation}",
                layout.listing("The symbols are the paper's.", symbols),
                r"\section*{Part 1.\quad The paper's equations and tables}",
                *(x for name in SECTIONS for x in _section(name, equations, claims + skipped)),
                "\\clearpage\n" + r"\section*{Part 2.\quad Misprints}",
                *_misprints(claims),
                "\\clearpage\n"
                + r"\section*{Part 3.\quad Our results, which are not in the paper}",
                *our_results(),
                *(_figures(pictures) if pictures else ()),
            ),
        )
