"""The explorer in a real browser, opened from a file."""

import json
import re
from collections import Counter
from math import comb, hypot, sqrt
from pathlib import Path

import numpy as np
import pytest

import mganalytic as mg

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
GAME_VIEWS = ("graph", "plane", "preferences", "attendance")
# A long test of arithmetic alone needs only one browser.
in_one_browser = pytest.mark.parametrize("browser", ["chromium"], indirect=True)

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
    played = json.loads(visit.drawn(f"({REPLAY})(given[0])", [agents, R, 150]))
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


@in_one_browser
def test_the_biases_are_binomial(visit):
    N = 40_000
    draw = f"explorer.drawAgents({{ m: 1, N: {N}, R: given[0], seed: 1 }}).biases.join()"
    few, many = (np.array(visit.drawn(draw, R).split(","), int) for R in (7, 2**28 - 1))
    expected = {2 * heads - 7: N * comb(7, heads) / 2**7 for heads in range(8)}
    counts = Counter(few.tolist())
    assert counts.keys() == expected.keys()
    assert all(abs(counts[omega] - mean) < 4 * sqrt(mean) for omega, mean in expected.items())
    assert (many % 2 == 1).all()
    assert abs(np.mean(many**2) / 2**28 - 1) < 4 * sqrt(2 / N)


@pytest.mark.parametrize(("m", "N", "R"), [(1, 255, 1), (1, 63, 4095), (2, 255, 255), (3, 63, 63)])
@in_one_browser
def test_many_games_agree_with_simulate(visit, m, N, R):
    visit.choose(m=m, N=N, R=R)
    visit.drawn(f"session.playMany([{R}], 1000, 0)")
    visit.until("!session.batch")
    shown = re.search(r"1000 games: (\S+) ± ([\d.]+\d)", visit.text("settling-says"))
    mean, error = map(float, shown.groups())

    def errors_from(R):
        games = mg.simulate(m, N, R=R, samples=500, seed=1, workers=1).variance
        return abs(mean - games.mean) / hypot(error, games.stderr)

    assert errors_from(R) < 3.5 < errors_from(4 * R + 3)
    variances = visit.session("tally().games.map((game) => game.variance)")
    assert error == pytest.approx(np.std(variances, ddof=1) / sqrt(1000), rel=0.05)


@in_one_browser
def test_the_means_of_a_class_scatter_as_their_errors_say(visit):
    means = """[...Array(60).keys()].map((seed) => {
      session.forget();
      session.choose({ m: 1, N: 63, R: 63, seed });
      byId("many").click();
      while (session.batch) session.advance(1);
      return session.tally().latest;
    })"""
    results = visit.drawn(means)
    scatter = np.std([result["mean"] for result in results], ddof=1)
    error = hypot(*(result["error"] for result in results)) / sqrt(60)
    assert scatter / error == pytest.approx(1, abs=3.5 / sqrt(2 * 59))


# What the page says


def find_seed(visit, wanted, **settings):
    """Skip to the end of the first game whose `period` meets the condition `wanted`."""
    search = f"""(settings) => [...Array(100).keys()].find((seed) => {{
      const agents = explorer.drawAgents({{ ...settings, seed }});
      const {{ period }} = new explorer.Record(agents, settings.R);
      return {wanted};
    }})"""
    visit.choose(**settings, seed=visit.drawn(f"({search})(given[0])", settings))
    visit.click("#skip")


@pytest.mark.parametrize("m", [2, 3])
def test_a_cycle_is_named_as_attractors_numbers_it(visit, m):
    find_seed(visit, f"period === {2 ** (m + 1)}", m=m, N=255, R=255)
    number = int(re.search(r"sequence (\d+) of", visit.text("ending"))[1])
    named = " ".join(map(str, mg.attractors(m).sequences[number - 1]))
    walked = " ".join(map(str, visit.session("record.measured.map((step) => step.state)")))
    assert walked in f"{named} {named}"
    assert visit.text("ending").endswith(f": {named}.")
    assert visit.text("graph-says") == f"The cycle: {named}"
    assert f"state {visit.find('#graph-says mark').text}:" in visit.text("step-says")


def test_other_endings_are_told_and_counted(visit):
    find_seed(visit, "period > 16", m=3, N=15, R=1)
    assert "not an attractor sequence" in visit.text("ending")
    find_seed(visit, "period === null", m=3, N=15, R=1)
    assert visit.text("ending").startswith("No cycle found")
    assert re.match(r"2 games: .* \(1 with a longer cycle, 1 with no", visit.text("settling-says"))
    visit.click("#step")
    assert visit.session("t") == visit.session("record.end")


def test_the_theory_warns_where_the_package_does(visit):
    value = mg.variance(1, N=1023, R=511).value
    assert visit.text("theory-says").startswith(f"Theory: {value:.3g} (good to ")
    visit.choose(m=2, N=15, R=7)
    assert mg.variance(2, N=15, R=7).warnings
    assert "unreliable" in visit.text("theory-says")


# The controls


@pytest.mark.parametrize("by", ["mouse", "focus", "shortcut"])
def test_the_buttons(visit, by):
    def after(id, name):
        if by == "mouse":
            visit.click(f"#{id}")
        elif by == "focus":
            visit.focus(f"#{id}")
            visit.keys(" ")
        else:
            key = visit.find(f"#{id}").get_attribute("aria-keyshortcuts").split()[0]
            visit.keys(key.replace("Arrow", "ARROW_").upper())
        return visit.session(name)

    assert after("back", "t") == 0
    assert [after(id, "t") for id in ("step", "step", "back")] == [1, 2, 1]
    assert visit.text("ending").startswith("No cycle yet")
    assert after("play", "playing")
    visit.until("session.t > 1")
    assert after("skip", "tally().games.length") == 1
    assert visit.text("play") == "Pause"
    assert after("play", "playing") is False
    assert visit.text("ending").startswith("Cycle closed")
    assert after("restart", "t") == 0
    assert after("skip", "tally().games.length") == 1  # the same game counts once
    assert [after("close-up", "closeUp") for _ in range(2)] == [True, False]
    assert after("new", "settings.seed") == 123
    assert after("forget", "tally().games.length") == 0
    visit.choose(N=15, R=7)
    for id, R, count in [("many", 7, 100), ("sweep", 4095, 20)]:
        after(id, "t")
        visit.until("!session.batch")
        assert visit.session(f"tally({R}).games.length") == count
    for regime in ("multinomial", "scaling", "kinetic", "waiting"):
        assert after(regime, "point.regime") == regime
    assert visit.find("#waiting").get_attribute("aria-pressed") == "true"
    assert "most steps move nobody" in visit.text("notice")
    for dialog in ("help", "keep", "games"):
        after(f"open-{dialog}", "t")
        assert visit.shown(f"#{dialog}")
        visit.click(f"#{dialog} .close") if by == "mouse" else visit.keys("ESCAPE")
        assert not visit.shown(f"#{dialog}")


def test_every_view_follows_the_game(visit):
    def redrawn(id, *views):
        before = visit.pictures(*views)
        visit.click(f"#{id}")
        return all(old != new for old, new in zip(before, visit.pictures(*views), strict=True))

    assert redrawn("step", *GAME_VIEWS)
    assert redrawn("skip", *GAME_VIEWS, "curve", "settling")
    assert redrawn("close-up", "plane", "attendance")
    assert not redrawn("step", "curve")


def test_the_settings_by_keyboard(visit):
    def press(target, key):
        visit.focus(target)
        visit.keys(key)

    press("[name=m]:checked", "ARROW_RIGHT")
    press("#rho", "ARROW_RIGHT")
    press("#N", "ARROW_LEFT")
    press("#speed", "END")
    press("#up", "ARROW_DOWN")
    press(".enlarge", "ENTER")
    assert visit.shown("canvas") == 1
    visit.keys("ESCAPE")
    assert visit.shown("canvas") == 6
    visit.fill("#seed", "12", "ENTER")  # and these digits choose no preset
    assert visit.session("settings") == {"m": 2, "N": 255, "R": 255, "seed": 12, "game": 0}
    assert [visit.session(name) for name in ("speed", "axes", "t")] == [1024, [1, 3], 0]
    for typed in ("-1", "1.5", "", "1000000"):
        visit.fill("#seed", typed, "ENTER")
        assert "whole number" in visit.text("seed-error")
    assert visit.session("settings.seed") == 12


def test_the_settings_by_mouse(visit):
    visit.click("[name=m][value='3']")
    for slider in ("#N", "#rho", "#speed"):
        visit.click(slider, 3 - int(visit.box(slider)["width"] / 2))
    assert visit.session("settings").items() >= {"m": 3, "N": 15, "R": 1}.items()
    assert visit.session("speed") == 0.5
    visit.find("#across [value='2']").click()
    assert visit.session("axes") == [2, 1]
    for view in (1, 6):
        for showing in (1, 6):
            visit.click(f".view:nth-child({view}) .enlarge")
            assert visit.shown("canvas") == showing
    for shown in (0, 1):
        visit.click("summary")
        assert visit.shown("#seed") == shown
    for steps in (0, 1):  # the keys off, then on again
        for id in ("#open-help", "#shortcuts", "#close-help"):
            visit.click(id)
        visit.keys("ARROW_RIGHT")
        assert visit.session("t") == steps


def test_it_fits_a_projector_and_a_phone(visit):
    visit.choose(m=3, N=15, R=1)  # the wordiest: a warning, and no cycle
    visit.click("#skip")
    spilling = """[...document.querySelectorAll('html, header, .view, #transport')]
      .filter((box) => box.scrollWidth > box.clientWidth
        || (given[0] && box.scrollHeight > box.clientHeight))
      .map((box) => box.outerHTML.slice(0, 60))"""
    for width, height in [(1024, 768), (1920, 1080), (1280, 720), (360, 740), (667, 375)]:
        visit.resize(width, height)
        assert visit.drawn(spilling, width > 1000) == [], (width, height)


def test_it_plays_and_gives_its_games_in_a_notebooks_frame(visit, tmp_path):
    notebook = tmp_path / "notebook.html"
    frame = mg.explore(m=2, N=63, R=63, seed=5)._repr_html_()
    notebook.write_text(f"<meta charset=utf-8>{frame}", encoding="utf-8")
    visit.open(notebook, size=(900, 900))
    visit.driver.switch_to.frame(0)
    visit.until("session !== undefined")
    visit.click("#new")
    visit.click("#skip")
    assert "σ²/N" in visit.text("ending")
    visit.click("#open-games")
    assert "\n2,63,63,1,6,0," in visit.download("#csv").read_text()
    visit.driver.switch_to.default_content()


# Screen readers


def test_changes_of_state_are_announced(visit):
    def news(action):
        spoken = """[...document.querySelectorAll('[role=status], [aria-live=polite]')]
          .filter((region) => region.checkVisibility()).map((region) => region.textContent)"""
        before = visit.drawn(spoken)
        action()
        return " ".join(" ".join(set(visit.drawn(spoken)) - set(before)).split())

    assert "Seed 123" in news(lambda: visit.keys("n"))
    assert "R = 16383" in news(lambda: visit.keys("3"))
    assert "Step 1," in news(lambda: visit.keys("ARROW_RIGHT"))
    assert "Cycle closed" in news(lambda: visit.keys("s"))
    assert "Playing." in news(lambda: visit.keys("p"))
    assert "Paused." in news(lambda: visit.keys("p"))
    assert "many games" in news(lambda: visit.drawn("session.playMany([16383], 1e5, 0)"))
    assert re.search(r"\d+ games?: ", news(lambda: visit.keys("x")))
    assert "No game has finished" in news(lambda: visit.keys("c"))


def test_axe_finds_no_fault(visit, page, lacking):
    if not AXE.exists():
        lacking("axe-core (run npm ci)")

    def faults():
        report = "({ id, nodes }) => `${id}: ${nodes.map((node) => node.target)}`"
        return visit.drawn(f"(await axe.run()).violations.map({report})")

    visit.open(page, "#damaged")
    visit.driver.execute_script(AXE.read_text(encoding="utf-8"))
    assert faults() == []
    visit.keys("1", "s")
    for key in ("", "h", "k", "l"):
        visit.keys("ESCAPE", key)
        assert faults() == [], key
    visit.keys("ESCAPE")
    visit.resize(375, 667)
    assert faults() == []
