"""`reproduce` audits the paper, and writes its tables, formulas and figures as files."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import Any

import sympy as sp

from mganalytic.errors import InputError
from mganalytic.explain.arrangements import attempted
from mganalytic.inputs import Number
from mganalytic.paper import findings
from mganalytic.paper.audit import Claim, audit
from mganalytic.paper.claims import WORDINGS
from mganalytic.paper.companion import companion
from mganalytic.paper.equations.numbered import numbered
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures import FIGURES, draw
from mganalytic.paper.figures.drawing import encoded
from mganalytic.paper.folder import COMPANION, check_folder, write_files
from mganalytic.paper.forms import RIGHT_SIDES
from mganalytic.paper.sections import CONTENTS, SECTIONS
from mganalytic.paper.tables import NUMERALS, table
from mganalytic.render.base import as_data
from mganalytic.render.explanation import as_latex, as_text
from mganalytic.render.files import PathLike, as_path
from mganalytic.render.formula import latex
from mganalytic.render.layout import Page, Paged
from mganalytic.render.pictures import require_plotting
from mganalytic.render.statement import Statement
from mganalytic.render.table import Table
from mganalytic.render.text import WIDTH, blocks, latex_comments, literal, paragraph, spell

_KEYS = ("id", "section", "published", "derived", "status", "reason", "title", "equation")
_SUFFIXES = {"latex": "tex", "markdown": "md", "csv": "csv", "json": "json"}


@dataclass(frozen=True, repr=False)
class Reproduction(Paged):
    """This is the audit of the paper, with its `claims` and the `files` that were written."""

    claims: list[Claim]
    files: list[Path]
    _unused: tuple[str, ...] = ()  # a note for each option that had no effect

    @property
    def passed(self) -> bool:
        """Return True unless some claim differs from what we derive."""
        return all(claim.status != "differs" for claim in self.claims)

    def to_dict(self) -> dict[str, Any]:
        """Return each claim, and the names of those that were not run since they need games."""
        claims = [{key: as_data(getattr(x, key)) for key in _KEYS} for x in self.claims]
        return {"claims": claims, "not_run": findings.not_run(self.claims)}

    def _asides(self, format: str) -> list[str]:
        return list(self._unused)

    def _sheet(self) -> Table:
        return Table(_KEYS, [[getattr(claim, key) or "" for key in _KEYS] for claim in self.claims])

    def _page(self, format: str) -> Page:
        said = ((WORDINGS[x.id], findings.VERDICTS[x.status]) for x in self.claims)
        rows = [[wording.place, wording.title, verdict] for wording, verdict in said]
        caption = "The paper's claims, each with the verdict of our audit."
        table = Table(["where", "claim", "verdict"], rows, caption)
        return Page(table=table, notes=[findings.tally(self.claims)])

    def _text(self) -> str:
        sections = (
            "\n".join([f"Sec. {name}. {SECTIONS[name]}", "", *map(_claim_text, claims)])
            for name, claims in groupby(self.claims, _section)
        )
        written = (
            f" Wrote {len(self.files)} files under {literal(self.files[-1].parent)}."
            if self.files
            else ""
        )
        return blocks(*sections, paragraph(findings.tally(self.claims) + written))


def _section(claim: Claim) -> str:
    return claim.section if claim.equation is None else CONTENTS[claim.equation].section


def _claim_text(claim: Claim) -> str:
    verdict = findings.VERDICTS[claim.status]
    heading = spell(f"{WORDINGS[claim.id].place}: {claim.title} ").ljust(
        WIDTH - 1 - len(verdict), "."
    )
    details = (as_text(item, "    ") for item in findings.details(claim))
    return "\n".join([f"{heading} {verdict}", *details])


def _right_sides(claims: list[Claim]) -> Iterator[tuple[Claim, str]]:
    """Yield each derived formula or list of numbers, as displayed LaTeX with no left-hand side."""
    for claim in claims:
        if isinstance(value := claim.formula, sp.Expr):
            yield (
                claim,
                as_latex(Statement(attempted(RIGHT_SIDES.get(claim.id), value) or latex(value))),
            )
        elif value is not None and not isinstance(value, bool):
            yield claim, as_latex(Statement(sp.latex(value)))


def _figure_names(number: int, name: str) -> list[str]:
    return [f"figures/{number:02}-{name}.{suffix}" for suffix in ("pdf", "png", "csv")]


def _names(figures: bool) -> Iterator[str]:
    """Yield the name of every file that might be written, without deriving anything."""
    yield from (COMPANION, "audit.json")
    yield from (f"tables/table-{n}.{x}" for n in NUMERALS for x in _SUFFIXES.values())
    yield from (f"formulas/{name}.{x}" for name in WORDINGS for x in ("tex", "txt"))
    yield from (f"equations/{number}.tex" for number in CONTENTS)
    for figure in enumerate(FIGURES if figures else (), 1):
        yield from _figure_names(*figure)


def _contents(report: Reproduction, pictures: dict[str, str]) -> dict[str, str]:
    """Return the text of each file. `pictures` has the file of each figure that has been drawn."""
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
    equations = [numbered(n, claim=judged.get(x.claim or "")) for n, x in CONTENTS.items()]
    for each in equations:
        corrected = " (with its misprint corrected)" * (each.status == "erratum")
        comment = latex_comments([f"Eq. ({each.number}): {each.title}{corrected}"])
        files[f"equations/{each.number}.tex"] = f"{comment}\n{as_latex(Statement(each.latex))}"
    return files | {COMPANION: companion(report.claims, equations, pictures)}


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
    Other files in `out` are left alone. If a file would be replaced that you wrote or edited,
    nothing is written, and the error names it.
    """
    effort = Effort.read(samples, seed, workers)
    if figures and out is None:
        raise InputError("--figures needs --out DIR to write them in")
    if figures:
        require_plotting()
    folder = None if out is None else as_path("out", out)
    if folder is not None:
        check_folder(folder, _names(figures))
    unused = [
        f"--{option} has no effect without {needs}."
        for option, given, needs, used in [
            ("samples", samples, "--figures", figures),
            ("seed", seed, "--figures or --simulate", figures or simulate),
            ("workers", workers, "--figures or --simulate", figures or simulate),
        ]
        if given is not None and not used
    ]
    claims = audit(replace(effort, samples=None) if simulate else None)
    report = Reproduction(claims, [], tuple(unused))
    if folder is None:
        return report
    files: dict[str, bytes] = {}
    pictures = {}
    for number, name in enumerate(FIGURES, 1):
        names = _figure_names(number, name)
        if figures:
            drawn = draw(name, effort)
            files |= {x: _as_bytes(encoded(drawn, Path(x).suffix)) for x in names}
        if figures or (folder / names[0]).is_file():  # an earlier run may have drawn it
            pictures[name] = names[0]
    files |= {name: _as_bytes(text) for name, text in _contents(report, pictures).items()}
    return replace(report, files=write_files(folder, files))


def _as_bytes(content: str | bytes) -> bytes:
    return content if isinstance(content, bytes) else f"{content}\n".encode()
