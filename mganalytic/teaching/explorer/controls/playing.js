// Playing one game, or many.
import { LAST } from "../model/codes.js";
import { byId, write } from "../views/words.js";

const BATCHES = {
  many: { biases: ({ settings }) => [settings.R], count: 100, seconds: 3 },
  sweep: { biases: ({ curve }) => curve.map(({ R }) => R), count: 20, seconds: 4 },
};

/** Returns the function that makes these controls show the session. */
export function connectPlaying(session) {
  const stepTo = (t) => {
    session.show({ playing: false });
    session.goTo(t);
  };
  // The second half of a double click must not undo or repeat the first.
  const once = (action) => (event) => event.detail > 1 || action();
  byId("play").onclick = once(() => session.show({ playing: !session.playing }));
  byId("step").onclick = () => stepTo(session.t + 1);
  byId("back").onclick = () => stepTo(session.t - 1);
  byId("restart").onclick = () => session.goTo(0);
  byId("skip").onclick = () => session.goTo(Math.max(session.t, session.record.end));
  byId("new").onclick = () =>
    session.choose({ seed: (session.settings.seed + 1) % (LAST.seed + 1) });
  byId("speed").oninput = () => session.show({ speed: 2 ** byId("speed").value });
  byId("close-up").onchange = () => session.show({ closeUp: byId("close-up").checked });
  byId("forget").onclick = () => session.forget();
  byId("stop").onclick = () => session.stopMany();
  for (const [id, { biases, count, seconds }] of Object.entries(BATCHES)) {
    byId(id).onclick = once(() => {
      if (!session.batch) session.playMany(biases(session), count, seconds);
    });
  }

  return () => {
    write("play", session.playing ? "Pause" : "Play");
    Object.assign(byId("speed"), {
      value: Math.log2(session.speed),
      ariaValueText: `${session.speed} steps a second`,
    });
    write("speed-value", `${session.speed}/s`);
    byId("close-up").checked = session.closeUp;
    for (const id in BATCHES) byId(id).ariaDisabled = session.batch !== null;
    byId("stop").ariaDisabled = session.batch === null;
  };
}
