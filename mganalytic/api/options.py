"""The options that the quantities share, and reading them once into `Request`s."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial, wraps
from typing import Any, NamedTuple, ParamSpec, TypedDict, TypeVar, get_args

from mganalytic import catalogue, inputs
from mganalytic.catalogue.entry import Entry
from mganalytic.catalogue.request import Request
from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import Point
from mganalytic.game.rules import PAYOFFS, Rules
from mganalytic.inputs import Number, limits
from mganalytic.inputs.lists import Numbers
from mganalytic.inputs.points import Limits, read_grid

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_SWEPT = ("N", "alpha", "R", "rho", "delta")
_MOST_WORK = 2**27  # samples times states
# With more states a walk seldom repeats itself, so it cannot jump and must start nearer.
_MOST_JUMPING_M, _MOST_WALKED_CELL = 4, 100


class Options(TypedDict, total=False):
    method: str | None
    N: Numbers | None
    R: Numbers | None
    rho: Numbers | None
    delta: Numbers | None
    alpha: Numbers | None
    payoff: str | None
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


class Batch(NamedTuple):
    """A request for each memory, each regime that will be shown, and each point."""

    by_memory: list[list[list[Request]]]
    many: bool
    typed: tuple[Any, ...] = ()  # the options that may be swept, as they were given


def read(quantity: str, m: Numbers | None, regime: str | None, **options: Any) -> Batch:
    facts, entries = catalogue.QUANTITIES[quantity], catalogue.ENTRIES[quantity]
    given = {name: value for name, value in options.items() if value is not None}
    method = inputs.choice("method", given.get("method", "midpoint"), catalogue.METHODS)
    payoff = inputs.choice("payoff", given.get("payoff", "step"), PAYOFFS)
    entry = _named_entry(quantity, regime, method)
    if m is None and "alpha" not in given and entry is None and payoff == "step":
        raise InputError("give --m, the memory size" + _or_alpha(entries.values()))
    entry = _serving(quantity, entry, payoff, has_memory=m is not None)
    with_zero = [x.regime for x in entries.values() if x.takes_zero]
    bounds = Limits(
        past_m=f"see {quantity} --help for each regime",
        zero=entry is not None and entry.takes_zero,
        for_zero=f"0 is for --regime {' or '.join(with_zero)}" if with_zero else "",
    )
    grid = read_grid(bounds, m=m, **{x: given.get(x) for x in _SWEPT})
    largest = max(memory or 0 for memory in grid.memories)
    most_samples = min(limits.MAX_SAMPLES, max(2, _MOST_WORK >> largest))
    digits, samples = given.get("digits"), given.get("samples")
    request = partial(
        Request,
        quantity=quantity,
        method=method,
        digits=None if digits is None else inputs.integer("digits", digits, 1, facts.most_digits),
        explain=bool(given.get("explain")),
        samples=None if samples is None else inputs.integer("samples", samples, 2, most_samples),
        seed=inputs.seed(given.get("seed"), default=0),
    )
    if "cell" in given:
        walked = catalogue.FROM_CELLS[quantity].regime
        if (entry and entry.regime != walked) or grid.points != [Point()] or grid.many:
            raise InputError("--cell fixes the start, so leave out --regime, --N and the diversity")
        start = request(regime=walked, rules=Rules(largest), point=Point())
        return Batch([[[_from_cells(start, given["cell"], given.get("mu"))]]], many=False)
    if "mu" in given:
        raise InputError("--mu is the initial state of a walk from --cell: give both")
    complete = grid.points[0].name is not None and given.keys() & {"N", "alpha"}
    regimes = [entry.regime] if entry else [facts.default] if complete else facts.side_by_side
    requests = [
        [
            [request(regime=name, rules=Rules(memory, payoff=payoff), point=x) for x in grid.points]
            for name in regimes
        ]
        for memory in grid.memories
    ]
    return Batch(requests, grid.many, (m, *map(given.get, _SWEPT)))


def _named_entry(quantity: str, regime: str | None, method: str) -> Entry | None:
    """The entry of the regime that was typed, or that the method implies."""
    entries = catalogue.ENTRIES[quantity]
    typed = None if regime is None else inputs.choice("regime", regime, entries)
    implied = catalogue.METHODS[method].regime
    if implied and (typed not in (None, implied) or implied not in entries):
        instead = f"the {typed} one" if typed else f"for {quantity}"
        raise InputError(f"--method {method} is for the {implied} regime, not {instead}")
    named = typed or implied
    return entries[named] if named else None


def _or_alpha(entries: Iterable[Entry]) -> str:
    return ", or --alpha" if any(entry.takes_alpha for entry in entries) else ""


def _serving(quantity: str, named: Entry | None, payoff: str, has_memory: bool) -> Entry | None:
    """Another payoff than the paper's, or α without a memory, selects the regime that has it."""
    if payoff == "step" and has_memory:
        return named
    entries = catalogue.ENTRIES[quantity].values()
    able = [x for x in entries if payoff in x.payoffs and (has_memory or x.takes_alpha)]
    if able and (named is None or named in able):
        return named or next((x for x in able if x.takes_alpha), able[0])
    subject = f"the {named.regime} regime of {quantity}" if named else f"the theory of {quantity}"
    if all(payoff not in x.payoffs for x in ([named] if named else entries)):
        instead = f"--regime {able[0].regime}" if able else "the simulate command"
        raise InputError(f"{subject} is not for --payoff {payoff}; use {instead}")
    instead = f", or use --regime {able[0].regime}" if able else ""
    raise InputError(f"{subject} needs a memory: give --m{instead}")


def _from_cells(request: Request, cell: str | Iterable[Number], mu: Number | None) -> Request:
    entry, m = catalogue.FROM_CELLS[request.quantity], request.memory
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
