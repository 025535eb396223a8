// Drawing in pixels. `em` is the size of the text around the canvas, and scales everything.
import { byId } from "./words.js";

const rootStyle = getComputedStyle(document.documentElement);

/** One meaning for a colour, in every view. style.css lists the meanings. */
export const INK = Object.fromEntries(
  "text soft past grid paper now cycle games gamesWash theory theoryWash coins coinsWash"
    .split(" ")
    .map((name) => [name, rootStyle.getPropertyValue(`--${name}`).trim()]),
);

export const between = (from, to, share) => from.map((x, i) => x + (to[i] - x) * share);
export const eased = (share) => share * share * (3 - 2 * share);

export class Canvas {
  constructor(id) {
    this.element = byId(id);
    this.pen = this.element.getContext("2d");
  }

  /** Matches the pixels to the element's size. */
  fit() {
    const { element, pen } = this;
    [this.width, this.height] = [element.clientWidth, element.clientHeight];
    this.em = parseFloat(getComputedStyle(element).fontSize);
    element.width = Math.round(this.width * devicePixelRatio);
    element.height = Math.round(this.height * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.lineJoin = pen.lineCap = "round";
  }

  clear() {
    this.pen.clearRect(0, 0, this.width + 1, this.height + 1);
  }

  #trace(points) {
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(x, y);
  }

  #stroke(ink, width, dash = []) {
    const { pen, em } = this;
    pen.strokeStyle = ink;
    pen.lineWidth = width * em;
    pen.setLineDash(dash.map((length) => length * em));
    pen.stroke();
  }

  line(points, ink, width = 0.08, dash = []) {
    this.#trace(points);
    this.#stroke(ink, width, dash);
  }

  area(points, ink) {
    this.#trace(points);
    this.pen.fillStyle = ink;
    this.pen.fill();
  }

  box([left, top], [right, bottom], ink) {
    this.pen.fillStyle = ink;
    this.pen.fillRect(left, top, right - left, bottom - top);
  }

  frame([left, top], [right, bottom], ink, width) {
    this.pen.beginPath();
    this.pen.rect(left, top, right - left, bottom - top);
    this.#stroke(ink, width);
  }

  /** Discs, with a rim if `rim` is a colour. Squares look the same when tiny, and are quicker. */
  dots(points, radius, ink, rim, rimWidth = 0.1) {
    const { pen } = this;
    const r = radius * this.em;
    pen.fillStyle = ink;
    for (const [x, y] of points) {
      if (r < 2.2 && !rim) {
        pen.fillRect(x - r, y - r, 2 * r, 2 * r);
        continue;
      }
      pen.beginPath();
      pen.arc(x, y, r, 0, 2 * Math.PI);
      pen.fill();
      if (rim) this.#stroke(rim, rimWidth);
    }
  }

  /** A triangle at an edge, for a value beyond it: above if `side` is 1, and below if −1. */
  beyond([x, y], side, ink) {
    const size = 0.25 * this.em;
    const base = [-size, size].map((dx) => [x + dx, y + 2 * side * size]);
    this.area([[x, y], ...base], ink);
  }

  /** A line whose head ends at its last point. */
  arrow(points, ink, width) {
    const tip = points.at(-1);
    const size = (0.35 + 1.6 * width) * this.em;
    const away = ([x, y]) => Math.hypot(tip[0] - x, tip[1] - y);
    const shaft = points.filter((point) => away(point) > size);
    if (!shaft.length) return;
    const base = between(tip, shaft.at(-1), size / away(shaft.at(-1)));
    const [dx, dy] = [(tip[1] - base[1]) * 0.45, (base[0] - tip[0]) * 0.45];
    this.line([...shaft, base], ink, width);
    this.area([tip, [base[0] + dx, base[1] + dy], [base[0] - dx, base[1] - dy]], ink);
  }

  /** `room` is the width, in pixels, that the text may be squeezed into; `halo` is a colour. */
  text(
    text,
    [x, y],
    { ink = INK.soft, size = 0.85, align = "center", bold, turned, room, halo } = {},
  ) {
    const { pen } = this;
    pen.font = `${bold ? "600 " : ""}${size * this.em}px ${rootStyle.fontFamily}`;
    pen.fillStyle = ink;
    pen.textAlign = align;
    pen.textBaseline = "middle";
    pen.save();
    pen.translate(x, y);
    if (turned) pen.rotate(-Math.PI / 2);
    if (halo) {
      Object.assign(pen, { strokeStyle: halo, lineWidth: 0.4 * this.em }).setLineDash([]);
      pen.strokeText(text, 0, 0, room);
    }
    pen.fillText(text, 0, 0, room);
    pen.restore();
  }
}
