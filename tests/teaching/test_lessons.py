"""The notebooks hold the whole lesson, and never replace a student's work. CI also runs them."""

import ast
import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import mganalytic as mg
from mganalytic.cli import main

ROOT = Path(__file__).parents[2]
SOURCES = sorted((ROOT / "derivations").glob("*.md"))
each_lesson = pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    made = {solutions: tmp_path_factory.mktemp("lessons") for solutions in (False, True)}
    for solutions, folder in made.items():
        mg.lessons(folder, solutions=solutions)
    return made


def notebook(folder, source):
    return json.loads((folder / f"{source.stem}.ipynb").read_text(encoding="utf-8"))


def texts(folder, source, kind):
    return [x["source"] for x in notebook(folder, source)["cells"] if x["cell_type"] == kind]


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as end:
        main(["lessons", *map(str, arguments)])
    return end.value.code, *capsys.readouterr()


def test_the_list_is_numbered_as_the_files_and_titles_are():
    rows = mg.lessons().rows
    assert [number for number, _ in rows] == list(range(1, len(SOURCES) + 1))
    for (number, title), source in zip(rows, SOURCES, strict=True):
        assert source.name.startswith(f"{number:02}-")
        assert f"\n# {number}. {title}\n" in source.read_text(encoding="utf-8")


@each_lesson
def test_the_solved_notebook_has_what_jupytext_reads_in_the_source(folders, source):
    jupytext, nbformat = map(pytest.importorskip, ("jupytext", "nbformat"))
    nbformat.validate(notebook(folders[True], source))
    theirs = jupytext.read(source).cells
    code = (
        re.sub(r"\A# (Your|The check).*\n?", "", x) for x in texts(folders[True], source, "code")
    )
    assert [x for x in code if x] == [x.source for x in theirs if x.cell_type == "code"]
    prose = " ".join(texts(folders[True], source, "markdown")).replace(".ipynb", ".md")
    words = " ".join(x.source for x in theirs if x.cell_type == "markdown").split()
    assert prose.split()[: len(words)] == words


@each_lesson
def test_each_exercise_has_a_worked_and_checked_solution_only_when_asked(folders, source):
    plain, solved = ("\n".join(texts(folders[x], source, "markdown")) for x in (False, True))
    exercises = re.findall(r"^\*\*(\d)\.\*\*", plain, re.M)
    worked = re.findall(r"<details>(.*?)</details>", solved, re.S)
    assert len(worked) == len(exercises) >= 2 and all("$" in x and len(x) > 150 for x in worked)
    assert "<details>" not in plain

    given, whole = (texts(folders[x], source, "code") for x in (False, True))
    checks = [x for x in whole if x not in given]
    assert given[-len(exercises) :] == [f"# Your answer to exercise {n}" for n in exercises]
    assert len(checks) == len(exercises) and all("assert " in x for x in checks)


@each_lesson
def test_a_notebook_reads_in_plain_jupyter(folders, source):
    for text in texts(folders[True], source, "markdown"):
        assert not re.search(r"```|\{\w+\}`|^(:::|\+\+\+|---)", text, re.M)
        assert text.count("<details>") == text.count("</details>")
        for words, target in re.findall(
            r"\[([^\]]+)\]\(([^)]+)\)", re.sub(r"(?s)\$+.*?\$+", "", text)
        ):
            assert (folders[True] / target).is_file()
            assert int(re.search(r"\d+", words)[0]) == int(target[:2])


@each_lesson
def test_a_lesson_uses_only_the_public_interface_and_what_its_extra_installs(folders, source):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    required = project["dependencies"] + project["optional-dependencies"]["lessons"]
    # JupyterLab brings IPython.
    installed = {re.match(r"\w+", x)[0] for x in required} | {"IPython", *sys.stdlib_module_names}
    code = "\n".join(texts(folders[True], source, "code"))
    names = set(re.findall(r"\bmg\.(\w+)", code))
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.ImportFrom) and node.module == "mganalytic":
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.Import | ast.ImportFrom):
            module = getattr(node, "module", node.names[0].name)
            assert module == "mganalytic" or module.split(".")[0] in installed
    assert names <= set(mg.__all__)


def _edit(cells):
    cells[-2]["source"] += "\nx = 1"


def _run(cells):
    cells[1]["outputs"] = [{"output_type": "stream", "name": "stdout", "text": "1"}]


@pytest.mark.parametrize("change", [_edit, _run, list.pop, "", "[]", '{"cells": [3]}', "my notes"])
def test_a_changed_notebook_is_kept_and_said_to_be(tmp_path, capsys, change):
    mg.lessons(tmp_path)
    mine = tmp_path / f"{SOURCES[2].stem}.ipynb"
    if callable(change):
        book = notebook(tmp_path, SOURCES[2])
        change(book["cells"])
        change = json.dumps(book)
    mine.write_text(change)

    status, out, err = run(capsys, "--out", tmp_path, "--solutions", "--format", "csv")
    assert status == 0 and mine.read_text() == change
    assert [line for line in out.splitlines() if "kept" in line] == [f"3,{mine.name},kept"]
    assert err.startswith("Warning") and mine.name in err
    assert "<details>" in "".join(texts(tmp_path, SOURCES[3], "markdown"))


def test_a_notebook_that_was_only_opened_and_saved_is_replaced(tmp_path):
    mg.lessons(tmp_path, solutions=True)
    book = notebook(tmp_path, SOURCES[0])
    book["metadata"]["language_info"]["version"] = "3.12"
    for cell in book["cells"]:
        cell["source"] = cell["source"].splitlines(keepends=True)
    (tmp_path / f"{SOURCES[0].stem}.ipynb").write_text(json.dumps(book))
    assert mg.lessons(tmp_path).warnings == []
    assert "<details>" not in "".join(texts(tmp_path, SOURCES[0], "markdown"))


def test_bad_input_gets_one_line_and_writes_nothing(tmp_path, capsys):
    (file := tmp_path / "file").write_text("mine")
    for arguments, reason in [
        (["--solutions"], "--out"),
        (["--out", " "], "takes a path"),
        (["--out", file], "a file stands where a folder is needed"),
    ]:
        status, out, err = run(capsys, *arguments)
        assert (status, out, err.count("\n")) == (2, "", 1) and reason in err
    assert list(tmp_path.iterdir()) == [file] and file.read_text() == "mine"


def test_the_core_install_can_write_them(tmp_path):
    script = "import sys, mganalytic as mg; mg.lessons(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True).split()
    assert not {"jupytext", "nbformat", "numpy", "sympy"} & set(loaded)
    assert len(list(tmp_path.iterdir())) == len(SOURCES)
