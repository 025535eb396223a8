"""A value far from the game says so, and an accuracy is quoted only where it was measured."""

import json
import subprocess
import sys
from itertools import product

import pytest
from hypothesis import assume, given, strategies as st

import mganalytic as mg
from mganalytic import catalogue
from mganalytic.trust import accuracy, measured_errors
from mganalytic.trust.measured_errors import Discrepancy, Ladders, Site, with_memory


def kinds(result):
    return [warning["kind"] for warning in result.warnings]


def test_a_convergence_time_far_from_the_game_is_in_doubt():
    with pytest.warns(mg.ValidityWarning, match=r"3\d% below"):
        result = mg.convergence(3, N=1023, R=1)
    game = mg.simulate(3, 1023, R=1, samples=1000, seed=1, workers=1).convergence.mean
    assert (result.in_range, kinds(result)) == (False, ["inaccurate"])
    assert 0.3 < 1 - result.value / game < result.accuracy < 0.45


@pytest.mark.parametrize("form", ["text", "json", "latex"])
def test_the_doubt_shows_in_every_format(run, form):
    done = run(f"convergence --m 3 --N 1023 --R 1 --format {form}")
    assert (done.status, "below simulated games" in done.err) == (0, True)
    if form == "json":
        assert json.loads(done.out)["in_range"] is False


@pytest.mark.parametrize(
    "options",
    [
        {"m": 3, "N": 10**6 + 1, "R": 1},
        {"m": 3, "regime": "multinomial"},
        {"m": 1, "regime": "multinomial"},
        {"m": 2, "N": 10**6 + 1, "R": 1},
        {"m": 9, "N": 10**6 + 1, "R": 1, "samples": 4},
        {"m": 5, "N": 1023, "delta": 1, "samples": 16},
    ],
)
def test_a_gap_that_persists_warns_beyond_the_measurements(options):
    result = mg.convergence(**options)
    assert (result.in_range, result.accuracy, kinds(result)) == (False, None, ["inaccurate"])


@pytest.mark.parametrize(
    "options",
    [
        {"m": 2, "N": 10**6 + 1, "rho": 1},
        {"m": 1, "N": 1023, "delta": 0.001},
        {"m": 12, "N": 2**16 + 1, "rho": 1},
        {"alpha": 0.1, "rho": 1},
        {"m": 2, "regime": "scaling", "rho": 1},
    ],
)
def test_no_accuracy_is_quoted_beyond_the_measurements(options):
    result = mg.variance(**options)
    assert (result.in_range, result.accuracy, result.warnings) == (True, None, [])


def test_a_modest_error_is_not_carried_over_from_far_fewer_agents():
    game = {"R": 1, "history": "exogenous"}
    near, far = (mg.variance(6, "multinomial", N=N, **game) for N in (5001, 57601))
    assert (kinds(near), far.warnings, far.accuracy) == (["inaccurate"], [], None)
    assert "not been measured for so many agents" in " ".join(far.notes)
    assert "N = 4095" in " ".join(far.notes)


@pytest.mark.parametrize(
    ("errors", "warned"), [((0.8, 0.4), False), ((0.41, 0.4), True), ((-0.3, -0.4), True)]
)
def test_a_large_error_is_carried_far_unless_it_was_shrinking(monkeypatch, errors, warned):
    sites = [Site("step", 2, N, 1) for N in (4095, 16383)]
    known = {x: Discrepancy(error, 0.02, True, x) for x, error in zip(sites, errors, strict=True)}
    monkeypatch.setattr(measured_errors, "discrepancies", lambda column: known)
    monkeypatch.setattr(measured_errors, "_longest_memory", lambda column, game: 2)
    assert kinds(mg.variance(2, N=20001, R=1)) == ["inaccurate"]
    assert bool(mg.variance(2, N=10**6 + 1, R=1).warnings) == warned


def test_the_warning_on_a_convergence_time_explains_the_two_times():
    for N in (1023, 101):
        (warning,) = mg.convergence(3, N=N, R=1, samples=100).warnings
        assert "two times" in warning["text"] and "relaxation" in warning["text"]


def test_a_single_regime_warns_at_the_edge_of_its_range():
    edge, inside = (mg.variance(3, "scaling", N=4095, delta=delta) for delta in (30, 200))
    game = mg.simulate(3, 4095, delta=30, samples=400, seed=1, workers=1).variance.mean
    assert edge.value / game - 1 < -0.15
    assert (kinds(edge), inside.warnings) == (["inaccurate"], [])


def test_a_formula_and_a_single_walk_have_no_accuracy():
    for result in (mg.variance(2, "kinetic"), mg.convergence(3, cell="0,0,0,0,0,0,0,0")):
        assert (result.accuracy, result.warnings) == (None, [])


@pytest.mark.parametrize(
    ("m", "N", "options"),
    [
        (1, 501, {"R": 5}),
        (2, 701, {"delta": 5}),
        (3, 601, {"rho": 2}),
        (4, 601, {"delta": 0.7}),
        (6, 801, {"rho": 3}),
        (6, 701, {"delta": 0.5, "payoff": "linear"}),
    ],
)
def test_fresh_games_lie_within_the_quoted_accuracy(m, N, options):
    samples = 1500 if m < 4 else 2**12 >> m
    games = mg.simulate(m, N, **options, samples=samples, seed=7, workers=1)
    result, (mean, stderr) = mg.variance(m, N=N, **options), games.variance
    assert (result.in_range, result.warnings) == (True, [])
    assert abs(result.value - mean) < result.accuracy * mean + 3 * stderr < 0.2 * mean
    assert f"Within {result.accuracy:.1%} of simulation" in " ".join(result.notes)


def test_the_table_has_a_column_for_every_result():
    for (quantity, entries), method in product(catalogue.ENTRIES.items(), catalogue.METHODS):
        for regime in entries:
            assert measured_errors.discrepancies(accuracy.column(quantity, regime, method))


@pytest.mark.parametrize("name", ["variance:crossover", "convergence:scaling", "fickle:kinetic"])
def test_at_a_measured_game_the_look_up_gives_its_own_cell(name):
    for site, discrepancy in measured_errors.discrepancies(name).items():
        assert measured_errors.look_up(name, site) == discrepancy


@given(st.integers(1, 40), st.floats(0, 15), st.floats(0, 30), st.sampled_from(["step", "linear"]))
def test_any_look_up_lies_among_the_measured_errors(m, log_N, log_R, payoff):
    site, name = Site(payoff, m, 10**log_N, 10**log_R), "variance:mean-field"
    errors = [discrepancy.error for discrepancy in measured_errors.discrepancies(name).values()]
    found = measured_errors.look_up(name, site)
    assume(found)
    assert min(errors) - 1e-9 <= found.error <= max(errors) + 1e-9
    assert not found.measured or (m <= 8 and site.N < 16600)


def test_neighbours_share_the_variable_that_matters():
    ladder = [1, 10, 100, 10**4, 10**6, 10**8, 10**10]
    grid = Ladders([Site("step", 2, 10**4, R) for R in ladder])

    def nearest_R(N, R):
        return max(grid.around(Site("step", 2, N, R)), key=lambda found: found[1])[0].R

    assert nearest_R(10**8, 10) == 10  # the same R
    assert nearest_R(10**8, 10**8) == 10**4  # the same ρ
    assert nearest_R(10**8, 10**16) == 10**8  # the same Δ
    assert with_memory(Site("step", 10, 4096, 64), 8) == Site("step", 8, 1024, 16)
    assert with_memory(Site("linear", 10, 4096, 64), 8) == Site("linear", 8, 1024, 4)


def test_a_formula_does_not_read_the_table():
    script = (
        "import mganalytic as mg; from mganalytic.trust import measured_errors;"
        "str(mg.variance(2, 'kinetic')); print(measured_errors.rows.cache_info().misses)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "0"
