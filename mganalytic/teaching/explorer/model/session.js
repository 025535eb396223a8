// All that the page shows. The controls change it, and the views draw it.
import { nameCycle } from "./attractors.js";
import { drawAgents } from "./game.js";
import { Record } from "./record.js";
import { Tally } from "./tally.js";

const GLIDE_SECONDS = 0.35;
const BUSY_MILLISECONDS = 12; // of a frame, for playing many games

const playOut = (settings) => new Record(drawAgents(settings), settings.R);

export class Session {
  /** m, N, R, the `seed`, and which `game` of the seed: 0 is its own, and the rest come in bulk. */
  settings = {};
  t = 0;
  /** How far the picture has moved from step t − 1 to step t, from 0 to 1. */
  glide = 1;
  playing = false;
  speed = 1;
  closeUp = false;
  axes = [1, 0];
  /** The games still to be played in bulk, or null. */
  batch = null;
  #tallies = new Map();
  #wantedRho = 1;
  #stepsDue = 0;

  /** `changed` is told which part needs drawing again: "game" or "tally". */
  constructor(theory, changed, animated) {
    Object.assign(this, { theory, changed, animated });
  }

  get curve() {
    return this.theory.curves[this.settings.m][this.settings.N];
  }

  get point() {
    return this.curve.find(({ R }) => R === this.settings.R);
  }

  get finished() {
    return this.t >= this.record.end;
  }

  get closed() {
    return this.finished && this.record.period !== null;
  }

  /** A game with no cycle has no steps past its end. */
  get lastStep() {
    return this.record.period === null ? this.record.end : Infinity;
  }

  /** Returns the finished games at the present m and N, or at those of `settings`. */
  tally(R = this.settings.R, { m, N } = this.settings) {
    const key = `${m} ${N} ${R}`;
    if (!this.#tallies.has(key)) this.#tallies.set(key, new Tally());
    return this.#tallies.get(key);
  }

  get everyGame() {
    const games = [...this.#tallies.values()].flatMap((tally) => tally.games);
    return games.sort((one, other) => one.m - other.m || one.N - other.N || one.R - other.R);
  }

  /** Returns how a game ends, with its settings. */
  outcome(settings = this.settings, record = this.record) {
    const { m, N, R } = settings;
    const point = this.theory.curves[m][N].find((each) => each.R === R);
    const { variance, period, start } = record;
    const names = nameCycle(record, this.theory.sequences[m], point);
    return { ...settings, variance, period, start, ...names };
  }

  /** Starts a game with some settings changed. A new N keeps ρ, and a new seed means its game 0. */
  choose(changes) {
    if (changes.m && changes.m !== this.settings.m) this.axes = changes.m === 1 ? [1, 0] : [1, 2];
    const settings = Object.assign(this.settings, "seed" in changes && { game: 0 }, changes);
    if (changes.R) this.#wantedRho = settings.R / settings.N;
    settings.R = this.#nearestR(this.#wantedRho);
    this.record = playOut(settings);
    this.goTo(0);
    this.changed("tally");
  }

  #nearestR(rho) {
    const distance = ({ R }) => Math.abs(Math.log(R / this.settings.N / rho));
    return this.curve.reduce((best, point) => (distance(point) < distance(best) ? point : best)).R;
  }

  /** Changes how the game is shown: `playing`, `speed`, `closeUp` or `axes`. */
  show(changes) {
    Object.assign(this, changes);
    if (changes.playing) {
      this.#stepsDue = 1;
      if (this.t === this.lastStep) this.goTo(0);
    }
    this.changed("game");
  }

  goTo(t) {
    const wasFinished = this.finished;
    const target = Math.max(0, Math.min(t, this.lastStep));
    const slow = !this.playing || this.speed <= 8;
    this.glide = this.animated && slow && target === this.t + 1 ? 0 : 1;
    this.t = target;
    if (this.t === this.lastStep) this.playing = false;
    if (this.finished && !wasFinished) {
      this.tally().add(this.outcome());
      this.changed("tally");
    }
    this.changed("game");
  }

  /** Plays the seed's next `count` games at each of `biases`, in `seconds` if it can keep up. */
  playMany(biases, count, seconds) {
    const queue = Array.from({ length: count }, () => biases).flat();
    const rate = this.animated ? queue.length / seconds : 1e6;
    // The batch keeps its own settings, and so goes on whatever is watched meanwhile.
    this.batch = { settings: { ...this.settings }, queue: queue.reverse(), rate, due: 1 };
    this.changed("tally");
  }

  /** How many games of the batch are still to come at this m, N and R. */
  get pending() {
    const { queue = [], settings } = this.batch ?? {};
    return queue.filter((R) => this.tally(R, settings) === this.tally()).length;
  }

  stopMany() {
    this.batch = null;
    this.changed("tally");
  }

  /** Forgets every finished game. If the one on show is among them, it goes back to its start. */
  forget() {
    this.#tallies.clear();
    if (this.finished) {
      this.playing = false;
      this.goTo(0);
    }
    this.stopMany();
  }

  get moving() {
    return this.playing || this.glide < 1 || this.batch !== null;
  }

  /** Lets `seconds` pass. */
  advance(seconds) {
    if (this.glide < 1) {
      const rate = Math.max(1 / GLIDE_SECONDS, this.playing ? 1.4 * this.speed : 0);
      this.glide = Math.min(1, this.glide + seconds * rate);
      this.changed("game");
    }
    if (this.playing) {
      this.#stepsDue += seconds * this.speed;
      const steps = Math.floor(this.#stepsDue);
      this.#stepsDue -= steps;
      if (steps) this.goTo(this.t + steps);
    }
    if (this.batch) this.#advanceBatch(seconds);
  }

  #advanceBatch(seconds) {
    const { batch } = this;
    const deadline = performance.now() + BUSY_MILLISECONDS;
    batch.due += seconds * batch.rate;
    for (; batch.due >= 1 && batch.queue.length && performance.now() < deadline; batch.due--) {
      const R = batch.queue.pop();
      const tally = this.tally(R, batch.settings);
      const settings = { ...batch.settings, R, game: tally.deal(batch.settings.seed) };
      tally.add(this.outcome(settings, playOut(settings)));
      this.changed("tally");
    }
    if (!batch.queue.length) this.stopMany();
  }
}
