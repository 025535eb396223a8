"""The parts of a catalogue entry. Nothing here loads the mathematics."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, TypeVar

from mganalytic.game.rules import LINEAR, PAPERS, Traits
from mganalytic.render.text import Math

if TYPE_CHECKING:
    from mganalytic.catalogue.request import Request
    from mganalytic.render.explanation import Step
    from mganalytic.theory.derivation import Derivation

Working = TypeVar("Working")
RecipeFor = Callable[["Request"], "Recipe[Any]"]  # it imports its modules when it is called

PAPER = "Phys. Rev. E 71, 066103 (2005)"
NEW = f"New: not in {PAPER}."

EXACT, SAMPLED, SERIES, MEAN_FIELD = "exact", "sampled", "large-Delta series", "mean field"
SOLVED = "solved numerically"


@dataclass(frozen=True)
class Quantity:
    """`default` is the regime used for a number, and `widest` the one to advise as a last resort.

    Without the parameters for a number, the regimes `side_by_side` are shown. Where the default
    does not reach, the first of the `fallbacks` that holds is used. `possible` gives the least and
    the greatest value that N agents can have, the least being for many agents in each state.
    """

    name: str
    title: str
    label: Math
    summary: str
    example: str
    default: str
    widest: str
    side_by_side: tuple[str, ...]
    most_digits: int
    vanishes_below_transition: bool = False
    possible: Callable[[float], tuple[float, float]] = field(default=lambda N: (0, inf))
    fallbacks: tuple[str, ...] = ()


class Route(NamedTuple):
    """`how` a result is found, up to memory `most`."""

    most: int
    how: str = EXACT
    notes: tuple[str, ...] = ()
    needs_R: bool = False
    samples: int | None = None  # by default; otherwise fewer as the states grow


class Recipe(NamedTuple, Generic[Working]):
    """A call that derives a result, and what turns its working into steps and into notes."""

    derive: "partial[Derivation[Working]]"
    narrate: "Callable[[Derivation[Working]], list[Step]]"
    remarks: "Callable[[Derivation[Working]], Iterable[str]]" = lambda found: ()


class Bound(NamedTuple):
    """One side of a range, such as Delta ≥ 3."""

    name: str
    relation: Literal["≤", "≥"]
    limit: float

    def holds(self, value: float) -> bool:
        return value <= self.limit if self.relation == "≤" else value >= self.limit


class Failure(NamedTuple):
    """A region where a result is known to fail, and the warning that it gets there.

    `applies` is given m, N, alpha, R, rho and Delta by name, and whether the game is `exogenous`,
    or its biases `uneven`. One that is not fixed is NaN, so that no comparison holds.
    """

    applies: Callable[[Mapping[str, float]], bool]
    text: str
    payoffs: tuple[str, ...] = ("step",)


class Source(NamedTuple):
    """The paper has this result, or else only its limits, up to memory `most`.

    `cites` are its equations or tables for m = 1, 2, ...; the last serves for any larger m.
    """

    section: str
    most: int
    only_limits: bool = False
    cites: tuple[str, ...] = ()

    def sentence(self, m: int) -> str:
        place = ", ".join([PAPER, f"Sec. {self.section}", *self.cites[:m][-1:]])
        if self.only_limits:
            return f"The paper's limits: {place}. The average at finite ρ is new."
        return f"The paper's result: {place}."


class Biases(Enum):
    """The values of R that a result is defined for; others are moved to the nearest."""

    ODD = auto()
    AT_LEAST_ONE = auto()
    POSITIVE = auto()
    WHOLE = auto()
    NOT_ZERO = auto()


@dataclass(frozen=True)
class Method:
    """A way to derive a result. One that is not the paper's selects its `regime`."""

    name: str
    regime: str | None = None
    most: int | None = None
    why_no_further: str = ""
    notes: tuple[str, ...] = ()


class Reach(NamedTuple):
    """The largest m with an exact result, and the largest with any."""

    exact: int
    most: int
    beyond_exact: str

    def __str__(self) -> str:
        exact = f"exact to m = {self.exact}" if self.exact else ""
        rest = f"{self.beyond_exact} to m = {self.most}" if self.most > self.exact else ""
        return ", ".join(filter(None, [exact, rest]))


@dataclass(frozen=True)
class Entry:
    """Everything that is known about one quantity in one regime.

    `routes` are in order of memory. `holds` gives the range, and `cautions` notes, for a memory.
    `if_neglected` says what goes wrong with another regime's value where this one fits.
    It serves the `games` with exactly these traits, and may exist only `above_transition`.

    An entry that `takes_alpha` is a theory in α = D/N. It answers without a memory, and does not
    need many agents for each state. One that `takes_zero` accepts R = 0 and ρ = 0. Past the
    memory `dense_up_to`, its `failures` stand in place of the rule of many agents for each state.
    """

    quantity: Quantity
    regime: str
    recipe: RecipeFor
    routes: tuple[Route, ...]
    assumes: tuple[str, ...]
    holds: Callable[[int], Sequence[Bound]] = lambda m: ()
    source: Source | None = None
    biases: Biases = Biases.POSITIVE
    has_methods: bool = False
    spans_regimes: bool = False
    cautions: Callable[[int], Sequence[str]] = lambda m: ()
    if_neglected: str = ""
    games: tuple[Traits, ...] = (PAPERS,)
    takes_alpha: bool = False
    takes_zero: bool = False
    dense_up_to: float = inf
    failures: tuple[Failure, ...] = ()
    above_transition: bool = False
    effective: bool = False  # whether it goes through the effective R
    column: str = ""  # in the table of errors, if not that of its regime

    @property
    def payoffs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys("linear" if x >= LINEAR else "step" for x in self.games))

    @property
    def reach(self) -> Reach:
        exact = max((route.most for route in self.routes if route.how == EXACT), default=0)
        return Reach(exact, self.routes[-1].most, self.routes[-1].how)

    def route(self, m: int) -> Route:
        return next(route for route in self.routes if m <= route.most)

    def origin(self, m: int, method: Method) -> str:
        new_method = self.has_methods and method.regime is not None
        if self.source is None or m > self.source.most or new_method:
            return NEW
        return self.source.sentence(m)
