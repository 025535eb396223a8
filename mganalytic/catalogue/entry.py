"""An entry holds what is known of a quantity in one regime. No mathematics is loaded here."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from math import inf
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from mganalytic.game.parameters import Point
from mganalytic.game.rules import LINEAR, PAPERS, Traits
from mganalytic.notes import Note
from mganalytic.render.text import Math

if TYPE_CHECKING:
    from mganalytic.catalogue.question import Question
    from mganalytic.theory.derivation import Derivation

Derived: TypeAlias = "Derivation[Any]"

PAPER = "Phys. Rev. E 71, 066103 (2005)"
NEW = f"New: not in {PAPER}."
_CMZ = "the solution of Challet, Marsili and Zecchina, Phys. Rev. Lett. 84, 1824 (2000)"
PUBLISHED = f"Not in {PAPER}. This is {_CMZ}."
PARTLY_PUBLISHED = f"Not in {PAPER}. It is new below $α_c$, and above $α_c$ it rests on {_CMZ}."

# How a result is found at the memories where it is not exact.
SAMPLED, SERIES, MEAN_FIELD = "sampled", "large-Delta series", "mean field"
SOLVED = "solved numerically"


@dataclass(frozen=True)
class Quantity:
    """A quantity is something that the theory predicts, with an entry for each of its regimes.

    `default` is the regime used for a number, and `widest` the one to advise as a last resort.
    Without the parameters for a number, the regimes `side_by_side` are shown. Where the default
    does not reach, the first of the `fallbacks` that holds is used. `possible` gives the least and
    the greatest value that N agents can have, the least being for many agents in each state.
    """

    name: str
    title: str
    label: Math
    entries: Callable[[], Sequence["Entry"]]  # a function, since each entry names its quantity
    summary: str
    example: str
    default: str
    widest: str
    side_by_side: tuple[str, ...]
    most_digits: int
    vanishes_below_transition: bool = False
    possible: Callable[[float], tuple[float, float]] = lambda N: (0, inf)
    fallbacks: tuple[str, ...] = ()
    if_too_low: str = ""  # ends a warning that the value is below the games'


class Reach(NamedTuple):
    """A result is exact up to the memory `exact`, and is found `beyond_exact` up to `most`."""

    exact: int
    most: int
    beyond_exact: str = ""

    def __str__(self) -> str:
        exact = f"exact to m = {self.exact}" if self.exact else ""
        rest = f"{self.beyond_exact} to m = {self.most}" if self.most > self.exact else ""
        return ", ".join(filter(None, [exact, rest]))


class Bound(NamedTuple):
    """A bound is one side of a regime's range, such as Delta ≥ 3."""

    name: str
    relation: Literal["≤", "≥"]
    limit: float

    def holds(self, value: float) -> bool:
        """Return whether a value of the bounded parameter is on the right side."""
        return value <= self.limit if self.relation == "≤" else value >= self.limit


class Failure(NamedTuple):
    """A failure is a region where a result is known to be poor, with the warning given there.

    `applies` is given m, s, N, alpha, R, rho and Delta by name, and whether the game is
    `exogenous`, or its biases `uneven`. What is not fixed is NaN, so that no comparison holds.
    """

    applies: Callable[[Mapping[str, float]], bool]
    text: str


class Source(NamedTuple):
    """The paper has this result, or else only its limits, up to memory `most`.

    `cites` are the paper's equations or tables for m = 1, 2, ...; the last serves for any larger m.
    """

    section: str
    most: int
    only_limits: bool = False
    cites: tuple[str, ...] = ()

    def sentence(self, m: int) -> str:
        """Return the note that says where the paper has the result for memory m."""
        place = ", ".join([PAPER, f"Sec. {self.section}", *self.cites[:m][-1:]])
        if self.only_limits:
            return f"The paper's limits: {place}. The average at finite $ρ$ is new."
        return f"The paper's result: {place}."


class Biases(Enum):
    """A result is defined for these values of R; any other R is moved to the nearest of them."""

    ODD = auto()
    AT_LEAST_ONE = auto()
    POSITIVE = auto()
    WHOLE = auto()
    NOT_ZERO = auto()


@dataclass(frozen=True)
class Method:
    """A method is a way to derive a result. One that is not the paper's selects its `regime`."""

    name: str
    regime: str | None = None
    most: int | None = None
    why_no_further: str = ""
    notes: tuple[str, ...] = ()


def whole_point(question: "Question") -> Point:
    """Return N and the diversity, for an entry whose formula depends on where it is asked for."""
    return question.point


@dataclass(frozen=True)
class Entry:
    """An entry holds everything that is known about one quantity in one regime."""

    quantity: Quantity
    regime: str

    # How the result is found. `derive` imports its theory and its words when it is called.
    derive: Callable[["Question"], Derived]
    reach: Reach
    assumes: tuple[str, ...]
    # What `derive` reads of N and the diversity. Points that agree in this share one derivation.
    reads: Callable[["Question"], Hashable] = lambda question: None
    has_methods: bool = False
    samples: int | None = None  # by default; otherwise there are fewer as the states grow
    sample_needs_R: bool = False

    # Which questions it answers.
    games: tuple[Traits, ...] = (PAPERS,)
    biases: Biases = Biases.POSITIVE
    takes_zero: bool = False  # R = 0 and ρ = 0
    takes_alpha: bool = False  # a theory in α = D/N needs no memory, and no dense strategies
    above_transition: bool = False  # it exists only there
    only_by_default: bool = False  # it stands in for its regime's entry when no regime is named
    settle: Callable[["Question"], "Question"] = lambda question: question  # before it is derived

    # Where it holds.
    holds: Callable[[int], Sequence[Bound]] = lambda m: ()
    failures: tuple[Failure, ...] = ()
    dense_up_to: float = inf  # past this memory, the failures replace the need for many agents
    effective: bool = False  # the range is judged at the effective R
    column: str = ""  # in the table of errors, if that is not named for its regime

    # What is said of it.
    source: Source | None = None
    credit: Callable[[int], str] = lambda m: NEW  # its origin, where the paper does not have it
    cautions: Callable[[int], Sequence[str]] = lambda m: ()
    spans_regimes: bool = False
    if_neglected: str = ""  # what goes wrong with another regime's value where this one fits
    # What every format must say of a value; the flag is False for a point in a sweep.
    provisos: Callable[["Question", Derived, bool], Iterable[Note]] = lambda *value: ()

    @property
    def payoff(self) -> str:
        """The entry is for games with this payoff."""
        return "linear" if self.games[0] >= LINEAR else "step"

    def origin(self, m: int, method: Method) -> str:
        """Return the note that says whether the result is the paper's, another's, or new."""
        new_method = self.has_methods and method.regime is not None
        if self.source is None or m > self.source.most or new_method:
            return self.credit(m)
        return self.source.sentence(m)
