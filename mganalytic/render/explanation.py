"""An explanation is a list of numbered steps, each with its reason and what it produced."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from mganalytic.render import prose
from mganalytic.render.base import Renderable
from mganalytic.render.statement import Formula, Statement
from mganalytic.render.table import Table, table_in_markdown, table_in_place, table_text
from mganalytic.render.tex import page
from mganalytic.render.tex.breaks import gathered
from mganalytic.render.text import (
    Math,
    Sentence,
    blocks,
    marked,
    marked_lines,
    paragraph,
    to_latex,
    to_markdown,
)

Shown = Formula | Table | str


@dataclass(init=False)
class Step:
    """A step of a derivation says what is done and why, and shows what comes of it."""

    title: str
    why: str
    shown: tuple[Shown, ...]

    def __init__(self, title: str, why: str, *shown: Shown) -> None:
        self.title, self.why = Sentence(title), Sentence(why)
        self.shown = tuple(Sentence(x) if type(x) is str else x for x in shown)


def latex_heading(title: str) -> str:
    """Return the heading of an unnumbered section, or nothing if there is no title."""
    return f"\\section*{{\\boldmath {to_latex(title)}}}" if title else ""


def latex_document(body: str, title: str = "") -> str:
    """Return a whole document, which needs only LaTeX's base and recommended packages."""
    return blocks(
        "\\documentclass{article}\n\\usepackage{amsmath,booktabs,graphicx,longtable}\n"
        "\\usepackage[textwidth=455pt,vmargin=25mm]{geometry}\n"
        "\\setlength{\\parindent}{0pt}\n\\sloppy\n\\setlength{\\parskip}{3pt}\n\\begin{document}",
        latex_heading(title),
        body,
        "\\end{document}",
    )


def as_text(item: Shown, indent: str = "") -> str:
    """Return a formula, a table or a sentence as the terminal shows it."""
    if isinstance(item, Formula):
        return item.text(indent)
    return table_text(item, indent) if isinstance(item, Table) else paragraph(item, indent)


@dataclass(frozen=True)
class Stack(Formula):
    """A stack sets formulas, and the sentences between them, as one display."""

    shown: list[Shown]

    def text(self, indent: str = "") -> str:
        """Return the sentences, each with its formulas indented beneath it."""
        lines = (
            as_text(x, "  ") if isinstance(x, Formula) else "\n" + as_text(x) for x in self.shown
        )
        return "\n".join(lines).lstrip()

    def latex(self) -> str:
        """Return one gathered display, in which the sentences are lines of text."""
        lines = []
        for item in self.shown:
            if isinstance(item, Formula):
                lines.append(item.latex())
            else:
                lines += (rf"\text{{{to_latex(line)}}}" for line in marked_lines(str(item), 44))
        return gathered(lines)


def _promoted(item: Shown) -> Shown:
    """Return a sentence that is only an equation as a display, and anything else unchanged."""
    if isinstance(item, str) and " = " in item:
        (kind, formula), *rest = prose.pieces(item)
        if kind == prose.FORMULA and not rest:
            return Statement(Math(formula).latex)
    return item


def as_latex(item: Shown) -> str:
    """Return a formula as a display, a table where it stands, or a sentence, in LaTeX."""
    item = _promoted(item)
    if isinstance(item, Formula):
        return page.displayed(item.latex())
    if isinstance(item, Table):
        return blocks(to_latex(item.caption), *table_in_place(item))
    return to_latex(item)


def latex_run(items: Iterable[Shown]) -> str:
    """Return the items in LaTeX. Each sentence starts a paragraph, which its formulas share."""
    latex, after_words = "", False
    for item in map(_promoted, filter(None, items)):
        apart = isinstance(item, Table) or (after_words and isinstance(item, str))
        latex += ("\n\n" if apart else "\n") + as_latex(item)
        after_words = not isinstance(item, Formula)
    return latex.lstrip()


def as_markdown(item: Shown) -> str:
    """Return a formula, a table or a sentence in Markdown."""
    item = _promoted(item)
    if isinstance(item, Formula):
        with page.fitting(page.Target(page.DOCUMENT_WIDTH)):
            return f"$$\n{item.latex()}\n$$"
    if isinstance(item, Table):
        return blocks(as_markdown(item.caption), table_in_markdown(item))
    return to_markdown(item)


@dataclass(frozen=True, repr=False)
class Explanation(Renderable):
    """These steps lead from the rules to one answer. Their LaTeX is a whole document."""

    _formats = ("text", "latex", "json", "markdown")

    title: str
    steps: tuple[Step, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "title", Sentence(self.title))

    def to_dict(self) -> list[dict[str, Any]]:
        """Return each step's title, its reason, and the text of what it shows."""
        return [
            {"title": str(x.title), "why": str(x.why), "shown": list(map(as_text, x.shown))}
            for x in self.steps
        ]

    def _text(self) -> str:
        parts = [paragraph(self.title)]
        for number, step in enumerate(self.steps, 1):
            start = f"{number}. "
            parts.append(paragraph(f"{marked(step.title)}. {marked(step.why)}", start))
            parts += [as_text(item, " " * len(start)) for item in step.shown]
        return blocks(*parts)

    def _latex(self) -> str:
        return latex_document(latex_section(self))

    def _markdown(self) -> str:
        parts = [f"**{to_markdown(self.title)}**"]
        for number, step in enumerate(self.steps, 1):
            parts.append(f"**{number}. {to_markdown(step.title)}.** {to_markdown(step.why)}")
            parts += map(as_markdown, step.shown)
        return blocks(*parts)

    _repr_markdown_ = _markdown


def latex_section(explanation: Explanation) -> str:
    """Return the explanation as a section of a LaTeX document."""
    parts = [latex_heading(explanation.title)]
    with page.in_a_document():
        for number, step in enumerate(explanation.steps, 1):
            heading = f"\\paragraph{{\\boldmath {number}. {to_latex(step.title)}.}}"
            parts.append(f"{heading} {latex_run([step.why or ' ', *step.shown])}")
    return blocks(*parts)
