"""The time averages of one game are taken from exact integer sums."""

from dataclasses import dataclass
from fractions import Fraction
from math import fsum
from typing import Self

import numpy as np

from mganalytic.simulation.plain import Game, Integers, Setup


@dataclass
class Tally:
    """A tally holds sums over some steps of a game.

    `squares` is the sum of (N·A)². For each state, `visits` counts the steps at which it is
    historical, `attendance` sums N·A over those steps, and `k` sums its payoff component before
    every step. The sum of k is right only for the step payoff.
    """

    setup: Setup
    steps: int
    squares: int
    visits: Integers
    attendance: Integers
    k: list[int]

    @classmethod
    def over(cls, game: Game, steps: int) -> Self:
        """Play the game for `steps`, and return the sums over those steps."""
        start, squares, left = game.k.tolist(), 0, steps
        sums = np.zeros((3, game.setup.D), np.int64)
        for record in game.blocks(steps):
            squares += game.add_up(record, left, sums)
            left -= record.shape[1]
        visits, totals, gained = sums
        k = [first * steps + gain for first, gain in zip(start, gained.tolist(), strict=True)]
        return cls(game.setup, steps, squares, visits, totals, k)

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.setup,
            self.steps + other.steps,
            self.squares + other.squares,
            self.visits + other.visits,
            self.attendance + other.attendance,
            [a + b for a, b in zip(self.k, other.k, strict=True)],
        )

    def variance(self) -> Fraction:
        """Return σ²/N, the variance over time of the number choosing 1, over N."""
        total = int(self.attendance.sum())
        return Fraction(self.steps * self.squares - total**2, 4 * self.setup.N * self.steps**2)

    def wealth(self) -> Fraction | None:
        """Return the wealth spread W = Σ⟨k⟩², or None for the linear payoff."""
        if self.setup.rules.payoff != "step":
            return None
        return Fraction(sum(k * k for k in self.k), self.steps**2)

    def predictability(self) -> float:
        """Return H = (N/4) × the mean of ⟨A | μ⟩² over the visited states."""
        visits, totals = self.visits.tolist(), self.attendance.tolist()
        squares = [(total / n) ** 2 for total, n in zip(totals, visits, strict=True) if n]
        return fsum(squares) / (4 * self.setup.N * len(squares))
