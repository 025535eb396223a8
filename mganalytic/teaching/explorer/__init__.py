"""The explorer is a game to watch in the browser, as one HTML file."""

from dataclasses import dataclass
from html import escape
from pathlib import Path

from mganalytic.inputs import Number
from mganalytic.render.files import PathLike, file_to_write, write_atomically
from mganalytic.teaching.explorer.opening import read_opening

# A notebook that is not trusted drops the frame, and keeps this text.
_IF_BLANK = (
    "If no game shows above, run this cell again or trust the notebook. "
    'You can also save the game with mg.explore(out="game.html"), and open that file.'
)


@dataclass(frozen=True, repr=False)
class Explorer:
    """An explorer is the page that plays games, and it shows itself in a notebook.

    `html` is the page's text, and `path` is the file that it was written to, if any. `notes` says
    where the game that it opens on differs from the one asked for.
    """

    html: str
    path: Path | None = None
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        if self.path is None:
            summary = "<The explorer: it shows in a notebook, and explore(out=FILE) saves it>"
        else:
            summary = f"<The explorer, written to {self.path}>"
        return "\n".join([summary, *self.notes])

    def _repr_html_(self) -> str:
        return (
            '<iframe title="The Minority Game explorer" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 760px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
            f"<p>{escape(' '.join([*self.notes, _IF_BLANK]))}</p>"
        )


def explore(
    out: PathLike | None = None,
    *,
    m: Number | None = None,
    N: Number | None = None,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    seed: Number | None = None,
) -> Explorer:
    """Return a page that plays the game beside the theory's curve, and shows in a notebook.

    `out` saves the page as an HTML file, which needs only a browser: no network, no server and no
    Python. The page opens on the game with memory `m` (1 to 3), `N` agents, this `seed`, and the
    diversity given by one of `R`, `rho` and `delta`. N and the diversity move to the nearest that
    the page offers, with a note.
    """
    from mganalytic.teaching.explorer.page import page

    opening, notes = read_opening(m, N, seed, R=R, rho=rho, delta=delta)
    path = None if out is None else file_to_write("out", out, (".html", ".htm"), "explorer.html")
    html = page(opening)
    if path is not None:
        write_atomically(path, html)
    return Explorer(html, path, tuple(notes))
