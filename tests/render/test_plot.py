"""Plots share their axes honestly."""

import pickle
import warnings

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import mganalytic as mg
from mganalytic.render import plot

SIZES, RUN = [255, 511, 1023], {"samples": 3, "seed": 1, "workers": 1}
RHO = [0.01, 0.1, 1, 10, 100]


@pytest.fixture
def ax():
    return Figure().subplots()


def curves(ax):
    """Each curve's line, by its label."""
    handles, labels = ax.get_legend_handles_labels()
    assert len(set(labels)) == len(labels)
    found = dict(zip(labels, handles, strict=True))
    found.pop("has a warning", None)
    return {bare(label): getattr(handle, "lines", [handle])[0] for label, handle in found.items()}


def bare(label):
    return label.replace(" (calibrated)", "")


def colours(ax):
    return {label: to_hex(line.get_color()) for label, line in curves(ax).items()}


def legend(ax):
    return [bare(text.get_text()) for text in ax.get_legend().get_texts()]


def test_games_are_drawn_against_the_x_of_the_theory(ax):
    mg.variance(2, N=SIZES, rho=RHO).plot(ax)
    mg.simulate(2, N=SIZES, rho=[0.1, 10], **RUN).plot(ax)
    assert "rho" in ax.get_xlabel()
    for N in SIZES:
        across = curves(ax)[f"N = {N}, simulation"].get_xdata()
        assert list(across) == pytest.approx([0.1, 10], rel=0.03)
        assert colours(ax)[f"N = {N}, simulation"] == colours(ax)[f"N = {N}, theory"]
    assert len(set(colours(ax).values())) == 3


def test_the_theory_is_drawn_against_the_x_of_the_games(ax):
    mg.simulate(2, N=SIZES, rho=[0.1, 10], **RUN).plot(ax)
    mg.variance(2, N=SIZES, rho=RHO).plot(ax)
    assert "$N$" in ax.get_xlabel()
    assert all(list(line.get_xdata()) == SIZES for line in curves(ax).values())
    assert colours(ax)["ρ = 10, theory"] == colours(ax)["ρ = 10, simulation"]
    assert len(set(colours(ax).values())) == len(RHO)


def test_another_measure_of_diversity_is_converted_and_keeps_a_curve_for_each_N(ax):
    mg.variance(2, N=255, rho=RHO).plot(ax)
    mg.simulate(2, N=SIZES, R=[51, 255], **RUN).plot(ax)
    for N in SIZES:
        assert list(curves(ax)[f"N = {N}, simulation"].get_xdata()) == [51 / N, 255 / N]


def test_points_at_one_x_are_not_joined_into_one_curve(ax):
    mg.variance(2, N=255, rho=RHO).plot(ax)
    mg.simulate(2, N=SIZES, rho=1, **RUN).plot(ax)
    assert {f"N = {N}, simulation" for N in SIZES} < curves(ax).keys()


@pytest.mark.parametrize(
    ("second", "options", "advice"),
    [
        (lambda: mg.variance(2, "scaling", rho=RHO), {}, "do not fix N, which the x axis shows"),
        (lambda: mg.variance(2, N=255, rho=RHO), {"x": "rho"}, "shows N, not rho"),
        (lambda: mg.fickle(2, N=SIZES, rho=1), {}, "fickle agents; .*twinx"),
        (lambda: mg.simulate(2, SIZES, R=1, **RUN), {"quantity": "wealth"}, "not the wealth"),
    ],
)
def test_what_does_not_fit_is_refused_and_leaves_the_axes_alone(ax, second, options, advice):
    mg.variance(2, N=SIZES, rho=1).plot(ax)
    before = ax.get_xlabel(), ax.get_ylabel(), ax.get_children()
    with pytest.raises(mg.InputError, match=advice):
        second().plot(ax, **options)
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_children()) == before
    ax.clear()
    assert second().plot(ax, **options).lines


def test_a_twin_shares_the_x_the_colours_and_the_legend(ax):
    mg.variance(2, N=SIZES[:2], rho=[1, 2, 4]).plot(ax)
    twin = mg.fickle(2, N=SIZES, rho=[1, 2]).plot(ax.twinx())
    assert all(list(line.get_xdata()) == [1, 2] for line in twin.lines)
    assert len({*colours(ax).values(), *colours(twin).values()}) == 5
    assert ax.get_legend() is None
    assert {*curves(ax), *curves(twin)} <= set(legend(twin))
    assert all("fickle" in label for label in curves(twin))


def test_panels_that_share_x_share_its_meaning_and_nothing_else():
    top, bottom = Figure().subplots(2, sharex=True)
    mg.variance(2, N=255, rho=RHO).plot(top)
    mg.fickle(2, N=SIZES, rho=[1, 2]).plot(bottom)
    assert "rho" in bottom.get_xlabel()
    assert list(curves(top)) == ["theory"]


@pytest.mark.parametrize(
    ("change", "labels"),
    [
        ({"m": 1}, ("m = 2", "m = 1")),
        ({"N": 511}, ("N = 255", "N = 511")),
        ({"s": 3}, ("s = 2", "s = 3")),
        ({"payoff": "linear"}, ("step payoff", "linear payoff")),
        ({"history": "exogenous"}, ("endogenous history", "exogenous history")),
        ({"bias": "uniform"}, ("binomial biases", "uniform biases")),
    ],
)
def test_games_that_differ_in_what_was_held_fixed_are_told_apart(ax, change, labels):
    game = {"m": 2, "N": 255, "rho": [1, 9], **RUN}
    mg.simulate(**game).plot(ax)
    mg.simulate(**game | change).plot(ax)
    assert legend(ax)[:2] == [f"{label}, simulation" for label in labels]
    assert len(set(colours(ax).values())) == 2


@pytest.mark.parametrize(
    ("change", "labels"),
    [
        ({"regime": "scaling"}, ["kinetic, theory", "scaling, theory"]),
        ({"method": "counted"}, ["theory", "counted, theory"]),
        ({"N": 511}, ["N = 255, theory", "N = 511, theory"]),
        ({}, ["theory", "theory (2)"]),
    ],
)
def test_theories_that_differ_in_what_was_held_fixed_are_told_apart(ax, change, labels):
    asked = {"m": 2, "regime": "kinetic", "N": 255, "delta": [4, 9]}
    mg.variance(**asked).plot(ax)
    mg.variance(**asked | change).plot(ax)
    assert list(curves(ax)) == labels
    assert len(set(colours(ax).values())) == 2


def test_among_many_games_each_is_named_by_its_departure_from_the_papers(ax):
    for game in ({}, {"s": 3}, {"bias": "uniform"}):
        mg.variance(2, N=1023, rho=[1, 9], **game).plot(ax)
    assert legend(ax)[:3] == [
        f"{x}, theory" for x in ("the paper's game", "s = 3", "uniform biases")
    ]


def test_a_users_own_law_is_one_game_in_theory_and_in_simulation(ax):
    law = {-3: 0.25, -1: 0.25, 1: 0.25, 3: 0.25}
    mg.variance(1, N=SIZES, bias=law).plot(mg.simulate(1, SIZES, bias=law, **RUN).plot(ax))
    assert colours(ax)["theory"] == colours(ax)["simulation"]


def test_a_theory_lends_its_colour_only_to_its_own_game(ax):
    mg.variance(2, "scaling", rho=RHO).plot(ax)
    mg.simulate(2, 255, rho=[1, 9], payoff="linear", **RUN).plot(ax)
    mg.simulate(2, 255, rho=[1, 9], **RUN).plot(ax)
    theory, linear, step = colours(ax).values()
    assert theory == step != linear


def test_more_curves_than_the_cycle_has_colours_still_differ(ax):
    mg.variance("1:14", "scaling", rho=RHO).plot(ax, x="rho")
    assert len(set(colours(ax).values())) == 14


def test_a_long_legend_names_each_colour_once(ax):
    mg.variance(2, N="101:999:9", rho=[1, 2]).plot(ax, x="rho")
    mg.simulate(2, N="101:999:9", rho=[1, 2], **RUN).plot(ax)
    assert sum(label.startswith("N = ") for label in legend(ax)) == 9


def test_the_users_own_words_stay(ax):
    ax.set(xlabel=r"Diversity $\rho$", ylabel="volatility")
    mg.variance(2, N=SIZES, rho=[1, 2])[:2].plot(ax, label="mine")
    mg.variance(1, N=SIZES, rho=[1, 2]).plot(ax, label="yours")
    assert (ax.get_xlabel(), ax.get_ylabel()) == (r"Diversity $\rho$", "volatility")
    assert list(curves(ax))[:2] == ["mine", "m = 1, N = 255, yours"]


@pytest.mark.parametrize(("label", "across"), [("N", SIZES), ("ρ = R/N", [1]), ("R", SIZES)])
def test_a_label_that_names_a_coordinate_chooses_it(ax, label, across):
    ax.set_xlabel(label)
    mg.variance(2, N=SIZES, rho=1).plot(ax)
    assert (ax.get_xlabel(), list(ax.lines[0].get_xdata())) == (label, across)


def test_any_other_label_gets_a_warning_unless_x_is_given():
    sweep = mg.variance(2, N=SIZES, rho=1)
    with pytest.warns(mg.ValidityWarning, match="labelled '1/N'") as caught:
        sweep.plot(Figure().add_subplot(xlabel="1/N"))
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        sweep.plot(Figure().add_subplot(xlabel="size"), x="N")


def test_no_point_drops_out_of_sight_without_a_word(ax):
    games = mg.simulate(2, 255, rho=[0, 1], **RUN)
    games.plot(mg.variance(2, N=255, rho=RHO).plot(ax))
    assert ax.get_xscale() == "symlog"
    assert ax.get_xlim()[0] <= 0
    with pytest.warns(mg.ValidityWarning, match="infinite at 1 of the points"):
        games.plot(Figure().subplots(), x="delta")


def test_a_saved_figure_remembers_what_it_shows(ax):
    mg.variance(2, N=255, rho=RHO).plot(ax)
    (again,) = pickle.loads(pickle.dumps(ax.figure)).axes
    mg.variance(2, N=511, R=[511, 1533]).plot(again)
    assert list(curves(again)["N = 511, theory"].get_xdata()) == [1, 3]


@pytest.mark.parametrize("style", [{}, {"color": "black"}])
def test_curves_and_points_differ_without_their_colours(ax, style):
    mg.variance(1, N="101:999:7", rho=[1, 2]).plot(ax, x="rho", **style)
    mg.simulate(1, N="101:999:7", rho=[1, 2], **RUN).plot(ax, **style)
    lines = [x for label, x in curves(ax).items() if "theory" in label]
    points = [x for label, x in curves(ax).items() if "simulation" in label]
    assert len({str(line._unscaled_dash_pattern) for line in lines}) == 7
    assert len({line.get_marker() for line in points}) == 7


def test_the_users_own_line_and_marker_stay(ax):
    mg.variance(1, N=SIZES, rho=[1, 2]).plot(ax, ls=":")
    mg.simulate(1, N=SIZES, rho=[1, 2], **RUN).plot(ax, marker="+")
    looks = {(line.get_linestyle(), line.get_marker()) for line in curves(ax).values()}
    assert looks == {(":", "None"), ("None", "+")}


def test_a_missing_value_leaves_a_gap_and_a_lone_value_is_still_seen(ax):
    values = {1: 100, 2: np.nan, 3: 5, 4: 1, 5: np.inf}
    points = [plot.Plotted({"R": R}, {"R": R}, y, None, np.isfinite(y)) for R, y in values.items()]
    (line,) = plot.draw(points, label="y", source="theory", ax=ax, x=None, style={}).lines
    assert np.array_equal(line.get_ydata(), [100, np.nan, 5, 1, np.nan], equal_nan=True)
    assert (line.get_marker(), line.get_markevery(), ax.get_yscale()) == ("o", [0], "log")
    with pytest.raises(mg.InputError, match="no numbers"):
        plot.draw(points[1:2], label="y", source="theory", ax=ax, x=None, style={})
