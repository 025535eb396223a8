"""`check` draws the theory through the games, and keeps the points that have no theory."""

import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure

import mganalytic as mg

RUN = {"samples": 30, "seed": 1, "workers": 1}
COMMAND = "check --m 1 --N 255 --rho 0.1,1 --samples 30 --seed 1 --workers 1"


@pytest.fixture(scope="module")
def checked():
    return mg.check([1, 2], 255, rho=[0.1, 1, 100], **RUN)


@pytest.mark.parametrize("quantity", ["variance", "wealth"])
def test_the_lower_panel_holds_each_difference_with_its_error(checked, quantity):
    ax = pickle.loads(pickle.dumps(checked)).plot(Figure().subplots(), quantity=quantity)
    _, below = ax.figure.axes
    assert "rho" in below.get_xlabel() and ax.get_xscale() == below.get_xscale() == "log"
    theories = [line for line in ax.lines if "theory" in line.get_label()]
    games = [bars for bars in ax.containers if "simulation" in bars.get_label()]
    for m, theory, played, residuals in zip((1, 2), theories, games, below.containers, strict=True):
        rows = [row for row in checked.comparisons if (row.m, row.quantity) == (m, quantity)]
        points, _, (bars,) = residuals
        assert list(theory.get_ydata()) == [row.theory for row in rows]
        assert list(played[0].get_ydata()) == [row.simulated for row in rows]
        assert list(points.get_xdata()) == [row.R / row.N for row in rows]
        assert list(points.get_ydata()) == pytest.approx([row.difference for row in rows])
        assert [(high - low) / 2 for (_, low), (_, high) in bars.get_segments()] == pytest.approx(
            [row.theory * row.stderr / row.simulated**2 for row in rows]
        )
        assert points.get_marker() == played[0].get_marker()


def test_a_calibrated_curve_says_so_and_a_second_check_shares_the_panel(checked):
    ax = checked.plot(Figure().subplots())
    labels = ax.get_legend_handles_labels()[1]
    assert {"m = 1, theory", "m = 2, theory (calibrated)"} <= set(labels)
    mg.check(1, 511, rho=[1, 2], **RUN).plot(ax)
    assert [len(axes.containers) for axes in ax.figure.axes] == [3, 3]


def test_a_point_without_a_theory_loses_only_its_own_theory():
    with pytest.warns(mg.ValidityWarning, match="No theory holds"):
        result = mg.check([2, 5], 1023, rho=[0.1, 100], **RUN)
    rows = [row for row in result.comparisons if row.quantity == "fickle"]
    missing = [row.theory is None for row in rows]
    assert missing == [False, False, False, True] and all(row.simulated for row in rows)
    assert "no-theory" in [warning["kind"] for warning in result.warnings]
    assert result.to_frame().query("quantity == 'fickle'").theory.isna().tolist() == missing
    ax = result.plot(Figure().subplots(), x="rho", quantity="fickle")
    residuals = [y for bars in ax.figure.axes[1].containers for y in bars[0].get_ydata()]
    assert np.isnan(residuals).tolist() == missing


def test_the_command_writes_the_plot_and_prints_the_same_table(run, tmp_path):
    done = run([*COMMAND.split(), "--plot", str(tmp_path / "x.svg"), "--plot-quantity", "fickle"])
    assert done == run(COMMAND)
    assert "fickle agents" in (tmp_path / "x.svg").read_text()


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("--plot notes.tex", ".png, .svg or .pdf"),
        ("--plot x.pdf --plot-quantity nash", "variance"),
        ("--plot-quantity wealth", "needs --plot"),
    ],
)
def test_a_slip_is_refused_before_any_game(run, tmp_path, monkeypatch, options, advice):
    monkeypatch.chdir(tmp_path)
    done = run(f"{COMMAND} {options}")
    assert (done.status, done.out, list(tmp_path.iterdir())) == (2, "", [])
    assert advice in done.err


def test_the_table_is_printed_even_if_there_is_nothing_to_plot(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run("check --m 1 --N 11 --R 2 --samples 30 --plot x.png --plot-quantity convergence")
    assert (done.status, "simulated" in done.out, "no numbers" in done.err) == (2, True, True)
