// Taking games out of the page and bringing them back: codes, saved pages and the list of games.
import { addressOf, codeOf, readAddress, readCode, Unreadable } from "../model/codes.js";
import { gamesAsCsv, listGames } from "../views/games.js";
import { byId, element, write } from "../views/words.js";
import { revealGame } from "./page.js";

// The page as it was written, before anything is drawn into it.
const untouched = document.documentElement.cloneNode(true);

function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
}

function savePage({ settings }) {
  untouched.querySelector("body").dataset.game = addressOf(settings);
  download(`${codeOf(settings)}.html`, "text/html", `<!doctype html>\n${untouched.outerHTML}`);
}

function copyCode() {
  byId("code").select();
  // Unlike navigator.clipboard, this also works in a notebook's frame.
  const copied = document.execCommand("copy");
  write("copy-says", copied ? "The code is copied." : "The code is selected: now copy it.");
}

function watchGame(session, { m, N, R, seed, game }) {
  session.choose({ m, N, R, seed, game });
  document.querySelector("dialog[open]").close();
  revealGame();
}

/** Someone may well paste a whole address in place of a code. */
function openTyped(session) {
  const typed = byId("typed-code").value.trim();
  const address = typed.match(/#.*/s)?.[0];
  try {
    watchGame(session, (address ? readAddress : readCode)(address ?? typed, session.theory));
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const refusal = `This ${address ? "address" : "code"} ${error.message}.`;
    write("code-error", typed ? refusal : "Paste a code first.");
  }
}

/** Returns the function that makes these controls show the session. */
export function connectKeeping(session) {
  const list = () => listGames(session, (outcome) => watchGame(session, outcome));
  byId("open-keep").onclick = () => {
    for (const id of ["copy-says", "code-error"]) write(id, "");
    byId("typed-code").value = "";
    byId("keep").showModal();
  };
  byId("copy").onclick = copyCode;
  byId("save").onclick = () => savePage(session);
  byId("open-code").onclick = () => openTyped(session);
  // On release, or the same press would go on to the button that gets the focus back.
  byId("typed-code").onkeyup = ({ key }) => key === "Enter" && openTyped(session);
  byId("open-games").onclick = () => {
    byId("games-rows").replaceChildren();
    list();
    byId("games").showModal();
  };
  byId("csv").onclick = () => download("games.csv", "text/csv", gamesAsCsv(session));
  // An open list would be of the wrong games after the browser's Back.
  addEventListener("hashchange", () => byId("games").close());

  return () => {
    const code = codeOf(session.settings);
    if (byId("code").value !== code) byId("code").value = code;
    if (byId("games").open) list();
  };
}
