// The game in words: what happens at this step, and how the game ends.
import { winningBit } from "../model/game.js";
import { choosingOne } from "./attendance.js";
import { byId, figures, whole, write } from "./words.js";

const PAPER_EQUATIONS = { 1: [7], 2: [8, 9] };

function describeEnd({ record, theory, settings: { m } }) {
  const { period, start, end, D } = record;
  const variance = `σ²/N = ${figures(record.variance)}`;
  if (period === null) {
    return (
      `No cycle found: the scores did not repeat in ${whole(end)} steps. ` +
      `Over the last ${whole(end - start)}, ${variance}.`
    );
  }
  const closed = `Cycle closed: period ${period} from step ${whole(start)}, with ${variance}.`;
  const sequences = theory.sequences[m];
  const states = record.cycle.states.join(" ");
  const index = sequences.findIndex((sequence) => sequence.join(" ") === states);
  if (index < 0) {
    return `${closed} It is longer than the 2D = ${2 * D} that the paper assumes, so it is not an attractor sequence.`;
  }
  const equation = PAPER_EQUATIONS[m] ? `, the paper’s Eq. (${PAPER_EQUATIONS[m][index]})` : "";
  return `${closed} It is attractor sequence ${index + 1} of ${sequences.length}${equation}: ${states.replaceAll(" ", "\u00a0")}.`;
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
  byId("ending").className = closed ? "closed" : finished ? "open" : "";
}
