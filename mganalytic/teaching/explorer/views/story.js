// The game in words: what happens at this step, how the game ends, and what many games give.
import { TABLE_ONE, tableOneApplies } from "../model/attractors.js";
import { winningBit } from "../model/game.js";
import { choosingOne } from "./attendance.js";
import { byId, counted, figures, whole, withError, write } from "./words.js";

const PAPER_EQUATIONS = { 1: [7], 2: [8, 9] };

function describeAttractor(session) {
  const { record, theory, point, settings } = session;
  const { sequence, letter } = session.outcome();
  if (sequence === null) {
    return `It is longer than the ${2 * record.D} steps that the paper assumes, so it is not an attractor sequence.`;
  }
  if (letter) return `It is attractor (${letter}) of the paper’s Table I.`;
  if (tableOneApplies(settings.m, point)) {
    return "The scores have drifted further than in the four attractors of Table I.";
  }
  const { length } = theory.sequences[settings.m];
  const name =
    length > 1 ? `attractor sequence ${sequence} of ${length}` : "the only attractor sequence";
  const equation = PAPER_EQUATIONS[settings.m]?.[sequence - 1];
  const states = record.cycle.states.join("\u00a0");
  return `It is ${name}${equation ? `, the paper’s Eq. (${equation})` : ""}: ${states}.`;
}

function describeEnd(session) {
  const { record } = session;
  const { period, start, end } = record;
  const variance = `σ²/N = ${figures(record.variance)}`;
  if (period === null) {
    return (
      `No cycle found: the scores did not repeat in ${whole(end)} steps. ` +
      `Over the last ${whole(end - start)}, ${variance}.`
    );
  }
  const closed = `Cycle closed: period ${period} from step ${whole(start)}, with ${variance}.`;
  return `${closed} ${describeAttractor(session)}`;
}

/** Which attractors the finished games at this m, N and R have reached, where there are several. */
function describeFound(session) {
  const { m } = session.settings;
  const byLetter = tableOneApplies(m, session.point);
  const { length } = byLetter ? Object.keys(TABLE_ONE) : session.theory.sequences[m];
  const found = session.tally().found(byLetter ? "letter" : "sequence");
  if (length === 1 || !found.length) return "";
  const names = byLetter ? found.sort().map((each) => `(${each})`) : found.sort((a, b) => a - b);
  const kind = byLetter ? "Attractors" : "Sequences";
  if (found.length === length && length > 4) return `All ${length} sequences have been found.`;
  return `${kind} found so far: ${names.join(", ")}.`;
}

function describeTheory({ value, accuracy, warnings }) {
  const theory = `Theory: ${figures(value)}`;
  if (accuracy === null || warnings.includes("out-of-range")) {
    return warnings.length ? `${theory} (unreliable here).` : `${theory}.`;
  }
  const percent = `${Math.ceil(100 * accuracy - 1e-9)}%`;
  return `${theory} (${warnings.length ? `up to ${percent} off` : `good to ${percent}`}).`;
}

function describeTally({ games, latest, longer, open }) {
  if (!latest) return "No game has finished here yet.";
  const odd = [longer && `${longer} with a longer cycle`, open && `${open} with no cycle`];
  const among = longer || open ? ` (${odd.filter(Boolean).join(", ")})` : "";
  return `${counted(games.length, "game")}: ${withError(latest.mean, latest.error)}${among}.`;
}

/** Tells a screen reader of the changes that are only drawn, but not of every game in a batch. */
function announce(session, results) {
  const { m, N, R, seed, game } = session.settings;
  const name = `${game ? `Game ${game} of seed` : "Seed"} ${seed}`;
  write("game-status", `${name}, at m = ${m}, N = ${N} and R = ${R}.`);
  write("play-status", session.playing ? "Playing." : "Paused.");
  write("batch-status", session.batch ? "Playing many games." : results.join(" "));
}

export function tellStory(session) {
  const { record, t, finished, closed } = session;
  const { state, lead } = record.at(t);
  const ones = choosingOne(record, t);
  // A screen reader says each single step, but could not keep up with play.
  byId("step-says").ariaLive = session.playing ? "off" : "polite";
  write(
    "step-says",
    `Step ${whole(t)}, state ${state}: ${ones} choose 1 and ${record.N - ones} choose 0, so ${winningBit(lead)} wins.`,
  );
  write(
    "ending",
    finished
      ? describeEnd(session)
      : "No cycle yet. It closes when the state and all the scores repeat.",
  );
  byId("outcome").className = closed ? "closed" : finished ? "open" : "";
  const results = {
    "theory-says": describeTheory(session.point),
    "settling-says": describeTally(session.tally()),
    found: describeFound(session),
  };
  for (const id in results) write(id, results[id]);
  announce(session, Object.values(results));
  const { m, N, R } = session.settings;
  write("command", `mganalytic variance --m ${m} --N ${N} --R ${R}`);
}
