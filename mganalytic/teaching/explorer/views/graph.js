// The walk on the de Bruijn graph: a circle for each state, and an arrow for each winning bit.
import { successor, winningBit } from "../model/game.js";
import { between, eased, INK } from "./canvas.js";
import { bits, byId, element, write } from "./words.js";

// Each state's place, from −1 to 1 across and down. Swapping 0 and 1 turns the picture round.
const PLACES = {
  1: [
    [-0.8, 0],
    [0.8, 0],
  ],
  2: [
    [-1, 0],
    [0, -1],
    [0, 1],
    [1, 0],
  ],
  3: [
    [-1, 0],
    [-0.58, -1],
    [-0.33, 0],
    [0.58, -1],
    [-0.58, 1],
    [0.33, 0],
    [0.58, 1],
    [1, 0],
  ],
};
const LONGEST_LISTED = 32;

function bezier(controls, share) {
  if (controls.length === 1) return controls[0];
  return bezier(
    controls.slice(1).map((point, i) => between(controls[i], point, share)),
    share,
  );
}

/** The control points of an arrow: a loop, a bow if another comes back, or a straight line. */
function route(from, to, centres, radius) {
  const [start, end, D] = [centres[from], centres[to], centres.length];
  const [x, y] = start;
  if (from === to) {
    const reach = (from ? 1 : -1) * radius;
    return [start, [x + 2.3 * reach, y + 3.6 * reach], [x - 2.3 * reach, y + 3.6 * reach], end];
  }
  const [dx, dy] = [end[0] - x, end[1] - y];
  const returns = successor(to, from % 2, D) === from;
  const bow = returns ? (1.5 * radius) / Math.hypot(dx, dy) : 0;
  return [start, [x + dx / 2 + bow * dy, y + dy / 2 - bow * dx], end];
}

function listSequence(session) {
  const { record, t } = session;
  const caption = byId("graph-says");
  if (!session.closed || record.period > LONGEST_LISTED) {
    const first = Math.max(0, t - 11);
    const states = Array.from({ length: t - first + 1 }, (_, i) => record.at(first + i).state);
    write("graph-says", `States so far: ${first ? "… " : ""}${states.join(" ")}`);
    return;
  }
  const { origin, states } = record.cycle;
  const now = (t - origin) % record.period;
  const chips = states.map((state, i) => element(i === now ? "mark" : "b", { textContent: state }));
  caption.replaceChildren("The cycle: ", ...chips.flatMap((chip) => [chip, " "]));
}

export function drawGraph(canvas, session) {
  const { record, t, glide, closed } = session;
  const { m } = session.settings;
  const { width, height, em } = canvas;
  const radius = Math.min(width / (m === 3 ? 16 : 11), height / (m === 1 ? 6.4 : 8));
  const centres = PLACES[m].map(([x, y]) => [
    width / 2 + x * (width / 2 - 1.35 * radius),
    height / 2 + y * Math.min(height / 2 - 1.2 * radius, 0.33 * width),
  ]);
  const edge = (time) => [record.at(time).state, record.at(time).lead];
  const [state, lead] = edge(t);
  const [shown, shownLead] = edge(glide < 1 ? t - 1 : t);
  const routeOf = (from, bit) => route(from, successor(from, bit, record.D), centres, radius);
  const walked = new Set(
    record.steps.slice(0, t).map((step) => 2 * step.state + winningBit(step.lead)),
  );

  centres.forEach((_, from) => {
    for (const bit of [0, 1]) {
      const controls = routeOf(from, bit);
      const clear = (point) =>
        [controls[0], controls.at(-1)].every(
          ([x, y]) => Math.hypot(point[0] - x, point[1] - y) > 1.08 * radius,
        );
      const points = Array.from({ length: 81 }, (__, i) => bezier(controls, i / 80)).filter(clear);
      const next = from === shown && bit === winningBit(shownLead);
      const ink = next
        ? INK.now
        : closed
          ? INK.cycle
          : walked.has(2 * from + bit)
            ? INK.soft
            : INK.past;
      canvas.arrow(points, ink, next ? 0.24 : ink === INK.past ? 0.06 : 0.12);
      const middle = bezier(controls, controls.length === 3 ? 0.46 : 0.5);
      canvas.dots([middle], 0.5, INK.paper);
      canvas.text(bit, middle, { ink: next ? INK.now : INK.soft, bold: next });
    }
  });
  if (glide < 1) {
    canvas.dots([bezier(routeOf(shown, winningBit(shownLead)), eased(glide))], 0.45, INK.now);
  }
  centres.forEach(([x, y], mu) => {
    const here = mu === state && glide === 1;
    const size = radius / em;
    canvas.dots([[x, y]], size, here ? INK.now : INK.paper, here ? INK.now : INK.text);
    const ink = here ? INK.paper : INK.text;
    // At m = 1 a state's number and its one bit are the same.
    canvas.text(mu, [x, m > 1 ? y - 0.25 * radius : y], { ink, size: 0.85 * size, bold: true });
    if (m > 1) canvas.text(bits(mu, m), [x, y + 0.45 * radius], { ink, size: 0.52 * size });
  });
  canvas.element.ariaLabel = `The game is in state ${state}, and takes the arrow for ${winningBit(lead)}.`;
  listSequence(session);
}
