"""Which derivation answers which question. Imports wait until a derivation is needed."""

from dataclasses import replace
from functools import lru_cache

from mganalytic.api.ranges import STEADY_QUANTITIES
from mganalytic.errors import LimitError
from mganalytic.game.parameters import Point
from mganalytic.limits import REACH
from mganalytic.theory.derivation import Derivation, Sampling


def is_sampled(quantity: str, regime: str, m: int) -> bool:
    reach = REACH[quantity][regime]
    return m > reach.exact and reach.beyond_exact == "sampled"


def derive(
    quantity: str, regime: str, m: int, method: str, point: Point, sampling: Sampling
) -> Derivation:
    if quantity not in STEADY_QUANTITIES:
        return _transient(quantity, regime, m, point, sampling)
    if regime == "kinetic":
        return _kinetic(quantity, m, method)
    if regime == "waiting":
        return _waiting(quantity, m, point, sampling)
    if regime == "crossover":
        return _crossover(quantity, m)
    if regime == "scaling":
        return _scaling(quantity, m, sampling)
    if is_sampled(quantity, regime, m):
        return _sampled_multinomial(quantity, m, point, sampling)
    return _multinomial(quantity, m)


def _kinetic(quantity: str, m: int, method: str = "midpoint") -> Derivation:
    from mganalytic.theory import kinetic

    if m > REACH[quantity]["kinetic"].exact:
        from mganalytic.theory import expansion

        return expansion.variance(m)
    return (kinetic.variance if quantity == "variance" else kinetic.fickle)(m, method)


def _multinomial(quantity: str, m: int) -> Derivation:
    from mganalytic.theory import fickle, multinomial

    return (multinomial.variance if quantity == "variance" else fickle.multinomial)(m)


def _sampled_multinomial(quantity: str, m: int, point: Point, sampling: Sampling) -> Derivation:
    from mganalytic.theory import fickle, multinomial

    if point.name != "R":
        raise LimitError(
            f"--m is limited to {REACH[quantity]['multinomial'].exact} for a multinomial formula; "
            "give --R for a sampled value"
        )
    sample = multinomial.sampled_variance if quantity == "variance" else fickle.sampled_multinomial
    return replace(sample(m, int(point.value), sampling), sampled_at="R")


@lru_cache(maxsize=32)
def _scaling(quantity: str, m: int, sampling: Sampling) -> Derivation:
    if quantity == "variance":
        from mganalytic.theory import scaling

        return scaling.variance(m)
    from mganalytic.theory import fickle

    if is_sampled(quantity, "scaling", m):
        return fickle.sampled_scaling(m, sampling)
    return fickle.scaling(m)


def _crossover(quantity: str, m: int) -> Derivation:
    from mganalytic.theory import crossover, scaling, waiting

    middle = scaling.variance(m) if quantity == "variance" else None
    curve = crossover.matched(quantity, _multinomial(quantity, m), middle, _kinetic(quantity, m))
    if m > REACH[quantity]["waiting"].exact:
        return curve
    counted = _kinetic(quantity, m, "counted")
    return crossover.with_waiting(quantity, m, curve, counted, waiting.derive(quantity))


def _waiting(quantity: str, m: int, point: Point, sampling: Sampling) -> Derivation:
    from mganalytic.theory import crossover, waiting

    counted = _kinetic(quantity, m, "counted")
    if is_sampled(quantity, "waiting", m):
        from mganalytic.api.waiting import sampled_limit

        limit = sampled_limit(quantity, m, counted, sampling)
    else:
        limit = waiting.derive(quantity)
    if point.name is None:
        note = "This is the limit Δ → 0; give a diversity for a finite Δ."
        return replace(limit, notes=(*limit.notes, note))
    note = "At finite Δ this is a matched approximation to the counted kinetic result."
    finite = crossover.with_waiting(quantity, m, counted, counted, limit)
    return replace(finite, notes=(*limit.notes, note))


def _transient(quantity: str, regime: str, m: int, point: Point, sampling: Sampling) -> Derivation:
    from mganalytic.theory import convergence, wealth

    module, sampled = (
        convergence if quantity == "convergence" else wealth,
        is_sampled(quantity, regime, m),
    )
    if regime == "multinomial":
        return module.sampled_multinomial(m, sampling) if sampled else module.multinomial(m)
    if sampled:
        diversity = point.approximate().get("rho")
        found = module.sampled_scaling(m, diversity, sampling)
        return found if diversity is None else replace(found, sampled_at="rho")
    return convergence.scaling_on_plane() if quantity == "convergence" else wealth.scaling(m)
