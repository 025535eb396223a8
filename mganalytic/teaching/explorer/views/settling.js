// The mean of the games at this diversity, as it settles, against the theory's value.
import { Axes, plotArea } from "./axes.js";
import { INK } from "./canvas.js";
import { byId, counted, figures, withError, write } from "./words.js";

function describeTally(session) {
  const { games, latest, longer, open } = session.tally();
  const { value, accuracy, warnings } = session.point;
  const bound =
    accuracy === null || warnings.length ? "" : ` (good to ${Math.ceil(100 * accuracy - 1e-9)}%)`;
  const theory = `Theory: ${figures(value)}${bound}.`;
  if (!latest) return `${theory} No game has finished here yet.`;
  const odd = [longer && `${longer} with a longer cycle`, open && `${open} with no cycle`].filter(
    Boolean,
  );
  const among = odd.length ? ` (${odd.join(", ")})` : "";
  return `${theory} ${counted(games.length, "game")}${among}: ${withError(latest.mean, latest.error)}.`;
}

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
      axes.band(value / (1 + accuracy), value / (1 - accuracy), INK.band);
    const specks = games.map(({ variance }, i) => axes.at(i + 1, variance));
    canvas.dots(specks, games.length > 300 ? 0.11 : 0.17, INK.wash);
    const size = 0.25 * canvas.em;
    for (const [x] of specks.filter(([, y]) => y < axes.top)) {
      canvas.area(
        [
          [x, axes.top],
          [x + size, axes.top + 2 * size],
          [x - size, axes.top + 2 * size],
        ],
        INK.wash,
      );
    }
    const edge = (side) => games.map(({ mean, error }, i) => axes.at(i + 1, mean + side * error));
    canvas.area([...edge(1), ...edge(-1).reverse()], INK.wash);
    axes.level(value, ...(warnings.length ? [INK.doubt, 0.11, [0.1, 0.3]] : [INK.text, 0.13]));
    canvas.line(edge(0), INK.cycle, 0.16);
    canvas.dots(edge(0).slice(-1), 0.34, INK.cycle, INK.paper, 0.06);
    const above = latest?.mean > value ? -1 : 1;
    const label = [axes.right - 0.2 * canvas.em, axes.at(0, value)[1] - 0.8 * above * canvas.em];
    canvas.text("theory", label, {
      ink: warnings.length ? INK.doubt : INK.text,
      align: "right",
      bold: true,
      halo: INK.paper,
    });
  });
  byId("settling-says").ariaLive = session.batch ? "off" : "polite";
  write("settling-says", describeTally(session));
  write("doubt", warnings.length ? `The theory warns. ${warnings.join(" ")}` : "");
  const { m, N, R } = session.settings;
  write("command", `mganalytic variance --m ${m} --N ${N} --R ${R}`);
}
