"""A game's relaxation time is the steps until every state has been won by both bits, less 2D.

It marks the game's arrival near the origin, and needs no cycle. A game that starts on an attractor
of period 2D has a relaxation time of 0.
"""

import numpy as np

from mganalytic.simulation.plain import BLOCK, Game, Integers


class Stopwatch:
    """A stopwatch listens to a game from its first step. `time` is None until the game relaxes."""

    def __init__(self, game: Game) -> None:
        self.time: int | None = None
        self._unwon = np.ones(2 * game.setup.D, bool)
        self._played, self._cross_off = 0, game.cross_off
        game.listener = self._hear

    def _hear(self, record: Integers) -> None:
        if self.time is None and (needed := self._cross_off(record, self._unwon)):
            self.time = self._played + needed - len(self._unwon)
        self._played += record.shape[1]


def relaxation_time(game: Game, limit: int) -> int | None:
    """Return the relaxation time of a new game, or None if it has not relaxed in `limit` steps.

    The game is played little further than it takes to relax, so this is cheaper than `measure`.
    """
    stopwatch, played = Stopwatch(game), 0
    while stopwatch.time is None and played < limit:
        steps = min(limit - played, BLOCK, 8 * game.setup.D + played // 2)
        played += sum(record.shape[1] for record in game.blocks(steps))
    return stopwatch.time
