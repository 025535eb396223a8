"""Time averages of one game, from exact integer sums."""

from dataclasses import dataclass
from fractions import Fraction
from math import fsum
from typing import Self

import numpy as np

from mganalytic.simulation.plain import Game, Integers, Setup


@dataclass
class Tally:
    """Sums over some steps. Those by state are of the visits, of N·A, and of k before each step.

    That of k holds for the step payoff only.
    """

    setup: Setup
    steps: int
    squares: int
    visits: Integers
    attendance: Integers
    k: list[int]

    @classmethod
    def over(cls, game: Game, steps: int) -> Self:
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
        total = int(self.attendance.sum())
        return Fraction(self.steps * self.squares - total**2, 4 * self.setup.N * self.steps**2)

    def wealth(self) -> Fraction | None:
        if self.setup.rules.payoff != "step":
            return None
        return Fraction(sum(k * k for k in self.k), self.steps**2)

    def predictability(self) -> float:
        """H = (N/4) × the mean of ⟨A | μ⟩² over the visited states."""
        visits, totals = self.visits.tolist(), self.attendance.tolist()
        squares = [(total / n) ** 2 for total, n in zip(totals, visits, strict=True) if n]
        return fsum(squares) / (4 * self.setup.N * len(squares))
