"""Rows as a pandas DataFrame."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import nan
from typing import TYPE_CHECKING, Any

from mganalytic.errors import require
from mganalytic.render.text import Math

if TYPE_CHECKING:
    from pandas import DataFrame

_TRUTHS = {"yes": True, "no": False}


def _plain(cell: Any) -> Any:
    if isinstance(cell, Math) and re.fullmatch(r"-?\d+/\d+", cell):
        return float(Fraction(cell))
    if isinstance(cell, str):
        return _TRUTHS.get(cell, str(cell) or nan)
    return float(cell) if isinstance(cell, float) else cell


def frame(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> "DataFrame":
    """Empty cells become NaN, fractions floats, and yes and no booleans."""
    require("pandas", "frames", "to_frame()")
    from pandas import DataFrame

    return DataFrame([list(map(_plain, row)) for row in rows], columns=list(map(str, columns)))
