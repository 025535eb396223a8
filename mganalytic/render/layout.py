"""A result says what is on its page, and each format lays that page out.

A result describes its `Page` once. Text, LaTeX, Markdown and a notebook's HTML each have one
function here, which serves every kind of result.
"""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from mganalytic.render.explanation import (
    Explanation,
    Shown,
    as_markdown,
    as_text,
    latex_document,
    latex_heading,
    latex_run,
    latex_section,
)
from mganalytic.render.statement import Formula
from mganalytic.render.table import HasRows, Table, table_html
from mganalytic.render.tex.page import current, in_a_document
from mganalytic.render.text import blocks, latex_comments, marked, paragraph, plain, to_markdown

NOTEBOOK = "notebook"  # in place of a format: a cell's output


@dataclass(frozen=True, kw_only=True)
class Page:
    """A page lists a result's parts in the order of reading. All are optional.

    A page with a `table` is a page of data: its LaTeX is that table as a float, and its Markdown
    format is that table alone. A table that is only part of the reading belongs in the `body`.
    """

    alarms: Sequence[str] = ()  # warnings that the value is impossible
    lead: Sequence[Shown] = ()  # the number that was asked for
    warnings: Sequence[str] = ()
    provisos: Sequence[str] = ()  # what must be read with the number, although it is sound
    steps: Sequence[Explanation] = ()  # the derivation, if it was asked for
    title: str = ""
    table: Table | None = None
    body: Sequence[Shown] = ()
    notes: Sequence[str] = ()  # any that repeats a warning is left out


class _Heading(str):
    """A heading is a line that names what follows."""


class _Bullet(str):
    """A bullet is one note in a list of notes."""


def _warned(warnings: Iterable[str]) -> list[str]:
    return [f"Warning: {marked(text)}" for text in warnings]


def _notes(page: Page) -> list[str]:
    said = set(map(plain, (*page.alarms, *page.warnings)))
    return [marked(note) for note in page.notes if plain(note) not in said]


def _in_order(page: Page) -> list[Sequence[Shown | Explanation]]:
    """Return the page as groups of lines, with each warning next to what it qualifies."""
    warnings, notes = _warned(page.warnings), _notes(page)
    body = [x for x in (page.table, *page.body) if x]
    groups: list[Sequence[Shown | Explanation]] = [[x] for x in body]
    opening: list[Shown] = []
    if page.lead:
        opening = [*page.lead, *warnings, *page.provisos]
    else:
        groups.insert(1 if body and isinstance(body[0], Formula) else len(body), warnings)
        notes = [*map(marked, page.provisos), *notes]
    heading = marked(page.title)
    if page.steps:
        heading = "Result" if page.lead or page.body else ""
        groups.append(page.lead)
    if heading:
        groups.insert(0, [_Heading(heading)])
    groups = [_warned(page.alarms), opening, *([x] for x in page.steps), *groups]
    return [group for group in (*groups, list(map(_Bullet, notes))) if group]


def page_text(page: Page) -> str:
    """Return the page as the terminal shows it."""

    def written(item: Shown | Explanation) -> str:
        if isinstance(item, Explanation):
            return item.render()
        return paragraph(item, "- ") if isinstance(item, _Bullet) else as_text(item)

    return blocks(*("\n".join(map(written, group)) for group in _in_order(page)))


def page_markdown(page: Page) -> str:
    """Return the page in Markdown, with its mathematics typeset."""

    def written(item: Shown | Explanation) -> str:
        if isinstance(item, Explanation):
            return item.render("markdown")
        return f"**{to_markdown(item)}**" if isinstance(item, _Heading) else as_markdown(item)

    return blocks(
        *(
            "\n".join(f"- {to_markdown(x)}" for x in group if isinstance(x, _Bullet))
            or blocks(*map(written, group))
            for group in _in_order(page)
        )
    )


def page_html(page: Page) -> str:
    """Return a page of data in HTML, which a notebook shows as it does a data frame."""

    def written(item: Shown | Explanation) -> str:
        if isinstance(item, Table):
            return table_html(item)
        text = html.escape(plain(item) if isinstance(item, str) else str(item))
        return f"<p><b>{text}</b></p>" if isinstance(item, _Heading) else f"<p>{text}</p>"

    return "".join(written(item) for group in _in_order(page) for item in group)


def _typeset(page: Page) -> str:
    """Return the LaTeX of what was asked for: the table as a float, or the displays."""
    shown, table = [*page.lead, *page.body], page.table
    if current().label and shown and isinstance(shown[0], Table):  # only a float takes a label
        table = shown[0]
    if table is None:
        return latex_run(shown)
    return replace(table, caption=table.caption or page.title).render("latex")


def page_latex(page: Page) -> str:
    """Return LaTeX to paste into a manuscript, in which warnings and notes are only comments."""
    said = [page.title, *_warned([*page.alarms, *page.warnings]), *page.provisos, *_notes(page)]
    # The comments come first, so that nothing which is added after the output is commented out.
    return f"{latex_comments(said)}\n{_typeset(page)}".lstrip()


def page_section(page: Page) -> str:
    """Return the page as part of a whole LaTeX document, which typesets the notes too."""
    result = _typeset(page)
    if page.steps and result and page.table is None:
        result = "\\paragraph{Result.}\\mbox{}\n" + result
    heading = "" if page.steps else latex_heading(page.title)
    alarms = latex_run(_warned(page.alarms))
    said = latex_run([*_warned(page.warnings), *page.provisos, *_notes(page)])
    return blocks(heading, alarms, *map(latex_section, page.steps), result, said)


class Paged(HasRows):
    """A subclass defines `_page`, and inherits its text, LaTeX, Markdown and notebook forms."""

    def _page(self, format: str) -> Page:
        """Return what is shown in this format, which may also be `NOTEBOOK`."""
        raise NotImplementedError

    def _pages(self, format: str) -> list[Page]:
        """Return the pages in order. Only a result that has several need define this."""
        return [self._page(format)]

    def _sheet(self) -> Table:
        table = self._page("csv").table
        assert table is not None, "a result that is not a page of data defines its own sheet"
        return table

    def _text(self) -> str:
        return "\n\n\n".join(filter(None, map(page_text, self._pages("text"))))

    def _markdown(self) -> str:
        def written(page: Page) -> str:
            if page.table is None:
                return page_markdown(page)
            return blocks(*(x.render("markdown") for x in (*page.steps, page.table)))

        return blocks(*map(written, self._pages("markdown")))

    def _latex(self, printer: Any = None) -> str:
        if printer is not None:  # `sympy.latex` calls a method of this name
            return self._in_a_formula(printer)
        pages = self._pages("latex")
        if not any(page.steps for page in pages):
            return blocks(*map(page_latex, pages))
        with in_a_document():
            return latex_document(blocks(*map(page_section, pages)))

    def _in_a_formula(self, printer: Any) -> str:
        """Return what `sympy.latex` gives for this result: by default, its SymPy value."""
        value = self._sympy_() if hasattr(self, "_sympy_") else repr(self)
        return printer._print(value)  # noqa: SLF001

    # No text/latex is offered to notebooks: VS Code would prefer it, and so hide the warnings.

    def _repr_markdown_(self) -> str:
        return blocks(*map(page_markdown, self._pages(NOTEBOOK)))

    def _repr_html_(self) -> str | None:
        pages = self._pages(NOTEBOOK)
        of_data = all(page.table is not None and not page.steps for page in pages)
        return "".join(map(page_html, pages)) if of_data else None
