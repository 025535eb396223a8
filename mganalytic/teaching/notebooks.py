"""Turn a lesson's source into a notebook that needs nothing but Jupyter.

The sources are MyST text with two kinds of block: a code cell, and a solution, which is a
`<details>` element around its prose and the code cell that checks it. Splitting on those takes no
parser, so the core install can write the notebooks.
"""

import hashlib
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

Cell = dict[str, Any]

_CODE = re.compile(r"^```\{code-cell\}.*?\n(.*?)^```$", re.M | re.S)
_OPENING = "<details><summary>Solution</summary>"
_SOLUTION = re.compile(rf"^{_OPENING}$(.*?)^</details>$", re.M | re.S)
_FOLDED = "# The check of solution"  # Jupyter shows only the first line of a folded cell.
_LINK = re.compile(r"(\]\(\d\d-[\w-]+)\.md\b")


class Lesson(NamedTuple):
    """A lesson has the `name` of its files, without the ending, and the `text` of its source."""

    number: int
    title: str
    name: str
    text: str


def read_lessons() -> list[Lesson]:
    """Return the lessons in order, from inside an installed package or else from the checkout."""
    here = Path(__file__).resolve().parent
    folder = next(x for x in (here / "derivations", here.parents[1] / "derivations") if x.is_dir())
    lessons = []
    for path in sorted(folder.glob("[0-9][0-9]-*.md")):
        text = path.read_text(encoding="utf-8").split("---\n", 2)[2].lstrip()
        number, title = text.partition("\n")[0].removeprefix("# ").split(". ", 1)
        lessons.append(Lesson(int(number), title, path.stem, text))
    return lessons


def _cell(kind: str, source: str) -> Cell:
    """Return a cell that has not been run. The code of a solution is folded away."""
    if kind != "code":
        return {"cell_type": "markdown", "metadata": {}, "source": source}
    metadata = {"jupyter": {"source_hidden": True}} if source.startswith(_FOLDED) else {}
    cell = {"cell_type": "code", "metadata": metadata, "source": source}
    return cell | {"execution_count": None, "outputs": []}


def _cells(text: str, solutions: bool) -> Iterator[Cell]:
    """Yield the cells of a lesson's text, with or without its solutions."""
    text = _LINK.sub(r"\1.ipynb", text)
    for exercise, (stretch, solution) in enumerate(_in_pairs(_SOLUTION.split(text)), 1):
        for prose, code in _in_pairs(_CODE.split(stretch)):
            if prose.strip():
                yield _cell("markdown", prose.strip())
            if code:
                yield _cell("code", code.strip())
        if solution and solutions:
            working = _CODE.sub("", solution).strip()
            yield _cell("markdown", f"{_OPENING}\n\n{working}\n\n</details>")
            for check in _CODE.findall(solution):
                yield _cell("code", f"{_FOLDED} {exercise}\n{check.strip()}")


def _in_pairs(parts: list[str]) -> Iterator[tuple[str, str]]:
    """Pair each stretch of text from `re.split` with the match that ends it, if there is one."""
    return zip(parts[::2], [*parts[1::2], ""], strict=True)


def _bound(cells: list[Cell]) -> dict[str, Any]:
    """Return the notebook of these cells, with a fingerprint of what they say."""
    work = json.dumps([[cell["source"], cell.get("outputs")] for cell in cells])
    metadata = {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        "language_info": {"name": "python"},
        "mganalytic": {"fingerprint": hashlib.sha256(work.encode()).hexdigest()},
    }
    numbered = [cell | {"id": f"cell-{number}"} for number, cell in enumerate(cells)]
    return {"cells": numbered, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}


def notebook(lesson: Lesson, following: Lesson | None, solutions: bool) -> str:
    """Return the text of a lesson's `.ipynb` file, which ends with a link to the next lesson."""
    cells = list(_cells(lesson.text, solutions))
    if following:
        link = f"[{following.number}. {following.title}]({following.name}.ipynb)"
        cells.append(_cell("markdown", f"Next: {link}"))
    return json.dumps(_bound(cells), indent=1, ensure_ascii=False)


def is_untouched(path: Path) -> bool:
    """Return whether a file is a notebook of ours, of any release, that nobody has edited or run.

    We make a fresh notebook from the text of the file's cells. An edit of that text changes the
    fingerprint, and any other edit is missing from the fresh notebook, so either makes them differ.
    """
    try:
        found = json.loads(path.read_bytes())
        # Merely by saving, Jupyter splits each source into lines and describes its own kernel.
        for cell in found["cells"]:
            cell["source"] = "".join(cell["source"])
        fresh = _bound([_cell(cell["cell_type"], cell["source"]) for cell in found["cells"]])
        for metadata in (found["metadata"], fresh["metadata"]):
            del metadata["language_info"], metadata["kernelspec"]["display_name"]
        return found == fresh
    except (OSError, ValueError, LookupError, TypeError):
        return False
