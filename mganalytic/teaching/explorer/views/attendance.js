// The number of agents who choose 1, against time.
import { Axes } from "./axes.js";
import { INK } from "./canvas.js";
import { closeUpSpan, closeUpSteps } from "./plane.js";
import { figures, write } from "./words.js";

export const choosingOne = (record, t) => (record.N + record.at(t).lead) / 2;

/** The first step shown and the number of steps across. The picture scrolls once it is full. */
function timeSpan({ record, t, closeUp }) {
  const wholeGame = Math.ceil(1.15 * record.end) + 2 * (record.period ?? 0);
  const span = closeUp ? closeUpSpan(record) : Math.max(24, wholeGame);
  return [Math.max(0, t - span), span];
}

/** Joins the steps, or where they are denser than the pixels, fills in their range. */
function drawSeries(canvas, axes, record, [first, last], ink) {
  const point = (t) => axes.at(t, choosingOne(record, t));
  const spacing = axes.at(1, 0)[0] - axes.at(0, 0)[0];
  if (spacing >= 1) {
    const points = Array.from({ length: last - first + 1 }, (_, i) => point(first + i));
    canvas.line(points, ink, spacing > 2 ? 0.1 : 0.06);
    if (spacing > 0.3 * canvas.em) canvas.dots(points, 0.18, ink);
    return;
  }
  const stride = Math.ceil(1 / spacing);
  for (let t = first; t < last; t += stride) {
    const points = Array.from({ length: Math.min(stride, last - t) + 1 }, (_, i) => point(t + i));
    const heights = points.map(([, y]) => y);
    canvas.box(
      [points[0][0], Math.min(...heights) - 1],
      [points.at(-1)[0] + 0.5, Math.max(...heights) + 1],
      ink,
    );
  }
}

export function drawAttendance(canvas, session) {
  const { record, t, closed } = session;
  const [first, span] = timeSpan(session);
  const [half, coins] = [record.N / 2, Math.sqrt(record.N) / 2];
  const [from, to] = session.closeUp ? closeUpSteps(session) : [0, record.end];
  let reach = session.closeUp ? 2 : coins;
  for (let time = from; time <= to; time++)
    reach = Math.max(reach, Math.abs(record.at(time).lead) / 2);
  const axes = new Axes(
    canvas,
    { range: [first - 0.02 * span, first + 1.03 * span], label: "step t" },
    { range: [half - 1.15 * reach, half + 1.15 * reach], label: "agents who choose 1" },
  );
  axes.framing(() => {
    axes.band(half - coins, half + coins, INK.coinsWash);
    axes.level(half, INK.past, 0.06);
    const arrival = closed ? Math.max(first, record.start) : t;
    drawSeries(canvas, axes, record, [first, arrival], INK.soft);
    if (closed) drawSeries(canvas, axes, record, [arrival, t], INK.cycle);
    canvas.dots([axes.at(t, choosingOne(record, t))], 0.4, INK.now, INK.paper);
  });
  const coinTosses = `Coin tosses would give σ = ${figures(coins, 2)}.`;
  const spread = figures(Math.sqrt(record.variance * record.N), 2);
  const ending = session.finished ? ` This game ends with σ = ${spread}.` : "";
  write("attendance-says", coinTosses + ending);
}
