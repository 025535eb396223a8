"""Every function of the theory returns a formula with its limits, and the working behind it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import sympy as sp

from mganalytic.game.sequences import States, attractor_sequences
from mganalytic.symbolic.guards import Condition

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from mganalytic.notes import Note
    from mganalytic.render.explanation import Step

Working = TypeVar("Working", covariant=True)
Record = TypeVar("Record")

KEPT = 16  # rows of a long working that are kept as examples


class Draws(NamedTuple):
    """A sample of this `size` had this mean and standard error."""

    size: int
    mean: float
    stderr: float


class Sequences(NamedTuple):
    """These are the `first` few of the `total` attractor sequences that were averaged over."""

    first: tuple[States, ...]
    total: int

    @classmethod
    def listed(cls, m: int, total: int) -> "Sequences":
        """Return the first few attractor sequences of memory m, with their number."""
        return cls(tuple(islice(attractor_sequences(m), KEPT)), total)


def _nothing(found: object) -> list[Any]:
    return []


@dataclass(frozen=True)
class Derivation(Generic[Working]):
    """A derivation holds an answer `expr`, with a record of its `working`.

    The keys of `limits` read like 'Delta -> oo'. A sampled answer has its `draws` and a standard
    `error`; `sampled_at` names the diversity that the sample is tied to, if any. `by_cell` is the
    quantity as a function of the starting cells, and `distribution` gives each value's chance.
    A `calibrated` answer holds a number that was fitted to simulated games. One that is
    only a branch of the result `requires` these conditions on its symbols.
    """

    expr: sp.Expr
    working: Working = field(compare=False)
    limits: dict[str, sp.Expr] = field(default_factory=dict)
    error: sp.Expr | None = None
    draws: Draws | None = None
    sampled_at: str | None = None
    by_cell: sp.Expr | None = None
    distribution: dict[int, sp.Rational] | None = None
    calibrated: bool = False
    requires: tuple[Condition, ...] = ()
    remainder: sp.Expr | None = None  # the order of what a series leaves out
    whole: "Derivation[Any] | None" = None  # the formula whose first terms these are
    warning: "Note | None" = None  # why there is no finite value, where `expr` is NaN or infinite
    narrate: "Callable[[Any], list[Step]]" = field(default=_nothing, compare=False)
    remarks: Callable[[Any], Iterable[str]] = field(default=_nothing, compare=False)

    def told_by(
        self,
        narrate: "Callable[[Derivation[Working]], list[Step]]",
        remarks: "Callable[[Derivation[Working]], Iterable[str]]" = _nothing,
    ) -> "Derivation[Working]":
        """Return the derivation with the functions that put its working into steps and notes."""
        return replace(self, narrate=narrate, remarks=remarks)


def from_draws(
    draws: Iterable["NDArray[np.float64]"],
    working: Record,
    *,
    factor: Any = 1,
    exact: Any = 0,
    sampled_at: str | None = None,
) -> Derivation[Record]:
    """Return the estimate `exact` + `factor` × the mean of the draws, with its standard error."""
    import numpy as np

    values = np.concatenate(list(draws))
    mean, error = float(values.mean()), float(values.std(ddof=1) / values.size**0.5)
    return Derivation(
        exact + sp.Float(mean) * factor,
        working,
        error=sp.Float(error) * factor,
        draws=Draws(values.size, mean, error),
        sampled_at=sampled_at,
    )
