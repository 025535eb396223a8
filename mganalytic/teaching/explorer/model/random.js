// Seeded random numbers, so that a seed gives the same agents in every browser.
// Codes that people have kept depend on every draw here and in drawAgents: change none.

function scramble(word) {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return (word ^ (word >>> 16)) >>> 0;
}

/**
 * Returns a function that gives uniform numbers in [0, 1): a counter, scrambled by multiplications.
 * Game 0 is the seed's own. Its other games scramble once more, and afresh at each R, so that the
 * means along a curve are independent.
 */
export function uniforms({ seed, game, R }) {
  // The key goes in after a first scramble, so that no seed's stream is another's, shifted.
  const key = scramble(seed + 1);
  let counter = 0;
  const word = () => scramble(scramble(++counter) + key);
  if (!game) return () => word() / 2 ** 32;
  const gameKey = scramble(scramble(game) + R);
  return () => scramble(word() + gameKey) / 2 ** 32;
}

const biasTables = new Map();

/** The running sums of the binomial weights of ω = 1, 3, 5, …, until they are negligible. */
function biasTable(R) {
  if (!biasTables.has(R)) {
    const sums = [];
    for (let omega = 1, weight = 1, sum = 0; weight > 1e-16; omega += 2) {
      sums.push((sum += weight));
      weight *= (R - omega) / (R + omega + 2);
    }
    biasTables.set(R, sums);
  }
  return biasTables.get(R);
}

/** The bias ω of Eq. (3): heads less tails in an odd number R of coin tosses. */
export function drawBias(R, random) {
  const sums = biasTable(R);
  const target = random() * sums.at(-1);
  let [low, high] = [0, sums.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sums[middle] > target) high = middle;
    else low = middle + 1;
  }
  return (random() < 0.5 ? -1 : 1) * (2 * low + 1);
}
