"""What a derivation returns: its answer, its limits, and the working that led there."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import sympy as sp

from mganalytic.game.sequences import States, attractor_sequences
from mganalytic.symbolic.guards import Condition

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Working = TypeVar("Working", covariant=True)
Record = TypeVar("Record")

KEPT = 16  # rows of a long working that are kept as examples


class Draws(NamedTuple):
    size: int
    mean: float
    stderr: float


class Sequences(NamedTuple):
    """The `first` few of the `total` attractor sequences that were averaged over."""

    first: tuple[States, ...]
    total: int

    @classmethod
    def listed(cls, m: int, total: int) -> "Sequences":
        return cls(tuple(islice(attractor_sequences(m), KEPT)), total)


@dataclass(frozen=True)
class Derivation(Generic[Working]):
    """An answer `expr`, with a record of its `working` for a narrator to read.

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


def from_draws(
    draws: Iterable["NDArray[np.float64]"],
    working: Record,
    *,
    factor: Any = 1,
    exact: Any = 0,
    sampled_at: str | None = None,
) -> Derivation[Record]:
    """The estimate `exact` + `factor` × the mean of the draws."""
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
