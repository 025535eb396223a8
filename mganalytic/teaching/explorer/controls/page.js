// The keys, the help, and making one view large.
import { byId } from "../views/words.js";

/** A key presses the control that names it in `aria-keyshortcuts`, unless the focus wants it. */
function pressShortcut(event) {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || byId("help").open) return;
  if (key === "Escape") enlarge(null);
  if (!byId("shortcuts").checked || target.matches("select, [type=number]")) return;
  if (key === " " && target.matches("button, input, summary")) return;
  if (key.startsWith("Arrow") && target.matches("[type=range], [type=radio]")) return;
  const name = key === " " ? "Space" : key;
  const control = [...document.querySelectorAll("[aria-keyshortcuts]")].find((candidate) =>
    candidate
      .getAttribute("aria-keyshortcuts")
      .toLowerCase()
      .split(" ")
      .includes(name.toLowerCase()),
  );
  if (control) {
    event.preventDefault();
    control.click();
  }
}

function enlarge(chosen) {
  byId("views").classList.toggle("single", chosen !== null);
  for (const view of byId("views").children) {
    view.classList.toggle("large", view === chosen);
    view.querySelector(".enlarge").ariaPressed = view === chosen;
  }
}

export function connectPage() {
  document.addEventListener("keydown", pressShortcut);
  byId("open-help").onclick = () => byId("help").showModal();
  byId("close-help").onclick = () => byId("help").close();
  for (const view of byId("views").children) {
    view.querySelector(".enlarge").onclick = () => enlarge(view.matches(".large") ? null : view);
  }
  // A phone has little room: fold the settings, and bring the game into sight when it is played.
  const phone = matchMedia("(max-width: 40em)");
  byId("settings").open = !phone.matches;
  byId("play").addEventListener("click", () => {
    const below = byId("graph").getBoundingClientRect().bottom > byId("transport").offsetTop;
    if (phone.matches && below) byId("story").scrollIntoView();
  });
}
