import csv
import os
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib import import_module
from itertools import combinations
from math import comb, dist, pi, sqrt
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import mganalytic as mg
from mganalytic.catalogue import ENTRIES
from mganalytic.paper import figures
from mganalytic.paper.experiments import Effort
from mganalytic.paper.figures import complexity
from mganalytic.paper.figures.drawing import Drawing

DOCS = Path(__file__).parents[2] / "docs"
GALLERY = (DOCS / "gallery.md").read_text(encoding="utf-8")
COMMANDS = re.findall(r"^`mganalytic (figure \S+ --out .*)`$", GALLERY, re.MULTILINE)

MAGIC = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}

HOSTILE = {
    "text.usetex": True,
    "text.latex.preamble": r"\usepackage{nonesuch}",
    "font.family": "Nonesuch",
    "figure.dpi": 10,
    "savefig.bbox": "tight",
    "savefig.facecolor": "black",
    "axes.grid": True,
    "lines.linestyle": "none",
}


def by_size(*names):
    return {f"{name}, N={N}" for name in names for N in (255, 1023, 4095)}


STEADY = by_size("simulation", "crossover", "multinomial", "kinetic") | {"scaling"}
TRANSIENT = by_size("simulation") | {"theory", "large rho", "small rho"}
PREFERENCES = {"simulation", "bias distribution", "inset", "inset, time"}
DIVERSITIES = ("0", "1/16", "1", "16")

# Scripts pick rows out of the data by these names.
SERIES = {
    "phase-space": {
        "transient",
        "attractor",
        "sequence 0 1 3 3 2 1 2 0",
        "sequence 0 1 2 1 3 3 2 0",
    },
    "complexity": {f"rho={rho}, N={N}" for rho in DIVERSITIES for N in (127, 255)}
    | {f"mean field, rho={rho}" for rho in DIVERSITIES}
    | {"random decisions"},
    "variance-m1": STEADY,
    "variance-m2": STEADY | {"inset, m=1", "inset, m=2"},
    "multinomial-attractors": {"(a)", "(b)", "(c)", "(d)"},
    "preferences-m1": PREFERENCES,
    "preferences-m2": PREFERENCES,
    "midpoint-steps": {"Delta A(1)", "Delta A(5)"},
    "exogenous-attractor": {"attractor"},
    "fickle-m1": STEADY,
    "fickle-m2": STEADY | by_size("out of range"),
    "convergence-paths": {"from x=2, y=3"},
    "convergence-cells": {"convergence time"},
    "convergence-time": TRANSIENT,
    "wealth-cells": {"wealth spread"},
    "wealth-spread": TRANSIENT,
    "linear-payoff": {
        f"{curve}, {kind}"
        for curve in ("linear", "step", "Delta=8", "Delta=1")
        for kind in ("simulation", "mean field")
    }
    | {"many agents, cascade", "many agents, mean field", "many agents, simulation"},
    "biases": {"bimodal, simulation", "uniform, simulation", "uniform, theory"},
    "regimes": {"crossover", "simulation", "multinomial", "scaling", "kinetic", "waiting"},
    "slowing-down": {
        f"{name}, {kind}, m={m}"
        for name in ("relaxation", "wealth")
        for kind in ("simulation", "theory", "out of range")
        for m in (5, 6)
    },
    "nash": {f"{name}, simulation, m={m}" for name in ("nash", "long_cycles") for m in (1, 2, 3)}
    | {"waiting limit, m=1"},
    "de-bruijn": {"state", "bit 0", "bit 1"},
    "attendance": {
        f"{kind}, m={m}, Delta={delta}"
        for m in (1, 2)
        for delta in (10, 4, 1)
        for kind in ("simulation", "theory" if delta > 1 else "out of range")
    },
}


def curves(drawing):
    found = defaultdict(dict)
    for series, x, y, *_ in drawing.data.rows:
        found[series][x] = y
    return found


def python(code, folder, **environment):
    """Run in a fresh process, since matplotlib reads its settings only on import."""
    environment = os.environ | {"PYTHONPATH": str(Path(mg.__file__).parents[1])} | environment
    return subprocess.run(
        [sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True
    )


def assert_theory_covers_the_games(found):
    for rho in DIVERSITIES:
        theory = found[f"mean field, rho={rho}"] | found[f"out of range, rho={rho}"]
        games = found[f"rho={rho}, N=127"] | found[f"rho={rho}, N=255"]
        assert (min(theory), max(theory)) == pytest.approx((min(games), max(games)))
        assert mg.critical().value in found[f"out of range, rho={rho}"]


def assert_lines_meet_points(drawing):
    """Loosely, with four games a point; the curves that could be confused differ far more."""
    found = curves(drawing)
    for name in ("linear", "step", "Delta=8", "Delta=1"):
        theory = found[f"{name}, mean field"] | found[f"{name}, out of range"]
        x, y = np.log(sorted(theory.items())).T
        at, games = np.log(list(found[f"{name}, simulation"].items())).T
        assert np.abs(np.interp(at, x, y) - games).mean() < 0.15, name


def assert_the_map_names_regimes_that_answer(drawing):
    regimes = ("multinomial", "scaling", "kinetic", "waiting")
    shown = {(name, int(m)) for name, _, m, *_ in drawing.data.rows if name in regimes}
    assert {("kinetic", 4), ("waiting", 2), ("scaling", 5)} <= shown
    assert all(m <= ENTRIES["variance"][name].reach.most for name, m in shown)


def assert_the_games_slow_down_beside_their_theory(found):
    """Loosely, with four games a point; the two memories differ by a factor of two."""
    for series in ("relaxation, {}, m=5", "relaxation, {}, m=6", "wealth, {}, m=6"):
        theory, games = found[series.format("theory")], found[series.format("simulation")]
        across, up = zip(*sorted(theory.items()), strict=True)
        ratios = [y / np.interp(x, across, up) for x, y in games.items() if x < 0.1]
        assert 0.8 < np.mean(ratios) < 1.25, series


def test_the_gallery_shows_every_figure():
    names = sorted(name for _, name, _ in mg.figure().rows)
    assert sorted(command.split()[1] for command in COMMANDS) == names
    for name in names:
        assert f"(images/{name}.png)" in GALLERY
        assert (DOCS / "images" / f"{name}.png").stat().st_size < 100_000


@pytest.mark.filterwarnings("error::UserWarning", "error::mganalytic.ValidityWarning")
@pytest.mark.slow
def test_the_gallery_commands_run_and_the_written_document_compiles(
    run, tmp_path, monkeypatch, request
):
    """One test, so that each figure is drawn once and saved once. Smooth curves get few points."""
    every_alpha, corner = complexity._alphas, mg.critical().value

    def fewer_alphas(least, most):
        *inner, last = every_alpha(least, most)
        return sorted({*inner[::3], corner, last} & {*inner, last})

    monkeypatch.setattr(complexity, "_alphas", fewer_alphas)
    draw, figures_drawn = cache(figures.draw), []

    def remembered(*arguments, **options):
        figures_drawn.append(draw(*arguments, **options))
        return figures_drawn[-1]

    def blank(name, effort):
        """The document needs only a picture's size."""
        drawing = draw(name, effort)
        return Drawing(Figure(drawing.figure.get_size_inches()), drawing.data)

    monkeypatch.setattr(figures, "draw", remembered)
    monkeypatch.setattr(import_module("mganalytic.paper.reproduce"), "draw", blank)
    monkeypatch.chdir(tmp_path)
    for command in COMMANDS:
        _, name, _, picture, *_ = command.split()
        done = run(f"{command} --data data.csv --samples 4 --workers 1")
        idle = re.findall(r"^Note: --(\w+) has no effect", done.err, re.MULTILINE)
        assert (done.status, len(idle)) == (0, done.err.count("\n")), command
        assert bool(idle) != any(row[-1] != "" for row in figures_drawn[-1].data.rows), command
        assert Path(picture).read_bytes().startswith(MAGIC["png"])
        columns, *rows = csv.reader(Path("data.csv").read_text(encoding="utf-8").splitlines())
        assert columns == ["series", "x", "y", "value", "stderr"]
        assert SERIES[name] <= {row[0] for row in rows}, name
    effort = Effort.read(4, None, 1)
    assert_theory_covers_the_games(curves(draw("complexity", effort)))
    assert_lines_meet_points(draw("linear-payoff", effort))
    assert_the_map_names_regimes_that_answer(draw("regimes", effort))
    assert_the_games_slow_down_beside_their_theory(curves(draw("slowing-down", effort)))
    assert set(curves(draw("nash", effort))["waiting limit, m=1"].values()) == {9 / 16}

    folder, notes = tmp_path / "paper", tmp_path / "paper" / "notes.txt"
    folder.mkdir()
    notes.write_text("mine")
    written = mg.reproduce(folder, figures=True, samples=4, workers=1).files
    assert {path for path in folder.rglob("*") if path.is_file()} == {
        *written,
        notes,
        folder / ".mganalytic-written",
    }
    assert notes.read_text() == "mine"
    assert "272061" in (folder / "formulas" / "m2kinetic.tex").read_text()
    sheets = list((folder / "figures").glob("*.csv"))
    assert len(sheets) == 16
    assert all(len(sheet.read_text().splitlines()) > 4 for sheet in sheets)
    request.getfixturevalue("compile_latex")(folder / "results.tex")


def test_the_papers_curves_are_its_printed_formulas_and_the_legend_says_so():
    drawing, N = mg.figure(3, samples=4, workers=1), 1023
    found = curves(drawing)
    assert [round(rho * N) for rho in found[f"multinomial, N={N}"]] == [1, 3, 5]
    for rho, variance in found[f"multinomial, N={N}"].items():
        one, three = (comb(n, n // 2) / 2**n for n in (round(rho * N) + 1, round(rho * N) + 3))
        assert variance == pytest.approx(N / 128 * (7 * one**2 - 2 * one * three + 7 * three**2))
    for rho, variance in found[f"kinetic, N={N}"].items():
        x = sqrt(2 * N / (pi * rho))
        printed = (14 * x**3 + 105 * x**2 + 132 * x + 24) / (96 * N * (2 * x + 1))
        assert variance == pytest.approx(printed)
    assert found[f"crossover, N={N}"][rho] > 1.3 * variance  # waiting, at the last point
    assert [text.get_text() for text in drawing.figure.legends[0].get_texts()][:3] == [
        "paper: multinomial, Eq. (26); kinetic, Eq. (46)",
        "paper: scaling, Eq. (33)",
        "new: crossover",
    ]


def test_each_step_of_an_attractor_has_its_own_circle():
    def circled(axes):
        return [text.get_text() for text in axes.texts if text.get_bbox_patch()]

    _, first, second = mg.figure(1).figure.axes
    assert (circled(first), circled(second)) == (list("01332120"), list("01213320"))
    for number, times in ((6, "0123"), (7, "01234567")):
        (axes,) = mg.figure(number, samples=8, workers=1).figure.axes
        assert circled(axes.child_axes[0]) == list(times)
        assert len(axes.patches) == 16


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_the_graph_shows_each_states_bits_and_each_step_of_the_chosen_sequence(m):
    states = mg.attractors(m).sequences[-1]
    drawn = mg.figure("de-bruijn", m=m, sequence=len(mg.attractors(m).sequences))
    edges = sorted((t, x, y, series) for series, x, y, t, _ in drawn.data.rows if series != "state")
    assert edges == [
        (t, state, after, f"bit {after % 2}")
        for t, (state, after) in enumerate(zip(states, states[1:] + states[:1], strict=True))
    ]
    texts = drawn.figure.axes[0].texts
    assert {f"{state:0{m}b}" for state in states} <= {text.get_text() for text in texts}
    boxed = [text for text in texts if text.get_bbox_patch()]
    assert sorted(int(text.get_text()) for text in boxed) == list(range(len(states)))
    circles = [patch.center for patch in drawn.figure.axes[0].patches]
    places = [text.get_position() for text in boxed] + circles
    assert min(dist(one, other) for one, other in combinations(places, 2)) > 0.5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("de-bruijn --m 5", "from 1 to 4"),
        ("de-bruijn --sequence 3", "from 1 to 2"),
        ("regimes --m 2", "only for figure de-bruijn"),
    ],
)
def test_a_figure_refuses_options_that_it_cannot_use(run, tmp_path, options, message):
    done = run(["figure", *options.split(), "--out", str(tmp_path / "x.png")])
    assert done.status == 2 and message in done.err and not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", ["png", "svg", "PDF"])
def test_a_figure_and_its_data(run, tmp_path, suffix):
    picture, sheet = tmp_path / f"new folder/figure.{suffix}", tmp_path / "data.csv"
    assert run(["figure", "13", "--out", str(picture), "--data", str(sheet)]).status == 0
    assert picture.read_bytes().startswith(MAGIC[suffix.lower()])
    rows = csv.DictReader(sheet.read_text().splitlines())
    assert {(row["x"], row["y"]): row["value"] for row in rows}["2.0", "1.0"] == "9.0"


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_the_users_settings_change_nothing_and_are_kept(tmp_path, suffix):
    plain, styled = tmp_path / f"plain.{suffix}", tmp_path / f"styled.{suffix}"
    mg.figure(8, plain)
    with matplotlib.rc_context(HOSTILE):
        before = dict(matplotlib.rcParams.copy())
        shown, _ = mg.figure(8, styled)._repr_png_()
        assert dict(matplotlib.rcParams.copy()) == before
    assert styled.read_bytes() == plain.read_bytes()
    assert shown.startswith(b"\x89PNG")


def test_threads_leave_the_users_settings_as_they_were():
    with matplotlib.rc_context({"font.size": 31}), ThreadPoolExecutor(4) as threads:
        pictures = set(threads.map(lambda _: mg.figure(8)._repr_png_()[0], range(4)))
        assert (len(pictures), matplotlib.rcParams["font.size"]) == (1, 31)


@pytest.mark.parametrize(
    ("backend", "kept"),
    [("nonesuch", "pdf"), ("module://nonesuch", "module://nonesuch")],  # unknown; cannot load
)
def test_any_backend_and_a_missing_tex(tmp_path, backend, kept):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nbackend: pdf\n")
    code = (
        "import os, mganalytic as mg; mg.figure(8, 'steps.png'); from matplotlib import rcParams;"
        "print(os.environ['MPLBACKEND'], rcParams['backend'], rcParams['text.usetex'])"
    )
    done = python(code, tmp_path, MPLBACKEND=backend, PATH=str(tmp_path))
    assert (done.stdout.split(), done.stderr) == ([backend, kept, "True"], "")
    assert (tmp_path / "steps.png").read_bytes().startswith(b"\x89PNG")


def test_a_matplotlibrc_that_stops_matplotlib_gets_a_message(tmp_path):
    (tmp_path / "matplotlibrc").write_bytes(b"font.family: \xff\xfe\n")
    done = python("from mganalytic.cli import main; main('figure 8 --out x.png'.split())", tmp_path)
    assert done.returncode == 2
    assert "mend your matplotlibrc" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_figure_replaces_only_its_own_kinds_of_file(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.ipynb").write_text("work")
    Path("link.png").symlink_to("mine.ipynb")
    for options in ("--data mine.ipynb", "--out mine.ipynb", "--out link.png"):
        assert run(f"figure 8 {options}").status == 2
    assert run("figure 8 --out x.png --data ./x.png").status == 2
    assert Path("mine.ipynb").read_text() == "work"
    for _ in range(2):
        written = run("figure 8 --out new/ --data new/").out.split()
        assert written == [str(Path("new", f"midpoint-steps.{x}")) for x in ("png", "csv")]
    assert Path(written[0]).read_bytes().startswith(MAGIC["png"])


@pytest.mark.parametrize("arguments", ["figure --seed 3", "figure 8 --out x.png --seed 3"])
def test_an_option_without_effect_gets_a_note(run, tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    done = run(arguments)
    assert (done.status, done.err.startswith("Note: --seed has no effect")) == (0, True)
