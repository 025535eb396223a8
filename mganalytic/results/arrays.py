"""These classes let a result stand for its number, and a sweep for the array of its values."""

import operator
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, Self
from warnings import warn

from mganalytic.errors import InputError
from mganalytic.render.base import Renderable

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
    from pandas import DataFrame


def _forwards(operation: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, *other: self._operate(operation, self, *other)


def _backwards(operation: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, other: self._operate(operation, other, self)


class Operators:
    """Every arithmetic and ordering operator is sent to `_operate`."""

    def _operate(self, operation: Callable[..., Any], *operands: Any) -> Any:
        raise NotImplementedError

    __add__, __radd__ = _forwards(operator.add), _backwards(operator.add)
    __sub__, __rsub__ = _forwards(operator.sub), _backwards(operator.sub)
    __mul__, __rmul__ = _forwards(operator.mul), _backwards(operator.mul)
    __truediv__, __rtruediv__ = _forwards(operator.truediv), _backwards(operator.truediv)
    __pow__, __rpow__ = _forwards(operator.pow), _backwards(operator.pow)
    __neg__, __abs__ = _forwards(operator.neg), _forwards(abs)
    __lt__, __le__ = _forwards(operator.lt), _forwards(operator.le)
    __gt__, __ge__ = _forwards(operator.gt), _forwards(operator.ge)


class LikeNumber(Operators):
    """A class with a `value` and `__float__` acts as that float, or as `_sympy_()` beside SymPy."""

    def _operate(self, operation: Callable[..., Any], *operands: Any) -> Any:
        ours: list[Any] = [x for x in operands if isinstance(x, LikeNumber)]
        symbolic = any(hasattr(x, "free_symbols") for x in operands)
        ordering = operation in (operator.lt, operator.le, operator.gt, operator.ge)
        symbolic |= not ordering and any(x.value is None for x in ours)

        def plain(x: Any) -> Any:
            return x._sympy_() if symbolic and hasattr(x, "_sympy_") else float(x)

        return operation(*(plain(x) if isinstance(x, LikeNumber) else x for x in operands))

    def __float__(self) -> float:
        raise NotImplementedError

    def __format__(self, style: str) -> str:
        return format(float(self), style) if style else str(self)

    def __round__(self, digits: int | None = None) -> float:
        return round(float(self), digits)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> "NDArray[Any]":
        import numpy as np

        if np.dtype(dtype or float) == object or (dtype is None and self.value is None):  # type: ignore[attr-defined]
            held = np.empty((), object)
            held[()] = self
            return held
        return np.array(float(self), dtype)


def _holds_results(operand: object) -> bool:
    return isinstance(operand, list) and all(isinstance(x, Renderable) for x in operand)


class LikeArray(Operators):
    """A list with `to_numpy` acts as that array in arithmetic, if this is its first base class."""

    _labelled: tuple[Any, list[Any]] | None = None  # a pandas index, and the member for each label

    def to_numpy(self) -> "NDArray[np.float64]":
        """Return the values, in order."""
        raise NotImplementedError

    def _operate(self, operation: Callable[..., Any], *operands: Any) -> Any:
        if operation is operator.add and all(map(_holds_results, operands)):
            if all(isinstance(x, LikeArray) for x in operands):
                warn("+ joins two sweeps; to add their values, use to_numpy()", stacklevel=3)
            return [member for x in operands for member in x]
        return operation(*(x.to_numpy() if isinstance(x, LikeArray) else x for x in operands))

    __imul__ = _forwards(operator.mul)

    def __iadd__(self: Any, other: Any) -> Any:  # type: ignore[misc]
        """Join results on to the sweep, as to a list. Adding numbers gives an array."""
        if isinstance(other, tuple | set | Iterator):
            other = list(other)
        total = self._operate(operator.add, self, other)
        if _holds_results(total):
            self[:] = total
            return self
        return total

    def copy(self) -> Self:
        """Return a sweep of the same results, which can be changed without changing this one."""
        twin: Any = list.__new__(type(self))
        twin.extend(self)
        vars(twin).update(vars(self))
        return twin

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> "NDArray[Any]":
        import numpy as np

        try:
            if np.dtype(dtype or float) != object:
                return np.asarray(self.to_numpy(), dtype)
        except InputError:  # formulas stay as they are, unless numbers were asked for
            if dtype is not None:
                raise
        return np.fromiter(self, object)  # type: ignore[call-overload]

    def _following(self: Any, options: Iterable[Any], depth: int = 6) -> Any:
        """Remember the index of the pandas Series among these `options`, if it alone is swept."""
        swept = [x for x in options if hasattr(x, "__len__") and not isinstance(x, str | dict)]
        swept = [x for x in swept if getattr(x, "ndim", 1) and len(x) > 1] or swept
        series = [x for x in swept if hasattr(x, "iloc")]
        if len(series) > 1:
            warn(
                "several Series give every combination, not a result for each row", stacklevel=depth
            )
        if len(swept) == len(series) == 1 and len(self) % len(series[0]) == 0:
            rounds = list(range(len(series[0]))) * (len(self) // len(series[0]))
            self._labelled = series[0].index[rounds], list(self)
        return self

    def _sharing_labels(self, whole: "LikeArray") -> Self:
        self._labelled = whole._labelled
        return self

    def to_frame(self: Any) -> "DataFrame":
        """Return a pandas DataFrame with the columns of the CSV format, and numbers as numbers.

        If one pandas Series was all that was swept, the frame has its index.
        """
        frame = super().to_frame()  # type: ignore[misc]
        index, members = self._labelled or (frame.index, [])
        places = {id(member): place for place, member in enumerate(members)}
        if len(frame) == len(self) and all(id(member) in places for member in self):
            frame.index = index[[places[id(member)] for member in self]]
        return frame
