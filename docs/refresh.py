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
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir
from fractions import Fraction
from itertools import product
from pathlib import Path
from statistics import median

import click

import mganalytic as mg
from mganalytic.api.options import default_regime
from mganalytic.catalogue import ENTRIES, METHODS, serving
from mganalytic.cli.commands import program
from mganalytic.game.parameters import Point
from mganalytic.game.rules import PAPERS, Rules, in_words
from mganalytic.paper.findings import misprints_in_markdown
from mganalytic.theory.other_games.effective_R import effective_point
from mganalytic.trust import measured_errors
from mganalytic.trust.accuracy import TRUSTED, column, game_name
from mganalytic.trust.ranges import broken_bound

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^```(sh|console|pycon|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
TABLED = re.compile(r"`([^`]+)` \|$", re.MULTILINE)
GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
OTHER_GAMES = [
    Rules(payoff="linear"),
    Rules(history="exogenous"),
    *(Rules(s=s) for s in (3, 8)),
    *(Rules(bias=bias) for bias in ("gaussian", "uniform")),
]
OF_THE_FORMAT = ("--format", "--bare", "--width", "--label")
OF_ONE_MEANING = (*OF_THE_FORMAT, "--m", "--N", "--R", "--rho", "--alpha", "--regime", "--explain")
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "PYTHONIOENCODING": "utf-8",
}


def markdown(columns, rows):
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def misprints():
    return misprints_in_markdown(mg.reproduce().claims)


def eq56():
    return f"$$\n{mg.equation(56).render('latex', bare=True, width=500).strip()}\n$$"


def reach():
    def span(first, last):
        return "none" if first > last else str(last) if first == last else f"{first}–{last}"

    regimes = defaultdict(list)
    for quantity in ENTRIES:
        for regime, entry in ENTRIES[quantity].items():
            exact, most, how = entry.reach
            rest = f"{span(exact + 1, most)} ({how})" if most > exact else "none"
            regimes[quantity, span(1, exact), rest].append(regime)
    rows = [[quantity, ", ".join(x), *spans] for (quantity, *spans), x in regimes.items()]
    return markdown(["quantity", "regime", "exact, m =", "otherwise, m ="], rows)


def errors_row(entry, name, rules):
    """A result's errors, at the measured games that lie in its range."""

    def in_range(site):
        point = Point(site.N, "R", Fraction(site.R))
        at = effective_point(rules, point) if entry.effective else point
        return site.game == game_name(rules) and not broken_bound(entry, site.m, at)

    errors = [x.error for site, x in measured_errors.discrepancies(name).items() if in_range(site)]
    far = sum(abs(error) > TRUSTED for error in errors) / len(errors)
    sizes = median(map(abs, errors)), far
    return [len(errors), *(f"{x:.0%}" for x in sizes), f"{max(errors, key=abs):+.0%}"]


def accuracy():
    rows = {}
    for quantity, entries in ENTRIES.items():
        for (regime, entry), method in product(entries.items(), METHODS):
            name = column(quantity, regime, method)
            if name not in rows and PAPERS in entry.games:
                label = ", ".join(name.split(":")[1:])
                rows[name] = [quantity, label, *errors_row(entry, name, Rules())]
    for rules in OTHER_GAMES:
        entry = serving("variance", rules.traits, by_default=True)[
            default_regime("variance", rules)
        ]
        errors = errors_row(entry, entry.column or "variance:crossover", rules)
        rows[rules] = ["variance", *in_words(rules.described()), *errors]
    heads = ["quantity", "regime, or other game", "points", "median error", "over 15%", "worst"]
    return markdown(heads, rows.values())


def commands():
    """Each command's help, less its examples. An option that several share is explained once."""
    options = defaultdict(dict)
    for name, command in program.commands.items():
        for option in (x for x in command.params if isinstance(x, click.Option)):
            options[name][f"{option.opts[0]} {option.metavar or ''}".strip()] = option.help
    takers = Counter(option for own in options.values() for option in own.items())
    shared = options["simulate"] | options["wealth"] | options["variance"]
    shared = {x: text for x, text in shared.items() if takers[x, text] > 1 or x == "--regime NAME"}

    def is_shared(flag, text):
        return flag in shared and (text == shared[flag] or flag.split()[0] in OF_ONE_MEANING)

    def typed(text):
        return re.sub(r"--\w+", r"`\g<0>`", text)

    def listed(chosen):
        return "\n".join(f"- `{flag}`: {typed(text)}" for flag, text in chosen)

    parts = ["## Shared options", listed(shared.items())]
    for name in sorted(options, key=lambda name: name not in ENTRIES):
        command, own = program.commands[name], options[name].items()
        taken = [flag.split()[0] for flag, text in own if is_shared(flag, text)]
        takes = " ".join(x for x in taken if x not in OF_THE_FORMAT)
        takes = takes and f" It takes `{takes}`."
        if name in ENTRIES and name != "variance":
            takes = f" Like `variance`{', with `--cell --mu`' * ('--cell' in taken)}."
        usage = " ".join([name, *command.collect_usage_pieces(click.Context(command))[1:]])
        parts += [
            f"## {usage}",
            typed(command.help) + takes,
            listed(x for x in own if not is_shared(*x)),
        ]
    return "\n\n".join(filter(None, parts)).replace("*", "·")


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
