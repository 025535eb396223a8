// The page around the game: its dialogs, making one view large, and keeping the game in sight.
import { byId } from "../views/words.js";

function enlarge(chosen) {
  byId("views").classList.toggle("single", chosen !== null);
  for (const view of byId("views").children) {
    view.classList.toggle("large", view === chosen);
    view.querySelector(".enlarge").ariaPressed = view === chosen;
  }
}

/** Whether the first picture is not below the screen, or under the buttons at its foot. */
export function gameInSight() {
  const picture = document.querySelector(".large .picture") ?? byId("graph");
  const bar = byId("transport");
  const covers = getComputedStyle(bar).position === "fixed";
  return picture.getBoundingClientRect().bottom <= 1 + (covers ? bar.offsetTop : innerHeight);
}

export function revealGame() {
  if (!gameInSight()) byId("story").scrollIntoView();
}

export function connectPage() {
  byId("open-help").onclick = () => byId("help").showModal();
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".close").onclick = () => dialog.close();
  }
  for (const view of byId("views").children) {
    view.querySelector(".enlarge").onclick = () => {
      enlarge(view.matches(".large") ? null : view);
      view.scrollIntoView({ block: "nearest" });
    };
  }
  addEventListener("keydown", ({ key }) => {
    if (key === "Escape" && !document.querySelector("dialog[open]")) enlarge(null);
  });
  // A phone has little room: fold the settings, and bring the game into sight when it is played.
  byId("settings").open = !matchMedia("(max-width: 40em), (max-height: 29.99em)").matches;
  for (const button of byId("transport").querySelectorAll("button")) {
    button.addEventListener("click", revealGame);
  }
}
