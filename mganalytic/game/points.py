"""Reading N and the diversity, as one point or as a sweep."""

from decimal import Context, Decimal
from fractions import Fraction

from mganalytic import inputs
from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import Point
from mganalytic.inputs import Number
from mganalytic.limits import MAX_N, MAX_R, MAX_RATIO, MAX_SWEEP

_SWEEP_DIGITS = 12


def read_points(
    N: Number | None, R: Number | None, rho: Number | None, delta: Number | None, least_R: int = 1
) -> list[Point]:
    """The one point, or the points of the sweep, that these options describe.

    >>> [str(point.value) for point in read_points(None, None, "1e-2:1:3", None)]
    ['1/100', '1/10', '1']
    """
    agents = None if N is None else read_agents(N)
    given = {k: v for k, v in {"R": R, "rho": rho, "delta": delta}.items() if v is not None}
    if len(given) > 1:
        both = " and ".join(f"--{option}" for option in given)
        raise InputError(f"give one of --R, --rho and --delta, not {both}")
    if not given:
        return [Point(agents)]
    ((option, typed),) = given.items()
    name = "Delta" if option == "delta" else option
    if ":" in inputs.as_text(typed):
        return [Point(agents, name, value, swept=True) for value in _sweep(option, typed)]
    return [Point(agents, name, _diversity(option, typed, least_R))]


def read_agents(N: Number) -> int:
    agents = inputs.integer("N", N, 1, MAX_N, "leave it out for a formula in N")
    return inputs.odd("N", agents, "so that there is always a minority")


def _diversity(option: str, typed: Number, least_R: int = 1) -> Fraction:
    if option == "R":
        return Fraction(inputs.integer("R", typed, least_R, MAX_R, "use --rho or --delta"))
    takes = "a positive number such as 0.1, 1/10 or 1e-1"
    value = inputs.rational(option, typed, takes)
    if value <= 0:
        raise InputError(inputs.refusal(option, takes, typed))
    if not Fraction(1, MAX_RATIO) <= value <= MAX_RATIO:
        takes = f"a number from {1 / MAX_RATIO:g} to {inputs.short(MAX_RATIO)}"
        raise LimitError(inputs.refusal(option, takes, typed) + "; leave it out for the limits")
    return value


def _sweep(option: str, typed: Number) -> list[Fraction]:
    takes = f"a sweep as FIRST:LAST:POINTS, with 2 to {MAX_SWEEP} points"
    parts = inputs.as_text(typed).split(":")
    if len(parts) != 3:
        raise InputError(inputs.refusal(option, takes, typed))
    first, last = (_diversity(option, part) for part in parts[:2])
    count = inputs.rational(option, parts[2], takes)
    if count.denominator != 1 or not 2 <= count <= MAX_SWEEP:
        raise InputError(inputs.refusal(option, takes, typed))
    wide, narrow = Context(prec=40), Context(prec=_SWEEP_DIGITS)
    start, ratio = (wide.divide(x.numerator, x.denominator) for x in (first, last / first))
    shares = (wide.divide(i, int(count) - 1) for i in range(1, int(count) - 1))
    inner: list[Decimal] = [narrow.multiply(start, wide.power(ratio, share)) for share in shares]
    return [first, *(Fraction(round(x) if option == "R" else x) for x in inner), last]
