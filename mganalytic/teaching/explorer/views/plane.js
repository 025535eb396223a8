// The phase plane: two components of N·A, as in the paper's Fig. 1.
import { Axes, plotArea } from "./axes.js";
import { between, eased, INK } from "./canvas.js";
import { raised, whole, write } from "./words.js";

let traced = {};

/** Each different move in this plane, with the time that it is first made. */
function movesOf(record, axes) {
  if (traced.record !== record || traced.axes !== axes) {
    const place = (t) => axes.map((mu) => record.at(t).position[mu]);
    const moves = new Map();
    for (let t = 0; t < record.end; t++) {
      const ends = [place(t), place(t + 1)];
      if (!moves.has(`${ends}`)) moves.set(`${ends}`, { t, ends });
    }
    traced = { record, axes, moves: [...moves.values()] };
  }
  return traced.moves;
}

export const closeUpSpan = (record) => Math.max(24, 4 * record.D);

/** The first and last step that a close-up makes room for. */
export function closeUpSteps({ record, t, closed }) {
  return [Math.max(closed ? record.start : 0, t - closeUpSpan(record)), t];
}

/** Ranges that hold the origin and all the places, with one scale on both axes. */
function rangesFor(places, { left, right, top, bottom }) {
  const pixels = [right - left, bottom - top];
  const limits = [0, 1].map((i) =>
    places.reduce(
      ([low, high], place) => [Math.min(low, place[i]), Math.max(high, place[i])],
      [-2, 2],
    ),
  );
  const scale = 1.3 * Math.max(...limits.map(([low, high], i) => (high - low) / pixels[i]));
  return limits.map(([low, high], i) =>
    [-1, 1].map((side) => (low + high + side * scale * pixels[i]) / 2),
  );
}

export function drawPlane(canvas, session) {
  const { record, t, glide, closed, axes: states } = session;
  const place = (time) => states.map((mu) => record.at(time).position[mu]);
  const places = (first, last) =>
    Array.from({ length: last - first + 1 }, (_, i) => place(first + i));
  const moves = movesOf(record, states);
  const cycle = closed ? places(record.start, record.end) : [];
  const ahead = place(Math.min(t + 1, session.lastStep));
  const framed = session.closeUp
    ? [...(closed ? cycle : places(...closeUpSteps(session))), ahead]
    : moves.flatMap(({ ends }) => ends);
  const area = plotArea(canvas);
  const [x, y] = rangesFor(framed, area).map((range, i) => ({
    range,
    label: `N·A${raised(states[i])}`,
  }));
  const axes = new Axes(canvas, x, y, area);
  const pixel = (point) => axes.at(...point);
  const { state, lead, switched } = record.at(t);

  axes.framing(() => {
    axes.level(0, INK.past, 0.06);
    axes.upright(0, INK.past, 0.06);
    const made = moves.filter((move) => move.t < (glide < 1 ? t - 1 : t));
    for (const { ends } of made) canvas.line(ends.map(pixel), INK.past, 0.1);
    canvas.dots(
      made.map(({ ends }) => pixel(ends[0])),
      0.18,
      INK.paper,
      INK.soft,
      0.07,
    );
    const start = pixel(place(0));
    canvas.text(
      "start",
      [start[0], Math.max(start[1] - 0.85 * canvas.em, axes.top + 0.4 * canvas.em)],
      { size: 0.8, halo: INK.paper },
    );
    canvas.line(cycle.map(pixel), INK.cycle, 0.18);
    canvas.dots(cycle.map(pixel), 0.25, INK.cycle);
    const here = glide < 1 ? between(place(t - 1), place(t), eased(glide)) : place(t);
    if (glide < 1) canvas.line([place(t - 1), here].map(pixel), INK.now, 0.14);
    else canvas.arrow([here, ahead].map(pixel), INK.now, 0.14);
    canvas.dots([pixel(here)], 0.4, INK.now, INK.paper);
  });
  const name = `N·A${raised(state)}`;
  const offstage = states.includes(state) ? "" : ", off this plane";
  const fate = switched ? `goes to ${whole(lead - 2 * Math.sign(lead) * switched)}` : "stays there";
  write(
    "plane-says",
    `${name} is the lead of 1 over 0 in state ${state}${offstage}. It is ${whole(lead)}, and ${fate}.`,
  );
}
