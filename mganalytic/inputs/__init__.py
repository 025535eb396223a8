"""Reading what people type: `numbers`, `lists` and ranges, `points` of a game, and `limits`."""

from mganalytic.inputs.numbers import *  # noqa: F403
