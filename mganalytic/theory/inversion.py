"""The diversity at which a curve takes a given value is found here, even if the curve turns."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from math import exp, log, sqrt
from typing import NamedTuple

from mganalytic.symbolic.roots import Root, find_root

_NOISE = 1e-11  # the relative error of a value that needs quadrature
_NUDGE = 1e-3  # of log ρ, for a slope
_USUAL_SLOPE = 0.8
_GOLDEN = (sqrt(5) - 1) / 2


class Inverse(NamedTuple):
    """An inverse holds the `roots` in rising order, and d log(value)/d log ρ at the last."""

    roots: tuple[float, ...]
    slope: float


class Curve:
    """A curve is a positive function of ρ, whose `nodes` span its domain and show each turn."""

    def __init__(self, function: Callable[[float], float], nodes: Sequence[float]) -> None:
        self._at = cache(lambda x: log(function(exp(x))))
        self._nodes = [log(node) for node in nodes]
        for before, node, after in zip(*(self._nodes[i:] for i in range(3)), strict=False):
            if self._at(node) > max(self._at(before), self._at(after)) + _NOISE:
                self._nodes = sorted([*self._nodes, self._peak(before, after)])

    def _peak(self, low: float, high: float) -> float:
        """Return the log ρ of the maximum between two others, by golden section."""
        while high - low > sqrt(_NOISE):
            left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
            low, high = (low, right) if self._at(left) > self._at(right) else (left, high)
        return low

    def extreme(self, pick: Callable[..., float]) -> tuple[float, float]:
        """Return the ρ and the value of the node that `min` or `max` picks."""
        x = pick(self._nodes, key=self._at)
        return exp(x), exp(self._at(x))

    def inverse(self, target: float) -> Inverse | None:
        """Return every ρ at which the curve has the `target` value, or None if there is none."""
        level = log(target)
        roots = [self._nodes[0]] if abs(self._at(self._nodes[0]) - level) <= _NOISE else []
        for low, high in pairwise(self._nodes):
            start, end = self._at(low) - level, self._at(high) - level
            if abs(start) > _NOISE and (start * end < 0 or abs(end) <= _NOISE):
                roots.append(self._root(low, high, level))
        if not roots:
            return None
        slope = (self._at(roots[-1] + _NUDGE) - self._at(roots[-1])) / _NUDGE
        return Inverse(tuple(map(exp, roots)), slope)

    def _root(self, low: float, high: float, level: float) -> float:
        """Return the log ρ between two nodes at which the curve's logarithm is `level`.

        The curve is flat at both ends, so the search follows its logit, which is nearly straight.
        """
        least, most = (
            self.extreme(min)[1] * (1 - 2 * _NOISE),
            self.extreme(max)[1] * (1 + 2 * _NOISE),
        )
        sign, target = 1 if self._at(high) > self._at(low) else -1, exp(level)

        def logit(value: float) -> float:
            return log(max(value - least, _NOISE * least) / max(most - value, _NOISE * most))

        def rising(x: float) -> float:
            """Return the logit's excess, continued past the nodes to keep the search inside."""
            inside = min(max(x, low), high)
            return sign * (logit(exp(self._at(inside))) - logit(target)) + x - inside

        noise = _NOISE * (target / (target - least) + target / (most - target))
        guess = Root(min(low, high, key=lambda x: abs(rising(x))), _USUAL_SLOPE)
        return min(max(find_root(rising, guess, noise).x, low), high)
