// The game's parameters, and the axes of the phase plane.
import { LAST } from "../model/codes.js";
import { byId, element, figures, raised, whole, write } from "../views/words.js";

const AXES = ["across", "up"];

/** Reads the field "seed" or "game". */
function readNumber(session, name) {
  const { valueAsNumber, validity } = byId(name);
  const refusal = `The ${name} is a whole number from 0 to ${whole(LAST[name])}.`;
  byId(name).ariaInvalid = !validity.valid;
  write("seed-error", validity.valid ? "" : refusal);
  if (validity.valid && valueAsNumber !== session.settings[name]) {
    session.choose({ [name]: valueAsNumber });
  }
}

function chooseAxis(session, which) {
  const axes = AXES.map((id) => Number(byId(id).value));
  if (axes[0] === axes[1]) axes[1 - which] = session.axes[which];
  session.show({ axes });
}

/** Returns the function that makes these controls show the session. */
export function connectSettings(session) {
  const { populations } = session.theory;
  const memories = [...document.getElementsByName("m")];
  for (const radio of memories) radio.onchange = () => session.choose({ m: Number(radio.value) });
  byId("N").max = populations.length - 1;
  byId("N").oninput = () => session.choose({ N: populations[byId("N").value] });
  byId("rho").oninput = () => session.choose({ R: session.curve[byId("rho").value].R });
  for (const name in LAST) {
    Object.assign(byId(name), { max: LAST[name], onchange: () => readNumber(session, name) });
  }
  AXES.forEach((id, which) => (byId(id).onchange = () => chooseAxis(session, which)));

  let shown = {};
  return () => {
    const { record, axes, point, curve, settings } = session;
    const { m, N, R } = settings;
    if (shown.record === record && shown.axes === axes) return;
    for (const name in LAST) {
      const typing = document.activeElement === byId(name) && settings[name] === shown[name];
      if (!typing) Object.assign(byId(name), { value: settings[name], ariaInvalid: false });
    }
    if (!document.querySelector("[aria-invalid=true]")) write("seed-error", "");
    shown = { record, axes, ...settings };
    memories[m - 1].checked = true;
    const rho = figures(R / N, 2);
    Object.assign(byId("N"), { value: populations.indexOf(N), ariaValueText: `${N} agents` });
    byId("rho").max = curve.length - 1;
    Object.assign(byId("rho"), {
      value: curve.indexOf(point),
      ariaValueText: `${rho}, ${point.regime} regime`,
    });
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
