"""One checked request for a quantity, and the derivation that answers it."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from mganalytic import catalogue
from mganalytic.catalogue.entry import SAMPLED, Entry, Route
from mganalytic.catalogue.other_games import CLOSER
from mganalytic.game.parameters import Point, Sampling
from mganalytic.game.rules import Rules
from mganalytic.game.strategies import Vector
from mganalytic.inputs.limits import MAX_M

if TYPE_CHECKING:
    from mganalytic.theory.derivation import Derivation

_WORK = 2**18  # samples times states, by default


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    quantity: str
    regime: str
    rules: Rules
    point: Point
    method: str = "midpoint"
    digits: int | None = None
    explain: bool = False
    samples: int | None = None
    seed: int = 0
    cells: Vector | None = None
    state: int = 0
    by_default: bool = False  # no regime was named, so the point decides it
    typed: Point | None = field(default=None, compare=False)  # if `point` was moved from it

    @property
    def m(self) -> int | None:
        return self.rules.m

    @property
    def payoff(self) -> str:
        return self.rules.payoff

    @property
    def asked(self) -> Point:
        return self.typed or self.point

    @property
    def memory(self) -> int:
        """m; a request in α alone is for the largest memory."""
        return self.m or MAX_M

    @property
    def entry(self) -> Entry:
        if self.cells is not None:
            return catalogue.FROM_CELLS[self.quantity]
        if not (traits := self.rules.traits):
            return catalogue.ENTRIES[self.quantity][self.regime]
        if self.takes_closer:
            return CLOSER[self.regime]
        return catalogue.serving(self.quantity, traits)[self.regime]

    @property
    def takes_closer(self) -> bool:
        """Whether the answer is the closer of the linear payoff's two theories."""
        entry = CLOSER.get(self.regime) if self.by_default else None
        return bool(
            entry and entry.quantity.name == self.quantity and self.rules.traits in entry.games
        )

    @property
    def effective(self) -> Point:
        """Where the paper's game takes steps as long as this one's. Ranges are judged there."""
        if self.rules.s == Rules.s and self.rules.bias == Rules.bias:
            return self.point
        from mganalytic.theory.other_games.effective_R import effective_point

        return effective_point(self.rules, self.point)

    @property
    def route(self) -> Route:
        return self.entry.route(self.memory)

    @property
    def formula_varies(self) -> bool:
        """Whether the derivation reads the point, so that its formula may differ elsewhere."""
        return any(isinstance(x, Point) for x in self.entry.recipe(self).derive.args)

    @property
    def sampled(self) -> bool:
        return self.route.how == SAMPLED

    @property
    def sampling(self) -> Sampling:
        return Sampling(self.samples or self.route.samples or _WORK >> self.memory, self.seed)

    @property
    def diversity(self) -> float | None:
        """ρ, if the parameters fix it."""
        return self.point.approximate().get("rho")


class Derivations:
    """Derives what each request needs, once for all the requests that need the same."""

    def __init__(self) -> None:
        self._found: dict[tuple[Any, ...], Derivation[Any]] = {}

    def __call__(self, request: Request) -> "Derivation[Any]":
        derive = request.entry.recipe(request).derive
        if (key := (derive.func, *derive.args)) not in self._found:
            self._found[key] = derive()
        return self._found[key]
