"""These modules read what people type: `numbers`, `lists`, `points` of a game, and `rules`."""

from mganalytic.inputs.numbers import *  # noqa: F403
