// A game from each regime. All four lie on one curve, and at m = 1 the plane is the whole space.
import { byId, write } from "../views/words.js";
import { gameInSight } from "./page.js";

const PRESETS = {
  multinomial: {
    game: { m: 1, N: 1023, R: 1, seed: 122 },
    speed: 1,
    notice:
      "Every preference starts at +1 or −1, so whole crowds switch at once. " +
      "Each step overshoots, and the game does far worse than coin tosses.",
    attempt:
      "Press New game, then Skip to cycle, until you have found the four attractors of Table I. " +
      "Then raise the diversity a notch at a time, and watch the crowds break up.",
  },
  scaling: {
    game: { m: 1, N: 1023, R: 511, seed: 122 },
    speed: 1,
    notice:
      "The preferences form a bell, and only a thin slice of it switches. " +
      "The point moves mostly along one axis at a time, in steps of about Δ, until it is caught at the origin.",
    attempt:
      "Play 100 games, double the diversity and play 100 more: the variance about halves. " +
      "Then set m = 2, and find both sequences.",
  },
  kinetic: {
    game: { m: 1, N: 1023, R: 16383, seed: 62 },
    speed: 2,
    notice:
      "About three agents make a step, so steps differ in length. " +
      "A long one is likelier to cross an axis, so the cycle tends to be made of long steps.",
    attempt:
      "Over several games, compare the switches a step on the cycle and before it. " +
      "Then press Whole curve, to see the fall as 1/ρ flatten out.",
  },
  waiting: {
    game: { m: 1, N: 1023, R: 2097151, seed: 1 },
    speed: 16,
    notice:
      "Hardly anyone is near zero, so most steps move nobody. " +
      "The point waits while the scores drift, until one agent reaches zero and switches.",
    attempt:
      "Skip to the cycle, and count the fickle agents: the blue dots under Preferences. " +
      "Then raise the diversity: the wait grows, but the variance hardly falls.",
  },
};

/** Returns the function that makes these controls show the session, which has its first game. */
export function connectPresets(session) {
  let current = session.point.regime;
  session.show({ speed: PRESETS[current].speed });
  for (const [name, { game, speed }] of Object.entries(PRESETS)) {
    byId(name).onclick = () => {
      session.choose(game);
      // Where the game is out of sight, as on a phone, it waits for Play.
      const playing = session.animated && gameInSight();
      session.show({ speed, playing, closeUp: false, axes: [1, 0] });
    };
  }

  const isShown = (name) =>
    ["m", "N", "R"].every((key) => session.settings[key] === PRESETS[name].game[key]);
  return () => {
    current = Object.keys(PRESETS).find(isShown) ?? current;
    const { notice, attempt } = PRESETS[current];
    const unchanged = isShown(current);
    for (const name in PRESETS) byId(name).ariaPressed = isShown(name);
    write("notice-title", unchanged ? "Notice" : `Notice, in the ${current} preset`);
    write("notice", notice);
    write("attempt", attempt);
  };
}
