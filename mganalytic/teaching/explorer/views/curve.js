// The theory's variance against the diversity, with the finished games on it.
import { Axes, plotArea } from "./axes.js";
import { INK, tint } from "./canvas.js";
import { write } from "./words.js";

const COIN_TOSSES = 1 / 4;
const MOST_GAMES_DRAWN = 150; // at one diversity; the mean counts them all

export function curveAxes(canvas, { curve, settings: { N } }) {
  const values = curve.map(({ value }) => value);
  return new Axes(
    canvas,
    {
      range: [curve[0].R / N / 1.8, (1.8 * curve.at(-1).R) / N],
      log: true,
      label: "diversity ρ = R/N",
    },
    {
      range: [Math.min(...values) / 4, Math.max(1, ...values) * 6],
      log: true,
      label: "variance σ²/N",
    },
    plotArea(canvas, { left: 3.6 }),
  );
}

/** A tint for each regime, named where the curve leaves room, and a line at this diversity. */
function drawRegimes(canvas, axes, { curve, point, settings: { N } }) {
  const [lowest, highest] = axes.x.range;
  const border = (i) =>
    i === 0 ? lowest : i === curve.length ? highest : Math.sqrt(curve[i - 1].R * curve[i].R) / N;
  for (const regime of new Set(curve.map((each) => each.regime))) {
    const inside = (each) => each.regime === regime;
    const first = curve.findIndex(inside);
    const limits = [border(first), border(first + curve.filter(inside).length)];
    axes.stripe(...limits, tint(regime));
    if (regime === point.regime) axes.upright(point.R / N, INK.now, 0.08);
    const x = axes.at(Math.sqrt(limits[0] * limits[1]), 1)[0];
    const high = axes.at(1, curve[first].value)[1] < (axes.top + axes.bottom) / 2;
    const y = high ? axes.bottom - 0.3 * canvas.em : axes.top + 0.3 * canvas.em;
    canvas.text(regime, [x, y], {
      size: 0.8,
      turned: true,
      align: high ? "left" : "right",
      halo: tint(regime),
    });
  }
}

export function drawCurve(canvas, session) {
  const { curve, settings } = session;
  const axes = curveAxes(canvas, session);
  // A game of variance 0 has no place on this scale, and goes on the floor.
  const at = (R, value) => axes.at(R / settings.N, Math.max(value, axes.y.range[0]));
  const doubted = curve.filter(({ warnings }) => warnings.length);
  axes.framing(() => {
    drawRegimes(canvas, axes, session);
    axes.level(COIN_TOSSES, INK.soft, 0.06, [0.1, 0.25]);
    const label = [axes.right - 0.2 * canvas.em, axes.at(1, COIN_TOSSES)[1] + 0.6 * canvas.em];
    canvas.text("coin tosses", label, { size: 0.8, align: "right", halo: tint("waiting") });
    for (const { R } of curve) {
      const games = session.tally(R).games.slice(-MOST_GAMES_DRAWN);
      canvas.dots(
        games.map(({ variance }) => at(R, variance)),
        0.11,
        INK.wash,
      );
    }
    curve.slice(1).forEach((point, i) => {
      const ends = [curve[i], point];
      const style = ends.some((end) => doubted.includes(end))
        ? [INK.doubt, 0.11, [0.1, 0.3]]
        : [INK.text, 0.13];
      canvas.line(
        ends.map(({ R, value }) => at(R, value)),
        ...style,
      );
    });
    canvas.dots(
      doubted.map(({ R, value }) => at(R, value)),
      0.2,
      INK.paper,
      INK.doubt,
    );
    for (const { R } of curve) {
      const { latest } = session.tally(R);
      if (!latest) continue;
      canvas.line(
        [-1, 1].map((side) => at(R, latest.mean + side * latest.error)),
        INK.cycle,
        0.1,
      );
      canvas.dots([at(R, latest.mean)], R === settings.R ? 0.34 : 0.24, INK.cycle, INK.paper, 0.06);
    }
  });
  const doubts = doubted.length ? " The theory warns where it is dotted." : "";
  write(
    "curve-says",
    `The line is the theory. Specks are games, and dots are their means.${doubts}`,
  );
}
