"""The options that say which game is meant are read here."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from mganalytic import inputs
from mganalytic.errors import InputError, LimitError
from mganalytic.game.biases import KINDS, Bias
from mganalytic.game.rules import HISTORIES, PAYOFFS, Rules
from mganalytic.inputs import Number

TypedBias = str | Mapping[Any, Any]

_MOST_STRATEGIES = 1000
_WIDEST_BIAS = 10**7
_MOST_BIASES = 10**5
_ROUNDING = Fraction(1, 10**9)  # so that three floats 1/3 add up to 1


def read_rules(
    s: Number | None = None,
    payoff: str | None = None,
    history: str | None = None,
    bias: TypedBias | None = None,
) -> Rules:
    """Return the rules of a game, but for its memory. An option that is left out is the paper's."""
    rules = Rules(
        s=Rules.s if s is None else inputs.integer("s", s, 2, _MOST_STRATEGIES),
        payoff=Rules.payoff if payoff is None else inputs.choice("payoff", payoff, PAYOFFS),
        history=Rules.history if history is None else inputs.choice("history", history, HISTORIES),
        bias=Rules.bias if bias is None else _bias(bias),
    )
    if {"s", "bias"} <= rules.departures().keys():
        raise InputError("--bias is for two strategies; with more, the biases are multinomial")
    return rules


def _bias(typed: TypedBias) -> Bias:
    if not isinstance(typed, Mapping):
        return inputs.choice("bias", typed, KINDS)
    if len(typed) > _MOST_BIASES:
        raise LimitError(f"--bias is limited to {_MOST_BIASES} different biases")
    chances: dict[int, Fraction] = {}
    for key, value in typed.items():
        omega = inputs.integer("bias", key, -_WIDEST_BIAS, _WIDEST_BIAS)
        inputs.odd("bias", omega, "so that no two strategies tie")
        if (chance := inputs.rational("bias", value, "a chance for each bias")) < 0:
            raise InputError(inputs.refusal("bias", "a chance for each bias", value))
        chances[omega] = chances.get(omega, 0) + chance
    if abs((total := sum(chances.values(), Fraction(0))) - 1) > _ROUNDING:
        raise InputError(f"--bias takes chances that add up to 1, not to {float(total):.10g}")
    return tuple((omega, chance / total) for omega, chance in sorted(chances.items()) if chance)
