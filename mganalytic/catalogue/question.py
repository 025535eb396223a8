"""A question is one checked call for a quantity, at one point. It finds its catalogue entry."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from mganalytic import catalogue
from mganalytic.catalogue.entry import SAMPLED, Entry
from mganalytic.game.parameters import Point, Sampling
from mganalytic.game.rules import Rules
from mganalytic.game.strategies import Vector
from mganalytic.inputs.limits import MAX_M
from mganalytic.notes import Note

_WORK = 2**18  # samples times states, by default


@dataclass(frozen=True, slots=True, kw_only=True)
class Question:
    """A question asks for a quantity in a regime, for a game's `rules` and at a `point`."""

    quantity: str
    regime: str
    rules: Rules
    point: Point
    method: str = "midpoint"
    digits: int | None = None
    series: int | None = None
    explain: bool = False
    samples: int | None = None
    seed: int = 0
    cells: Vector | None = None  # with `state`, the start of one walk
    state: int = 0
    by_default: bool = False  # no regime was named, so the point decides it
    options: frozenset[str] = field(default=frozenset(), compare=False)  # those that were given
    typed: Point | None = field(default=None, compare=False)  # if `point` was moved from it
    moves: tuple[Note, ...] = ()  # these say how it was moved
    no_theory: str = ""  # why this point of a sweep has no value

    @property
    def entry(self) -> Entry:
        """This entry of the catalogue answers the question."""
        if self.cells is not None:
            return catalogue.FROM_CELLS[self.quantity]
        return catalogue.serving(self.quantity, self.rules.traits, self.by_default)[self.regime]

    @property
    def key(self) -> Hashable:
        """Questions of one call that have the same key have the same derivation."""
        return self.quantity, self.regime, self.by_default, self.rules, self.entry.reads(self)

    @property
    def m(self) -> int | None:
        """The memory is None for a question in α alone."""
        return self.rules.m

    @property
    def memory(self) -> int:
        """This is m, or the largest memory for a question in α alone."""
        return self.m or MAX_M

    @property
    def game(self) -> dict[str, Any]:
        """These options describe the game. A theory in α names its payoff, since it has both."""
        payoff = {"payoff": self.rules.payoff} if self.entry.takes_alpha else {}
        return payoff | self.rules.described()

    @property
    def asked(self) -> Point:
        """The user gave this point, before it was moved to an odd N or R."""
        return self.typed or self.point

    @property
    def effective(self) -> Point:
        """At this point the paper's game takes steps as long as those of the game in question."""
        if self.rules.s == Rules.s and self.rules.bias == Rules.bias:
            return self.point
        from mganalytic.theory.other_games.effective_R import effective_point

        return effective_point(self.rules, self.point)

    @property
    def sampled(self) -> bool:
        """The result is sampled if the memory is past the reach of the exact one."""
        reach = self.entry.reach
        return reach.beyond_exact == SAMPLED and reach.exact < self.memory and not self.no_theory

    @property
    def sampling(self) -> Sampling:
        """A sampled result takes this number of draws, and this seed."""
        return Sampling(self.samples or self.entry.samples or _WORK >> self.memory, self.seed)

    @property
    def diversity(self) -> float | None:
        """The diversity ρ is None unless the parameters fix it."""
        return self.point.approximate().get("rho")
