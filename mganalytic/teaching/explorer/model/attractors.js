// The names that the paper and `mganalytic attractors` give to a game's cycle.

/** Table I tells its attractors apart by the payoff components k₁ and k₀ at t = 0. */
export const TABLE_ONE = { a: [-1, -1], b: [0, -1], c: [0, 0], d: [-1, 0] };

/** Table I is about m = 1 in the multinomial regime. */
export const tableOneApplies = (m, { regime }) => m === 1 && regime === "multinomial";

/** Returns the number of the cycle's `sequence` and its letter in Table I, or null for either. */
export function nameCycle(record, sequences, point) {
  if (record.period !== 2 * record.D) return { sequence: null, letter: null };
  const { origin, states } = record.cycle;
  const [k0, k1] = record.at(origin).k;
  const letter = Object.keys(TABLE_ONE).find((each) => `${TABLE_ONE[each]}` === `${[k1, k0]}`);
  return {
    sequence: 1 + sequences.findIndex((sequence) => `${sequence}` === `${states}`),
    letter: letter && tableOneApplies(Math.log2(record.D), point) ? letter : null,
  };
}
