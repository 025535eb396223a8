"""`diversity` turns the paper's question round: how much diversity gives this variance?"""

from math import pi

from mganalytic import inputs
from mganalytic.api import quantities
from mganalytic.errors import InputError
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_M, MAX_RATIO
from mganalytic.inputs.points import Allowed, read_point
from mganalytic.notes import Note, announce, quiet
from mganalytic.results.diversity import Diversity
from mganalytic.results.result import Result
from mganalytic.theory.inversion import Curve

_DIGITS = 13  # of a ρ that is tried
_SCANNED = 60  # points of the curve at m = 1
_WAITING = 100  # at this ρ/N the variance is near its limit
_FEW_POINTS = 10**4  # below this R, the nearest odd one can give a visibly different variance
_FLAT = 1e-6  # a relative change that is not worth a word


def _default(m: int, N: int, rho: float) -> Result:
    if rho * N < 1 + 10.0 ** (1 - _DIGITS):
        found = quantities.variance(m, N=N, R=1)
    else:
        found = quantities.variance(m, N=N, rho=f"{min(rho, MAX_RATIO):.{_DIGITS}g}")
    assert isinstance(found, Result)
    return found


def _curve(m: int, N: int, target: float) -> Curve:
    """Return the default variance as a curve in ρ, with the points at which to try it first.

    Only at m = 1, with a few agents, does the variance ever rise, and there a scan is cheap.
    """
    nodes = [(_WAITING * N * N) ** (i / _SCANNED) / N for i in range(1, _SCANNED + 1)]
    if m > 1:  # the scaling law at large m is a good first guess
        nodes = [min(max(1 / (6 * pi * target), 2 / N), _WAITING * N)]
    return Curve(lambda rho: float(_default(m, N, rho)), [1 / N, *nodes, MAX_RATIO])


def _place(rho: float, N: int) -> str:
    return "R = 1" if rho * N < 1 + _FLAT else "ρ → ∞" if rho > N else f"ρ = {rho:.3g}"


def _unreachable(curve: Curve, target: float, m: int, N: int) -> InputError:
    (low, least), (high, most) = curve.extreme(min), curve.extreme(max)
    return InputError(
        f"no diversity gives --variance {target:.6g} at m = {m} and N = {N}: σ²/N runs from "
        f"{least:.6g} ({_place(low, N)}) to {most:.6g} ({_place(high, N)})"
    )


def _predictable(curve: Curve, m: int, N: int) -> InputError:
    least, most = curve.extreme(min)[1], curve.extreme(max)[1]
    spread = f", give or take {most - least:.1g}," if most - least > _FLAT * least else ""
    return InputError(
        f"above α_c = {float(quantities.critical()):.4f} diversity changes nothing, and here "
        f"α = 2^m/N = {2**m / N:.4g}: σ²/N is {least:.6g}{spread} at any ρ; raise --N, or lower --m"
    )


def diversity(m: Number, N: Number, variance: Number) -> Diversity:
    """Return the diversity ρ at which the default `variance` of the paper's game has this value.

    The result has that value's warnings and accuracy. A variance that no diversity gives is
    refused, with the range that can be reached.

    >>> round(diversity(m=2, N=1023, variance=0.05).value, 3)
    1.365
    """
    memory = inputs.integer("m", m, 1, MAX_M)
    agents = read_point(Allowed(past_N=""), "--N takes one odd number here, not a sweep", N=N).N
    if agents is None:
        raise InputError("give --N, the number of agents")
    takes = "σ²/N, a positive number such as 0.05"
    wanted = inputs.rational("variance", variance, takes)
    if not 1e-300 < wanted < 1e300:
        raise InputError(inputs.refusal("variance", takes, variance))
    with quiet():
        curve = _curve(memory, agents, target := float(wanted))
        if memory > 1 and 2**memory > float(quantities.critical()) * agents:
            raise _predictable(curve, memory, agents)
        if (inverse := curve.inverse(target)) is None:
            raise _unreachable(curve, target, memory, agents)
        *others, rho = inverse.roots
        R = rho * agents
        odd = 2 * int(R / 2) + 1
        playable = _default(memory, agents, odd / agents) if R < _FEW_POINTS else None
        found = Diversity(
            _default(memory, agents, rho), wanted, inverse.slope, tuple(others), playable
        )
    announce(Note(**warning) for warning in found.warnings)
    return found
