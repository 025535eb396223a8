// A game as text: an address, or a code to send. docs/explorer.md gives both formats.
// Every later release must read what this one writes, so a change needs a new version.

export const LAST = { seed: 999999, game: 999999 };
const FIELDS = ["m", "N", "R", "seed", "game"];
const VERSION = "1";

/** Why some text opens no game. Its message never repeats the text. */
export class Unreadable extends Error {}

/** Three digits that change if any one character does, or if two neighbours are swapped. */
function checkDigits(text) {
  const value = (character) => (character === "-" ? 10 : Number(character));
  const remainder = [...text].reduce((sum, character) => (11 * sum + value(character)) % 997, 0);
  return `${remainder}`.padStart(3, "0");
}

export function codeOf(settings) {
  const body = [VERSION, ...FIELDS.map((name) => settings[name])].join("-");
  return `MG${body}-${checkDigits(body)}`;
}

export function addressOf(settings) {
  const names = FIELDS.filter((name) => name !== "game" || settings.game);
  return `#${names.map((name) => `${name}=${settings[name]}`).join("&")}`;
}

/** Returns the settings with these values, if the page offers such a game. */
function offered(values, { curves }) {
  const settings = Object.fromEntries(FIELDS.map((name, i) => [name, Number(values[i])]));
  const { m, N, R } = settings;
  const refuse = (name, allowed) => {
    throw new Unreadable(`is out of range: ${name} must be ${allowed}`);
  };
  if (!curves[m]) refuse("m", `one of ${Object.keys(curves).join(", ")}`);
  if (!curves[m][N]) refuse("N", `one of ${Object.keys(curves[m]).join(", ")}`);
  const biases = curves[m][N].map((point) => point.R);
  if (!biases.includes(R)) refuse("R", `one of 1, 3, 7, 15, … up to ${biases.at(-1)} at this N`);
  for (const name in LAST) if (settings[name] > LAST[name]) refuse(name, `at most ${LAST[name]}`);
  return settings;
}

export function readAddress(address, theory) {
  const given = new URLSearchParams(address.slice(1));
  if (!given.has("game")) given.set("game", "0");
  const values = FIELDS.map((name) => given.get(name));
  if ([...given].length !== FIELDS.length || !values.every((value) => /^\d+$/.test(value))) {
    throw new Unreadable("is damaged: it should end like #m=3&N=255&R=2047&seed=4242");
  }
  return offered(values, theory);
}

/** Forgives what mail and word processors do to a code: case, spaces and longer dashes. */
export function readCode(typed, theory) {
  const code = typed.replace(/\s/g, "").replace(/[‐-―−]/g, "-");
  const [, body, check] = code.match(/^MG(\d+(?:-\d+)*)-(\d{3})$/i) ?? [];
  const [version, ...values] = body?.split("-") ?? [];
  const intact = body !== undefined && checkDigits(body) === check;
  if (intact && Number(version) > VERSION) {
    throw new Unreadable("comes from a later release: ask for the saved page instead");
  }
  if (!intact || version !== VERSION || values.length !== FIELDS.length) {
    throw new Unreadable("is damaged: copy it again, from MG to the last digit");
  }
  return offered(values, theory);
}
