"""The explorer: a game to watch in the browser, as one HTML file."""

from dataclasses import dataclass
from html import escape
from pathlib import Path

from mganalytic.render.files import PathLike, as_path, check_writable, write_atomically


@dataclass(frozen=True, repr=False)
class Explorer:
    """The page's `html`, and the `path` that it was written to, if any."""

    html: str
    path: Path | None = None

    def __repr__(self) -> str:
        if self.path is None:
            return "<The explorer: it shows in a notebook, and explore(out=FILE) saves it>"
        return f"<The explorer, written to {self.path}>"

    def _repr_html_(self) -> str:
        return (
            '<iframe title="The Minority Game explorer" sandbox="allow-scripts" '
            f'style="width: 100%; height: 760px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
        )


def explore(out: PathLike | None = None) -> Explorer:
    """A game to watch, beside the theory's curve. It shows in a notebook; `out` saves it.

    The file needs only a browser: no network, no server and no Python.
    """
    from mganalytic.teaching.explorer.page import page

    path = None if out is None else as_path("out", out)
    if path is not None:
        check_writable(path)
        write_atomically(path, page())
    return Explorer(page(), path)
