"""The options m, N, α and the diversity are read as one point, or as every combination."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod
from typing import Any, NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import Point, nearest_odd
from mganalytic.inputs import Number, lists
from mganalytic.inputs.limits import MAX_M, MAX_N, MAX_R, MAX_RATIO, MAX_SWEEP
from mganalytic.inputs.lists import Numbers, Values

_NOT_GIVEN: Values[Any] = Values(1, lambda: [None])


class Allowed(NamedTuple):
    """A command allows values up to these limits, and gives this advice past them."""

    m: int = MAX_M
    past_m: str = ""
    N: int = MAX_N
    past_N: str = "leave it out for a formula in N"
    points: int = MAX_SWEEP
    zero: bool = False  # whether R and rho may be 0
    for_zero: str = ""


class Grid(NamedTuple):
    """A grid has each point at each memory. It is `many` if any option was a list or range."""

    memories: list[int | None]
    points: list[Point]
    many: bool


def read_grid(
    limits: Allowed,
    *,
    m: Numbers | None = None,
    N: Numbers | None = None,
    alpha: Numbers | None = None,
    R: Numbers | None = None,
    rho: Numbers | None = None,
    delta: Numbers | None = None,
) -> Grid:
    """Return every combination of the options, with N varying slowest, then α, then diversity.

    >>> [str(point.value) for point in read_grid(Allowed(), rho="1e-2:1:3").points]
    ['1/100', '1/10', '1']
    """
    if m is not None and N is not None and alpha is not None:
        raise InputError("--alpha is 2^m/N, so give at most two of --m, --N and --alpha")
    memories = _NOT_GIVEN if m is None else _memories(m, limits)
    sizes = _NOT_GIVEN if N is None else _sizes(N, limits)
    complexities = _NOT_GIVEN if alpha is None else _ratios("alpha", alpha, Allowed())
    given = {k: v for k, v in {"R": R, "rho": rho, "delta": delta}.items() if v is not None}
    if len(given) > 1:
        both = " and ".join(f"--{option}" for option in given)
        raise InputError(f"give one of --R, --rho and --delta, not {both}")
    name, diversities = None, Values(1, lambda: [Fraction(0)])
    if R is not None:
        name, diversities = "R", _biases(R, limits)
    elif rho is not None:
        name, diversities = "rho", _ratios("rho", rho, limits)
    elif delta is not None:
        name, diversities = "Delta", _ratios("delta", delta, Allowed())
    options: list[Values[Any]] = [memories, sizes, complexities, diversities]
    if (count := prod(option.size for option in options)) > limits.points:
        raise lists.too_many(count, limits.points)
    points = [
        Point(agents, name, value, diversities.spaced, complexity)
        for agents, complexity, value in product(*(option.read() for option in options[1:]))
    ]
    return Grid(memories.read(), points, any(option.many for option in options))


def read_point(limits: Allowed, refusal: str, **options: Number | None) -> Point:
    """Return the one point that the options give, or raise the `refusal` if they give several."""
    grid = read_grid(limits, **options)
    if grid.many:
        raise InputError(refusal)
    return grid.points[0]


def _memories(typed: Numbers, limits: Allowed) -> Values[int | None]:
    def one(value: Number) -> int:
        return inputs.integer("m", value, 1, limits.m, limits.past_m)

    def span(parts: list[str]) -> Values[int | None]:
        if len(parts) != 2:
            raise InputError(inputs.refusal("m", "a range as FIRST:LAST", typed))
        first, last = map(one, parts)
        every = range(first, last + 1) if first <= last else range(first, last - 1, -1)
        return Values(len(every), lambda: list(every), many=True)

    return lists.values("m", typed, one, span, whole=True)


def _sizes(typed: Numbers, limits: Allowed) -> Values[int]:
    def whole(value: Number) -> int:
        return inputs.integer("N", value, 1, limits.N, limits.past_N)

    def one(value: Number) -> int:
        return inputs.odd("N", whole(value), "so that there is always a minority")

    def span(parts: list[str]) -> Values[int]:
        largest = limits.N - 1 + limits.N % 2
        return lists.log_spaced(
            "N", parts, lambda x: Fraction(whole(x)), lambda x: min(nearest_odd(x), largest)
        )

    return lists.values("N", typed, one, span, whole=True)


def _biases(typed: Numbers, limits: Allowed) -> Values[Fraction]:
    def positive(value: Number) -> Fraction:
        return Fraction(inputs.integer("R", value, 1, MAX_R, "use --rho or --delta"))

    def span(parts: list[str]) -> Values[Fraction]:
        return lists.log_spaced("R", parts, positive, lambda x: Fraction(round(x)))

    return lists.values("R", typed, _or_zero(positive, limits), span, whole=True)


def _ratios(option: str, typed: Numbers, limits: Allowed) -> Values[Fraction]:
    positive = partial(_ratio, option)

    def span(parts: list[str]) -> Values[Fraction]:
        return lists.log_spaced(option, parts, positive, Fraction)

    return lists.values(option, typed, _or_zero(positive, limits), span, whole=False)


def _ratio(option: str, typed: Number) -> Fraction:
    takes = "a positive number such as 0.1, 1/10 or 1e-1"
    value = inputs.rational(option, typed, takes)
    if value <= 0:
        raise InputError(inputs.refusal(option, takes, typed))
    if value > MAX_RATIO or value * MAX_RATIO < 1:
        takes = f"a number from {1 / MAX_RATIO:g} to {inputs.short(MAX_RATIO)}"
        raise LimitError(inputs.refusal(option, takes, typed) + "; leave it out for the limits")
    return value


def _or_zero(
    positive: Callable[[Number], Fraction], limits: Allowed
) -> Callable[[Number], Fraction]:
    def one(typed: Number) -> Fraction:
        try:
            return positive(typed)
        except InputError as error:
            if not inputs.is_zero(typed):
                raise
            if limits.zero:
                return Fraction(0)
            raise InputError(f"{error}; {limits.for_zero}" if limits.for_zero else error) from None

    return one
