"""The options that the quantities share, and reading them once into `Request`s."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec, TypedDict, TypeVar, get_args

from mganalytic import catalogue, inputs, limits
from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import Point
from mganalytic.game.points import read_points
from mganalytic.inputs import Number
from mganalytic.request import Request

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_MOST_WORK = 2**27  # samples times states
# With more states a walk seldom repeats itself, so it cannot jump and must start nearer.
_MOST_JUMPING_M, _MOST_WALKED_CELL = 4, 100


class Options(TypedDict, total=False):
    method: str | None
    N: Number | None
    R: Number | None
    rho: Number | None
    delta: Number | None
    digits: Number | None
    explain: bool
    samples: Number | None
    seed: Number | None


class TransientOptions(Options, total=False):
    cell: str | Iterable[Number] | None
    mu: Number | None


def spelled_out(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Show, and check, a function's `**options` as the keywords that their type lists."""
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    keywords = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=False if kind is bool else None,
            annotation=kind,
        )
        for name, kind in get_args(rest.annotation)[0].__annotations__.items()
    ]
    spelled = signature.replace(parameters=own + keywords)

    @wraps(function)
    def checked(*positional: Arguments.args, **named: Arguments.kwargs) -> Returned:
        if unknown := [name for name in named if name not in spelled.parameters]:
            raise TypeError(
                f"{function.__name__}() got an unexpected keyword argument {unknown[0]!r}"
            )
        return function(*positional, **named)

    checked.__dict__["__signature__"] = spelled
    return checked


def read(quantity: str, m: Number, regime: str | None, **options: Any) -> list[list[Request]]:
    """For each regime that will be shown, a request at each point."""
    facts, given = catalogue.QUANTITIES[quantity], options.get
    memory = inputs.integer("m", m, 1, limits.MAX_M, f"see {quantity} --help for each regime")
    most_samples = min(limits.MAX_SAMPLES, max(2, _MOST_WORK >> memory))
    method, digits, samples = given("method"), given("digits"), given("samples")
    request = Request(
        quantity=quantity,
        regime=facts.default,
        m=memory,
        point=Point(),
        method=inputs.choice("method", "midpoint" if method is None else method, catalogue.METHODS),
        digits=None if digits is None else inputs.integer("digits", digits, 1, facts.most_digits),
        explain=bool(given("explain")),
        samples=None if samples is None else inputs.integer("samples", samples, 2, most_samples),
        seed=inputs.seed(given("seed"), default=0),
    )
    points = read_points(given("N"), given("R"), given("rho"), given("delta"))
    regime = _named_regime(regime, request.method)
    if given("cell") is not None:
        if regime not in (None, catalogue.FROM_CELLS[quantity].regime) or points != [Point()]:
            raise InputError("--cell fixes the start, so leave out --regime, --N and the diversity")
        return [[_from_cells(request, options["cell"], given("mu"))]]
    if given("mu") is not None:
        raise InputError("--mu is the initial state of a walk from --cell: give both")
    side_by_side = regime is None and not points[0].complete
    regimes = facts.side_by_side if side_by_side else [regime or facts.default]
    return [[replace(request, regime=name, point=point) for point in points] for name in regimes]


def _named_regime(regime: str | None, method: str) -> str | None:
    """The regime that was typed, or that the method implies."""
    typed = None if regime is None else inputs.choice("regime", regime, catalogue.REGIMES)
    implied = catalogue.METHODS[method].regime
    if implied and typed not in (None, implied):
        raise InputError(f"--method {method} is for the {implied} regime, not the {typed} one")
    return typed or implied


def _from_cells(request: Request, cell: str | Iterable[Number], mu: Number | None) -> Request:
    entry, m = catalogue.FROM_CELLS[request.quantity], request.m
    if m > entry.reach.most:
        raise LimitError(
            f"--m is limited to {entry.reach.most} with --cell; use --rho for the average"
        )
    farthest = limits.MAX_COMPONENT if m <= _MOST_JUMPING_M else _MOST_WALKED_CELL
    cells, D = inputs.integers("cell", cell, farthest), 2**m
    if len(cells) != D:
        raise InputError(
            f"--cell takes {D} numbers at m = {m}, one for each state, not {len(cells)}"
        )
    state = inputs.integer("mu", 0 if mu is None else mu, 0, D - 1)
    return replace(request, regime=entry.regime, cells=cells, state=state)
