"""Which game is played: the one description that the theory, the simulator and `check` read."""

from dataclasses import dataclass, fields
from typing import Any

from mganalytic.game.biases import Bias

PAYOFFS = ("step", "linear")
HISTORIES = ("endogenous", "exogenous")


@dataclass(frozen=True)
class Rules:
    """The defaults are the paper's game. `m` is None in a theory that needs only α = 2^m/N."""

    m: int | None = None
    s: int = 2
    payoff: str = "step"
    history: str = "endogenous"
    bias: Bias = "binomial"

    def departures(self) -> dict[str, Any]:
        """Whatever differs from the paper's game, by the name of its option.

        >>> Rules(2, s=3).departures()
        {'s': 3}
        """
        own = ((field, getattr(self, field.name)) for field in fields(Rules)[1:])
        return {field.name: value for field, value in own if value != field.default}
