// All the agents, counted by preference.
import { INK } from "./canvas.js";
import { whole } from "./words.js";

const MOST_BINS_A_SIDE = 24;

/** How far the histogram must go to hold every agent. It grows in leaps, so as not to flicker. */
function spreadOf(record, preferences, limit) {
  const furthest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  let spread = furthest(record.biases) + limit + 5;
  while (spread <= furthest(preferences)) spread *= 1.5;
  return spread;
}

/** Draws the histogram, and returns the stretch of it that is magnified. */
export function drawEveryone(canvas, { record, t }, limit, { left, right, top, bottom }) {
  const preferences = record.preferences(t);
  const spread = spreadOf(record, preferences, limit);
  const bin = 2 * Math.ceil(spread / (2 * MOST_BINS_A_SIDE));
  const reach = bin * Math.ceil(spread / bin);
  const x = (preference) => left + ((preference + reach) / (2 * reach)) * (right - left);
  const counts = new Array((2 * reach) / bin).fill(0);
  for (const preference of preferences) counts[Math.floor((preference + reach) / bin)]++;
  const most = Math.max(...counts);
  counts.forEach((count, i) => {
    const height = count && Math.max(1.5, (count / most) * (bottom - top)); // one agent shows
    canvas.box(
      [x(i * bin - reach) + 0.5, bottom - height],
      [x((i + 1) * bin - reach) - 0.5, bottom],
      INK.past,
    );
  });
  canvas.line(
    [
      [left, bottom],
      [right, bottom],
    ],
    INK.past,
    0.06,
  );
  const below = bottom + 0.6 * canvas.em;
  canvas.text(whole(-reach), [left, below], { size: 0.75, align: "left" });
  canvas.text(whole(reach), [right, below], { size: 0.75, align: "right" });
  canvas.text(`all ${record.N} agents`, [left, top + 0.5 * canvas.em], {
    size: 0.8,
    align: "left",
  });
  return [x(-limit - 1), x(limit + 1)];
}
