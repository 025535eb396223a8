// Keeping the game in the page's address, so that reload and the browser's Back work.
import { addressOf, readAddress, Unreadable } from "../model/codes.js";
import { byId, write } from "../views/words.js";

/** Opens the address's game or else the page's own. Returns the function that keeps the address. */
export function connectAddress(session) {
  let kept;
  let dragging = false;

  function record(method) {
    kept = addressOf(session.settings);
    write("address-error", "");
    try {
      history[method](null, "", kept);
    } catch (error) {
      // A notebook's frame has no address of its own. Codes still work there.
      if (error.name !== "SecurityError") throw error;
    }
  }

  function follow() {
    try {
      session.choose(readAddress(location.hash || document.body.dataset.game, session.theory));
      record("replaceState");
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      if (!session.record) session.choose(readAddress(document.body.dataset.game, session.theory));
      kept = addressOf(session.settings);
      write("address-error", `The address ${error.message}. The page shows another game instead.`);
      byId("address-error").scrollIntoView({ block: "nearest" });
    }
  }

  function keep() {
    if (!dragging && addressOf(session.settings) !== kept) record("pushState");
  }

  // One drag of a slider passes many games, and should be one step of Back.
  addEventListener("pointerdown", ({ target }) => (dragging = target.type === "range"));
  for (const ending of ["pointerup", "pointercancel"]) {
    addEventListener(ending, () => {
      dragging = false;
      keep();
    });
  }
  addEventListener("hashchange", follow);
  follow();
  return keep;
}
