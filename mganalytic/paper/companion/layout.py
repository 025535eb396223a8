"""This module lays out the companion, with only LaTeX's base and recommended packages."""

from typing import NamedTuple

from mganalytic.render.explanation import latex_document
from mganalytic.render.text import blocks, to_latex

_COMMANDS = r"""\raggedbottom
\newenvironment{entry}[2]
  {\par\addvspace{11pt}\noindent\begin{minipage}{\linewidth}%
   \setlength{\abovedisplayskip}{6pt}\setlength{\belowdisplayskip}{6pt}%
   \setlength{\abovedisplayshortskip}{4pt}\setlength{\belowdisplayshortskip}{6pt}%
   {\bfseries\boldmath #1}\hfill{\small\itshape #2}\par\vspace{2pt}}
  {\end{minipage}\par\smallskip}
\newcommand{\remark}[3]
  {{\leftskip=1.5em #1\ \dotfill\ \mbox{#2}\makebox[4.6em][r]{\small\itshape #3}\par}}"""


def document(title: str, subtitle: str, body: str) -> str:
    """Return the whole document, with its title above the body."""
    heading = f"\\begin{{center}}\n{{\\Large {title}\\par}}\\medskip\n{subtitle}\n\\end{{center}}"
    return latex_document(blocks(_COMMANDS, heading, body))


def item(title: str, mark: str, body: str) -> str:
    """Return a heading with a mark at its right, and what follows it, kept on one page."""
    return f"\\begin{{entry}}{{{to_latex(title)}}}{{{mark}}}\n{body}\n\\end{{entry}}"


def listing(opening: str, sentences: list[str]) -> str:
    """Return a sentence, and under it a compact list of further sentences."""
    items = "\n".join(rf"\item {to_latex(each)}" for each in sentences)
    tight = r"\setlength{\itemsep}{0pt}\setlength{\parskip}{0pt}"
    return f"{to_latex(opening)}\n\\begin{{itemize}}{tight}\n{items}\n\\end{{itemize}}"


class Remark(NamedTuple):
    """A remark is a statement from the paper's text, with our value and our verdict, in LaTeX."""

    said: str
    value: str
    verdict: str


def remarks(rows: list[Remark]) -> str:
    """Return the list of what the paper says in its text between two equations."""
    lines = "\n".join(
        rf"\remark{{{said}}}{{{value}}}{{{verdict}}}" for said, value, verdict in rows
    )
    return "\\par\\addvspace{8pt}\\textit{In the text}\\par\\nobreak\n" + lines
