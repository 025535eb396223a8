// Numbers and phrases, as the page writes them.

export const byId = (id) => document.getElementById(id);

/** Keeps an equation on one line. Unchanged text is left, or a screen reader would repeat it. */
export function write(id, text) {
  const unbroken = text.replace(/ ([=±]) /g, "\u00a0$1\u00a0");
  if (byId(id).textContent !== unbroken) byId(id).textContent = unbroken;
}

export const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

const signed = (text) => text.replace("-", "−");

/** Thin spaces group the digits from 10 000 on. */
export const whole = (n) =>
  signed(Math.abs(n) < 1e4 ? `${n}` : `${n}`.replace(/\B(?=(\d{3})+$)/g, "\u202f"));

export const figures = (x, digits = 3) =>
  x >= 10 ** digits ? whole(Math.round(x)) : signed(`${Number(x.toPrecision(digits))}`);

/** A mean to the second figure of its standard error. */
export function withError(mean, error) {
  if (!error) return figures(mean);
  const places = Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(error))));
  return `${mean.toFixed(places)} ± ${error.toFixed(places)}`;
}

export const counted = (n, noun) => `${whole(n)} ${noun}${n === 1 ? "" : "s"}`;

export const raised = (n) => [...`${n}`].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("");

/** The last m winning bits, the latest on the right. */
export const bits = (state, m) => state.toString(2).padStart(m, "0");
