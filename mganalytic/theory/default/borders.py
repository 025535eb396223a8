"""The default result passes from one theory to the next at these borders. SymPy is not loaded."""

from collections.abc import Mapping
from typing import NamedTuple

AGENTS_PER_STATE = 20  # from here the strategies are dense


def waiting_edge(m: int) -> float:
    """Return the Δ below which waiting effects matter, which grows with the number of states."""
    return max(3, 0.75 * 2**m)


class Ramp(NamedTuple):
    """A ramp is a weight that runs linearly from 0 at `start` to 1 at `end`, and is flat beyond.

    >>> [Ramp("N", 40, 80).at({"N": N}) for N in (3, 50, 99)]
    [0, 0.25, 1]
    """

    name: str
    start: float
    end: float

    def at(self, known: Mapping[str, float]) -> float | None:
        """Return the weight, or None if the parameter with this `name` is not known."""
        if self.name not in known:
            return None
        return min(1, max(0, (known[self.name] - self.start) / (self.end - self.start)))


def matched(m: int) -> tuple[Ramp, Ramp]:
    """Return the ramps in Δ and N of the paper's regimes: 1 in their range, 0 at half of it."""
    edge, agents = waiting_edge(m), AGENTS_PER_STATE * 2**m
    return Ramp("Delta", edge / 2, edge), Ramp("N", agents / 2, agents)


def cascade(m: int) -> Ramp:
    """Return the ramp in N along which the linear payoff's cascade replaces the mean field.

    The first swing of k is about N/4, and the other states' biases make a background of about
    √(DN), so the border is a value of N/D. That value is measured, and not derived: there the two
    theories are equally far from games, as tests/benchmarks/cascade_border.py shows.
    """
    agents = (64 if m == 1 else max(8, 4 * (m - 3))) * 2**m
    return Ramp("N", agents, 2 * agents)


# Below this Δ the swings are small, and the fluctuations that the cascade leaves out may be larger.
SMALL_SWINGS = 3

# Attractors at the corners of Φ need as many fickle agents as states, which cannot be past α = 1.
CORNERS = Ramp("alpha", 1, 0.5)

# Up to this memory the game ends on a short cycle at every diversity.
ALWAYS_CYCLIC = 4


def cyclic(m: int) -> Ramp:
    """Return the ramp in Δ of the chance that a game ends on a short cycle.

    A short cycle needs a step Δ larger than the √(ΔD) that the other states' steps add to it.
    """
    return Ramp("Delta", 2.0**m / 2, 2.0**m * 4)
