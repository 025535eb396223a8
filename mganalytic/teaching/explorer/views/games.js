// The finished games one by one: as a table, and as CSV.
import { codeOf } from "../model/codes.js";
import { byId, counted, element, figures, whole, write } from "./words.js";

const COLUMNS = {
  m: ({ m }) => m,
  N: ({ N }) => N,
  R: ({ R }) => R,
  rho: ({ N, R }) => R / N,
  seed: ({ seed }) => seed,
  game: ({ game }) => game,
  variance: ({ variance }) => variance,
  period: ({ period }) => period,
  convergence: ({ period, start }) => (period === null ? null : start),
  sequence: ({ sequence }) => sequence,
  attractor: ({ letter }) => letter,
  code: codeOf,
};

/** Returns every finished game, at every m, N and R. What a game lacks is left empty. */
export function gamesAsCsv({ everyGame }) {
  const rows = everyGame.map((outcome) => Object.values(COLUMNS).map((cell) => cell(outcome)));
  return [Object.keys(COLUMNS), ...rows].map((row) => `${row.join(",")}\n`).join("");
}

function gameRow(outcome, watch) {
  const { seed, game, variance, period, sequence, letter } = outcome;
  const attractor = letter ? `(${letter})` : (sequence ?? "none");
  const texts = [seed, game, figures(variance), period ?? "none", attractor];
  const row = element("tr");
  for (const text of texts) row.insertCell().textContent = text;
  const ariaLabel = `Watch game ${game} of seed ${seed}`;
  const onclick = () => watch(outcome);
  row.insertCell().append(element("button", { textContent: "Watch", ariaLabel, onclick }));
  return row;
}

/** Adds the games at this diversity that the table lacks. A row's button calls `watch`. */
export function listGames(session, watch) {
  const { games } = session.tally();
  const { m, N, R } = session.settings;
  const table = byId("games-rows");
  for (const outcome of games.slice(table.rows.length)) table.append(gameRow(outcome, watch));
  write(
    "games-says",
    `The table has ${counted(games.length, "game")} at m = ${m}, N = ${N} and R = ${whole(R)}. ` +
      `The download has those at every setting: ${counted(session.everyGame.length, "game")}.`,
  );
}
