"""One curve for all diversities, matched from the regimes without a fitted constant.

Each regime's formula tends to its neighbour's limit, so multiplying one regime by the others,
each divided by the limit that it shares, reproduces every regime in its own range.
"""

from dataclasses import replace

import sympy as sp

from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation, answer
from mganalytic.theory.kinetic import fewest_agents_share, leading_term


def _name(text: str) -> Math:
    return Math(text, rf"\text{{{text}}}")


def matched(
    quantity: str, multinomial: Derivation, scaling: Derivation | None, kinetic: Derivation
) -> Derivation:
    """`scaling` is None for a quantity whose scaling form has no factor of its own."""
    factors = {"kinetic factor": kinetic.expr / leading_term(kinetic.expr)}
    steps = list(multinomial.steps)
    if scaling is not None:
        factors["scaling factor"] = scaling.expr / scaling.limits["rho -> 0"]
        steps += scaling.steps[1:]
        steps.append(
            Step(
                "Match the scaling regime to the multinomial one",
                "The scaling result over its limit at small ρ is 1 wherever the multinomial "
                "regime holds.",
                Equation(_name("scaling factor"), factors["scaling factor"]),
            )
        )
    expr = sp.Mul(multinomial.expr, *factors.values())
    steps += [
        *kinetic.steps[1:],
        Step(
            "Match the kinetic regime to the scaling one",
            "The kinetic result over its limit at large Δ is 1 wherever steps are self-averaging.",
            Equation(_name("kinetic factor"), factors["kinetic factor"]),
        ),
        Step(
            "Multiply",
            "The multinomial result times these factors is right in each regime, and an "
            "approximation where two overlap.",
            answer(quantity, expr),
        ),
    ]
    return Derivation(expr, tuple(steps), notes=kinetic.notes)


def with_waiting(
    quantity: str, m: int, curve: Derivation, counted: Derivation, limit: Derivation
) -> Derivation:
    """Carry the waiting `limit` to finite Δ along a `curve` that ends as `counted` does.

    The flat measure errs most on the attractors with the fewest agents, so the amount by which it
    misses the limit is added in proportion to their share of its weight.
    """
    share = fewest_agents_share(m)
    correction = (limit.expr - counted.limits["Delta -> 0"]) * share
    expr = curve.expr + correction
    step = Step(
        "Correct for waiting",
        "The flat measure misses the limit Δ → 0; the shortfall is added in proportion to the "
        "share of the weight held by the attractors with the fewest agents.",
        Equation(_name("correction"), correction),
    )
    error = None if limit.error is None else limit.error * share
    limits = {"Delta -> 0": limit.expr}
    steps = (*curve.steps, *limit.steps[1:], step)
    return replace(curve, expr=expr, steps=steps, error=error, limits=limits)
