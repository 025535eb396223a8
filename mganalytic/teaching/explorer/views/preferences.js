// The agents' preferences: all of them above, and below, a dot for each agent who is near zero.
import { average } from "../model/record.js";
import { between, eased, INK } from "./canvas.js";
import { drawEveryone } from "./histogram.js";
import { byId, counted, figures, whole, write } from "./words.js";

/** The largest preference that gets a dot: the fewer agents to a value, the more values. */
const nearLimit = (delta) => (delta > 100 ? 7 : delta > 3 ? 11 : 23);

let sized = {};

/** The most agents at one value near zero, all game long, so that the dots keep their size. */
function tallestStack(record, limit) {
  if (sized.record !== record) {
    let tallest = 1;
    for (let t = 0; t < record.end; t += Math.ceil(record.end / 64)) {
      tallest = Math.max(tallest, ...stacks(record, t, limit).map((stack) => stack.length));
    }
    sized = { record, tallest };
  }
  return sized.tallest;
}

/** The agents at each odd preference from −limit to limit. */
function stacks(record, t, limit) {
  const found = Array.from({ length: limit + 1 }, () => []);
  record.preferences(t).forEach((preference, i) => found[(preference + limit) / 2]?.push(i));
  return found;
}

/** The widest dots, and how many abreast, that fit `count` of them into one column. */
function packing(count, width, height, largest) {
  for (let abreast = 1; ; abreast++) {
    const size = Math.min(largest, width / abreast);
    if (Math.ceil(count / abreast) * size <= height) return { abreast, size };
  }
}

/** Blue dots, each in an orange ring. Dots too small for that share a frame on each side of zero. */
function drawRinged(canvas, places, size, zero) {
  const radius = (0.43 * size) / canvas.em;
  if (size > 7) {
    canvas.dots(places, 1.25 * radius, INK.now);
    canvas.dots(places, 0.8 * radius, INK.cycle, INK.paper, 0.15 * radius);
    return;
  }
  canvas.dots(places, radius, INK.cycle);
  for (const crowd of [places.filter(([x]) => x < zero), places.filter(([x]) => x >= zero)]) {
    if (!crowd.length) continue;
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
      const values = crowd.map((place) => place[axis]);
      return [Math.min(...values) - size / 2 - 1, Math.max(...values) + size / 2 + 1];
    });
    canvas.frame([left, top], [right, bottom], INK.now, 0.14);
  }
}

function drawNearZero(canvas, session, limit, { left, right, top, bottom }) {
  const { record, t, glide, closed } = session;
  const { em } = canvas;
  const column = (right - left) / (limit + 1);
  const x = (preference) => left + ((preference + limit + 1) / 2) * column;
  const fickle = closed ? record.fickle : new Set();
  const now = stacks(record, t, limit);
  const tallest = Math.max(tallestStack(record, limit), ...now.map((stack) => stack.length));
  const { abreast, size } = packing(tallest, 0.8 * column, bottom - top - 1.2 * em, 1.1 * em);

  // Those about to switch go at the foot of their stack, then the fickle.
  const placesOf = (columns, switching) => {
    const rank = (i) => (switching.has(i) ? 0 : fickle.has(i) ? 1 : 2);
    const places = new Map();
    columns.forEach((stack, c) => {
      stack
        .sort((i, j) => rank(i) - rank(j))
        .forEach((i, n) => {
          const across = ((n % abreast) - (abreast - 1) / 2) * size;
          places.set(i, [
            x(2 * c - limit) + across,
            bottom - (Math.floor(n / abreast) + 0.6) * size,
          ]);
        });
    });
    return places;
  };
  const switching = record.switching(glide < 1 ? t - 1 : t);
  const places = placesOf(now, record.switching(t));
  const before = glide < 1 ? placesOf(stacks(record, t - 1, limit), switching) : places;
  const groups = [[], [], []];
  for (const [i, place] of places) {
    const group = switching.has(i) ? 2 : fickle.has(i) ? 1 : 0;
    groups[group].push(between(before.get(i) ?? place, place, eased(glide)));
  }
  const radius = (0.43 * size) / em;
  canvas.dots(groups[0], radius, INK.past);
  canvas.dots(groups[1], radius, INK.cycle);
  // On the cycle, whoever switches is fickle, and must still be counted among the blue.
  if (closed) drawRinged(canvas, groups[2], size, x(0));
  else canvas.dots(groups[2], radius, INK.now);

  canvas.line(
    [
      [x(0), top],
      [x(0), bottom],
    ],
    INK.text,
    0.06,
    [0.25, 0.25],
  );
  canvas.line(
    [
      [left, bottom],
      [right, bottom],
    ],
    INK.past,
    0.06,
  );
  for (let value = 1; value <= limit; value += limit > 11 ? 10 : limit > 7 ? 4 : 2) {
    for (const side of limit > 11 && value === 1 ? [] : [-value, value]) {
      canvas.text(whole(side), [x(side), bottom + 0.75 * em], { size: 0.8 });
    }
  }
  if (limit > 11) canvas.text(0, [x(0), bottom + 0.75 * em], { size: 0.8 });
  const room = (right - left) / 2 - em;
  canvas.text("plays her 2nd", [left + 0.3 * em, top + 0.65 * em], {
    size: 0.8,
    align: "left",
    room,
  });
  canvas.text("plays her 1st", [right - 0.3 * em, top + 0.65 * em], {
    size: 0.8,
    align: "right",
    room,
  });
  canvas.text("preference: 1st strategy’s score less 2nd’s", [x(0), bottom + 1.9 * em], {
    ink: INK.text,
    room: right - left,
  });
}

function describeSwitching({ record, t, closed }) {
  const { switched } = record.at(t);
  if (!closed) return `At this step, ${counted(switched, "agent")} will switch.`;
  const fickle = `${counted(record.fickle.size, "fickle agent")}, of whom ${switched} will switch now.`;
  const rate = (steps) => figures(average(steps.map((step) => step.switched)), 2);
  const earlier = record.start ? `, ${rate(record.steps.slice(0, record.start))} before it` : "";
  return `${fickle} Mean switches a step: ${rate(record.measured)} on the cycle${earlier}.`;
}

export function drawPreferences(canvas, session) {
  const { width, height, em } = canvas;
  const limit = nearLimit(session.point.delta);
  const sides = { left: 0.3 * em, right: width - 0.3 * em };
  const above = { ...sides, top: 0.2 * em, bottom: 0.2 * height };
  const below = { ...sides, top: above.bottom + 1.5 * em, bottom: height - 2.5 * em };
  const [from, to] = drawEveryone(canvas, session, limit, above);
  const { left, right, top, bottom } = below;
  for (const [narrow, wide] of [
    [from, left],
    [to, right],
  ]) {
    const side = [top, bottom].map((y) => [wide, y]);
    canvas.line([[narrow, above.bottom], ...side], INK.grid);
  }
  drawNearZero(canvas, session, limit, below);
  byId("switching-key").className = session.closed ? "ring now" : "dot now";
  write("preferences-says", describeSwitching(session));
}
