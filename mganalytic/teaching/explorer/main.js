// Joins the model, the views and the controls. Nothing is drawn unless it has changed.
import { connectAddress } from "./controls/address.js";
import { connectKeeping } from "./controls/keeping.js";
import { connectKeys } from "./controls/keys.js";
import { connectPage } from "./controls/page.js";
import { connectPlaying } from "./controls/playing.js";
import { connectPresets } from "./controls/presets.js";
import { connectSettings } from "./controls/settings.js";
import { drawAgents } from "./model/game.js";
import { Record } from "./model/record.js";
import { Session } from "./model/session.js";
import { drawAttendance } from "./views/attendance.js";
import { Canvas } from "./views/canvas.js";
import { drawCurve } from "./views/curve.js";
import { drawGraph } from "./views/graph.js";
import { drawPlane } from "./views/plane.js";
import { drawPreferences } from "./views/preferences.js";
import { drawSettling } from "./views/settling.js";
import { tellStory } from "./views/story.js";
import { byId } from "./views/words.js";

const LONGEST_FRAME = 0.25; // seconds: a hidden tab must not leap ahead when it returns

function start() {
  const views = [
    ["graph", "game", drawGraph],
    ["plane", "game", drawPlane],
    ["preferences", "game", drawPreferences],
    ["attendance", "game", drawAttendance],
    ["curve", "tally", drawCurve],
    ["settling", "tally", drawSettling],
  ].map(([id, part, draw]) => ({ id, part, draw, canvas: new Canvas(id) }));
  const stale = new Set();
  let requested = false;
  let previous = null;

  function changed(part) {
    stale.add(part);
    if (!requested) requestAnimationFrame(frame);
    requested = true;
  }

  function paint({ canvas, draw }) {
    // A view that is hidden, or has no room, is drawn when it gets some.
    if (!(Math.min(canvas.width, canvas.height) > 7 * canvas.em)) return;
    canvas.clear();
    draw(canvas, session);
  }

  function frame(time) {
    session.advance(Math.min(LONGEST_FRAME, (time - (previous ?? time)) / 1000));
    views.filter(({ part }) => stale.has(part)).forEach(paint);
    if (stale.size) {
      tellStory(session);
      controls.forEach((update) => update());
    }
    stale.clear();
    requested = session.moving;
    previous = requested ? time : null;
    if (requested) requestAnimationFrame(frame);
  }

  const animated = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  const session = new Session(JSON.parse(byId("theory").textContent), changed, animated);
  const controls = [
    connectAddress(session), // first, since it chooses the game
    connectPresets(session),
    connectSettings(session),
    connectKeeping(session),
    connectPlaying(session),
  ];
  connectPage();
  connectKeys();
  for (const view of views) {
    new ResizeObserver(() => {
      view.canvas.fit();
      requestAnimationFrame(() => paint(view));
    }).observe(view.canvas.element);
  }
  return session;
}

// For the browser's console, and the tests.
window.explorer = { session: start(), drawAgents, Record };
