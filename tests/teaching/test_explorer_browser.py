"""The explorer in a real browser, opened from a file."""

import json
import re
import shutil
from collections import Counter
from importlib.util import find_spec
from math import comb, hypot, sqrt

import numpy as np
import pytest
from visit import Visit

import mganalytic as mg
from mganalytic.teaching.explorer import explore

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
GAME_VIEWS = ("graph", "plane", "preferences", "attendance")


@pytest.fixture(scope="module")
def browser(lacking):
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None or find_spec("playwright") is None:
        lacking("playwright" if path else "chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver, driver.chromium.launch(executable_path=path) as browser:
        yield browser


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return explore(tmp_path_factory.mktemp("explorer") / "a game.html").path


@pytest.fixture(scope="module")
def shared(browser, file):
    visit = Visit(browser, file)
    yield visit
    visit.close()


@pytest.fixture
def visit(shared):
    """One page serves most tests, since opening it costs more than they do."""
    shared.drawn("['scaling', 'forget'].forEach((id) => document.getElementById(id).click())")
    shared.drawn("document.activeElement.blur()")
    yield shared
    assert (shared.complaints, shared.requests) == ([], [shared.url])


# The model

REPLAY = """([agents, R, steps]) => {
  const record = new explorer.Record(agents, R);
  const times = [...Array(steps).keys()];
  return JSON.stringify({
    steps: times.map((t) => record.at(t)),
    preferences: times.map((t) => [...record.preferences(t)]),
    switching: times.map((t) => [...record.switching(t)]),
    ...{ variance: record.variance, period: record.period, start: record.start },
    fickle: record.fickle.size,
  });
}"""


@pytest.mark.parametrize(
    ("m", "N", "R", "seed", "period"),
    [
        (1, 1023, 1, 1, 4),
        (2, 255, 255, 2, 8),
        (2, 63, 4095, 3, 8),
        (3, 63, 63, 0, 32),
        (3, 15, 1, 1, None),
    ],
)
def test_with_the_same_agents_it_is_the_packages_game(visit, m, N, R, seed, period):
    game = mg.trajectory(m, N, R=R, steps=150, seed=seed)
    first, second = game.strategies.transpose(1, 2, 0).tolist()
    agents = {"first": first, "second": second}
    agents |= {"biases": game.preferences[0].tolist(), "state": int(game.mu[0])}
    played = json.loads(visit.page.evaluate(REPLAY, [agents, R, 150]))
    flips = game.preferences[:-1] * game.preferences[1:] < 0
    expected = {"state": game.mu, "lead": game.attendance, "k": game.k}
    expected |= {"position": np.rint(N * game.A), "switched": flips.sum(axis=1)}
    for name, values in expected.items():
        assert [step[name] for step in played["steps"]][: len(values)] == values.tolist(), name
    assert played["preferences"] == game.preferences.tolist()
    assert played["switching"][:-1] == [np.flatnonzero(row).tolist() for row in flips]

    measured = mg.simulate(m, N, R=R, samples=2, seed=seed, workers=1).games
    assert played["variance"] == pytest.approx(measured["variance"][0], rel=1e-9)
    assert played["period"] == period
    if period:
        assert (period, played["start"]) == (measured["period"][0], measured["convergence"][0])
        assert played["fickle"] / N == pytest.approx(measured["fickle"][0])


def test_the_biases_are_binomial(visit):
    N = 40_000
    draw = f"(R) => explorer.drawAgents({{ m: 1, N: {N}, R, seed: 1 }}).biases.join()"
    few, many = (np.array(visit.page.evaluate(draw, R).split(","), int) for R in (7, 2**28 - 1))
    expected = {2 * heads - 7: N * comb(7, heads) / 2**7 for heads in range(8)}
    counts = Counter(few.tolist())
    assert counts.keys() == expected.keys()
    assert all(abs(counts[omega] - mean) < 4 * sqrt(mean) for omega, mean in expected.items())
    assert (many % 2 == 1).all()
    assert abs(np.mean(many**2) / 2**28 - 1) < 4 * sqrt(2 / N)


@pytest.mark.parametrize(("m", "N", "R"), [(1, 255, 1), (1, 63, 4095), (2, 255, 255), (3, 63, 63)])
def test_many_games_agree_with_simulate(visit, m, N, R):
    visit.choose(m=m, N=N, R=R)
    visit.drawn(f"explorer.session.playMany('many', [{R}], 1000, 0)")
    visit.until("batch === null")
    shown = re.search(r"1000 games.*: (\S+) ± (\S+)\.$", visit.text("settling-says"))
    mean, error = map(float, shown.groups())

    def errors_from(R):
        games = mg.simulate(m, N, R=R, samples=500, seed=1, workers=1).variance
        return abs(mean - games.mean) / hypot(error, games.stderr)

    assert errors_from(R) < 3.5 < errors_from(4 * R + 3)
    variances = visit.session("tally().games.map((game) => game.variance)")
    assert error == pytest.approx(np.std(variances, ddof=1) / sqrt(1000), rel=0.05)


# What the page says


def find_seed(visit, wanted, **settings):
    """Skip to the end of the first game whose `period` meets the condition `wanted`."""
    search = f"""(settings) => [...Array(100).keys()].find((seed) => {{
      const agents = explorer.drawAgents({{ ...settings, seed }});
      const {{ period }} = new explorer.Record(agents, settings.R);
      return {wanted};
    }})"""
    visit.choose(**settings, seed=visit.page.evaluate(search, settings))
    visit.press("skip")


@pytest.mark.parametrize("m", [1, 2, 3])
def test_a_cycle_is_named_as_attractors_numbers_it(visit, m):
    find_seed(visit, f"period === {2 ** (m + 1)}", m=m, N=255, R=255)
    number = int(re.search(r"sequence (\d+) of", visit.text("ending"))[1])
    named = " ".join(map(str, mg.attractors(m).sequences[number - 1]))
    walked = " ".join(map(str, visit.session("record.measured.map((step) => step.state)")))
    assert walked in f"{named} {named}"
    assert visit.text("ending").endswith(f": {named}.")
    assert visit.text("graph-says") == f"The cycle: {named}"
    assert f"state {visit.page.inner_text('#graph-says mark')}:" in visit.text("step-says")


def test_other_endings_are_told_and_counted(visit):
    find_seed(visit, "period > 16", m=3, N=15, R=1)
    assert "not an attractor sequence" in visit.text("ending")
    find_seed(visit, "period === null", m=3, N=15, R=1)
    assert visit.text("ending").startswith("No cycle found")
    assert "2 games (1 with a longer cycle, 1 with no cycle)" in visit.text("settling-says")
    visit.press("step")
    assert visit.session("t") == visit.session("record.end")


def test_the_theory_warns_where_the_package_does(visit):
    assert f"Theory: {mg.variance(1, N=1023, R=511).value:.3g} " in visit.text("settling-says")
    assert visit.text("doubt") == ""
    visit.choose(m=2, N=15, R=7)
    for warning in mg.variance(2, N=15, R=7).warnings:
        assert warning["text"] in visit.text("doubt")
    assert "warns" in visit.text("curve-says")


# The controls


@pytest.mark.parametrize("by", ["mouse", "focus", "shortcut"])
def test_the_buttons(visit, by):
    def after(id, name):
        visit.press(id, by)
        return visit.session(name)

    assert after("back", "t") == 0
    assert [after(id, "t") for id in ("step", "step", "back")] == [1, 2, 1]
    assert visit.text("ending").startswith("No cycle yet")
    assert after("skip", "tally().games.length") == 1
    assert visit.text("ending").startswith("Cycle closed")
    assert after("restart", "t") == 0
    assert after("skip", "tally().games.length") == 1  # the same game counts once
    assert [after("close-up", "closeUp") for _ in range(2)] == [True, False]
    seed = visit.session("settings.seed")
    assert after("new", "settings.seed") == seed + 1
    visit.press("play", by)
    visit.until("t > 0")
    assert visit.text("play") == "Pause"
    assert after("play", "playing") is False
    assert after("forget", "tally().games.length") == 0
    visit.choose(N=63, R=7)
    visit.press("many", by)
    visit.until("batch === null")
    assert after("skip", "tally().games.length") == 101
    visit.press("sweep", by)
    visit.until("batch === null")
    assert (
        visit.session("tally(1).games.length") == visit.session("tally(65535).games.length") == 20
    )
    for regime in ("multinomial", "scaling", "kinetic", "waiting"):
        assert after(regime, "point.regime") == regime
    assert visit.page.get_attribute("#waiting", "aria-pressed") == "true"
    assert "most steps move nobody" in visit.text("notice")
    visit.press("open-help", by)
    assert visit.page.is_visible("#help")
    visit.press("close-help", "mouse" if by == "mouse" else "focus")
    assert not visit.page.is_visible("#help")


def test_every_view_follows_the_game(visit):
    def redrawn(id, *views):
        before = visit.pictures(*views)
        visit.press(id)
        return all(old != new for old, new in zip(before, visit.pictures(*views), strict=True))

    assert redrawn("step", *GAME_VIEWS)
    assert redrawn("skip", *GAME_VIEWS, "curve", "settling")
    assert redrawn("close-up", "plane", "attendance")
    assert not redrawn("step", "curve")
    switched = visit.session("record.at(explorer.session.t).switched")
    assert visit.text("preferences-says").startswith(f"{switched} agents about to switch")


def test_the_settings_by_keyboard(visit):
    page = visit.page
    page.press("[name=m]:checked", "ArrowRight")
    page.press("#rho", "ArrowRight")
    page.press("#N", "ArrowLeft")
    page.fill("#seed", "")
    page.keyboard.type("12\n")  # and these digits choose no preset
    assert visit.session("settings") == {"m": 2, "N": 255, "R": 255, "seed": 12}
    page.press("#speed", "End")
    page.press("#up", "ArrowDown")
    assert [visit.session(name) for name in ("speed", "axes", "t")] == [1024, [1, 3], 0]
    for typed in ("-1", "1.5", "", "1000000"):
        page.fill("#seed", typed)
        page.keyboard.press("Enter")
        assert "whole number" in visit.text("seed-error")
    assert visit.session("settings.seed") == 12
    page.locator(".enlarge").first.press("Enter")
    assert not page.is_visible("#plane")
    page.keyboard.press("Escape")
    assert page.is_visible("#plane")


def test_the_settings_by_mouse(visit):
    page = visit.page
    page.click("[name=m][value='3']")
    for slider in ("N", "rho", "speed"):
        page.click(f"#{slider}", position={"x": 2, "y": 8})
    assert visit.session("settings").items() >= {"m": 3, "N": 15, "R": 1}.items()
    assert visit.session("speed") == 0.5
    page.click("#curve", position={"x": page.locator("#curve").bounding_box()["width"] - 5, "y": 9})
    assert visit.session("settings.R") == 4095
    page.select_option("#across", "2")
    assert visit.session("axes") == [2, 1]
    for enlarge in page.locator(".enlarge").all():
        for showing in (1, 6):
            enlarge.click()
            assert page.locator("canvas:visible").count() == showing
    for shown in (False, True):
        page.click("summary")
        assert page.is_visible("#seed") == shown
    for steps in (0, 1):  # the keys off, then on again
        for id in ("open-help", "shortcuts", "close-help"):
            visit.press(id)
        visit.press("step", "shortcut")
        assert visit.session("t") == steps


def test_it_fits_a_projector(visit):
    visit.choose(m=3, N=15, R=1)  # the wordiest: a warning, and no cycle
    visit.press("skip")
    for width, height in [(1024, 768), (1920, 1080), (1280, 720)]:
        visit.page.set_viewport_size({"width": width, "height": height})
        size = visit.drawn(
            "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
        )
        assert size == [width, height]


def test_it_plays_on_a_phone_and_a_batch_can_be_stopped(browser, file):
    visit = Visit(browser, file, 360, 740, reduced_motion="no-preference")
    assert visit.drawn("document.documentElement.scrollWidth") == 360
    visit.press("play")
    visit.until("t > 0 && explorer.session.glide === 1")
    graph, bar = (visit.page.locator(id).bounding_box() for id in ("#graph", "#transport"))
    assert 0 < graph["y"] < bar["y"] - graph["height"]
    visit.drawn("['play', 'sweep'].forEach((id) => document.getElementById(id).click())")
    assert visit.text("sweep") == "Stop"
    visit.drawn("document.getElementById('sweep').click()")
    assert not visit.session("moving")
    assert visit.session("tally(1).games.length") < 20
    visit.close()


def test_it_plays_in_a_notebooks_frame(browser, tmp_path):
    notebook = tmp_path / "notebook.html"
    notebook.write_text(f"<meta charset=utf-8>{explore()._repr_html_()}", encoding="utf-8")
    visit = Visit(browser, notebook, 900, 800)
    frame = visit.page.frame_locator("iframe")
    frame.locator("#skip").click()
    frame.locator("#ending.closed").wait_for()
    assert "σ²/N" in frame.locator("#ending").inner_text()
    visit.close()
