"""A lesson's source, turned into a notebook that needs nothing but Jupyter.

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
_LINK = re.compile(r"(\]\(\d\d-[\w-]+)\.md\b")


class Lesson(NamedTuple):
    """`name` is that of its files, without the ending; `text` starts at its heading."""

    number: int
    title: str
    name: str
    text: str


def read_lessons() -> list[Lesson]:
    """From inside the package, where a wheel puts them, or else from the checkout."""
    here = Path(__file__).resolve().parent
    folder = next(x for x in (here / "derivations", here.parents[1] / "derivations") if x.is_dir())
    lessons = []
    for path in sorted(folder.glob("[0-9][0-9]-*.md")):
        text = path.read_text(encoding="utf-8").split("---\n", 2)[2].lstrip()
        number, title = text.partition("\n")[0].removeprefix("# ").split(". ", 1)
        lessons.append(Lesson(int(number), title, path.stem, text))
    return lessons


def _prose(text: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": _LINK.sub(r"\1.ipynb", text.strip())}


def _code(text: str, **metadata: Any) -> Cell:
    cell = {"cell_type": "code", "metadata": metadata, "source": text.strip()}
    return cell | {"execution_count": None, "outputs": []}


def _cells(text: str, solutions: bool) -> Iterator[Cell]:
    for exercise, (stretch, solution) in enumerate(_in_pairs(_SOLUTION.split(text)), 1):
        for prose, code in _in_pairs(_CODE.split(stretch)):
            if prose.strip():
                yield _prose(prose)
            if code:
                yield _code(code)
        if solution:
            yield _code(f"# Your answer to exercise {exercise}")
        if solution and solutions:
            yield _prose(f"{_OPENING}\n\n{_CODE.sub('', solution).strip()}\n\n</details>")
            for check in _CODE.findall(solution):
                # Jupyter shows only the first line of a folded cell.
                first = f"# The check of solution {exercise}\n"
                yield _code(first + check, jupyter={"source_hidden": True})


def _in_pairs(parts: list[str]) -> Iterator[tuple[str, str]]:
    """What `re.split` gives, as each stretch of text with the match that ends it, if any."""
    return zip(parts[::2], [*parts[1::2], ""], strict=True)


def _fingerprint(cells: list[Cell]) -> str:
    """Of what a student can change. Jupyter may save a source as a list of lines."""
    work = [["".join(cell["source"]), cell.get("outputs")] for cell in cells]
    return hashlib.sha256(json.dumps(work).encode()).hexdigest()


def notebook(lesson: Lesson, following: Lesson | None, solutions: bool) -> str:
    cells = list(_cells(lesson.text, solutions))
    if following:
        cells.append(_prose(f"Next: [{following.number}. {following.title}]({following.name}.md)"))
    metadata = {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        "language_info": {"name": "python"},
        "mganalytic": {"fingerprint": _fingerprint(cells)},
    }
    numbered = [cell | {"id": f"cell-{number}"} for number, cell in enumerate(cells)]
    whole = {"cells": numbered, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(whole, indent=1, ensure_ascii=False)


def is_untouched(path: Path) -> bool:
    """Whether this is a notebook of ours, of any release, that no one has edited or run."""
    try:
        found = json.loads(path.read_bytes())
        return _fingerprint(found["cells"]) == found["metadata"]["mganalytic"]["fingerprint"]
    except (OSError, ValueError, LookupError, TypeError):
        return False
