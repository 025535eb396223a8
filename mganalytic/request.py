"""One checked request for a quantity, and the derivation that answers it."""

import inspect
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

from mganalytic import catalogue
from mganalytic.entry import Entry, Route, load
from mganalytic.game.parameters import Point, Sampling
from mganalytic.game.strategies import Vector
from mganalytic.limits import MAX_M

if TYPE_CHECKING:
    from mganalytic.theory.derivation import Derivation

_WORK = 2**18  # samples times states, by default


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """A derivation's arguments are named after these fields and properties."""

    quantity: str
    regime: str
    m: int | None
    point: Point
    payoff: str = "step"
    method: str = "midpoint"
    digits: int | None = None
    explain: bool = False
    samples: int | None = None
    seed: int = 0
    cells: Vector | None = None
    state: int = 0
    typed: Point | None = field(default=None, compare=False)  # if `point` was moved from it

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
        return catalogue.ENTRIES[self.quantity][self.regime]

    @property
    def route(self) -> Route:
        return self.entry.route(self.memory)

    @property
    def formula_varies(self) -> bool:
        """Whether the derivation reads the point, so that its formula may differ elsewhere."""
        return "point" in _argument_names(self.route.derive)

    @property
    def sampling(self) -> Sampling:
        return Sampling(self.samples or self.route.samples or _WORK >> self.memory, self.seed)

    @property
    def bias(self) -> int:
        """R, for a route that needs it."""
        return int(self.point.value)

    @property
    def diversity(self) -> float | None:
        """ρ, if the parameters fix it."""
        return self.point.approximate().get("rho")

    @property
    def finite(self) -> bool:
        """Whether a diversity is given, so that a limit will not do."""
        return self.point.name is not None


@cache
def _argument_names(derivation: str) -> tuple[str, ...]:
    return tuple(inspect.signature(load(derivation)).parameters)


class Derivations:
    """Derives what each request needs, once for all the requests that need the same."""

    def __init__(self) -> None:
        self._found: dict[tuple[Any, ...], Derivation[Any]] = {}

    def __call__(self, request: Request) -> "Derivation[Any]":
        name = request.route.derive
        arguments = [getattr(request, argument) for argument in _argument_names(name)]
        key = (name, *arguments)
        if key not in self._found:
            self._found[key] = load(name)(*arguments)
        return self._found[key]
