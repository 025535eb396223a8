"""Worked derivations: numbered steps, each with its reason and the object it produced."""

from dataclasses import dataclass
from typing import Any

from mganalytic.render.base import Renderable
from mganalytic.render.formula import Equation, Estimate
from mganalytic.render.table import Table, latex_pages, table_text
from mganalytic.render.text import blocks, paragraph, to_latex

Shown = Equation | Estimate | Table | str


@dataclass(init=False)
class Step:
    """One step of a derivation: what is done, why, and the objects that come of it."""

    title: str
    why: str
    shown: tuple[Shown, ...]

    def __init__(self, title: str, why: str, *shown: Shown) -> None:
        self.title, self.why, self.shown = title, why, shown


def latex_document(body: str, title: str = "") -> str:
    """A document that needs only LaTeX's base and recommended packages."""
    heading = f"\\section*{{{to_latex(title)}}}" if title else ""
    return blocks(
        "\\documentclass{article}\n\\usepackage{amsmath,booktabs,graphicx,longtable}\n"
        "\\usepackage[margin=25mm]{geometry}\n\\setlength{\\parindent}{0pt}\n\\sloppy\n"
        "\\setlength{\\parskip}{3pt}\n\\begin{document}",
        heading,
        body,
        "\\end{document}",
    )


def as_text(item: Shown, indent: str = "") -> str:
    if isinstance(item, Equation | Estimate):
        return item.text(indent)
    return table_text(item, indent) if isinstance(item, Table) else paragraph(item, indent)


def as_latex(item: Shown) -> str:
    if isinstance(item, Equation | Estimate):
        return f"\\[\n{item.latex()}\n\\]"
    if isinstance(item, Table):
        pages = (f"\\begin{{center}}\n{page}\n\\end{{center}}" for page in latex_pages(item))
        return blocks(to_latex(item.caption.strip()), *pages)
    return to_latex(item)


def as_markdown(item: Shown) -> str:
    if isinstance(item, Equation | Estimate):
        return f"$$\n{item.latex()}\n$$"
    if isinstance(item, Table):
        return blocks(as_markdown(item.caption), item.render("markdown"))
    return item.strip().replace("*", r"\*").replace("_", r"\_")


@dataclass(frozen=True, repr=False)
class Explanation(Renderable):
    """The steps from the rules to one answer. Its LaTeX is a whole document."""

    _formats = ("text", "latex", "json", "markdown")

    title: str
    steps: tuple[Step, ...]

    def to_dict(self) -> list[dict[str, Any]]:
        return [
            {"title": step.title, "why": step.why, "shown": [as_text(x) for x in step.shown]}
            for step in self.steps
        ]

    def _text(self) -> str:
        parts = [paragraph(self.title)]
        for number, step in enumerate(self.steps, 1):
            start = f"{number}. "
            parts.append(paragraph(f"{step.title}. {step.why}", start))
            parts += [as_text(item, " " * len(start)) for item in step.shown]
        return blocks(*parts)

    def _latex(self) -> str:
        return latex_document(latex_section(self))

    def _markdown(self) -> str:
        parts = [f"**{self.title}**"]
        for number, step in enumerate(self.steps, 1):
            parts.append(f"**{number}. {step.title}.** {as_markdown(step.why)}")
            parts += map(as_markdown, step.shown)
        return blocks(*parts)

    _repr_markdown_ = _markdown


def latex_section(explanation: Explanation) -> str:
    parts = [f"\\section*{{{to_latex(explanation.title)}}}"]
    for number, step in enumerate(explanation.steps, 1):
        parts.append(f"\\paragraph{{{number}. {to_latex(step.title)}.}} {to_latex(step.why)}")
        parts += map(as_latex, step.shown)
    return blocks(*parts)
