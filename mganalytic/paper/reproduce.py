"""The `reproduce` command: the audit, and the paper's tables, formulas and figures as files."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import sympy as sp

from mganalytic.errors import InputError
from mganalytic.explain.arrangements import attempted
from mganalytic.inputs import Number
from mganalytic.paper import findings
from mganalytic.paper.audit import Claim, audit
from mganalytic.paper.companion import companion
from mganalytic.paper.equations.numbered import numbered
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures import FIGURES, draw
from mganalytic.paper.figures.drawing import encoded, require_plotting
from mganalytic.paper.forms import RIGHT_SIDES
from mganalytic.paper.numbering.claims import WORDINGS
from mganalytic.paper.numbering.entry import SECTIONS
from mganalytic.paper.numbering.listing import ENTRIES
from mganalytic.paper.tables import NUMERALS, table
from mganalytic.render.explanation import as_latex, as_text
from mganalytic.render.files import PathLike, as_path, check_writable, write_atomically
from mganalytic.render.formula import latex
from mganalytic.render.statement import Statement
from mganalytic.render.table import Table, Tabular
from mganalytic.render.text import WIDTH, blocks, latex_comments, paragraph, spell

_KEYS = ("id", "section", "published", "derived", "status", "reason", "title", "equation")
_SUFFIXES = {"latex": "tex", "markdown": "md", "csv": "csv", "json": "json"}
_FOLDERS = ("tables", "formulas", "equations")


@dataclass(frozen=True, repr=False)
class Reproduction(Tabular):
    """The `claims`, and the `files` written. `passed` is False if any claim differs."""

    claims: list[Claim]
    files: list[Path]

    @property
    def passed(self) -> bool:
        return all(claim.status != "differs" for claim in self.claims)

    def to_dict(self) -> dict[str, Any]:
        return {"claims": [{key: getattr(claim, key) for key in _KEYS} for claim in self.claims]}

    def _sheet(self) -> Table:
        return Table(_KEYS, [[getattr(claim, key) or "" for key in _KEYS] for claim in self.claims])

    def _table(self) -> Table:
        rows = [[WORDINGS[x.id].place, x.title, findings.VERDICTS[x.status]] for x in self.claims]
        return Table(["where", "claim", "verdict"], rows, findings.tally(self.claims))

    def _text(self) -> str:
        sections = (
            "\n".join([f"Sec. {name}. {SECTIONS[name]}", "", *map(_claim_text, claims)])
            for name, claims in groupby(self.claims, _section)
        )
        written = (
            f" Wrote {len(self.files)} files under {self.files[-1].parent}." if self.files else ""
        )
        return blocks(*sections, paragraph(findings.tally(self.claims) + written))


def _section(claim: Claim) -> str:
    return claim.section if claim.equation is None else ENTRIES[claim.equation].section


def _claim_text(claim: Claim) -> str:
    verdict = findings.VERDICTS[claim.status]
    heading = spell(f"{WORDINGS[claim.id].place}: {claim.title} ").ljust(
        WIDTH - 1 - len(verdict), "."
    )
    details = (as_text(item, "    ") for item in findings.details(claim))
    return "\n".join([f"{heading} {verdict}", *details])


def _right_sides(claims: list[Claim]) -> Iterator[tuple[Claim, str]]:
    """Each derived formula or list of numbers, as displayed LaTeX with no left-hand side."""
    for claim in claims:
        if isinstance(value := claim.formula, sp.Expr):
            yield (
                claim,
                as_latex(Statement(attempted(RIGHT_SIDES.get(claim.id), value) or latex(value))),
            )
        elif value is not None and not isinstance(value, bool):
            yield claim, as_latex(Statement(sp.latex(value)))


def _contents(report: Reproduction, figures: bool) -> dict[str, str]:
    files = {"audit.json": report.render("json")}
    for numeral in NUMERALS:
        built = table(numeral)
        files |= {
            f"tables/table-{numeral}.{x}": built.render(form) for form, x in _SUFFIXES.items()
        }
    for claim, formula in _right_sides(report.claims):
        files[f"formulas/{claim.id}.tex"] = formula
        files[f"formulas/{claim.id}.txt"] = claim.derived
    judged = {claim.id: claim for claim in report.claims}
    equations = [numbered(x, claim=judged.get(x.claim or "")) for x in ENTRIES.values()]
    for each in equations:
        corrected = " (with its misprint corrected)" * (each.status == "erratum")
        comment = latex_comments([f"Eq. ({each.number}): {each.title}{corrected}"])
        files[f"equations/{each.number}.tex"] = f"{comment}\n{as_latex(Statement(each.latex))}"
    return files | {"results.tex": companion(report.claims, equations, figures)}


def reproduce(
    out: PathLike | None = None,
    *,
    figures: bool = False,
    simulate: bool = False,
    samples: Number | None = None,
    seed: Number | None = None,
    workers: Number | None = None,
) -> Reproduction:
    """Audit every printed result; with `out`, write the tables, equations and results.tex.

    `figures` adds every figure to `out`, and `simulate` adds the claims that need games.
    Each file is replaced whole, and other files in `out` are left alone.
    """
    effort = Effort.read(samples, seed, workers)
    if figures and out is None:
        raise InputError("--figures needs --out DIR to write them in")
    if figures:
        require_plotting()
    folder = None if out is None else as_path("out", out)
    if folder is not None:
        for name in ("results.tex", *(f"{x}/x" for x in (*_FOLDERS, *["figures"] * figures))):
            check_writable(folder / name)
    report = Reproduction(
        audit(Effort(None, effort.seed, effort.workers) if simulate else None), []
    )
    if folder is None:
        return report
    for number, name in enumerate(FIGURES if figures else (), 1):
        drawn, stem = draw(name, effort), folder / "figures" / f"{number:02}-{name}"
        for suffix in (".pdf", ".png", ".csv"):
            report.files.append(stem.with_suffix(suffix))
            write_atomically(report.files[-1], encoded(drawn, suffix))
    for name, text in _contents(report, figures).items():
        report.files.append(folder / name)
        write_atomically(folder / name, text)
    return report
