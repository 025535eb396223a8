// One game, played out and written down, so that the page can go to any of its steps.
import { Game, winningBit } from "./game.js";

export const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** When to stop looking for a cycle, and how many steps to average over then, as `simulate` does. */
function patience(D, N, R) {
  const transient = D * (200 + Math.floor(16 * Math.sqrt((Math.PI * R) / (2 * N))));
  const averaged = Math.max(2048, Math.floor(transient / 2));
  return { limit: transient + 2 * averaged, averaged };
}

/**
 * The steps from `start` up to `end` are measured. They are the cycle, if the state and every
 * score at `end` are as they were at `start`; otherwise `period` is null.
 */
export class Record {
  constructor(agents, R) {
    const game = new Game(agents);
    this.biases = agents.biases;
    this.differences = game.differences;
    this.N = agents.biases.length;
    this.D = game.k.length;
    this.steps = [];
    const { limit, averaged } = patience(this.D, this.N, R);
    const seen = new Map();
    const place = () => `${game.state} ${game.k}`;
    let here = place();
    for (; !seen.has(here) && seen.size <= limit; here = place()) {
      seen.set(here, seen.size);
      const { state, k, position } = game;
      const step = { state, k: [...k], position: [...position], lead: position[state] };
      step.switched = game.step();
      this.steps.push(step);
    }
    const closed = seen.has(here);
    this.end = closed ? seen.size : limit;
    this.start = closed ? seen.get(here) : limit - averaged;
    this.period = closed ? this.end - this.start : null;
  }

  /** The position before step t, and what then happens. A cycle goes round for ever. */
  at(t) {
    return this.steps[t < this.steps.length ? t : this.start + ((t - this.start) % this.period)];
  }

  get measured() {
    return this.steps.slice(this.start, this.end);
  }

  /** σ²/N, Eq. (10). */
  get variance() {
    const leads = this.measured.map((step) => step.lead);
    const centre = average(leads);
    return average(leads.map((lead) => (lead - centre) ** 2)) / (4 * this.N);
  }

  /** The cycle's states, from state 0 followed by state 1, where the paper puts t = 0. */
  get cycle() {
    const states = this.measured.map((step) => step.state);
    const origin = states.findIndex(
      (state, i) => state === 0 && states[(i + 1) % this.period] === 1,
    );
    return {
      origin: this.start + origin,
      states: [...states.slice(origin), ...states.slice(0, origin)],
    };
  }

  preferences(t) {
    const preferences = Int32Array.from(this.biases);
    this.at(t).k.forEach((wins, mu) => {
      const difference = this.differences[mu];
      for (let i = 0; i < this.N; i++) preferences[i] += wins * difference[i];
    });
    return preferences;
  }

  /** The agents whose preference changes sign at step t. */
  switching(t) {
    const { state, lead } = this.at(t);
    const gain = 2 * winningBit(lead) - 1;
    const found = new Set();
    this.preferences(t).forEach((before, i) => {
      if (before * (before + gain * this.differences[state][i]) < 0) found.add(i);
    });
    return found;
  }

  #fickle;

  /** The agents who switch somewhere on the cycle. */
  get fickle() {
    if (!this.#fickle) {
      const times = Array.from({ length: this.period ?? 0 }, (_, i) => this.start + i);
      this.#fickle = new Set(times.flatMap((t) => [...this.switching(t)]));
    }
    return this.#fickle;
  }
}
