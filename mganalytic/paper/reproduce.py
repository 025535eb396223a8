"""The `reproduce` command: the audit, and the paper's tables, formulas and figures as files."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sympy as sp

from mganalytic.catalogue.entry import PAPER
from mganalytic.errors import InputError
from mganalytic.explain.glossary import meanings
from mganalytic.inputs import Number
from mganalytic.paper.audit import Claim, audit
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures import FIGURES, draw
from mganalytic.paper.figures.drawing import encoded, require_plotting
from mganalytic.paper.tables import NUMERALS, table
from mganalytic.render.explanation import as_latex, latex_document
from mganalytic.render.files import PathLike, as_path, check_writable, write_atomically
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table, Tabular
from mganalytic.render.text import Math, blocks, greek, paragraph, spell, to_latex
from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.symbols import R

_KEYS = ("id", "section", "published", "derived", "status", "reason")
_VALUE_WIDTH = 20
_SUFFIXES = {"latex": "tex", "markdown": "md", "csv": "csv", "json": "json"}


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

    def _table(self) -> Table:
        return Table(_KEYS, [[getattr(claim, key) for key in _KEYS] for claim in self.claims])

    def _brief(self) -> Table:
        def clipped(value: str) -> str:
            short = spell(greek(value).replace("**", "^"))
            return short if len(short) <= _VALUE_WIDTH else short[: _VALUE_WIDTH - 3] + "..."

        rows = [[x.id, clipped(x.published), clipped(x.derived), x.status] for x in self.claims]
        return Table(["claim", "published", "derived", "status"], rows)

    def _latex(self) -> str:
        return self._brief().render("latex")

    def _text(self) -> str:
        counts = Counter(claim.status for claim in self.claims)
        summary = ", ".join(f"{counts[x]} {x}" for x in ("agrees", "erratum", "cited", "differs"))
        written = (
            f" Wrote {len(self.files)} files under {self.files[-1].parent}." if self.files else ""
        )
        explained = (claim for claim in self.claims if claim.reason and claim.status != "cited")
        return blocks(
            self._brief().render(),
            *(paragraph(_remark(claim), "- ") for claim in explained),
            paragraph(f"{summary}. The JSON format has every value in full.{written}"),
        )


def _remarked(claims: list[Claim]) -> list[Claim]:
    return [claim for claim in claims if claim.status in ("erratum", "differs")]


def _remark(claim: Claim) -> str:
    return (
        f"{claim.id} (Sec. {claim.section}): printed {claim.published}, derived {claim.derived}. "
        + claim.reason
    ).strip()


def _formulas(claims: list[Claim]) -> dict[Claim, str]:
    """Each derived formula or list of numbers, as displayed LaTeX."""
    blank = Math("", " ")
    displayed = {}
    for claim in claims:
        if isinstance(claim.formula, sp.Expr):
            displayed[claim] = as_latex(Equation(blank, claim.formula, blank))
        elif claim.formula is not None and not isinstance(claim.formula, bool):
            displayed[claim] = f"\\[\n{sp.latex(claim.formula)}\n\\]"
    return displayed


def _document(report: Reproduction, figures: bool) -> str:
    parts = [r"\subsection*{Formulas}", *map(to_latex, meanings(c(R), p(R, 1))), r"\medskip"]
    for claim, formula in _formulas(report.claims).items():
        parts.append(f"\\texttt{{{claim.id}}} (Sec.~{claim.section})\n{formula}")
    parts += [
        r"\subsection*{Misprints}",
        *(to_latex(_remark(claim)) + r"\medskip" for claim in _remarked(report.claims)),
    ]
    parts += [r"\clearpage", r"\renewcommand{\thetable}{\Roman{table}}"]
    parts += [table(numeral).render("latex") for numeral in NUMERALS]
    for number, (name, spec) in enumerate(FIGURES.items() if figures else (), 1):
        picture = f"\\includegraphics[height=0.36\\textheight]{{figures/{number:02}-{name}.pdf}}"
        caption = f"\\caption{{{to_latex(spec.shows)}}}"
        parts.append(f"\\begin{{figure}}[htbp]\n\\centering\n{picture}\n{caption}\n\\end{{figure}}")
        if number % 2 == 0:
            parts.append(r"\clearpage")
    return latex_document(blocks(*parts), f"The results of {PAPER}, derived anew")


def _contents(report: Reproduction, figures: bool) -> dict[str, str]:
    files = {"audit.json": report.render("json")}
    for numeral in NUMERALS:
        built = table(numeral)
        files |= {
            f"tables/table-{numeral}.{x}": built.render(form) for form, x in _SUFFIXES.items()
        }
    for claim, formula in _formulas(report.claims).items():
        files[f"formulas/{claim.id}.tex"] = formula
        files[f"formulas/{claim.id}.txt"] = claim.derived
    return files | {"results.tex": _document(report, figures)}


def reproduce(
    out: PathLike | None = None,
    *,
    figures: bool = False,
    simulate: bool = False,
    samples: Number | None = None,
    seed: Number | None = None,
    workers: Number | None = None,
) -> Reproduction:
    """Audit every printed result; with `out`, write the tables, the formulas and results.tex.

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
        for name in ("results.tex", "tables/x", "formulas/x", *(["figures/x"] if figures else [])):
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
