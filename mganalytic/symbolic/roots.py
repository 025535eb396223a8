"""The root of a rising function is found here, in floats or at any precision."""

import math
from collections.abc import Callable
from typing import NamedTuple

from mganalytic.errors import ConvergenceError
from mganalytic.symbolic.arithmetic import Real

_MOST_STEPS = 200


class Root(NamedTuple):
    """A root `x` is kept with the function's `slope` there, to start the next search well."""

    x: Real
    slope: Real


def find_root(rising: Callable[[Real], Real], guess: Root, tolerance: Real) -> Root:
    """Return a point at which the function `rising` is within `tolerance` of zero.

    The root is the last point that was tried. The steps are secant steps, which grow at most
    geometrically until the root is bracketed, and give way to bisection if they then leave the
    bracket or stall. mpmath's `findroot` would need a bracket to be as safe, and cannot start from
    the slope of an earlier search.

    >>> round(find_root(lambda x: x**3 - 8, Root(1.0, 1.0), 1e-14).x, 12)
    2.0
    """
    x, slope = guess
    low, high, stride = -math.inf, math.inf, 2
    y, moves = rising(x), [math.inf, math.inf]
    for _ in range(_MOST_STEPS):
        if abs(y) <= tolerance:
            return Root(x, slope)
        low, high = (x, high) if y < 0 else (low, x)
        move = -y / slope if slope > 0 else math.copysign(stride, -y)
        if high - low == math.inf:
            if abs(move) >= stride:
                move, stride = math.copysign(stride, move), 2 * stride
        elif not low < x + move < high or abs(move) > moves[-2] / 2:
            move = (low + high) / 2 - x
        if not low < x + move < high:  # no number is left between them
            return Root(x, slope)
        moves.append(abs(move))
        before, x = y, x + move
        y = rising(x)
        if abs(y - before) > 4 * tolerance or abs(y) > 4 * tolerance:
            slope = (y - before) / move
    raise ConvergenceError("the mean-field equations did not converge here; use simulate")
