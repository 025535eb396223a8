"""List the lessons, or write them out as notebooks."""

import os
import re
import shlex
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import zip_longest

from mganalytic.render.files import PathLike, as_path, check_writable, write_atomically
from mganalytic.render.prose import Sentence, literal
from mganalytic.render.table import Table
from mganalytic.teaching.notebooks import is_untouched, notebook, read_lessons

_WRITTEN, _KEPT = "written", "kept"
_NEEDED = ("jupyterlab", "matplotlib", "numba", "scipy")  # what the extra installs


@dataclass(frozen=True, repr=False)
class Notebooks(Table):
    """Each row says whether a lesson's file was `written`, or `kept` because it had changed."""

    @property
    def warnings(self) -> list[dict[str, str]]:
        """Return a warning that names the files which were kept, if there are any."""
        kept = ", ".join(file for _, file, status in self.rows if status == _KEPT)
        text = f"These files were not replaced, since someone has edited or run them: {kept}. "
        text += "For fresh copies, move them away or choose another folder."
        return [{"kind": _KEPT, "text": text}] if kept else []


class _WithoutFolder(Table):
    """This list of the lessons answers a request for solutions that named no folder."""

    def _asides(self, format: str) -> list[str]:
        return ["--solutions has no effect here: it needs --out DIR, a folder for the notebooks."]


def _marked(title: str) -> Sentence:
    """Return a lesson's title with its mathematics marked, which is never more than a memory."""
    return Sentence(re.sub(r"m = \d+", r"$\g<0>$", title))


def _quoted(folder: str) -> str:
    """Return a folder's name as one argument for the shell of this operating system."""
    if sys.platform != "win32":
        return shlex.quote(folder)
    # cmd.exe knows only double quotes, and no Windows path can hold one.
    return folder if re.fullmatch(r"[\w.:\\/-]+", folder) else f'"{folder}"'


def lessons(out: PathLike | None = None, *, solutions: bool = False) -> Table:
    """Return the list of lessons, or write them to the folder `out` as Jupyter notebooks.

    Each exercise has a hint and a cell that checks an answer. The worked `solutions` are included
    only on request. A notebook that has been edited or run is never replaced: its row says "kept".

    >>> lessons().rows[0]
    [1, 'The game, played by hand']
    """
    course = read_lessons()
    if out is None:
        rows = [[lesson.number, _marked(lesson.title)] for lesson in course]
        caption = "These are the lessons. To write them as notebooks, give --out DIR."
        kind = _WithoutFolder if solutions else Table
        return kind(["lesson", "title"], rows, caption, name="lessons")

    folder = as_path("out", out)
    paths = [folder / f"{lesson.name}.ipynb" for lesson in course]
    free = [path for path in paths if not os.path.exists(path) or is_untouched(path)]
    for path in free:
        check_writable(path)
    rows = []
    for lesson, following, path in zip_longest(course, course[1:], paths):
        if path in free:
            write_atomically(path, notebook(lesson, following, solutions))
        rows.append([lesson.number, path.name, _WRITTEN if path in free else _KEPT])
    caption = f"Open them with: jupyter lab {literal(_quoted(str(folder)))}"
    if not all(map(find_spec, _NEEDED)):
        install = 'They need Jupyter, so first run `pip install ".[lessons]"` in the checkout.'
        caption = f"{install} {caption}"
    return Notebooks(["lesson", "file", "status"], rows, caption, name="lessons")
