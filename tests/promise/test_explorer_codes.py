"""The explorer's codes and addresses open, in every release, the games that they opened at first.

People keep them, so no record here may change. The page's own model plays the games, in Node.js.
"""

import json
import re
import shutil
import subprocess
from importlib.resources import files

import pytest

import mganalytic as mg

# Each code, its address, and its game's fingerprint: see `fingerprint` below.
GAMES = [
    ("MG1-3-255-2047-4242-0-164", "#m=3&N=255&R=2047&seed=4242", "1a8d24e50154"),
    ("MG1-1-1023-1-122-0-597", "#m=1&N=1023&R=1&seed=122", "3f98c7921b98"),
    ("MG1-3-15-1-7-0-297", "#m=3&N=15&R=1&seed=7", "91b8ad9a385a"),
    ("MG1-2-63-65535-0-0-289", "#m=2&N=63&R=65535&seed=0", "b7feb8237033"),
    ("MG1-1-4095-268435455-999999-0-363", "#m=1&N=4095&R=268435455&seed=999999", "875da9236549"),
    ("MG1-2-255-255-777-17-028", "#m=2&N=255&R=255&seed=777&game=17", "2eeb8b5f821f"),
    (
        "MG1-3-1023-511-999999-999999-341",
        "#m=3&N=1023&R=511&seed=999999&game=999999",
        "16ef579e4d63",
    ),
]
# A code, and the fingerprint of the first 100 games that its seed plays in bulk.
BATCHES = {
    "MG1-2-255-255-1-0-574": "a1981bcde8af",
    "MG1-2-255-255-777-0-726": "a6e64045ade5",
    "MG1-1-1023-16383-62-0-292": "0cae429cc267",
}

SCRIPT = """
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { addressOf, codeOf, readAddress, readCode, Unreadable } from "./model/codes.js";
import { Session } from "./model/session.js";

const { theory, texts, count } = JSON.parse(readFileSync(0, "utf8"));

// These are whole numbers, and so the same in every engine.
const fingerprint = (numbers) =>
  createHash("sha256").update(numbers.flat(3).join()).digest("hex").slice(0, 12);

function open(text) {
  const session = new Session(theory, () => {}, false);
  session.choose((text.startsWith("#") ? readAddress : readCode)(text, theory));
  const { settings, record } = session;
  if (count) {
    session.playMany([settings.R], count, 1);
    while (session.batch) session.advance(1);
    const { games } = session.tally();
    return fingerprint(games.map((x) => [x.game, x.period, x.start, Math.round(1e6 * x.variance)]));
  }
  const steps = [...Array(50).keys()].map((t) => [record.at(t).state, record.at(t).position]);
  return [codeOf(settings), addressOf(settings), fingerprint([[...record.biases], steps])];
}

console.log(JSON.stringify(texts.map((text) => {
  try {
    return open(text);
  } catch (error) {
    if (error instanceof Unreadable) return error.message;
    throw error;
  }
})));
"""


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """Return a function that gives, for each text, the game that it opens or else the refusal."""
    if shutil.which("node") is None:
        pytest.skip("Node.js is not installed")
    folder = tmp_path_factory.mktemp("explorer")
    shutil.copytree(files("mganalytic.teaching.explorer") / "model", folder / "model")
    (folder / "package.json").write_text('{"type": "module"}')
    (folder / "open.js").write_text(SCRIPT)
    theory = json.loads(re.search(r'id="theory"[^>]*>(.*?)</script>', mg.explore().html)[1])

    def opened(texts, count=0):
        given = json.dumps({"theory": theory, "texts": list(texts), "count": count}).encode()
        return json.loads(subprocess.check_output(["node", "open.js"], input=given, cwd=folder))

    return opened


def signed(body):
    """Return the code with this body, by the manual's rule for its check digits."""
    return f"MG{body}-{int(body.replace('-', 'a'), 11) % 997:03}"


def test_codes_and_addresses_open_their_games(opened):
    codes, addresses, _ = zip(*GAMES, strict=True)
    assert opened(codes) == opened(addresses) == [list(game) for game in GAMES]


def test_a_seed_plays_the_same_batch(opened):
    assert opened(BATCHES, count=100) == list(BATCHES.values())


def test_the_check_digits_are_the_manuals():
    assert all(code == signed(code[2:-4]) for code, _, _ in GAMES)


def test_every_game_of_the_first_version_is_still_offered(opened):
    most = {15: 12, 63: 16, 255: 20, 1023: 24, 4095: 28}
    codes = [
        signed(f"1-{m}-{N}-{2**power - 1}-0-0")
        for m in (1, 2, 3)
        for N in most
        for power in range(1, most[N] + 1)
    ]
    assert [game[0] for game in opened(codes)] == codes


def test_what_mail_does_to_a_code_is_forgiven(opened):
    code = GAMES[0][0]
    typed = [code.lower(), f" {code[:9]}\n{code[9:]} ", code.replace("-", "–")]
    assert opened([*typed, "#seed=4242&R=2047&N=255&m=3&game=0"]) == [list(GAMES[0])] * 4


def test_a_code_with_one_slip_opens_no_other_game(opened):
    code, slips = GAMES[0][0], set()
    for i in range(len(code)):
        before, after = code[:i], code[i + 1 :]
        slips |= {before, before + after, before + after[:1] + code[i] + after[1:]}
        slips |= {before + character + after for character in "0123456789-"}
    assert all("damaged" in refusal for refusal in opened(slips - {code}))


def test_an_intact_code_that_the_page_cannot_play_says_why(opened):
    later, outside = opened([signed("99-3-255"), signed("1-3-254-2047-1-0")])
    assert "later release" in later
    assert "out of range: N" in outside
