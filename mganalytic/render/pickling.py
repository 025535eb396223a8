"""Pickling that leaves formulas as they are written.

SymPy multiplies out a product such as (a + b)/32 when it unpickles or copies one, so the copy
would neither equal the original nor print like it.
"""

import io
import pickle
from typing import Any


def _product(*factors: Any) -> Any:
    from sympy import Mul

    return Mul(*factors, evaluate=False)


class _Pickler(pickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, AsWritten):
            return object.__reduce_ex__(thing, pickle.DEFAULT_PROTOCOL)
        if getattr(type(thing), "is_Mul", False) is True:
            return _product, thing.args
        return NotImplemented


class AsWritten:
    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        stream = io.BytesIO()
        _Pickler(stream).dump(self)
        return pickle.loads, (stream.getvalue(),)
