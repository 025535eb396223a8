// The mean of the games at this diversity, as it settles, against the theory's value.
import { Axes, plotArea } from "./axes.js";
import { INK } from "./canvas.js";
import { theoryStyle } from "./curve.js";

export function drawSettling(canvas, session) {
  const { games, latest } = session.tally();
  const { value, accuracy, warnings } = session.point;
  const top = Math.max(2.4 * value, 1.6 * (latest?.mean ?? 0));
  const across = Math.max(10, games.length + session.pending);
  const axes = new Axes(
    canvas,
    { range: [0, 1.03 * across], label: "games finished" },
    { range: [0, top], fractional: true, label: "variance σ²/N" },
    plotArea(canvas, { left: top < 0.004 ? 5.2 : 4.4 }),
  );
  axes.framing(() => {
    if (accuracy !== null && accuracy < 1)
      axes.band(value / (1 + accuracy), value / (1 - accuracy), INK.theoryWash);
    const specks = games.map(({ variance }, i) => axes.at(i + 1, variance));
    canvas.dots(specks, games.length > 300 ? 0.11 : 0.17, INK.gamesWash);
    for (const [x, y] of specks) if (y < axes.top) canvas.beyond([x, axes.top], 1, INK.gamesWash);
    const edge = (side) => games.map(({ mean, error }, i) => axes.at(i + 1, mean + side * error));
    canvas.area([...edge(1), ...edge(-1).reverse()], INK.gamesWash);
    axes.level(value, ...theoryStyle(warnings.length));
    canvas.line(edge(0), INK.games, 0.16);
    canvas.dots(edge(0).slice(-1), 0.34, INK.games, INK.paper, 0.06);
  });
}
