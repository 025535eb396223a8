// The game of Sec. II: two strategies each, the step payoff, and an odd R, so never a tie.
import { drawBias, uniforms } from "./random.js";

/** `first[μ][i]` and `second[μ][i]` are the decisions ±1 of agent i's strategies in state μ. */
export function drawAgents({ m, N, R, seed, game }) {
  const random = uniforms({ seed, game, R });
  const decisions = () => new Int8Array(N).map(() => (random() < 0.5 ? -1 : 1));
  const strategy = () => Array.from({ length: 2 ** m }, decisions);
  return {
    first: strategy(),
    second: strategy(),
    state: Math.floor(random() * 2 ** m),
    biases: new Int32Array(N).map(() => drawBias(R, random)),
  };
}

/** The minority's choice, when those who choose 1 outnumber the rest by `lead`. */
export const winningBit = (lead) => (lead < 0 ? 1 : 0);

export const successor = (state, bit, D) => (2 * state + bit) % D;

/**
 * An agent's preference is her first strategy's score less her second's, and she follows the
 * first while it is positive. `position[μ]` is N·A^μ, the lead that 1 would have in state μ.
 */
export class Game {
  constructor({ first, second, biases, state }) {
    this.state = state;
    this.preferences = Int32Array.from(biases);
    this.differences = first.map((row, mu) => row.map((decision, i) => decision - second[mu][i]));
    this.k = first.map(() => 0);
    this.position = first.map((row, mu) =>
      row.reduce((lead, decision, i) => lead + (biases[i] > 0 ? decision : second[mu][i]), 0),
    );
  }

  /** Plays one step, and returns how many agents switched strategy. */
  step() {
    const { state, preferences, differences, position } = this;
    const bit = winningBit(position[state]);
    const gain = 2 * bit - 1;
    const difference = differences[state];
    let switched = 0;
    for (let i = 0; i < preferences.length; i++) {
      const before = preferences[i];
      const after = before + gain * difference[i];
      preferences[i] = after;
      if ((before ^ after) < 0) {
        // their signs differ
        switched++;
        for (let mu = 0; mu < position.length; mu++) position[mu] += after * differences[mu][i];
      }
    }
    this.k[state] += gain;
    this.state = successor(state, bit, position.length);
    return switched;
  }
}
