"""Seeded laws of biases, of many shapes, and the default variance held against their games."""

import math
import warnings
from typing import NamedTuple

import mganalytic as mg

_WIDEST = 2000  # odd biases in a law


def _binomial(R):
    """Return the chances of |ω| = 1, 3, ... as far as they matter, up to a factor."""
    chances = [1.0]
    while chances[-1] > 1e-6 and (omega := 2 * len(chances) - 1) < R:
        chances.append(chances[-1] * (R - omega) / (R + omega + 2))
    return chances


def _noisy(rng, width, noise):
    return [x * math.exp(noise * rng.uniform(-1, 1)) for x in _binomial(int(width**2) | 1)]


def _crowd(rng, width):
    chances = _noisy(rng, width, 0)
    place = int(width * 10 ** rng.uniform(-1.3, 0.3)) + 1
    chances += [0] * (place + 1 - len(chances))
    chances[place] += sum(chances) * 10 ** rng.uniform(-2, 1)
    return chances


def _two_widths(rng, width):
    narrow, share = _binomial(int((width * rng.uniform(0.05, 0.7)) ** 2) | 1), rng.uniform(-0.6, 1)
    wide = _noisy(rng, width, 0)
    return [x + share * (narrow[n] if n < len(narrow) else 0) * x for n, x in enumerate(wide)]


def _gaps(rng, width):
    share, start = 10 ** rng.uniform(-1.5, -0.2), int(width * rng.uniform(0, 0.5))
    return [x * (n <= start or rng.random() > share) for n, x in enumerate(_noisy(rng, width, 0))]


def _tail(rng, width):
    power = rng.uniform(0.7, 5)
    return [math.exp(-((2 * n / width) ** power)) for n in range(min(_WIDEST, int(9 * width)))]


def _ramp(rng, width):
    slope = rng.uniform(-1, 3) / width
    return [1 + slope * n for n in range(int(width) + 1)]


SHAPES = {
    "near the binomial": lambda rng, width: _noisy(rng, width, 0.02),
    "rough": lambda rng, width: _noisy(rng, width, rng.uniform(0.05, 0.7)),
    "with a crowd": _crowd,
    "of two widths": _two_widths,
    "with gaps": _gaps,
    "with another tail": _tail,
    "sloping": _ramp,
    "of a few values": lambda rng, width: [rng.random() + 0.01 for _ in range(rng.randint(1, 9))],
}


class Case(NamedTuple):
    m: int
    N: int
    bias: dict[int, float]

    def theory(self):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", mg.ValidityWarning)
            return mg.variance(self.m, N=self.N, bias=self.bias)

    def excess(self, samples, seed):
        """Return |theory/games − 1| less two standard errors."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", mg.ValidityWarning)
            run = mg.simulate(self.m, self.N, bias=self.bias, samples=samples, seed=seed, workers=1)
        ratio = self.theory().value / run.variance.mean
        return abs(ratio - 1) - 2 * ratio * run.variance.stderr / run.variance.mean


def draw(rng, shape, memories):
    """Return a game with at least 30 agents for each state, and a law from R = 1 to about 10 N."""
    m = rng.choice(memories)
    N = int(10 ** rng.uniform(math.log10(max(255, 30 * 2**m)), 3.6)) | 1
    chances = SHAPES[shape](rng, (10 * N) ** rng.uniform(0, 0.5))
    total = sum(chances)
    return Case(m, N, {2 * n + 1: x / total for n, x in enumerate(chances) if x > 0})
