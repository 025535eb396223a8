// A pair of axes on a canvas: from numbers to pixels, and the frame around them.
import { INK } from "./canvas.js";
import { figures, raised, whole } from "./words.js";

/** About `count` round values between the limits, never closer than `finest`. */
function linearTicks([low, high], count, finest) {
  const rough = Math.max(finest, (high - low) / count);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough);
  const ticks = [];
  for (let n = Math.ceil(low / step); n * step <= high; n++) {
    ticks.push([n * step, finest ? whole(n * step) : figures(n * step)]);
  }
  return ticks;
}

function logTicks([low, high], count) {
  const every = Math.ceil(Math.log10(high / low) / count);
  const ticks = [];
  for (let power = Math.ceil(Math.log10(low)); 10 ** power <= high; power++) {
    if (power % every === 0) ticks.push([10 ** power, power ? `10${raised(power)}` : "1"]);
  }
  return ticks;
}

function axisTicks({ range, log, fractional }, count) {
  return log ? logTicks(range, count) : linearTicks(range, count, fractional ? 0 : 1);
}

function share({ range: [low, high], log }, value) {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** The pixels left for a plot, inside margins that are given in em. */
export function plotArea({ em, width, height }, { left = 3.9, top = 0.5 } = {}) {
  return { left: left * em, right: width - 0.9 * em, top: top * em, bottom: height - 2.6 * em };
}

export class Axes {
  /** `x` and `y` each have a `range` and a `label`, and may be `log` or `fractional`. */
  constructor(canvas, x, y, area = plotArea(canvas)) {
    Object.assign(this, { canvas, x, y }, area);
  }

  at(x, y) {
    return [
      this.left + share(this.x, x) * (this.right - this.left),
      this.bottom - share(this.y, y) * (this.bottom - this.top),
    ];
  }

  /** Shades the whole width between two values of y. */
  band(low, high, ink) {
    this.canvas.box(this.at(this.x.range[0], high), this.at(this.x.range[1], low), ink);
  }

  level(y, ...style) {
    this.canvas.line(
      this.x.range.map((x) => this.at(x, y)),
      ...style,
    );
  }

  upright(x, ...style) {
    this.canvas.line(
      this.y.range.map((y) => this.at(x, y)),
      ...style,
    );
  }

  /** Runs `draw` with everything outside the axes cut off, then draws the frame. */
  framing(draw) {
    const { canvas, left, right, top, bottom } = this;
    const { pen, em } = canvas;
    pen.save();
    pen.beginPath();
    pen.rect(left, top, right - left, bottom - top);
    pen.clip();
    draw();
    pen.restore();
    canvas.line(
      [
        [left, top],
        [left, bottom],
        [right, bottom],
      ],
      INK.past,
      0.06,
    );
    for (const [value, text] of axisTicks(this.x, Math.max(2, (right - left) / (3.2 * em)))) {
      const [x] = this.at(value, this.y.range[0]);
      canvas.line(
        [
          [x, bottom],
          [x, bottom + 0.25 * em],
        ],
        INK.past,
        0.06,
      );
      canvas.text(text, [x, bottom + 0.85 * em], { size: 0.8 });
    }
    for (const [value, text] of axisTicks(
      this.y,
      Math.max(2, (bottom - top) / ((this.y.log ? 1.3 : 1.8) * em)),
    )) {
      const [, y] = this.at(this.x.range[0], value);
      canvas.line(
        [
          [left, y],
          [left - 0.25 * em, y],
        ],
        INK.past,
        0.06,
      );
      canvas.text(text, [left - 0.4 * em, y], { size: 0.8, align: "right" });
    }
    canvas.text(this.x.label, [(left + right) / 2, bottom + 2 * em], { ink: INK.text });
    canvas.text(this.y.label, [0.6 * em, (top + bottom) / 2], { ink: INK.text, turned: true });
  }
}
