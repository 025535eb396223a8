// The game's parameters, and the axes of the phase plane.
import { LAST_SEED } from "../model/session.js";
import { curveAxes } from "../views/curve.js";
import { byId, element, figures, raised, whole, write } from "../views/words.js";

const AXES = ["across", "up"];

function readSeed(session) {
  const { value, validity } = byId("seed");
  byId("seed").ariaInvalid = !validity.valid;
  write(
    "seed-error",
    validity.valid ? "" : `The seed is a whole number from 0 to ${whole(LAST_SEED)}.`,
  );
  if (validity.valid) session.choose({ seed: Number(value) });
}

function chooseAxis(session, which) {
  const axes = AXES.map((id) => Number(byId(id).value));
  if (axes[0] === axes[1]) axes[1 - which] = session.axes[which];
  session.show({ axes });
}

function chooseOnCurve(session, canvas, { offsetX }) {
  const {
    left,
    right,
    x: {
      range: [low, high],
    },
  } = curveAxes(canvas, session);
  session.choose({
    R: session.nearestR(low * (high / low) ** ((offsetX - left) / (right - left))),
  });
}

/** Returns the function that makes these controls show the session. */
export function connectSettings(session, curveCanvas) {
  const { populations } = session.theory;
  const memories = [...document.getElementsByName("m")];
  for (const radio of memories) radio.onchange = () => session.choose({ m: Number(radio.value) });
  byId("N").max = populations.length - 1;
  byId("N").oninput = () => session.choose({ N: populations[byId("N").value] });
  byId("rho").oninput = () => session.choose({ R: session.curve[byId("rho").value].R });
  byId("seed").max = LAST_SEED;
  byId("seed").onchange = () => readSeed(session);
  AXES.forEach((id, which) => (byId(id).onchange = () => chooseAxis(session, which)));
  curveCanvas.element.onclick = (event) => chooseOnCurve(session, curveCanvas, event);

  let shown = {};
  return () => {
    const {
      record,
      axes,
      point,
      curve,
      settings: { m, N, R, seed },
    } = session;
    if (shown.record === record && shown.axes === axes) return;
    const typing = document.activeElement === byId("seed") && seed === shown.seed;
    shown = { record, axes, seed };
    memories[m - 1].checked = true;
    const rho = figures(R / N, 2);
    Object.assign(byId("N"), { value: populations.indexOf(N), ariaValueText: `${N} agents` });
    byId("rho").max = curve.length - 1;
    Object.assign(byId("rho"), {
      value: curve.indexOf(point),
      ariaValueText: `${rho}, ${point.regime} regime`,
    });
    if (!typing) {
      Object.assign(byId("seed"), { value: seed, ariaInvalid: false });
      write("seed-error", "");
    }
    write("N-value", `${N}`);
    write("rho-value", rho);
    write("derived", `R = ${whole(R)}, Δ = ${figures(point.delta, 2)}: ${point.regime}`);
    AXES.forEach((id, which) => {
      const option = (_, mu) => element("option", { value: mu, textContent: `A${raised(mu)}` });
      if (byId(id).length !== record.D)
        byId(id).replaceChildren(...Array.from({ length: record.D }, option));
      byId(id).value = axes[which];
    });
  };
}
