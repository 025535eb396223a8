// The keyboard. A key presses the control that names it in `aria-keyshortcuts`.
import { byId } from "../views/words.js";

/** Whether the focused control needs `key`. One that was only clicked gives up its keys. */
function focusWants({ key, target }, clicked) {
  if (target.matches("[type=number]")) return !/^[a-z? ]$/i.test(key);
  if (clicked) return false;
  if (key === " ") return target.matches("button, input, select, summary");
  return key.startsWith("Arrow") && target.matches("select, [type=range], [type=radio]");
}

function controlFor(key) {
  const name = key === " " ? "space" : key.toLowerCase();
  return [...document.querySelectorAll("[aria-keyshortcuts]")].find((control) =>
    control.getAttribute("aria-keyshortcuts").toLowerCase().split(" ").includes(name),
  );
}

export function connectKeys() {
  let clicked = false;
  addEventListener("pointerdown", () => (clicked = true));
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Tab") clicked = false;
    if (event.ctrlKey || event.metaKey || event.altKey || !byId("shortcuts").checked) return;
    if (document.querySelector("dialog[open]") || focusWants(event, clicked)) return;
    const control = controlFor(key);
    if (!control) return;
    event.preventDefault();
    if (event.repeat && !key.startsWith("Arrow")) return;
    // A number that has just been typed counts, even without Enter.
    if (target.matches("[type=number]")) target.dispatchEvent(new Event("change"));
    control.click();
  });
}
