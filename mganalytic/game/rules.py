"""`Rules` says which game is played, for the theory, the simulator and `check` alike.

These are only the options. The minority rule itself is played agent by agent in
`simulation/plain.py`, and in the mean in `walk`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from mganalytic.game.biases import Bias, reaches_one

PAYOFFS = ("step", "linear")
HISTORIES = ("endogenous", "exogenous")

# The ways in which a game can differ from the paper's, as far as a theory cares.
Traits = frozenset[str]
PAPERS: Traits = frozenset()
LINEAR, EXOGENOUS, STRATEGIES, BIASES = (frozenset([x]) for x in ("payoff", "history", "s", "bias"))


@dataclass(frozen=True)
class Rules:
    """These rules describe one game. The defaults are the paper's, Sec. II.

    `m` is None in a theory that needs only α = 2^m/N.
    """

    m: int | None = None
    s: int = 2
    payoff: str = "step"
    history: str = "endogenous"
    bias: Bias = "binomial"

    @cached_property
    def traits(self) -> Traits:
        """Return the ways in which this game differs from the paper's, as far as a theory cares.

        A game with nobody at ω = ±1 has the trait "crowds", since whole crowds make its steps. No
        theory serves such a game.
        """
        found = {"s"} if self.s != Rules.s else set()
        if self.payoff != Rules.payoff:
            found.add("payoff")
        if self.history != Rules.history:
            found.add("history")
        if self.bias != Rules.bias:
            found.add("bias" if reaches_one(self.bias) else "crowds")
        return frozenset(found)

    def departures(self) -> dict[str, Any]:
        """Return whatever differs from the paper's game, by the name of its option.

        >>> Rules(2, s=3).departures()
        {'s': 3}
        """
        own = ((field, getattr(self, field.name)) for field in fields(Rules)[1:])
        return {field.name: value for field, value in own if value != field.default}

    def described(self) -> dict[str, Any]:
        """Return the `departures` as JSON holds them."""
        if isinstance(self.bias, str):
            return self.departures()
        return self.departures() | {"bias": {str(x): float(chance) for x, chance in self.bias}}


def in_words(described: Mapping[str, Any]) -> list[str]:
    """Return a phrase for each departure from the paper's game.

    >>> in_words(Rules(s=3, history="exogenous").described())
    ['3 strategies', 'exogenous history']
    """
    nouns = {"s": "strategies", "bias": "biases"}
    return [
        f"{'your own' if isinstance(x, dict) else x} {nouns.get(name, name)}"
        for name, x in described.items()
    ]
