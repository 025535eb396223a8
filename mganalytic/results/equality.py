"""Equality of results that hold arrays."""

from dataclasses import fields
from typing import Any

import numpy as np


def _same(left: Any, right: Any) -> bool:
    if isinstance(left, np.ndarray):
        return np.array_equal(left, right, equal_nan=True)
    if isinstance(left, dict):
        return left.keys() == right.keys() and all(_same(left[key], right[key]) for key in left)
    return left == right


def equal_fields(left: Any, right: Any) -> bool:
    """`==` for a dataclass: arrays are compared whole, and NaN in them equals NaN."""
    if type(left) is not type(right):
        return NotImplemented
    names = (field.name for field in fields(left) if field.compare)
    return all(_same(getattr(left, name), getattr(right, name)) for name in names)
