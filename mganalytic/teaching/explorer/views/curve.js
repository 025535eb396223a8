// The theory's variance against the diversity, with the finished games on it.
import { Axes, plotArea } from "./axes.js";
import { INK } from "./canvas.js";

const COIN_TOSSES = 1 / 4;
const MOST_GAMES_DRAWN = 150; // at one diversity; the mean counts them all

/** The theory's line is dotted where it is not to be trusted. */
export const theoryStyle = (doubted) => [INK.theory, 0.13, doubted ? [0.02, 0.3] : []];

function curveAxes(canvas, { curve, settings: { N } }) {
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

/** The regimes' borders, and their names where the curve leaves room. */
function drawRegimes(canvas, axes, { curve, settings: { N } }) {
  const [lowest, highest] = axes.x.range;
  const border = (i) =>
    i === 0 ? lowest : i === curve.length ? highest : Math.sqrt(curve[i - 1].R * curve[i].R) / N;
  for (const regime of new Set(curve.map((each) => each.regime))) {
    const inside = (each) => each.regime === regime;
    const first = curve.findIndex(inside);
    const limits = [border(first), border(first + curve.filter(inside).length)];
    axes.upright(limits[0], INK.grid, 0.08);
    const x = axes.at(Math.sqrt(limits[0] * limits[1]), 1)[0];
    const high = axes.at(1, curve[first].value)[1] < (axes.top + axes.bottom) / 2;
    const y = high ? axes.bottom - 0.3 * canvas.em : axes.top + 0.3 * canvas.em;
    canvas.text(regime, [x, y], {
      size: 0.8,
      turned: true,
      align: high ? "left" : "right",
      halo: INK.paper,
    });
  }
}

export function drawCurve(canvas, session) {
  const { curve, settings } = session;
  const axes = curveAxes(canvas, session);
  const floor = axes.y.range[0];
  const at = (R, value) => axes.at(R / settings.N, Math.max(value, floor));
  axes.framing(() => {
    axes.upright(settings.R / settings.N, INK.now, 0.08);
    drawRegimes(canvas, axes, session);
    axes.level(COIN_TOSSES, INK.coins, 0.1);
    for (const { R } of curve) {
      const games = session.tally(R).games.slice(-MOST_GAMES_DRAWN);
      const onScale = games.filter(({ variance }) => variance >= floor);
      const specks = onScale.map(({ variance }) => at(R, variance));
      canvas.dots(specks, 0.11, INK.gamesWash);
      if (onScale.length < games.length) canvas.beyond(at(R, floor), -1, INK.gamesWash);
    }
    for (const { R } of curve) {
      const { latest } = session.tally(R);
      if (!latest || latest.mean < floor) continue;
      const bar = [-1, 1].map((side) => at(R, latest.mean + side * latest.error));
      canvas.line(bar, INK.games, 0.1);
      canvas.dots([at(R, latest.mean)], R === settings.R ? 0.34 : 0.24, INK.games, INK.paper, 0.06);
    }
    // Last, or the dots would break the line and make it look dotted.
    curve.slice(1).forEach((point, i) => {
      const ends = [curve[i], point];
      canvas.line(
        ends.map(({ R, value }) => at(R, value)),
        ...theoryStyle(ends.some(({ warnings }) => warnings.length)),
      );
    });
  });
}
