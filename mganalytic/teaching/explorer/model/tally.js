// The finished games at one m, N and R.

/** A seed counts once, however often its game is watched. */
export class Tally {
  seeds = new Set();
  /** In order: each game's `variance`, with the `mean` and its standard `error` up to then. */
  games = [];
  longer = 0;
  open = 0;
  #squares = 0;

  add(seed, { variance, period, D }) {
    if (this.seeds.has(seed)) return;
    this.seeds.add(seed);
    const count = this.seeds.size;
    const before = this.latest?.mean ?? 0;
    const mean = before + (variance - before) / count;
    this.#squares += (variance - before) * (variance - mean);
    const error = count > 1 ? Math.sqrt(this.#squares / (count - 1) / count) : null;
    this.games.push({ variance, mean, error });
    if (period === null) this.open++;
    else if (period !== 2 * D) this.longer++;
  }

  get latest() {
    return this.games.at(-1);
  }
}
