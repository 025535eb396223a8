// The finished games at one m, N and R.

/** A game counts once, however often it is played. */
export class Tally {
  /** In order: each game's outcome, with the `mean` variance and its standard `error` up to then. */
  games = [];
  longer = 0;
  open = 0;
  #counted = new Set();
  #dealt = new Map();
  #squares = 0;

  /** Returns the number of the next game that `seed` plays here in bulk: 1, 2, 3, … */
  deal(seed) {
    this.#dealt.set(seed, (this.#dealt.get(seed) ?? 0) + 1);
    return this.#dealt.get(seed);
  }

  add(outcome) {
    const { seed, game, variance, period, sequence } = outcome;
    if (this.#counted.has(`${seed} ${game}`)) return;
    this.#counted.add(`${seed} ${game}`);
    const count = this.#counted.size;
    const before = this.latest?.mean ?? 0;
    const mean = before + (variance - before) / count;
    this.#squares += (variance - before) * (variance - mean);
    const error = count > 1 ? Math.sqrt(this.#squares / (count - 1) / count) : null;
    this.games.push({ ...outcome, mean, error });
    if (period === null) this.open++;
    else if (sequence === null) this.longer++;
  }

  get latest() {
    return this.games.at(-1);
  }

  /** Returns the different values that the games have of `name`, in the order found. */
  found(name) {
    return [...new Set(this.games.map((outcome) => outcome[name]))].filter(Boolean);
  }
}
