"""The explorer as a class uses it: keeping games, pooling them, and not being misled."""

import csv
import re
from itertools import pairwise
from math import sqrt

import networkx as nx
import numpy as np
import pytest

import mganalytic as mg

KEPT = {"m": 3, "N": 255, "R": 2047, "seed": 4242}
ADDRESS = "#m=3&N=255&R=2047&seed=4242"
MARKUP = "<img id=planted src=x onerror=alert(1)>"
VIEWS = ("graph", "plane", "preferences", "attendance", "curve", "settling")


def game(visit):
    return {name: visit.session("settings")[name] for name in KEPT}


def play_many(visit):
    visit.click("#many")
    visit.until("!session.batch")
    return visit.session("tally().games.map((each) => each.variance)")


def endless_batch(visit, page):
    """Start a batch that will not end while a test looks at it."""
    visit.open(page, moving=True)
    visit.drawn("(byId('many').click(), session.batch.rate = 0)")


def open_code(visit, text):
    if not visit.shown("#keep"):
        visit.click("#open-keep")
    visit.drawn("byId('typed-code').value = given[0]", text)
    visit.click("#open-code")


def cycle_blue(visit, view):
    """Return the pixels of a view that have the colour of the cycle."""
    pixels = """(({ width, height }, found = []) => {
      const { data } = byId(given[0]).getContext("2d").getImageData(0, 0, width, height);
      for (let i = 0; i < width * height; i++) {
        const near = [0, 104, 168, 255].every((x, j) => Math.abs(data[4 * i + j] - x) < 8);
        if (near) found.push([i % width, Math.floor(i / width)]);
      }
      return found;
    })(byId(given[0]))"""
    return {tuple(pixel) for pixel in visit.drawn(pixels, view)}


# A game can be kept and sent


def test_reload_and_back_keep_the_game(visit):
    visit.choose(**KEPT)
    visit.driver.refresh()
    assert game(visit) == KEPT
    assert visit.driver.current_url.endswith(ADDRESS)
    visit.click("#new")
    assert game(visit)["seed"] == 4243
    visit.driver.back()
    visit.until("session.settings.seed === 4242")
    visit.driver.forward()
    visit.until("session.settings.seed === 4243")


def test_a_drag_of_a_slider_is_one_step_back(visit):
    visit.drawn("(window.moves = 0, byId('rho').addEventListener('input', () => window.moves++))")
    drag = visit.point("#rho").click_and_hold()
    for _ in range(3):
        drag.move_by_offset(25, 0).pause(0.05)
    drag.release().perform()
    assert visit.drawn("moves") > 1
    assert visit.drawn("location.hash") == f"#m=1&N=1023&R={game(visit)['R']}&seed=122"
    visit.driver.back()
    visit.until("session.settings.R === 511")


def test_a_code_and_a_saved_page_open_the_game(visit, page):
    visit.choose(**KEPT)
    visit.click("#skip")
    ending = visit.text("ending")
    visit.click("#open-keep")
    visit.click("#copy")
    saved = visit.download("#save")

    visit.open(page)
    visit.click("#open-keep")
    visit.click("#typed-code")
    visit.paste()
    visit.keys("ENTER")
    assert (game(visit), visit.shown("dialog")) == (KEPT, 0)

    visit.open(saved)
    visit.click("#skip")
    assert (game(visit), visit.text("ending")) == (KEPT, ending)
    assert saved.stat().st_size < 200_000


def test_a_lecturers_page_opens_on_her_game_unless_the_address_names_one(visit, tmp_path):
    assert visit.find("#scaling").get_attribute("aria-pressed") == "true"
    written = mg.explore(tmp_path / "class.html", **KEPT).path
    visit.open(written)
    assert game(visit) == KEPT
    visit.open(written, "#m=2&N=63&R=7&seed=0")
    assert game(visit) == {"m": 2, "N": 63, "R": 7, "seed": 0}


def test_a_bad_address_gets_a_message_and_is_never_markup(visit, page):
    usual = game(visit)
    visit.open(page, f"#m={MARKUP}&N=255&R=2047&seed=1")
    assert "The address is damaged" in visit.find("header").text
    for address, message in [
        ("#m=4&N=255&R=2047&seed=1", "m must be one of 1, 2, 3"),
        ("#m=3&N=255&R=20", "damaged"),
        ("#m=3&N=256&R=2047&seed=1", "N must be one of 15, 63"),
        (f"{ADDRESS}&seed=1", "damaged"),
        ("#m=3&N=255&R=2048&seed=1", "R must be"),
        ("#%E0%A4%A", "damaged"),
        (f"{ADDRESS}000", "seed must be at most 999999"),
    ]:
        visit.drawn("location.hash = given[0]", address)
        visit.until(f"byId('address-error').textContent.includes('{message}')")
    assert (game(visit), visit.shown("#planted")) == (usual, 0)
    visit.click("#new")
    assert visit.text("address-error") == ""


def test_a_bad_code_gets_a_message_and_is_never_markup(visit):
    usual = game(visit)
    for text, message in [(MARKUP, "damaged"), ("", "Paste"), ("MG1-3-255-2047-42", "damaged")]:
        open_code(visit, text)
        assert message in visit.text("code-error")
    assert (game(visit), visit.shown("#planted")) == (usual, 0)
    open_code(visit, f"file:///home/another/game.html{ADDRESS}")
    assert game(visit) == KEPT


# The seed governs the many games


def test_each_seed_gives_its_own_sample_and_gives_it_again(visit, page):
    samples = []
    for seed in (1, 2):
        visit.open(page)  # each student has her own page
        visit.choose(m=2, N=255, R=255, seed=seed)
        samples.append(play_many(visit))
    assert len({np.mean(sample) for sample in samples}) == 2
    assert abs(np.corrcoef(samples)[0, 1]) < 4 / sqrt(100)
    visit.click("#forget")
    assert play_many(visit) == samples[-1]
    # Nor does one seed play its neighbour's games in other places.
    assert len(set(pairwise(samples[0])) & set(pairwise(samples[1]))) < 5


def test_any_game_of_a_batch_can_be_downloaded_and_watched(visit):
    visit.choose(m=2, N=255, R=255, seed=777)
    variances = play_many(visit)
    visit.click("#open-games")
    rows = list(csv.DictReader(visit.download("#csv").read_text().splitlines()))
    assert [float(row["variance"]) for row in rows] == pytest.approx(variances, rel=1e-12)
    assert [(row["seed"], row["game"]) for row in rows] == [("777", f"{i + 1}") for i in range(100)]

    def watching(number):
        row, shown = rows[number - 1], ("variance", "period", "start")
        expected = [float(row[name]) for name in ("variance", "period", "convergence")]
        return [visit.session(f"record.{name}") for name in shown] == pytest.approx(expected)

    visit.click("#games-rows tr:nth-child(17) button")
    visit.click("#skip")
    assert watching(17)
    assert visit.session("tally().games.length") == 100  # it was counted already
    visit.fill("#game", "60", "ENTER")
    assert watching(60)
    open_code(visit, rows[99]["code"])
    assert watching(100)
    visit.driver.refresh()
    assert watching(100)


# The attractors have names


def table_one():
    """Return k₁ and k₀ at t = 0 to 3 for each attractor, as the package derives Table I."""
    rows = re.findall(
        r"^\d +(-?\d) +(-?\d) +\S+ +\S+ +(-?\d) +(-?\d) ", mg.table("I").render("text"), re.M
    )
    k = np.array(rows, int)
    return dict(zip("abcd", (k[:4, :2], k[:4, 2:], k[4:, :2], k[4:, 2:]), strict=True))


def test_the_four_attractors_of_table_one_are_named_and_collected(visit):
    table, found = table_one(), set()
    visit.click("#multinomial")
    while len(found) < 4:
        visit.keys("s")
        named = re.search(r"attractor \((.)\) of the paper’s Table I", visit.text("ending"))
        assert named
        cycle = "[0, 1, 2, 3].map((t) => session.record.at(session.record.cycle.origin + t).k)"
        assert [k[::-1] for k in visit.drawn(cycle)] == table[named[1]].tolist()
        found.add(f"({named[1]})")
        assert visit.text("found") == f"Attractors found so far: {', '.join(sorted(found))}."
        visit.keys("n")
        assert game(visit)["seed"] < 150


# No surprises


def test_a_tap_on_the_chart_keeps_the_game_and_the_batch(visit, page):
    endless_batch(visit, page)
    before = game(visit)
    visit.click("#curve", 80)
    assert game(visit) == before
    assert visit.session("batch !== null")


def test_a_batch_goes_on_at_its_own_settings_until_it_is_stopped(visit, page):
    endless_batch(visit, page)
    visit.keys("4", "p")
    assert visit.session("batch !== null")
    visit.drawn("session.batch.due = 5")
    visit.until("session.tally(511).games.length === 6")
    visit.click("#stop")
    assert visit.session("batch") is None


def test_an_arrow_steps_after_a_click_on_a_setting(visit):
    for target in ("[name=m][value='2']", "#rho", "#N"):
        visit.click(target)
        before = game(visit)
        visit.keys("ARROW_RIGHT")
        assert (game(visit), visit.session("t")) == (before, 1)
    visit.keys("TAB", "ARROW_RIGHT")  # a slider that was reached by keyboard keeps its arrows
    assert game(visit)["R"] == 2 * before["R"] + 1


def test_letters_work_after_typing_a_seed(visit):
    visit.fill("#seed", "77", "g")
    assert visit.drawn("session.batch !== null || session.tally().games.length > 0")
    visit.until("!session.batch")
    assert visit.session("tally().latest.seed") == 77
    visit.fill("#seed", "78", "ENTER", "p")
    assert (game(visit)["seed"], visit.session("playing")) == (78, True)


def test_space_plays_and_pauses_after_a_click_on_a_preset(visit):
    visit.click("#kinetic")
    visit.keys("ARROW_RIGHT", "ARROW_RIGHT", " ")
    assert visit.session("playing")
    visit.keys(" ")
    assert not visit.session("playing")
    assert visit.session("t") >= 2


def test_a_double_click_plays_a_hundred_games(visit, page):
    visit.open(page, moving=True)
    visit.point("#many").double_click().perform()
    visit.drawn("session.batch && (session.batch.rate = 1e6)")
    visit.until("!session.batch")
    assert visit.session("tally().games.length") == 100


def test_after_clear_no_game_has_finished(visit):
    visit.keys("s", "c")
    assert "No game has finished" in visit.text("settling-says")
    assert visit.text("ending").startswith("No cycle yet")


# Views that are true, and explain themselves


def test_the_histogram_reaches_every_agent(visit):
    visit.choose(m=3, N=15, R=1, seed=7)
    pen = "byId('preferences').getContext('2d')"
    visit.drawn(f"(window.labels = [], {pen}.fillText = (text) => labels.push(`${{text}}`), 0)")
    visit.click("#skip")
    visit.drawn(f"delete {pen}.fillText")
    assert min(visit.drawn("[...session.record.preferences(session.t)]")) == -1117
    labels = [label.replace("−", "-") for label in visit.drawn("labels")]
    assert min(int(label) for label in labels if re.fullmatch(r"-?\d+", label)) <= -1117


def test_every_fickle_agent_is_a_blue_dot_at_every_step(visit):
    visit.keys("4", "s")
    for _ in range(4):
        blue = cycle_blue(visit, "preferences")
        touching = nx.Graph()
        touching.add_edges_from(
            ((x, y), pixel)
            for x, y in blue
            for pixel in blue & {(x + dx, y + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)}
        )
        assert nx.number_connected_components(touching) == visit.session("record.fickle.size")
        visit.keys("ARROW_RIGHT")


def test_those_who_switch_are_counted_among_the_fickle(visit):
    visit.keys("s")
    fickle, now = map(visit.session, ("record.fickle.size", "record.at(session.t).switched"))
    said = visit.text("preferences-says")
    assert said.startswith(f"{fickle} fickle agents, of whom {now} will switch now.")


def test_a_warning_leaves_the_chart_its_room_and_names_no_command(visit):
    room = visit.box("#settling")["height"]
    visit.choose(m=3, N=15, R=1)
    assert visit.box("#settling")["height"] == room
    assert "simulate" not in visit.find("main").text


def test_each_view_has_a_legend_and_its_help(visit):
    visit.click("#open-help")
    help = visit.text("help")
    assert "2D" not in help
    for view in VIEWS:
        assert visit.shown(f"#{view}-key li") >= 3
        assert visit.text(f"{view}-title") in help


def test_blue_means_only_the_cycle(visit):
    play_many(visit)
    assert [view for view in VIEWS if cycle_blue(visit, view)] == []
    visit.click("#skip")
    assert [view for view in VIEWS if cycle_blue(visit, view)] == list(VIEWS[:4])


# Phones


def test_an_enlarged_view_can_be_closed_after_turning_the_phone(visit):
    visit.resize(667, 375)
    visit.click(".enlarge")
    visit.resize(375, 667)
    assert visit.shown(".large .enlarge")
    visit.click(".large .enlarge")
    assert visit.shown("canvas") == 6


@pytest.mark.parametrize("size", [(375, 667), (667, 375)])
def test_a_preset_plays_only_in_sight(visit, page, size):
    visit.open(page, size=size, moving=True)
    visit.click("#multinomial")
    assert (visit.session("playing"), visit.session("t")) == (False, 0)
    visit.click("#play")
    visit.until("session.t > 0 && session.glide === 1")
    graph = visit.box("#graph")
    assert 0 < graph["top"] < graph["bottom"] <= visit.box("#transport")["top"] < size[1]
