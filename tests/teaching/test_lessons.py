"""The notebooks hold the whole lesson, and never replace a student's work. CI also runs them."""

import ast
import json
import re
import subprocess
import sys
import tomllib
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest

import mganalytic as mg
from mganalytic.cli import main

ROOT = Path(__file__).parents[2]
SOURCES = sorted((ROOT / "derivations").glob("*.md"))
SOLUTION, HINT = (f"<details><summary>{x}</summary>" for x in ("Solution", "Hint"))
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
    code = [re.sub(r"\A# The check.*\n", "", x) for x in texts(folders[True], source, "code")]
    assert code == [x.source for x in theirs if x.cell_type == "code"]
    prose = " ".join(texts(folders[True], source, "markdown")).replace(".ipynb", ".md")
    words = " ".join(x.source for x in theirs if x.cell_type == "markdown").split()
    assert prose.split()[: len(words)] == words


@each_lesson
def test_each_exercise_has_a_hint_and_a_check_and_a_solution_only_when_asked(folders, source):
    plain, solved = ("\n".join(texts(folders[x], source, "markdown")) for x in (False, True))
    exercises = re.findall(r"^\*\*(\d)\.\*\*", plain, re.M)
    worked = re.findall(rf"{SOLUTION}(.*?)</details>", solved, re.S)
    assert len(worked) == len(exercises) >= 2 and all("$" in x and len(x) > 150 for x in worked)
    assert SOLUTION not in plain and plain.count(HINT) == len(exercises)
    assert re.findall(r"^## (.*)", plain, re.M)[-2:] == ["Exercises", "Summary"]

    given, whole = (texts(folders[x], source, "code") for x in (False, True))
    assert all(x.startswith("answer = None") for x in given[-len(exercises) :])
    proofs = [x for x in whole if x not in given]
    assert len(proofs) == len(exercises) and all("assert " in x for x in proofs)


@each_lesson
def test_each_check_accepts_the_solution_and_rejects_a_wrong_answer(folders, source, capsys):
    """A check needs only the lesson's imports and functions, so the rest is not run here."""
    pytest.importorskip("matplotlib"), pytest.importorskip("scipy")
    cells, names = texts(folders[True], source, "code"), {}
    statements = ast.parse("\n".join(cells)).body
    needed = [x for x in statements if isinstance(x, ast.Import | ast.ImportFrom | ast.FunctionDef)]
    exec(compile(ast.Module(needed, []), source.name, "exec"), names)

    def verdict(check, answer):
        exec(check.partition("\n")[2], names | {"answer": answer})
        return capsys.readouterr().out.strip()

    for check, solution in pairwise(cells):
        if check.startswith("answer = None"):
            right = eval(re.search(r"^answer = (.*)", solution, re.M)[1], names)
            wrong = [*right[:-1], right[-1] + 1] if isinstance(right, list) else 1.05 * right + 0.01
            verdicts = [verdict(check, answer) for answer in (None, right, wrong)]
            assert verdicts == ["", "Right.", "Not yet."]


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
    installed = {re.match(r"\w+", x)[0] for x in required} | sys.stdlib_module_names
    code = "\n".join(texts(folders[True], source, "code"))
    names = set(re.findall(r"\bmg\.(\w+)", code))
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.ImportFrom) and node.module == "mganalytic":
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.Import | ast.ImportFrom):
            module = getattr(node, "module", node.names[0].name)
            assert module == "mganalytic" or module.split(".")[0] in installed
    assert names <= set(mg.__all__)


def _code_cell(book):
    return next(cell for cell in book["cells"] if cell["cell_type"] == "code")


CHANGES = {
    "source": lambda book: _code_cell(book).update(source="x = 1"),
    "output": lambda book: _code_cell(book).update(outputs=[{"output_type": "stream"}]),
    "run quietly": lambda book: _code_cell(book).update(execution_count=1),
    "cell removed": lambda book: book["cells"].pop(),
    "tag": lambda book: book["cells"][0]["metadata"].update(tags=["skip"]),
    "folded": lambda book: _code_cell(book)["metadata"].update(jupyter={"source_hidden": True}),
    "attachment": lambda book: book["cells"][0].update(attachments={"a.png": {"image/png": ""}}),
    "kind of cell": lambda book: book["cells"][0].update(cell_type="raw"),
    "metadata": lambda book: book["metadata"].update(title="Week 1"),
    "kernel": lambda book: book["metadata"]["kernelspec"].update(name="course"),
    "empty": "",
    "list": "[]",
    "no cells": '{"cells": [3]}',
    "notes": "my notes",
}


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_a_changed_notebook_is_kept_and_said_to_be(tmp_path, capsys, change):
    mg.lessons(tmp_path)
    mine = tmp_path / f"{SOURCES[2].stem}.ipynb"
    if callable(change):
        book = notebook(tmp_path, SOURCES[2])
        change(book)
        change = json.dumps(book)
    mine.write_text(change)

    status, out, err = run(capsys, "--out", tmp_path, "--solutions", "--format", "csv")
    assert status == 0 and mine.read_text() == change
    assert [line for line in out.splitlines() if "kept" in line] == [f"3,{mine.name},kept"]
    assert err.startswith("Warning") and mine.name in err
    assert SOLUTION in "".join(texts(tmp_path, SOURCES[3], "markdown"))


def test_a_notebook_that_was_only_opened_and_saved_is_replaced(tmp_path):
    mg.lessons(tmp_path, solutions=True)
    book = notebook(tmp_path, SOURCES[0])
    book["metadata"]["language_info"]["version"] = "3.12"
    book["metadata"]["kernelspec"]["display_name"] = "Python 3 (ipykernel)"
    for cell in book["cells"]:
        cell["source"] = cell["source"].splitlines(keepends=True)
    (tmp_path / f"{SOURCES[0].stem}.ipynb").write_text(json.dumps(book))
    assert mg.lessons(tmp_path).warnings == []
    assert SOLUTION not in "".join(texts(tmp_path, SOURCES[0], "markdown"))


@pytest.mark.parametrize(
    ("platform", "folder", "typed"),
    [
        ("linux", "Week 1", "'Week 1'"),
        ("win32", "Week 1", '"Week 1"'),
        ("win32", "Q&A", '"Q&A"'),
        ("win32", r"class\week1", r"class\week1"),
    ],
)
def test_the_hint_is_quoted_for_the_users_shell(tmp_path, monkeypatch, platform, folder, typed):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mganalytic.teaching.lessons.sys", SimpleNamespace(platform=platform))
    assert mg.lessons(folder).caption.endswith(f"jupyter lab {typed}")


@pytest.mark.parametrize(
    ("folder", "typeset"), [("Week_1 A+B", r"Week\_1 A+B"), ("$x$ N", r"\$x\$ N")]
)
def test_the_folder_is_never_typeset_as_mathematics(tmp_path, monkeypatch, folder, typeset):
    monkeypatch.chdir(tmp_path)
    assert typeset in " ".join(mg.lessons(folder).render("latex").split())


def test_bad_input_gets_one_line_and_writes_nothing(tmp_path, capsys):
    (file := tmp_path / "file").write_text("mine")
    for arguments, reason in [
        (["--out", " "], "takes a path"),
        (["--out", file], "a file stands where a folder is needed"),
    ]:
        status, out, err = run(capsys, *arguments)
        assert (status, out, err.count("\n")) == (2, "", 1) and reason in err
    assert list(tmp_path.iterdir()) == [file] and file.read_text() == "mine"


def test_solutions_without_a_folder_get_the_list_and_a_note(capsys):
    status, out, err = run(capsys, "--solutions", "--format", "csv")
    assert (status, out) == run(capsys, "--format", "csv")[:2] and status == 0
    assert err.startswith("Note: --solutions has no effect") and "--out" in err


def test_the_core_install_can_write_them(tmp_path):
    script = "import sys, mganalytic as mg; mg.lessons(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True).split()
    assert not {"jupytext", "nbformat", "numpy", "sympy"} & set(loaded)
    assert len(list(tmp_path.iterdir())) == len(SOURCES)
