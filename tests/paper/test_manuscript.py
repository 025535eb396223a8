"""Everything that is offered for pasting compiles, and stays inside its column."""

import re
import shutil
import subprocess

import pytest

import mganalytic as mg
from mganalytic.paper.tables import KINDS, NUMERALS

# Each class, with the width that one would ask for in it.
CLASSES = {
    "two columns": (r"\documentclass[aps,pre,twocolumn]{revtex4-2}", "column"),
    "one column": (r"\documentclass[aps,pre,preprint]{revtex4-2}", "page"),
    "article": (r"\documentclass{article}", "page"),
}


@pytest.fixture(scope="module")
def equations():
    return list(mg.equation())


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    return folder, mg.reproduce(folder)


@pytest.fixture
def revtex(lacking):
    command = ["kpsewhich", "revtex4-2.cls"]
    if not shutil.which("kpsewhich") or subprocess.run(command, capture_output=True).returncode:
        lacking("REVTeX")


@pytest.mark.parametrize("name", CLASSES)
def test_equations_tables_and_results_fit(name, equations, tmp_path, compile_latex, request):
    start, width = CLASSES[name]
    if "revtex" in start:
        request.getfixturevalue("revtex")
    tables = [mg.table(numeral) for numeral in NUMERALS]
    results = [
        *mg.variance(2), *mg.fickle(2), mg.variance(2, "crossover"), mg.variance(3, "multinomial"),
        mg.variance(2, method="counted", N=1023), mg.variance(2, "kinetic", N=1023, delta=1),
        mg.variance(2, N=1023, rho=1, digits=200), mg.wealth(2, "scaling"), mg.critical(),
        mg.convergence(1, "scaling"), mg.average("S2*S6", 2), mg.steps("2,-1,0,3"),
    ]  # fmt: skip
    parts = [x.render("latex", width=width) for x in (*equations, *results)]
    labelled = enumerate((*equations, *results))
    parts += [x.render("latex", width=width, label=f"eq:{i}") for i, x in labelled]
    parts += [x.render("latex", width=width, bare=True) for x in tables]
    tables += [mg.table(kind, 2) for kind in KINDS] + [mg.table("II", 3), mg.table("VI", 3)]
    tables += [mg.variance(2, N=1023, rho="1e-3:1e4:50"), mg.equation(), mg.table()]
    assert max(len(line) for x in tables for line in x.render().splitlines()) <= 80
    if name == "article":
        tables.append(mg.table("IV", 3))
    for i, table in enumerate(tables):
        parts.append(table.render("latex", width=width, label=f"tab:{i}") + "\n\\clearpage")
    body = "\n\n".join(
        x if x[0] in "%" or "tabular" not in x[:16] else r"\noindent" + x for x in parts
    )
    path = tmp_path / "manuscript.tex"
    path.write_text(
        f"{start}\\usepackage{{amsmath,booktabs}}\\begin{{document}}\n{body}\n\\end{{document}}",
        encoding="ascii",
    )
    compile_latex(path)
    labels = re.findall(
        r"\\newlabel\{(?:eq|tab):\d+\}\{\{(\w*)\}", (tmp_path / "manuscript.aux").read_text()
    )
    assert len(labels) == len(equations) + len(results) + len(tables) and all(labels)


@pytest.mark.parametrize("name", ["two columns", "one column"])
def test_revtex_with_array_keeps_every_row(name, revtex, run, tmp_path, compile_latex):
    start, width = CLASSES[name]
    commands = [
        "variance --m 1 --regime kinetic --N 9999 --delta 10:100:40",
        "attractors --m 4 --limit 45",
        "attractors --m 6 --limit 10",
    ]
    body = "".join(run(f"{x} --format latex --width {width}").out for x in commands)
    assert not re.search(r"\{tabular\}\{[lrc]*p", body)
    path = tmp_path / "rows.tex"
    preamble = rf"{start}\usepackage{{amsmath,booktabs,array}}\begin{{document}}"
    path.write_text(f"{preamble}\nSome text.\n{body}\\end{{document}}", encoding="ascii")
    compile_latex(path)


@pytest.mark.slow
def test_a_manuscript_on_results_past_the_paper(revtex, run, tmp_path, compile_latex):
    """The same source compiles in two columns and as a preprint."""
    commands = [
        *(
            f"{quantity} --m 3 --regime kinetic {options}"
            for quantity in ("variance", "fickle")
            for options in ("--digits 4", "--series 3 --digits 4", "--series 3")
        ),
        "table IV --m 3 --order 2",
        "fickle --m 2,3,5 --N 1023 --rho 0.01,0.1,1,10,100",
    ]
    parts = []
    for number, command in enumerate(commands):
        done = run(f"{command} --format latex --width column --label part:{number}")
        assert done.status == 0 and "I_{" not in done.out
        parts.append(rf"Part~\ref{{part:{number}}} is {command.split()[0]}." + f"\n{done.out}")
    assert "0.08073 \\Delta^{2} + 0.7507 \\Delta" in parts[1] and "O(" in parts[1]
    assert parts[-1].count(r"\\") == 1 + 15  # the heading, and a row for every point

    games = "check --m 2 --N 255 --rho 0.1:10:4 --samples 30 --seed 1 --workers 1 --plot"
    run([*games.split(), str(tmp_path / "check.pdf")])
    picture = r"\includegraphics[width=\linewidth]{check.pdf}\caption{Theory and games.}"
    parts.append(rf"\begin{{figure}}{picture}\end{{figure}}")
    for name in ("two columns", "one column"):
        path = tmp_path / f"{name.split()[0]}.tex"
        preamble = CLASSES[name][0] + r"\usepackage{amsmath,array,booktabs,graphicx}"
        body = "\n".join(parts)
        path.write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}", "ascii")
        compile_latex(path)
        assert "stuck" not in path.with_suffix(".log").read_text(errors="replace")
        assert path.with_suffix(".aux").read_text().count(r"\newlabel{part:") == len(commands)


def test_only_a_wide_table_takes_both_columns():
    wide = [x for x in NUMERALS if "{table*}" in mg.table(x).render("latex", width="column")]
    assert wide == ["III", "VI"]
    for numeral in NUMERALS:
        for width in ("page", "column"):
            assert mg.table(numeral).render("latex", width=width).count(r"\begin{tabular}") == 1
        assert mg.table(numeral).render("latex", bare=True).count(r"\begin{tabular}") == 1


def test_the_companion(written, compile_latex):
    folder, report = written
    text = (folder / "results.tex").read_text(encoding="ascii")
    assert re.findall(r"\\tag\{(\d+)\}", text) == [str(number) for number in range(1, 71)]
    assert re.findall(r"\{Table~([IVX]+)\. ", text) == list(NUMERALS)
    assert text.count("Printed:") == text.count("Corrected:") == 8
    assert text.index(r"\tag{70}") < text.index("Printed:") < text.index("ours; exact")
    assert not [claim.id for claim in report.claims if claim.id != "period" and claim.id in text]
    assert not re.search(r"\\surd|\$\{\}[_^]|\*\*", text)
    compile_latex(folder / "results.tex")


def test_the_files_of_earlier_releases_are_still_written(written):
    folder, report = written
    names = {str(path.relative_to(folder).as_posix()) for path in report.files}
    formulas = [x.id for x in report.claims if not isinstance(x.formula, bool | None)]
    assert len(formulas) == 77
    assert names == {
        "audit.json",
        "results.tex",
        *(
            f"tables/table-{x}.{suffix}"
            for x in NUMERALS
            for suffix in ("tex", "md", "csv", "json")
        ),
        *(f"formulas/{x}.{suffix}" for x in formulas for suffix in ("tex", "txt")),
        *(f"equations/{number}.tex" for number in range(1, 71)),
    }
    assert not [x for x in formulas if "=" in (folder / "formulas" / f"{x}.tex").read_text()]
    right = (folder / "formulas" / "m2kinetic.tex").read_text().splitlines()[1]
    assert rf"\frac{{\sigma^2}}{{N}} = {right}" in (folder / "equations" / "56.tex").read_text()
