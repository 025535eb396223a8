"""The game's `parameters`, `strategies` and `sequences`; the payoff `walk` and its `basins`."""
