"""Run every example in the README and the manual, and rewrite their generated parts.

    python docs/refresh.py          rewrite the pages
    python docs/refresh.py --check  fail if any page would change

An `sh` block must succeed. A `console` block shows its command's real output. A `pycon` block is
a doctest. A `python` block is a script, whose pictures go to docs/images, and each command in the
tables of new.md must succeed.
Text between `<!-- generated: NAME -->` and `<!-- end -->` comes from the function NAME.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir
from fractions import Fraction
from itertools import product
from pathlib import Path
from statistics import median

import click

import mganalytic as mg
from mganalytic.catalogue import ENTRIES, METHODS
from mganalytic.cli.commands import program
from mganalytic.game.parameters import Point
from mganalytic.paper.findings import misprints_in_markdown
from mganalytic.trust import measured_errors
from mganalytic.trust.accuracy import TRUSTED, column
from mganalytic.trust.ranges import broken_bound

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^```(sh|console|pycon|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
TABLED = re.compile(r"`([^`]+)` \|$", re.MULTILINE)
GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "PYTHONIOENCODING": "utf-8",
}


def markdown(columns, rows):
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def misprints():
    return misprints_in_markdown(mg.reproduce().claims)


def reach():
    def span(first, last):
        return "none" if first > last else str(last) if first == last else f"{first}–{last}"

    rows = []
    for quantity in ENTRIES:
        for regime, entry in ENTRIES[quantity].items():
            exact, most, how = entry.reach
            rest = f"{span(exact + 1, most)} ({how})" if most > exact else "none"
            rows.append([quantity, regime, span(1, exact), rest, f"from {most + 1}"])
    return markdown(["quantity", "regime", "exact, m =", "otherwise, m =", "refused"], rows)


def accuracy():
    """For each result, its errors at the measured games that lie in its range."""
    rows, seen = [], set()
    for quantity, entries in ENTRIES.items():
        for (regime, entry), method in product(entries.items(), METHODS):
            name = column(quantity, regime, method)
            for payoff in () if name in seen else entry.payoffs:
                discrepancies = [
                    discrepancy
                    for site, discrepancy in measured_errors.discrepancies(name).items()
                    if site.game == payoff
                    and not broken_bound(entry, site.m, Point(site.N, "R", Fraction(site.R)))
                ]
                errors = [abs(discrepancy.error) for discrepancy in discrepancies]
                label = name.split(":")[1:] + ([] if payoff == "step" else [f"{payoff} payoff"])
                worst = max((discrepancy.error for discrepancy in discrepancies), key=abs)
                far = sum(error > TRUSTED for error in errors) / len(errors)
                sizes = [
                    max(discrepancy.nearest.m for discrepancy in discrepancies),
                    len(discrepancies),
                    f"{median(errors):.0%}",
                ]
                rows.append([quantity, ", ".join(label), *sizes, f"{far:.0%}", f"{worst:+.0%}"])
            seen.add(name)
    heads = ["quantity", "regime", "up to m", "points", "median error", "share over 15%", "worst"]
    return markdown(heads, rows)


def commands():
    parts = []
    for name, command in program.commands.items():
        context = click.Context(command, info_name=f"mganalytic {name}", terminal_width=78)
        parts.append(f"## {name}\n\n```text\n{command.get_help(context)}\n```")
    return "\n\n".join(parts)


def shell(script):
    # Background jobs, such as a Dask cluster, end with their block.
    guarded = "trap 'jobs -p | xargs kill 2>/dev/null || true; wait' EXIT\n" + script
    done = subprocess.run(
        ["bash", "-ec", guarded], env=ENVIRONMENT, capture_output=True, encoding="utf-8"
    )
    if done.returncode:
        sys.exit(f"This example failed:\n{script}\n{done.stdout}{done.stderr}")
    return done.stdout


def refreshed(page):
    names = {}

    def run(block):
        kind, body = block.groups()
        if kind == "console":
            typed = re.findall(r"^\$ (.*)", body, re.MULTILINE)
            body = "".join(f"$ {command}\n{shell(command)}" for command in typed)
        elif kind == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
            if doctest.DocTestRunner().run(example, clear_globs=False).failed:
                sys.exit(1)
            names.update(example.globs)
        elif kind == "python":
            shell(shlex.join(["python", "-c", body]))
            for picture in [] if "--check" in sys.argv else Path().glob("*.png"):
                shutil.copy(picture, ROOT / "docs" / "images")
        elif not body.startswith("python3 -m venv"):  # .ci/run runs those, from a clean copy
            shell(body)
        return f"```{kind}\n{body}```"

    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        text = BLOCK.sub(run, page.read_text(encoding="utf-8"))
        for command in TABLED.findall(text) if page.name == "new.md" else []:
            shell(f"mganalytic {command}")
    return GENERATED.sub(lambda part: f"{part[1]}\n{globals()[part[2]]()}\n\n{part[3]}", text)


if __name__ == "__main__":
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    with ProcessPoolExecutor() as pool:
        texts = list(pool.map(refreshed, pages))
    for page, text in zip(pages, texts, strict=True):
        if text != page.read_text(encoding="utf-8"):
            if "--check" in sys.argv:
                sys.exit(f"{page.name} is out of date: run python docs/refresh.py")
            page.write_text(text, encoding="utf-8")
