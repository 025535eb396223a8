"""The lessons, listed or written out as notebooks."""

import os
import shlex
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import zip_longest

from mganalytic.errors import InputError
from mganalytic.render.files import PathLike, as_path, check_writable, write_atomically
from mganalytic.render.table import Table
from mganalytic.teaching.notebooks import is_untouched, notebook, read_lessons

_WRITTEN, _KEPT = "written", "kept"
_NEEDED = ("jupyterlab", "matplotlib", "numba", "scipy")  # what the extra installs


@dataclass(frozen=True, repr=False)
class Notebooks(Table):
    """A row for each lesson's file, which was `written`, or `kept` since someone has changed it."""

    @property
    def warnings(self) -> list[dict[str, str]]:
        """Which files were left as they were, if any."""
        kept = ", ".join(file for _, file, status in self.rows if status == _KEPT)
        text = f"Left as found, since someone has edited or run them: {kept}. For fresh copies, "
        text += "move those away or choose another folder."
        return [{"kind": _KEPT, "text": text}] if kept else []


def lessons(out: PathLike | None = None, *, solutions: bool = False) -> Table:
    """The list of lessons; or, given the folder `out`, write them there as Jupyter notebooks.

    The exercises come with their worked `solutions` only if asked. A notebook that has been edited
    or run is never replaced: its row says "kept".

    >>> lessons().rows[0]
    [1, 'The game, played by hand']
    """
    course = read_lessons()
    if out is None:
        if solutions:
            raise InputError("--solutions needs --out DIR, the folder for the notebooks")
        rows = [[lesson.number, lesson.title] for lesson in course]
        caption = "The lessons. For their notebooks, give --out DIR."
        return Table(["lesson", "title"], rows, caption, name="lessons")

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
    caption = f"Open them with: jupyter lab {shlex.quote(str(folder))}"
    if not all(map(find_spec, _NEEDED)):
        caption = f'To run them, first pip install ".[lessons]" in the checkout. {caption}'
    return Notebooks(["lesson", "file", "status"], rows, caption, name="lessons")
