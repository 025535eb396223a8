"""What games measure behaves as a number or an array should, beside NumPy and pandas."""

import sys
from collections.abc import Callable
from dataclasses import fields
from itertools import takewhile
from traceback import walk_stack
from typing import Any, NamedTuple, NoReturn
from warnings import warn

import numpy as np
from numpy.typing import NDArray

from mganalytic.render import text
from mganalytic.render.layout import Paged
from mganalytic.results.arrays import LikeNumber, Operators

_AS_PAIR = (
    "A measured average becomes the pair (mean, stderr) in an array, so a mean, a median or a plot "
    "of that array takes in the standard errors too. Write x.mean for each average x, as in "
    "np.mean([run.variance.mean for run in runs]), or tuple(x) if you want the pair."
)
_LIBRARIES = ("mganalytic", "numpy", "pandas", "matplotlib", "scipy")


class _Pair(NamedTuple):
    mean: float
    stderr: float | None


class Average(LikeNumber, _Pair):
    """An average is a mean over games and its standard error, which one game alone cannot give.

    It unpacks as that pair. In arithmetic, comparisons and formats it is its mean.

    >>> found = Average(0.25, 0.01)
    >>> 4 * found, f"{found:.3f}", tuple(found)
    (1.0, '0.250', (0.25, 0.01))
    """

    @property
    def value(self) -> float:
        """Return the mean, under the name that the theory's results give their number."""
        return self.mean

    def __float__(self) -> float:
        return self.mean

    def __str__(self) -> str:
        if self.stderr is None:
            return f"{self.mean:.4g}"
        return text.with_error(self.mean, self.stderr)

    def _operate(self, operation: Callable[..., Any], *operands: Any) -> Any:
        if any(type(x) is tuple for x in operands):
            return operation(*map(tuple, operands))
        return operation(*map(_mean_of, operands))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        inside = list(takewhile(lambda caller: caller[0] in _LIBRARIES, _callers()))
        warn(_AS_PAIR, stacklevel=len(inside) + 1)  # at the user's own line
        return np.array(tuple(self), dtype)

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Any:
        return getattr(ufunc, method)(*map(_mean_of, operands), **options)

    def __getattr__(self, name: str) -> int:
        """Keep pandas from taking the pair for a column of two.

        A high priority has pandas leave arithmetic to this class. Its in-place operators, such as
        `/=`, fail on that, so they are told instead that this is a scalar.
        """
        if name in ("__pandas_priority__", "ndim"):
            callers, in_place = _callers(), ("pandas", "_inplace_method")
            if name == "ndim" and in_place in callers:
                return 0
            if name == "__pandas_priority__" and in_place not in callers[:3]:
                return 5000
        raise AttributeError(f"'Average' object has no attribute {name!r}")


def _callers() -> list[tuple[str, str]]:
    """Return the package and the name of each running function, from the caller outwards."""
    return [
        (frame.f_globals.get("__name__", "").partition(".")[0], frame.f_code.co_name)
        for frame, _ in walk_stack(sys._getframe(1))
    ]


def _mean_of(operand: Any) -> Any:
    return operand.mean if isinstance(operand, Average) else operand


def average(values: NDArray[np.float64]) -> Average | None:
    """Return the average of the values that are not NaN, or None if there are none."""
    defined = values[~np.isnan(values)]
    if not defined.size:
        return None
    error = float(defined.std(ddof=1) / defined.size**0.5) if defined.size > 1 else None
    return Average(float(defined.mean()), error)


class SeveralNumbers(Operators):
    """A simulation measures several quantities, and says how to choose if used as one number."""

    def __float__(self) -> NoReturn:
        raise TypeError(
            "a simulation holds several quantities: take one, as in .variance.mean, or for a "
            'sweep .to_numpy("variance")'
        )

    def _operate(self, operation: Callable[..., Any], *operands: Any) -> NoReturn:
        self.__float__()

    def __format__(self, style: str) -> str:
        return self.__float__() if style else str(self)


class HoldsArrays(Paged):
    """In a dataclass derived from this, `==` compares arrays whole, and NaN in them equals NaN."""

    def __eq__(self, other: object) -> bool:
        if type(self) is not type(other):
            return NotImplemented
        names = (each.name for each in fields(self) if each.compare)  # type: ignore[arg-type]
        return all(_same(getattr(self, name), getattr(other, name)) for name in names)


def _same(left: Any, right: Any) -> bool:
    if isinstance(left, dict):
        return left.keys() == right.keys() and all(_same(left[key], right[key]) for key in left)
    return np.array_equal(left, right, True) if isinstance(left, np.ndarray) else left == right
