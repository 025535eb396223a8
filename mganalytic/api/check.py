"""The `check` command: the crossover theory beside simulation."""

from fractions import Fraction
from math import hypot

from mganalytic import inputs
from mganalytic.api.answers import answer
from mganalytic.api.games import read_settings
from mganalytic.api.simulate import simulate
from mganalytic.catalogue import QUANTITIES
from mganalytic.errors import LimitError
from mganalytic.game.parameters import Point
from mganalytic.inputs import Number
from mganalytic.limits import MAX_SAMPLES
from mganalytic.request import Request
from mganalytic.results.accuracy import accuracy
from mganalytic.results.check import Check, Comparison
from mganalytic.results.simulation import Simulation
from mganalytic.simulation.plain import Rules

_STANDARD_ERRORS = 4
_FEWEST_SAMPLES = 30  # below this a standard error is itself too uncertain for a verdict
_DEFAULT_MEMORIES, _DEFAULT_AGENTS = (1, 2), 1023
_DEFAULT_DIVERSITIES = ((1, None, None), (None, "1/4", None), (None, None, 8), (None, None, "1/4"))


def _compare(quantity: str, rules: Rules, simulation: Simulation) -> tuple[Comparison, str]:
    """One comparison, and the reason if it has no verdict."""
    point = Point(rules.N, "R", Fraction(rules.R))
    mean, error = getattr(simulation, quantity) or (None, None)
    row = Comparison(rules.m, rules.N, rules.R, quantity, None, mean, error, None, None, "outside")
    if rules.can_tie:
        return row, "The theory is for odd R; with an even R, strategies tie."
    request = Request(
        quantity=quantity, regime=QUANTITIES[quantity].default, m=rules.m, point=point
    )
    try:
        theory = answer(request)
    except LimitError:
        return row, f"There is no {request.regime} theory of {quantity} at m = {rules.m}."
    assert theory.value is not None
    row = row._replace(theory=theory.value, difference=theory.value / mean - 1 if mean else None)
    if theory.warnings:
        return row, f"At m = {rules.m}: {theory.warnings[0].text}"
    measured = accuracy(request)
    if measured is None or row.difference is None or not mean or error is None:
        return row, f"The theory's accuracy is not measured at m = {rules.m} and N = {rules.N}."
    allowed = measured[0] + _STANDARD_ERRORS * hypot(error, theory.stderr or 0) / mean
    verdict = "pass" if abs(row.difference) <= allowed else "fail"
    return row._replace(allowed=allowed, verdict=verdict), ""


def check(
    m: Number | None = None,
    N: Number | None = None,
    *,
    R: Number | None = None,
    rho: Number | None = None,
    delta: Number | None = None,
    samples: Number = 2000,
    seed: Number | None = None,
    workers: Number | None = None,
    scheduler: str | None = None,
) -> Check:
    """Compare all four quantities with simulation; what is left out spans the regimes.

    A comparison passes within four standard errors plus the theory's measured accuracy there.
    """
    count = inputs.integer("samples", samples, _FEWEST_SAMPLES, MAX_SAMPLES)
    used, agents = inputs.seed(seed), _DEFAULT_AGENTS if N is None else N
    given = any(diversity is not None for diversity in (R, rho, delta))
    games = [
        game
        for memory in (_DEFAULT_MEMORIES if m is None else [m])
        for diversity in ([(R, rho, delta)] if given else _DEFAULT_DIVERSITIES)
        for game in read_settings(
            memory, agents, R=diversity[0], rho=diversity[1], delta=diversity[2]
        )[0]
    ]
    comparisons, notes = [], []
    for rules, rounded, _ in games:
        if given:
            notes += rounded
        simulation = simulate(
            rules.m,
            rules.N,
            R=rules.R,
            samples=count,
            seed=used,
            workers=workers,
            scheduler=scheduler,
        )
        assert isinstance(simulation, Simulation)
        for quantity in QUANTITIES:
            comparison, reason = _compare(quantity, rules, simulation)
            comparisons.append(comparison)
            notes.append(reason)
    notes.append("Allowed: four standard errors plus the theory's measured accuracy in that zone.")
    return Check(comparisons, count, used, [note for note in dict.fromkeys(notes) if note])
