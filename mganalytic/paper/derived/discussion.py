"""These are our values for Sec. IX, on the slowing down and on Nash equilibria."""

import sympy as sp

from mganalytic.game.sequences import attractor_sequences, winning_bits
from mganalytic.game.strategies import decisions
from mganalytic.paper.derived.shared import Values
from mganalytic.symbolic.symbols import rational
from mganalytic.theory.kinetic import smallest_attractors, waiting
from mganalytic.theory.transient import shrinking_steps


def _payoffs_return() -> bool:
    """Return whether every strategy gains nothing over a period, on each sequence to m = 3."""
    return all(
        sum(xi[state] * (2 * bit - 1) for state, bit in zip(x, winning_bits(x), strict=True)) == 0
        for m in (1, 2, 3)
        for xi in (decisions(label, 2**m) for label in range(2**2**m))
        for x in attractor_sequences(m)
    )


def _one_agent_gives_nash() -> bool:
    """Return whether the minority always wins by one agent, if only one agent is fickle.

    Nobody then gains by switching, since whoever switches ends in the majority.
    """
    alone = smallest_attractors.attractors_of(m=1, size=1)
    return {abs(margin) for attractor in alone for margin in attractor.attendance} == {1}


def nash_shares() -> tuple[sp.Expr, sp.Expr]:
    """Return the shares of games in a Nash equilibrium, and with one fickle agent, as Δ → 0."""
    alone = sum(weight for trap, weight in waiting.trap_weights().items() if len(trap.agents) == 1)
    return waiting.nash_share_limit().expr, rational(alone)


VALUES: Values = {
    "critical-alpha": shrinking_steps.critical_alpha,
    "payoffs-return": _payoffs_return,
    "nash-single-agent": _one_agent_gives_nash,
}
